// Each mistake gives one error. Nothing that uses a failed item gives another, in the block or in Rust.
use stlc::{Term, stlc};

stlc! {
    struct Broken { size: Nat }
    enum Tree<A> { Leaf(A), Node(Tree<A>) }
    enum Unreadable { A B }
    const BAD = true(1);
    const FOLLOWS = BAD;
    let unfinished = |x| ;
    let follows = unfinished(1).0;
    fn wrong(b: bool) -> nat { b }
    fn follows_too(b: Broken) -> nat { b.size + wrong(true) }
    fn syntax(b bool) -> bool { b }
    const TWO = (first, second);
    const GOOD = true;
    assert!(|b| wrong(b) == 0);
}

impl Broken {
    fn shown(self) -> String {
        format!("{self:?} {}", Term::from(self))
    }
}

fn main() {
    let _: [Term; 4] = [BAD, FOLLOWS, TWO, GOOD];
    let _ = follows_too(Broken { size: wrong(true) });
    let _ = (syntax(true), Unreadable::A, Tree::<u64>::Leaf(1), Broken::shown);
}
