use stlc::{Term, stlc};

static SAME: [&Term; 7] = [
    &stlc!(|f, x| f(f(x))),
    &stlc!(|f||x| f(f(x))),
    &stlc!(λf x. f (f x)),
    &stlc!(λf.λx. let y = f x in f y),
    &stlc!(λ(f: bool -> bool) x. f(f x)),
    &stlc!(r"\f -> \x' -> f · (f · x') -- text only"),
    &stlc!("ƛf ⇒ ƛx ⇒ f (f x)"),
];

fn main() {
    assert!(SAME.iter().all(|term| term.de_bruijn().to_string() == "λ λ 1 (1 0)"));
    assert_eq!(stlc!(((1, (2, 3)), 4).0.1.1).to_string(), "3");
}
