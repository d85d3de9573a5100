use stlc::stlc;

fn main() {
    let _ = stlc!(#![limits(steps = 1000)] iter(5000, |b| !b, true));
    let _ = stlc!(#![limits(time = 5)] true);
}
