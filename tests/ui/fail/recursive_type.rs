use stlc::stlc;

stlc! {
    enum List { Nil, Cons(nat, List) }
    struct Egg { from: Option<Hen> }
    struct Hen { from: Egg }
    struct Knot { tie: Knot -> bool }
}

fn main() {}
