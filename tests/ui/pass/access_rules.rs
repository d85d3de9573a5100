use stlc::{Term, stlc};

const NOT: Term = stlc!((|f, b| f(b))(|b| if b { false } else { true }));

stlc! {
    pub enum Role { Guest, Member, Admin }
    pub struct Request { pub role: Role, pub owner: bool, pub size: nat }

    let either = |p, q| |x| p(x) || q(x);
    let admin = |r: Request| r.role == Role::Admin;

    pub fn may_read(r: Request) -> bool { r.role != Role::Guest || r.owner }
    pub fn may_write(r: Request) -> bool { either(admin, |r: Request| r.owner && r.size <= 4096)(r) }

    assert!(|r: Request| !may_write(r) || may_read(r));
}

fn main() -> Result<(), stlc::Error> {
    let applied = NOT.apply(&Term::parse("(λx. x) true")?)?;
    assert!(!applied.extract::<bool>()?);
    assert!(!may_write(Request { role: Role::Member, owner: true, size: 4097 }));
    Ok(())
}
