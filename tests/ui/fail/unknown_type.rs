use stlc::stlc;

fn main() {
    let _ = stlc!(|x: Bool| x);
    let _ = stlc!(|x: u64| x);
    let _ = stlc!(|x: Thing| x);
}
