use stlc::stlc;

fn main() {
    let _ = stlc!(if 1 { true } else { false });
    let _ = stlc!(|n: nat| n && true);
}
