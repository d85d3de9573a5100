use stlc::stlc;

stlc! {
    assert_eq!(|n| iter(n, |k| k + 1, 0), |n| n);
}

fn main() {}
