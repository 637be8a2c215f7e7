/// Recovery would hide a fault in a fast engine, so it must not have built the tree of valid input.
fn check_engine((_, errors): &(Tree<'_>, Vec<SyntaxError>), found: &str, fast: &str) {
    assert_eq!(found, if errors.is_empty() { fast } else { "Recovery" });
}

/// Checks what must hold of any parse, and writes out all that a user can see of it.
fn describe(
    source: &str,
    (tree, errors): (Tree<'_>, Vec<SyntaxError>),
    name: impl Fn(TokenKind) -> String,
) -> String {
    let texts: String = tree.tokens().map(|token| token.text()).collect();
    assert!(texts == source, "tokens add up to the source");

    let mut text = format!("{tree}\n");
    // The span of each open node, and where its last child ended.
    let mut open = Vec::from([0..source.len(); 1]);
    let mut offset = 0;
    for event in tree.root().walk() {
        let span = match event {
            Event::Enter(node) => node.span(),
            Event::Token(token) => token.span(),
            Event::Leave(_) => {
                offset = open.pop().unwrap().end;
                continue;
            }
        };
        assert!(
            offset <= span.start && span.end <= open.last().unwrap().end,
            "{span:?} is in order and inside its parent"
        );
        assert!(source.get(span.clone()).is_some());
        offset = span.start;
        if let Event::Enter(_) = event {
            text += &format!("{span:?} ");
            open.push(span);
        }
    }
    for error in errors {
        assert!(source.get(error.span()).is_some());
        assert!(error.edits().iter().all(|(range, _)| source.get(range.clone()).is_some()));
        let expected: Vec<_> = error.expected().iter().map(|&kind| name(kind)).collect();
        text +=
            &format!("\n{error} @ {:?} [{}] {:?}", error.span(), expected.join(" "), error.edits());
    }
    text
}
