use stlc::stlc;

fn main() {
    let _ = stlc!((|b: bool| b)(|x| x));
    let _ = stlc!(|f: nat -> bool| f(1 < 2));
}
