use stlc::stlc;

fn main() {
    let _ = stlc!(|f: bool -> bool| f == f);
}
