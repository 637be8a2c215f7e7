/// Parses the source as this variant, and checks the text of each accessor's children.
macro_rules! slots {
    ($variant:ident, $source:expr, $view:ident => $($children:expr => $texts:expr),*) => {
        let tree = parse($source).unwrap();
        let ast::Item::$variant($view) = tree.ast() else { panic!("{tree}") };
        $(assert_eq!($children.into_iter().map(|child| child.text()).collect::<Vec<_>>().join(" "), $texts);)*
    };
}

pub fn check() {
    optional_children();
    lists();
    decisions();
    operators();
    broken_input();
    a_long_list_takes_linear_time();
}

fn optional_children() {
    slots!(For, "( ; 1 )", view => view.a() => "", view.b() => "1");
    slots!(For, "( 1 ; )", view => view.a() => "1", view.b() => "");
    slots!(For, "(1;2)", view => view.a() => "1", view.b() => "2");
    slots!(Let, "LET x = 1 - 2", view => [view.name()] => "x", view.init() => "1", [view.number()] => "2");
    slots!(Let, "LET x 2", view => view.init() => "", view.sign() => "");
    slots!(Twin, "<1>", view => [view.x()] => "1", view.y() => "");
    slots!(Twin, "<<1, 2>", view => [view.x()] => "2", view.y() => "1");
    slots!(Any, "ANY - 1", view => [view.first()] => "-", [view.last()] => "1");
    slots!(Open, "OPEN with : with with", view => view.subject() => "with", view.tool() => "with");

    let tree = parse("LET x - 2").unwrap();
    let sign = ast::Let::cast(tree.root()).unwrap().sign().unwrap();
    assert!(matches!(sign, ast::Sign::Minus(_)));
    assert_eq!((sign.kind(), sign.span()), (TokenKind::Minus, 6..7));
}

fn lists() {
    slots!(List, "LIST 1, 2, 3", view => [view.first()] => "1", view.rest() => "2 3");
    slots!(Path, "PATH a/b/c", view => view.folders() => "a b", [view.file()] => "c");
    slots!(Path, "PATH c", view => view.folders() => "", [view.file()] => "c");
    slots!(Map, "MAP 1:2, 3:4", view => view.keys() => "1 3", view.values() => "2 4");
}

fn decisions() {
    slots!(If, "IF IF <1> ELSE <2>", view => [view.then()] => "IF <1> ELSE <2>", view.other() => "");
    slots!(Tag, "TAG #a", view => view.outer() => "a", view.inner() => "");
    slots!(Tag, "TAG #a #b", view => view.outer() => "a", view.inner() => "b");
    slots!(Far, "FAR a b c d e f !", view => view.loud() => "a b c d e f", view.calm() => "");
    slots!(Far, "FAR a b c d e f .", view => view.loud() => "", view.calm() => "a b c d e f");
}

fn operators() {
    let tree = parse_expr("a + b + -f(c, d) * e ? g : h").unwrap();
    let Some(ast::Expr::Choose(choose)) = ast::Expr::cast(tree.root()) else { panic!("{tree}") };
    assert_eq!((choose.yes().text(), choose.no().text()), ("g", "h"));
    let ast::Expr::Binary(sum) = choose.test() else { panic!("{tree}") };
    assert_eq!((sum.lhs().text(), sum.rhs().text()), ("a + b", "-f(c, d) * e"));
    assert!(matches!(sum.op(), ast::Operator::Plus(_)));
    let call = ast::Call::cast(tree.node_at(10).unwrap()).unwrap();
    assert_eq!(call.callee().text(), "f");
    assert_eq!(call.args().map(|child| child.span()).collect::<Vec<_>>(), [11..12, 14..15]);
    assert_eq!(ast::Item::cast(tree.root()), None);
}

fn broken_input() {
    let (tree, errors) = parse_resilient("LET = 1 2");
    let view = ast::Let::cast(tree.root()).unwrap();
    assert_eq!((errors.len(), view.name().is_missing()), (1, true));
    assert_eq!(view.init().unwrap().text(), "1");

    let (tree, errors) = parse_resilient("( ; 1");
    let view = ast::For::cast(tree.root()).unwrap();
    assert_eq!((errors.len(), view.a(), view.b().map(|child| child.text())), (1, None, Some("1")));
}

/// Quadratic time would not end.
fn a_long_list_takes_linear_time() {
    let source = format!("PATH {}z", "a/".repeat(300_000));
    let tree = parse(&source).unwrap();
    let path = ast::Path::cast(tree.root()).unwrap();
    assert_eq!((path.folders().count(), path.file().text()), (300_000, "z"));
}
