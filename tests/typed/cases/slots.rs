/// Parses the source as this variant, and checks the text of each accessor's children.
macro_rules! slots {
    ($variant:ident, $source:expr, $view:ident => $($children:expr => $texts:expr),*) => {
        let tree = parse($source).unwrap();
        let ast::Item::$variant($view) = tree.ast() else { panic!("{tree}") };
        $(assert_eq!($children.into_iter().map(|it| it.text()).collect::<Vec<_>>().join(" "), $texts);)*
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
    slots!(For, "( ; 1 )", it => it.a() => "", it.b() => "1");
    slots!(For, "( 1 ; )", it => it.a() => "1", it.b() => "");
    slots!(For, "(1;2)", it => it.a() => "1", it.b() => "2");
    slots!(Let, "LET x = 1 - 2", it => [it.name()] => "x", it.init() => "1", [it.number()] => "2");
    slots!(Let, "LET x 2", it => it.init() => "", it.sign() => "");
    slots!(Twin, "<1>", it => [it.x()] => "1", it.y() => "");
    slots!(Twin, "<<1, 2>", it => [it.x()] => "2", it.y() => "1");
    slots!(Any, "ANY - 1", it => [it.first()] => "-", [it.last()] => "1");
    slots!(Open, "OPEN with : with with", it => it.subject() => "with", it.tool() => "with");

    let tree = parse("LET x - 2").unwrap();
    let sign = ast::Let::cast(tree.root()).unwrap().sign().unwrap();
    assert!(matches!(sign, ast::Sign::Minus(_)));
    assert_eq!((sign.kind(), sign.span()), (TokenKind::Minus, 6..7));
}

fn lists() {
    slots!(List, "LIST 1, 2, 3", it => [it.first()] => "1", it.rest() => "2 3");
    slots!(Path, "PATH a/b/c", it => it.folders() => "a b", [it.file()] => "c");
    slots!(Path, "PATH c", it => it.folders() => "", [it.file()] => "c");
    slots!(Map, "MAP 1:2, 3:4", it => it.keys() => "1 3", it.values() => "2 4");
}

fn decisions() {
    slots!(If, "IF IF <1> ELSE <2>", it => [it.then()] => "IF <1> ELSE <2>", it.other() => "");
    slots!(Tag, "TAG #a", it => it.outer() => "a", it.inner() => "");
    slots!(Tag, "TAG #a #b", it => it.outer() => "a", it.inner() => "b");
    slots!(Far, "FAR a b c d e f !", it => it.loud() => "a b c d e f", it.calm() => "");
    slots!(Far, "FAR a b c d e f .", it => it.loud() => "", it.calm() => "a b c d e f");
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
    assert_eq!(call.args().map(|it| it.span()).collect::<Vec<_>>(), [11..12, 14..15]);
    assert_eq!(ast::Item::cast(tree.root()), None);
}

fn broken_input() {
    let (tree, errors) = parse_resilient("LET = 1 2");
    let view = ast::Let::cast(tree.root()).unwrap();
    assert_eq!((errors.len(), view.name().is_missing()), (1, true));
    assert_eq!(view.init().unwrap().text(), "1");

    let (tree, errors) = parse_resilient("( ; 1");
    let view = ast::For::cast(tree.root()).unwrap();
    assert_eq!((errors.len(), view.a(), view.b().map(|it| it.text())), (1, None, Some("1")));
}

/// Quadratic time would not end.
fn a_long_list_takes_linear_time() {
    let source = format!("PATH {}z", "a/".repeat(300_000));
    let tree = parse(&source).unwrap();
    let path = ast::Path::cast(tree.root()).unwrap();
    assert_eq!((path.folders().count(), path.file().text()), (300_000, "z"));
}
