fn values(source: &str) -> (String, usize, Vec<usize>) {
    let mut holes = Vec::new();
    let (value, errors) = evaluate_resilient(source, &mut holes);
    (value.unwrap().join(" "), errors.len(), holes)
}

/// The values, and how many lines have run their first action.
fn lines(source: &str) -> (String, usize) {
    let mut holes = Vec::new();
    let (value, _) = evaluate_lines_resilient(source, &mut holes);
    (value.unwrap().join(" "), holes.iter().filter(|&&start| start == 0).count())
}

pub fn check() {
    assert_eq!(lines(r#"set (1) = ; set (2) = "b";"#), ("<set (1) = ;> (2)=b".into(), 1));
    assert_eq!(lines("set (1 = nil; set (2) = 3;"), ("<set (1 = nil;> <set (2) = 3;>".into(), 0));
    assert_eq!(lines("set (1) nil; tell 1 + ;"), ("(1)=nil (1 + ?)".into(), 2));

    assert_eq!(values(r#"print 1 + 2; say "hi";"#), ("(1 + 2) hi".into(), 0, vec![]));
    assert_eq!(values("print 1 + ; print (2;"), ("(1 + ?) 2".into(), 2, vec![9]));
    assert_eq!(values("print 3! + 1;"), ("(? + 1)".into(), 1, vec![6]));
    assert_eq!(values(r#"say; say "open; print 1;"#), ("nothing nothing 1".into(), 2, vec![]));

    let (value, errors) = evaluate_expr_resilient("", &mut Vec::new());
    assert_eq!((&*value.unwrap(), errors.len()), ("?", 1));
    let (value, errors) = evaluate_resilient("print 300 +;", &mut Vec::new());
    assert!(matches!(value, Err(Error::Action { .. })) && errors.len() == 1);
    let (value, errors) = evaluate_resilient("echo 1;", &mut Vec::new());
    assert!(matches!(value, Err(Error::Syntax(all)) if *all == errors));
    assert!(matches!(evaluate("print 1 + ;", &mut Vec::new()), Err(Error::Syntax(_))));
}
