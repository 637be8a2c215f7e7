use std::collections::{HashMap, HashSet};

use ast::Visitor;

const SOURCE: &str = "let a = b; { let c += \"d\"; }";

/// All of this outlives its tree.
fn first_binding(source: &str) -> (Token<'_>, ast::Operator<'_>, &str) {
    let tree = parse(source).unwrap();
    let Some(ast::Statement::Let(binding)) = tree.ast().statement().next() else { panic!() };
    (binding.name(), binding.op(), binding.value().text())
}

#[derive(Default)]
struct Names<'src> {
    names: Vec<&'src str>,
    asked: usize,
}

impl<'t, 'src> Visitor<'t, &'src str> for Names<'src> {
    fn enter_let(&mut self, binding: ast::Let<'t, &'src str>) {
        self.names.push(binding.name().text());
    }

    fn skips(&mut self, node: Node<'t, &'src str>) -> bool {
        self.asked += 1;
        node.kind() == NodeKind::Block
    }
}

fn check_lifetimes() {
    let (name, operator, value) = first_binding(SOURCE);
    assert_eq!((name.text(), operator.text(), value), ("a", "=", "b"));

    let mut names = Names::default();
    names.visit(parse("let a = b; { let c = d; } let e = f;").unwrap().root());
    assert_eq!((names.names, names.asked), (vec!["a", "e"], 6));

    for evaluate in [evaluate, evaluate_eagerly] {
        let mut values = Vec::new();
        evaluate(SOURCE, &mut values).unwrap();
        assert_eq!(values, ["b", "\"d\""]);
    }
}

fn check_owned_trees() {
    fn share<T: Send + Sync + 'static>(value: T) -> T {
        std::thread::spawn(|| value).join().unwrap()
    }
    let source = String::from(SOURCE);
    let tree = share(parse(&source).unwrap().into_owned());
    drop(source);
    assert_eq!((tree.source(), tree.to_string()), (SOURCE, parse(SOURCE).unwrap().to_string()));

    let token = tree.token_at(17).unwrap();
    let binding = tree.parent_of(token).unwrap();
    let kinds = Vec::from_iter(binding.ancestors().map(|node| node.kind()));
    assert_eq!((token.text(), kinds), ("c", vec![NodeKind::Block, NodeKind::Program]));
    let siblings = [binding.previous_sibling(), binding.next_sibling()];
    assert_eq!(siblings.map(|sibling| sibling.unwrap().text()), ["{", "}"]);
    assert_eq!(binding.children().next_back().unwrap().text(), ";");

    let places: HashMap<_, _> = tree.ast().statement().zip(0..).collect();
    assert_eq!(places[&ast::Statement::cast(binding.parent().unwrap()).unwrap()], 1);
    let (broken, _) = parse_resilient("{ {");
    assert_eq!(broken.root().walk().collect::<HashSet<_>>().len(), broken.root().walk().count());
}

fn check_inquiries() {
    let expected = expected_at("let = a; { let b  }", 17);
    assert_eq!(
        Vec::from_iter(expected.tokens().iter().map(|kind| kind.spelling().unwrap())),
        ["=", "+="]
    );
    assert_eq!(expected.rules(), [NodeKind::Let, NodeKind::Block, NodeKind::Program]);
    assert_eq!((expected.start(), expected_at("le", 2).start()), (17, 0));
    assert_eq!(expected_at_prefix("+= é", 4).tokens(), [TokenKind::Name]);
    assert_eq!(expected_at_statement("{}", usize::MAX).tokens(), [TokenKind::End]);

    let stream = SOURCE.repeat(100);
    let (tree, end) = parse_statement_prefix(&stream).unwrap();
    assert_eq!((tree.root().text(), end), ("let a = b;", 11));
    assert_eq!(parse_prefix_(&format!("{stream} let")).unwrap().1, stream.len() + 1);
    assert!(parse_prefix("+= a").is_ok());
    assert!(parse_statement_prefix("{ let a = \"b").unwrap_err().is_incomplete());

    assert!(parse_resilient("{ let a +").1.iter().all(SyntaxError::is_incomplete));
    assert!(!parse_resilient("let = a; {").1.iter().any(SyntaxError::is_incomplete));
    assert!(evaluate_eagerly("{", &mut Vec::new()).unwrap_err().is_incomplete());
}

pub fn check() {
    check_lifetimes();
    check_owned_trees();
    check_inquiries();
}
