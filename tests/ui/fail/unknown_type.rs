use stlc::stlc;

fn main() {
    let _ = stlc!(|x: Bool| x);
    let _ = stlc!(|x: usize| x);
    let _ = stlc!(|x: Thing| x);
}
