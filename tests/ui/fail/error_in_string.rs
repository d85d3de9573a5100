use stlc::stlc;

fn main() {
    let _ = stlc!(r"\x.
    x y");
}
