pub fn check() {
    actions_get_the_children_of_the_first_parse();
    accessors_agree();
}

fn actions_get_the_children_of_the_first_parse() {
    let cases = [
        ("GREEDY p q r", "2 1"),
        ("LAZY p q r", "1 2"),
        ("NONE p", "0 false true"),
        ("NONE p q", "0 true true"),
        ("NONE p q r", "1 true true"),
        ("LATE p .", "true false"),
        ("LATE p !", "false true"),
        ("GUARD p q", "false 2"),
        ("RUNS p q r", "two one"),
        ("RUNS p q . r s", "one dot two"),
    ];
    for (source, value) in cases {
        assert_eq!(evaluate(source).unwrap(), value, "{source}");
    }
}

fn accessors_agree() {
    let tree = parse("GREEDY p q r").unwrap();
    let ast::Split::Greedy(view) = tree.ast() else { panic!("{tree}") };
    assert_eq!(Vec::from_iter(view.b().map(|name| name.text())), ["r"]);

    let tree = parse("LAZY p q r").unwrap();
    let ast::Split::Lazy(view) = tree.ast() else { panic!("{tree}") };
    assert_eq!(Vec::from_iter(view.b().map(|name| name.text())), ["q", "r"]);

    let tree = parse("LATE p !").unwrap();
    let ast::Split::Late(view) = tree.ast() else { panic!("{tree}") };
    assert!(view.a().is_none());
    assert_eq!(view.b().unwrap().text(), "p");
}
