fn texts(shown: Shown) -> Vec<String> {
    shown.into_iter().map(|(_, text)| text).collect()
}

/// Every action calls this with its labels.
fn act(log: &mut Vec<String>, name: &str, span: &str, labels: Vec<Shown>) -> String {
    let labels: Vec<String> = labels.into_iter().map(|shown| texts(shown).join(",")).collect();
    log.push(format!("{name}<{span}>({})", labels.join(";")));
    format!("#{}", log.len())
}

/// Prints the tree, what the labels of each node hold, and the actions that ran.
pub fn report(source: &str) {
    let (tree, _) = parse_resilient(source);
    let mut nodes = Vec::new();
    for event in tree.root().walk() {
        let Event::Leave(node) = event else { continue };
        let mut held = fields(node);
        held.retain(|(label, children)| !["", "via"].contains(label) && !children.is_empty());
        let held = held.into_iter().map(|(label, children)| (label, texts(children)));
        nodes.push(std::collections::BTreeMap::from_iter(held));
    }
    let mut log = Vec::new();
    let _ = evaluate(source, &mut log);
    println!("{tree}\n{nodes:?}\n{log:?}");
}
