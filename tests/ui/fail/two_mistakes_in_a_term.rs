const BOTH: stlc::Term = stlc::stlc!((first, 1 + true));

fn main() {
    let _ = BOTH.ty();
}
