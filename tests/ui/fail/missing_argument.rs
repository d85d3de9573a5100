use stlc::stlc;

fn main() {
    let _ = stlc!(|both: bool -> bool -> bool| !both(true));
}
