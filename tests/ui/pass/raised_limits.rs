fn main() {
    // The default allows 500,000 nodes in a type, and this one has a million.
    let wide = stlc::stlc!(#![limits(type_size = 2_000_000)] { let d = |x| (x, x); let q = |x| d(d(d(d(x)))); q(q(q(q(d(d(d(true))))))) });
    assert_eq!(wide.ty().to_string().matches("bool").count(), 1 << 19);
}
