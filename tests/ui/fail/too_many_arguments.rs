use stlc::stlc;

fn main() {
    let _ = stlc!((|a, b| a && b)(true, false, true));
    let _ = stlc!((|x| x)(true, false));
}
