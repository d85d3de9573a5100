use stlc::stlc;

fn main() {
    let _ = stlc!(|a, b, c| a < b < c);
}
