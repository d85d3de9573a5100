use stlc::stlc;

fn main() {
    let _ = stlc!(λf. (λx. f (x x)) (λx. f (x x)));
}
