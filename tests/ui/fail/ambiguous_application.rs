use stlc::stlc;

fn main() {
    let _ = stlc!(|f, a, b| f (a, b));
    let _ = stlc!(|f, g, x| f g(x));
    let _ = stlc!(|f, g, p| f (g p).0);
}
