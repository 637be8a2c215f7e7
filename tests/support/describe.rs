/// Checks what must hold of any parse, and writes out all that a user can see of it.
fn describe(
    source: &str,
    (tree, errors): (Tree<'_>, Vec<SyntaxError>),
    name: impl Fn(TokenKind) -> String,
) -> String {
    assert!(
        tree.tokens().map(|token| token.text()).collect::<String>() == source,
        "tokens add up to the source"
    );
    let mut text = format!("{tree}\n");
    // The span of each open node, and where its last child ended.
    let (mut open, mut offset) = (Vec::from([0..source.len(); 1]), 0);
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
        assert!(
            source.get(error.span()).is_some()
                && error.edits().iter().all(|it| source.get(it.0.clone()).is_some())
        );
        let expected: Vec<_> = error.expected().iter().map(|&kind| name(kind)).collect();
        text +=
            &format!("\n{error} @ {:?} [{}] {:?}", error.span(), expected.join(" "), error.edits());
    }
    text
}
