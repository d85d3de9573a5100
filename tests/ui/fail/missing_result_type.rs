use stlc::stlc;

stlc! {
    fn next(n: nat) { n + 1 }
}

fn main() {}
