fn main() {
    let open = stlc::stlc!(type N; assume y: N; (λx. λy. x) y);
    assert_eq!(open.to_string(), "|y1| y");
    assert_eq!(open.ty().to_string(), "A -> N");
}
