use stlc::stlc;

stlc! {
    let id<A>: A -> A = |x| true;
    fn pick<A, B>(a: A, b: B) -> A { b }
}

fn main() {}
