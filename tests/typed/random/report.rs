fn texts(shown: Shown) -> Vec<String> {
    shown.into_iter().map(|(_, text)| text).collect()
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
    assert!(evaluate_resilient(source, &mut resilient_log).0.is_ok());
    assert!(!errors.is_empty() || resilient_log == log);
    let actors = resilient_log.iter().filter_map(|line| line.split(char::is_numeric).next());
    let actors = Vec::from_iter(actors).join(" ");
    println!("{tree}\n{nodes:?}\n{log:?}\n{}\n{actors}", names.join(" "));
}
