use stlc::stlc;

stlc! {
    fn total(n: u32) -> u32 { let mut sum = 0; sum += n; sum }
    fn count(n: u32) -> u32 { for i in 0..n {} n }
    fn first(bytes: [u8; 4]) -> u8 { bytes[0] }
    fn is_root(name: &str) -> bool { name == "root" }
    fn half(x: f64) -> f64 { x / 2.0 }
}

fn main() {
    let _ = stlc!(|type| 1);
}
