use stlc::stlc;

stlc! {
    enum Role { Guest, Admin }
    let is_admin = |r: Role| match r { Admin => true, _ => false };
    let boss = Admin;
    let typo = Role::Admn;
}

fn main() {}
