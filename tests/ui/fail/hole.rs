use stlc::stlc;

fn main() {
    let _ = stlc!(|f: bool -> nat, b: bool| f(_) + 1);
}
