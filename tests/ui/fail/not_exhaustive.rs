use stlc::stlc;

stlc! {
    enum Role { Guest, Member, Admin }
    let level = |r| match r { Role::Guest => 0, Role::Admin => 2 };
    let nested = |p| match p { (Some(0), _) => 0, (None, true) => 1, (Some(_), _) => 2 };
    let unwrap = |Some(x)| x;
}

fn main() {}
