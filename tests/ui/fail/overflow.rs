use stlc::stlc;

fn main() {
    let _ = stlc!(18446744073709551615 + 1);
}
