pub fn check() {
    assert_eq!(evaluate("x").unwrap().0, 1);
}
