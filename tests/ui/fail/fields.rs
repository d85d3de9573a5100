use stlc::stlc;

stlc! {
    struct Request { owner: bool, size: nat }
    let unknown = |r: Request| r.sise;
    let missing = Request { owner: true };
    let extra = Request { owner: true, size: 1, colour: 2 };
    let past_the_end = |p: (nat, nat)| p.2;
    let in_pattern = |Request { owner }| owner;
}

fn main() {}
