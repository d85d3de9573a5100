use stlc::stlc;

stlc! {
    let forever = |x| forever(x);
    fn even(n: nat) -> bool { n == 0 || odd(n - 1) }
    fn odd(n: nat) -> bool { n != 0 && even(n - 1) }
}

fn main() {}
