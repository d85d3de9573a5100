use stlc::stlc;

fn main() {
    let _ = stlc!(|p| p.0);
    let _ = stlc!(|a, b| a == b);
}
