use stlc::stlc;

fn main() {
    let _ = stlc!(18446744073709551616);
    let _ = stlc!(-1u8);
    let _ = stlc!(1.5);
    let _ = stlc!(256u8);
    let _ = stlc!(|a: u8, b: u32| a + b);
}
