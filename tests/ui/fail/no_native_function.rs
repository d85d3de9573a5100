use stlc::stlc;

stlc! {
    assume secret: bool;
    fn leak() -> bool { secret }
    fn opaque(x: base) -> bool { true }
    fn packed(f: Option<bool -> bool>) -> bool { true }
    fn grows(n: nat) -> nat { iter(n, |f, x| f(x + 1), |x| x)(0) }
    fn untyped(x: _) -> bool { x }
}

fn main() {}
