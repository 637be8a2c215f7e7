use TokenKind::{Number, Plus};

pub fn check() {
    let tokens = [(Number, 0..2), (Plus, 2..3), (Number, 3..4)];
    assert_eq!(evaluate("40+2", tokens.clone()).unwrap(), 42);
    assert_eq!(evaluate_eagerly("40+2", tokens.clone()).unwrap(), 42);

    assert_eq!(expected_at("40+2", tokens.clone(), 3).tokens(), [Number]);
    assert_eq!(parse_prefix("40+", tokens[..2].to_vec()).unwrap().1, 2);
    assert!(parse("40+", tokens[..2].to_vec()).unwrap_err().is_incomplete());
    assert!(!parse("40+", [(Plus, 2..3)]).unwrap_err().is_incomplete());

    // Recovery takes the first two as one mistake.
    let tokens =
        [Ok((Number, 0..1)), Err(("no `?`", 1..2)), Err(("no `!`", 2..3)), Ok((Plus, 3..4))];
    let Err(Error::Syntax(errors)) = evaluate_eagerly("1?!+", Fallible(tokens.clone())) else {
        panic!()
    };
    assert!(errors.to_string().starts_with("1:2: no `?`\n1:3: no `!`"), "{errors}");
    assert_eq!(errors[0].expected(), [Plus, TokenKind::End]);
    assert_eq!(parse_prefix("1?!+", Fallible(tokens)).unwrap().1, 1);
}
