use stlc::stlc;

fn main() {
    let _ = stlc!((|x| x: bool -> nat));
    let _ = stlc!({ let n: nat = true; n });
}
