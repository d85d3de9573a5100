use stlc::stlc;

fn main() {
    let _ = stlc!(|c| if c { true });
    let _ = stlc!(λc. if c then true);
}
