//! Frozen: what a generated file offers. tests/compatibility.rs does the same for the command.

#![cfg(test)]

use std::collections::HashMap;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::ops::Range;

use language::ast::{self, Visitor};
use language::{Child, Children, Error, Event, Node, NodeKind, Token, TokenKind, Tree};
use language::{SyntaxError, SyntaxErrors};

macro_rules! parser {
    ($name:ident $($item:item)?) => {
        mod $name {
            include!(concat!(env!("OUT_DIR"), "/", stringify!($name), ".rs"));
            $($item)?
        }
    };
}
parser!(language fn is_loud(mut ahead: Ahead<'_>) -> bool { ahead.next().unwrap().text() == "HEY" });
parser!(descent fn is_loud(mut ahead: Ahead<'_>) -> bool { ahead.next().unwrap().text() == "HEY" });
parser!(compact);
parser!(external);
parser!(places fn is_repeated(mut ahead: Ahead<'_>) -> bool {
    let key: Option<Token<'_>> = ahead.behind().nth(1);
    let source: &str = ahead.source();
    key.map(|key| &source[key.span()]) == ahead.next().map(|value| value.text())
});

const PROGRAM: &str = r#"%header
let x: A<B<C>> = 1 + 2 * -3 # six
BLOCK
  show x, y /* a /* b */ */
  show [=[ ]] ]=]
  if if HEY else say "a${x}`$`"
λ * *
"#;

#[test]
fn the_notation_means_what_it_did() {
    let tree: Tree<'_> = language::parse(PROGRAM).unwrap();
    let expected = include_str!("program.sexpr").trim_end();
    assert_eq!(tree.to_string(), expected);
    assert_eq!(descent::parse(PROGRAM).unwrap().to_string(), expected);
    let tree = compact::parse("aba").unwrap();
    assert_eq!(tree.to_string(), r#"(S "a" (B' "b" (B')) "a")"#);
    assert!(matches!(tree.ast().b_prime(), compact::ast::BPrime::B(_)));
}

#[test]
fn trees() {
    let tree = language::parse(PROGRAM).unwrap();
    assert_eq!(tree.tokens().map(|token| token.text()).collect::<String>(), PROGRAM);
    let header: Token<'_> = language::tokenize(PROGRAM).next().unwrap();
    assert_eq!(
        (header.kind(), header.span(), header.is_missing()),
        (TokenKind::Header, 0..7, false)
    );
    assert!(header.kind().is_skipped());

    let root: Node<'_> = tree.root();
    let mut children: Children<'_> = root.children();
    let child: Child<'_> = children.next().unwrap();
    let first = match child {
        Child::Node(node) => node,
        Child::Token(token) => panic!("{token:?}"),
    };
    assert_eq!(
        (first.kind(), first.span(), first.text()),
        (NodeKind::Let, child.span(), child.text())
    );
    assert_eq!((first.parent(), tree.node_at(8)), (Some(root), Some(first)));
    assert_eq!(tree.skipped_before(first.span()).next().unwrap().text(), "%header");
    assert_eq!(tree.skipped_after(8..11).next().unwrap().kind(), TokenKind::Space);

    let tree = language::parse_formula("1").unwrap();
    let events = tree.root().walk().map(|event| match event {
        Event::Enter(_) => "(",
        Event::Token(token) => token.text(),
        Event::Leave(_) => ")",
    });
    assert_eq!(events.collect::<String>(), "(((1)))");
}

#[test]
fn views() {
    let tree = language::parse(PROGRAM).unwrap();
    let program: ast::Program<'_> = tree.ast();
    let statements: Vec<ast::Statement<'_>> = program.statement().collect();
    let ast::Statement::Let(binding) = statements[0] else { panic!() };
    let (name, kind): (Token<'_>, Option<ast::Kind<'_>>) = (binding.name(), binding.kind());
    assert_eq!((name.text(), kind.unwrap().text()), ("x", "A<B<C>>"));
    let ast::Expr::Add(sum) = binding.value() else { panic!() };
    assert!(matches!(sum.op(), ast::Sign::Plus(_)));
    assert_eq!((sum.op().kind(), sum.op().child().text()), (TokenKind::Plus, "+"));
    assert_eq!(ast::Expr::cast(sum.node()).unwrap().span(), sum.span());

    struct Log(Vec<String>);
    impl<'t> Visitor<'t> for Log {
        fn enter_show(&mut self, it: ast::Show<'t>) {
            self.0.extend(it.names().map(|name| name.text().to_owned()));
        }
        fn leave_tail(&mut self, it: ast::Tail<'t>) {
            self.0.push(it.text().to_owned());
        }
        fn token(&mut self, token: Token<'t>) {
            self.0.extend((token.kind() == TokenKind::Number).then(|| token.text().to_owned()));
        }
        fn skips(&mut self, node: Node<'t>) -> bool {
            matches!(node.kind(), NodeKind::Times | NodeKind::If)
        }
    }
    let mut log = Log(Vec::new());
    log.visit(tree.root());
    assert_eq!(log.0, ["1", "x", "y", "[=[ ]] ]=]"]);
}

#[test]
fn actions() {
    let mut names = HashMap::new();
    let result: Result<(), Error<String>> = language::evaluate(PROGRAM, &mut names);
    result.unwrap();
    assert_eq!(language::evaluate_formula("sum(x, 8 >> 2 >> 1, 1!) == 2", &mut names).unwrap(), 1);
    for source in ["1 + z", "1 +"] {
        let error: Error = language::evaluate_formula(source, &mut names).unwrap_err();
        assert!(error.render(source).contains('^'));
        match error {
            Error::Action { error, span } => assert_eq!((&*error, span), ("unknown", 4..5)),
            Error::Syntax(errors) => assert_eq!((source, errors.len()), ("1 +", 1)),
        }
    }
}

#[test]
fn syntax_errors() {
    let source = "let x = (1\n";
    let (tree, errors): (Tree<'_>, Vec<SyntaxError>) = language::parse_resilient(source);
    let [error] = &errors[..] else { panic!("{errors:?}") };
    assert_eq!((error.line(), error.column(), error.span().start), (1, 11, 10));
    assert_eq!(error.to_string(), format!("1:11: {}", error.message()));
    assert!(error.expected().contains(&TokenKind::RParen) && error.render(source).contains('^'));
    let _: &[(Range<usize>, String)] = error.edits();
    let _: Option<Range<usize>> = error.opener();
    assert_eq!(tree.ast().statement().count(), 1);

    let errors: SyntaxErrors = language::parse("var x\n").unwrap_err();
    let messages: Vec<_> = (&errors).into_iter().map(SyntaxError::message).collect();
    assert_eq!(messages, ["write `let`"]);
    assert_eq!(language::parse_formula_resilient("1 + * 2").1[0].message(), "missing operand");
    assert_eq!(descent::parse_resilient("let\nlet\n").1.len(), 1);
}

#[test]
fn a_lexer_of_the_users_own() {
    use external::TokenKind::{Comma, Gap, Word};
    let tokens = [(Word, 0..1), (Comma, 1..2), (Gap, 2..3), (Word, 3..4)];
    assert_eq!(external::parse("a, b", tokens).unwrap().ast().word().count(), 2);
}

#[test]
fn traits() {
    fn is_kind<T: Copy + Debug + Ord + Hash + Send + Sync>() {}
    fn is_handle<T: Copy + Debug>() {}
    fn is_shown<T: Debug + Display + Send + Sync>() {}
    fn is_error<T: std::error::Error + Send + Sync + 'static>() {}
    is_kind::<TokenKind>();
    is_kind::<NodeKind>();
    is_handle::<(Token<'_>, Node<'_>, Child<'_>, Event<'_>, ast::Program<'_>, ast::Expr<'_>)>();
    is_shown::<Tree<'_>>();
    is_shown::<Node<'_>>();
    is_error::<SyntaxError>();
    is_error::<SyntaxErrors>();
    is_error::<Error>();
    let builtin = [TokenKind::End, TokenKind::Unknown, TokenKind::ByteOrderMark];
    assert_eq!(builtin.map(TokenKind::is_skipped), [false, false, true]);
    assert_eq!(TokenKind::Number.to_string(), "a number");
}

#[test]
fn tokens_that_depend_on_their_place() {
    let tree = places::parse("1 = 1\n2 = 3\n4 = F()\n").unwrap().to_string();
    let expected =
        r#"(pairs "1" "=" (repeated "1") "2" "=" (value "3") "4" "=" (value "F" "(" ")"))"#;
    assert_eq!(tree, expected);
    assert!(places::parse("1\n= 1\n").is_err());
}

#[test]
fn eager_evaluation() {
    let result: Result<(), Error<String>> =
        language::evaluate_eagerly(PROGRAM, &mut Default::default());
    result.unwrap();
    let evaluate = |source| language::evaluate_formula_eagerly(source, &mut Default::default());
    assert_eq!(evaluate("8 >> 2 >> 1").unwrap(), 4);
    assert!(matches!(evaluate("8 >>"), Err(Error::Syntax(_))));
}
