fn texts(shown: Shown) -> Vec<String> {
    shown.into_iter().map(|(_, text)| text).collect()
}

thread_local! {
    /// All that actions have been handed, as `Debug` shows it.
    static SEEN: std::cell::RefCell<String> = Default::default();
}

fn seen(label: &(impl Show + std::fmt::Debug)) -> Shown {
    SEEN.with_borrow_mut(|seen| *seen += &format!("{label:?}"));
    label.shown()
}

fn assert_nothing_invented_was_seen(tree: &Tree<'_>) {
    let seen = SEEN.take();
    assert!(!seen.contains("is_missing: true"), "{tree}: {seen}");
    for token in tree.tokens().filter(Token::is_missing) {
        let parent = tree.parent_of(token).unwrap();
        for node in parent.ancestors().chain([parent]) {
            assert!(!seen.contains(&format!("({node:?})")), "{tree}: {seen}");
        }
    }
}

/// Every action calls this with its labels.
fn act(log: &mut Vec<String>, name: &str, span: &str, labels: Vec<Shown>) -> String {
    let labels: Vec<String> = labels.into_iter().map(|shown| texts(shown).join(",")).collect();
    log.push(format!("{name}<{span}>({})", labels.join(";")));
    format!("#{}", log.len())
}

/// Prints the tree, what the labels of each node hold, and the actions that ran. Then the rules of
/// the nodes in post-order, and those whose actions ran over the repaired tree.
pub fn report(source: &str) {
    let (tree, errors) = parse_resilient(source);
    let mut nodes = Vec::new();
    let mut names = Vec::new();
    for event in tree.root().walk() {
        let Event::Leave(node) = event else { continue };
        names.extend(node.to_string().split(['(', ' ', ')']).nth(1).map(String::from));
        let mut held = fields(node);
        held.retain(|(label, children)| !["", "via"].contains(label) && !children.is_empty());
        let held = held.into_iter().map(|(label, children)| (label, texts(children)));
        nodes.push(std::collections::BTreeMap::from_iter(held));
    }
    let mut log = Vec::new();
    let value = evaluate(source, &mut log);
    let mut eager_log = Vec::new();
    let eager_value = evaluate_eagerly(source, &mut eager_log);
    assert_eq!(format!("{eager_value:?}"), format!("{value:?}"), "for {source:?}");
    assert!(!errors.is_empty() || eager_log == log, "for {source:?}: {eager_log:?}");
    let mut resilient_log = Vec::new();
    let has_value = evaluate_resilient(source, &mut resilient_log).0.is_ok();
    assert_nothing_invented_was_seen(&tree);
    let has_invented = tree.tokens().any(|token| token.is_missing());
    assert!(has_value || has_invented && resilient_log.is_empty(), "for {source:?}");
    assert!(!errors.is_empty() || resilient_log == log);
    let actors = resilient_log.iter().filter_map(|line| line.split('<').next());
    let actors = actors.map(|name| name.trim_end_matches(char::is_numeric));
    let actors = if has_value { Vec::from_iter(actors).join(" ") } else { "refused".into() };
    println!("{tree}\n{nodes:?}\n{log:?}\n{}\n{actors}", names.join(" "));
}
