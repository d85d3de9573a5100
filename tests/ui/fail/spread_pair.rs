use stlc::stlc;

fn main() {
    let _ = stlc!({ let add = |p: (nat, nat)| p.0 + p.1; add(1, 2) });
}
