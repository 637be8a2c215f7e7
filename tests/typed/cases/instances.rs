pub fn check() {
    let source = "-1+3,2;4+5;a=2,b=1";
    assert_eq!(evaluate(source).unwrap(), (vec![2, 2], vec![9], "aab".to_owned()));
    assert!(evaluate("1;-1;").is_err());

    let tree = parse(source).unwrap();
    let lists: [ast::ListSum<'_>; 2] = [tree.ast().signed(), tree.ast().plain()];
    assert!(lists.iter().all(|list| matches!(list.items().next(), Some(ast::Sum::Add(_)))));
    let pair: ast::PairNameNumber<'_> = tree.ast().pairs().items().next().unwrap();
    assert_eq!((pair.key().text(), pair.node().kind()), ("a", NodeKind::Pair));
}
