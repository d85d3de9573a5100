use stlc::stlc;

stlc! {
    const A = true;
    const A = false;
    struct S { x: nat, x: bool }
    type S;
    enum Option { Nothing }
    let twice = |(a, a)| a;
}

fn main() {}
