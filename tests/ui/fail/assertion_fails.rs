use stlc::stlc;

stlc! {
    enum Role { Guest, Member, Admin }
    struct Request { role: Role, owner: bool, size: nat }

    fn may_read(r: Request) -> bool { r.role != Role::Guest }
    fn may_write(r: Request) -> bool { r.role == Role::Admin || r.owner && r.size == 0 }

    assert!(|r: Request| !may_write(r) || may_read(r));
    assert_eq!(|n| n < 10, |n| n <= 10, "the limit is {inclusive}");
    assert_eq!(|x, y| x, |x, y| y);
    assert_ne!(|a| !!a, |a| a);
    assert!(|n| n + 1);
}

fn main() {}
