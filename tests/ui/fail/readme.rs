stlc::stlc! {
    enum Role { Guest, Member, Admin }
    struct Request { role: Role, owner: bool }

    fn may_read(r: Request) -> bool { r.role != Role::Guest }
    fn may_write(r: Request) -> bool { r.role == Role::Admin || r.owner }

    assert!(|r| !may_write(r) || may_read(r));
}

fn main() {}
