use stlc::stlc;

fn main() {
    let _ = stlc!(lambda x. x);
    let _ = stlc!(fun x -> x);
    let _ = stlc!(fn x => x);
    let _ = stlc!(lambda x: x);
}
