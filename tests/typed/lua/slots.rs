/// `program COPIES FILE…` checks each file, and that many damaged copies of it.
fn main() {
    let mut arguments = std::env::args().skip(1);
    let copies: usize = arguments.next().unwrap().parse().unwrap();
    let mut children = 0;
    let mut seed = 1_usize;
    let mut below = |bound: usize| {
        seed = seed.wrapping_mul(1_103_515_245).wrapping_add(12_345);
        (seed >> 8) % bound
    };
    for path in arguments {
        let source = String::from_utf8_lossy(&std::fs::read(&path).unwrap()).into_owned();
        children += check(&parse(&source).unwrap());
        let tokens: Vec<&str> = tokenize(&source).map(|token| token.text()).collect();
        for _ in 0..if tokens.is_empty() { 0 } else { copies } {
            let mut copy = tokens.clone();
            for _ in 0..6 {
                copy[below(tokens.len())] = ["", tokens[below(tokens.len())]][below(2)];
            }
            children += check(&parse_resilient(&copy.concat()).0);
        }
    }
    println!("{children}");
}

fn check(tree: &Tree<'_>) -> usize {
    let mut held = 0;
    for event in tree.root().walk() {
        if let Event::Enter(node) = event {
            held += check_node(node);
        }
    }
    held
}

/// Each child that is no punctuation is in exactly one slot, and that is the right one.
fn check_node(node: Node<'_>) -> usize {
    let children: Vec<Child<'_>> = node.children().collect();
    let mut is_held = vec![false; children.len()];
    for (label, spans) in fields(node) {
        let mut next = 0;
        for (span, _) in spans {
            let fits = |&at: &usize| {
                !is_held[at] && children[at].span() == span && may_hold(label, &children, at)
            };
            let Some(at) = (next..children.len()).find(fits) else {
                panic!("{label} {span:?} in {node}")
            };
            is_held[at] = true;
            next = at + 1;
        }
    }
    let held = is_held.iter().filter(|&&is_held| is_held).count();
    let wanted = children.iter().filter(|child| match child {
        Child::Node(_) => true,
        Child::Token(token) => matches!(
            token.kind(),
            TokenKind::Name | TokenKind::Numeral | TokenKind::BadNumeral | TokenKind::LiteralString
        ),
    });
    // Operators and the separators of fields have accessors too.
    let operators = match node.kind() {
        NodeKind::Binary | NodeKind::Unary => 1,
        NodeKind::Fieldlist => children.len() / 2,
        _ => 0,
    };
    assert_eq!(held, wanted.count() + operators, "in {node}");
    held
}

/// Where Lua's manual puts the child that has this label.
fn may_hold(label: &str, children: &[Child<'_>], at: usize) -> bool {
    let follows =
        |kind| matches!(children[..at].last(), Some(Child::Token(token)) if token.kind() == kind);
    match label {
        "" => true,
        "condition" => at == 1,
        "consequence" => at == 3,
        "conditions" => follows(TokenKind::Elseif),
        "consequences" => follows(TokenKind::Then) && at > 3,
        "otherwise" => follows(TokenKind::Else),
        "from" => follows(TokenKind::Equal),
        "to" => follows(TokenKind::Comma) && at == 5,
        "step" => follows(TokenKind::Comma) && at == 7,
        "path" => follows(TokenKind::Dot) || at == 0,
        "method" => follows(TokenKind::Colon),
        "left" => at == 0,
        "key" => follows(TokenKind::LBracket),
        "right" | "value" => at + 1 == children.len(),
        _ => panic!("the grammar has a new label, `{label}`"),
    }
}
