use stlc::stlc;

fn main() {
    let _ = stlc!(|c| if c { 1 } else { true });
    let _ = stlc!(|c| match c { true => 1, false => () });
}
