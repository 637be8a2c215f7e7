use ast::Visitor;

#[derive(Default)]
struct Log(String);

impl<'t> Visitor<'t> for Log {
    fn enter_group(&mut self, group: ast::Group<'t>) {
        self.0 += &format!("<{}", group.item().count());
    }

    fn leave_group(&mut self, _: ast::Group<'t>) {
        self.0 += ">";
    }

    fn enter_item(&mut self, _: ast::Item<'t>) {
        self.0 += ".";
    }

    fn token(&mut self, token: Token<'t>) {
        self.0 += if token.kind() == TokenKind::Name { token.text() } else { "" };
    }

    fn skips(&mut self, node: Node<'t>) -> bool {
        node.kind() == NodeKind::Quote
    }
}

pub fn check() {
    visits();
    comments();
    look_ups();
}

fn visits() {
    let visit = |source: &str| {
        let mut log = Log::default();
        log.visit(parse(source).unwrap().root());
        log.0
    };
    assert_eq!(visit("a (b '(c) ()) d"), ".a.<3.b.<0>>.d");
    let depth = 200_000;
    assert_eq!(visit(&("(".repeat(depth) + &")".repeat(depth))).len(), 4 * depth);
}

fn texts<'t>(tokens: impl Iterator<Item = Token<'t>>) -> Vec<&'t str> {
    tokens.map(|token| token.text()).collect()
}

fn comments() {
    let tree = parse("# one\n# two\n(a)b # three").unwrap();
    let items: Vec<_> = tree.ast().item().map(|item| item.span()).collect();
    assert_eq!(texts(tree.skipped_before(items[0].clone())), ["# one", "\n", "# two", "\n"]);
    assert!(texts(tree.skipped_after(items[0].clone())).is_empty());
    assert!(texts(tree.skipped_before(items[1].clone())).is_empty());
    assert_eq!(texts(tree.skipped_after(items[1].clone())), [" ", "# three"]);

    let tree = parse("# only").unwrap();
    assert_eq!(texts(tree.skipped_after(tree.root().span())), ["# only"]);
}

fn look_ups() {
    let tree = parse(" (a (bc) ) d ").unwrap();
    let at = |offset| tree.node_at(offset).map(|node| node.text());
    assert_eq!([0, 12, 99].map(at), [None; 3]);
    assert_eq!(
        [1, 3, 4, 6, 8, 10].map(|offset| at(offset).unwrap()),
        ["(a (bc) )", "(a (bc) )", "(bc)", "bc", "(a (bc) )", "(a (bc) ) d"]
    );
    let path = std::iter::successors(tree.node_at(5), Node::parent).map(|node| node.text());
    assert_eq!(path.collect::<Vec<_>>(), ["bc", "(bc)", "(a (bc) )", "(a (bc) ) d"]);
}
