//! Whether a step through a tree costs the same however large the tree is.

use anyhow::{Result, ensure};

use crate::data;
use crate::generated::json_table::{Event, Node, Tree, parse};
use crate::harness::{Row, Trial};

const SIZES: [(&str, usize); 2] = [("20,000", 20_000), ("200,000", 200_000)];

/// What a tree is called, and how its text is made from a number of values.
type Shape = (&'static str, fn(usize) -> String);
/// What a step is called, and whether it finds something from a node.
type Step = (&'static str, fn(&Tree<'_>, Node<'_>) -> bool);

const SHAPES: [Shape; 2] = [
    ("wide", |count| format!("[{}[]]", "[], ".repeat(count))),
    ("deep", |count| "[ ".repeat(count) + &"]".repeat(count)),
];

const STEPS: [Step; 4] = [
    ("parent", |_, node| node.parent().is_some()),
    ("next_sibling", |_, node| node.next_sibling().is_some()),
    ("token_at", |tree, node| tree.token_at(node.span().start).is_some()),
    ("node_at", |tree, node| tree.node_at(node.span().start.saturating_sub(1)).is_some()),
];

pub fn growth() -> Result<Vec<Trial>> {
    let mut trials = Vec::new();
    for (shape, text) in SHAPES {
        for (name, step) in STEPS {
            let rows = SIZES.map(|(size, count)| row(size, text(count), count, step));
            trials.push(Trial::new(
                format!("{name}, {shape}"),
                rows.into_iter().collect::<Result<_>>()?,
            ));
        }
    }
    Ok(trials)
}

/// Each run gets a copy of the tree, since a search for a parent leaves notes for later ones.
fn row(
    name: &'static str,
    text: String,
    count: usize,
    step: fn(&Tree<'_>, Node<'_>) -> bool,
) -> Result<Row> {
    let input = data::made(name, text);
    let unused = parse(&input[0].text)?;
    let work = move |_| {
        let tree = unused.clone();
        tree.root()
            .walk()
            .filter(|it| matches!(*it, Event::Enter(node) if step(&tree, node)))
            .count()
    };
    Ok(Row::new(name, input, work, move |_, found| {
        ensure!(found + 1 >= count, "only {found} steps lead anywhere");
        Ok(found)
    }))
}
