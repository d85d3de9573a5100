use stlc::stlc;

fn main() {
    let _ = stlc!(18446744073709551616);
    let _ = stlc!(-1);
    let _ = stlc!(1.5);
    let _ = stlc!(3i32);
}
