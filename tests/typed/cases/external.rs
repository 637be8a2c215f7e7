pub fn check() {
    let tokens = [(TokenKind::Number, 0..2), (TokenKind::Plus, 2..3), (TokenKind::Number, 3..4)];
    assert_eq!(evaluate("40+2", tokens).unwrap(), 42);
}
