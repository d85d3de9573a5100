use stlc::stlc;

stlc! {
    struct Config { #[cfg(unix)] mode: nat }
}

fn main() {}
