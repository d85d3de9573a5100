use stlc::stlc;

fn main() {
    let _ = stlc!(|x| y);
}
