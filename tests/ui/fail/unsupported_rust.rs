use stlc::stlc;

fn main() {
    let _ = stlc!(|n| n / 2);
    let _ = stlc!(|n| match n { 0..5 => 1, _ => 0 });
    let _ = stlc!(|n| match n { m if m > 1 => 1, _ => 0 });
    let _ = stlc!(|o| if let Some(x) = o { x } else { 0 });
    let _ = stlc!(|type| 1);
}
