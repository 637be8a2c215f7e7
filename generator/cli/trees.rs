//! The forms in which `ellone parse` prints a tree. None recurses.

use std::io::{self, Write};
use std::ops::Range;

use serde_json::Value;

use crate::diagnostic::one_line;
use crate::grammar::Grammar;
use crate::interpret::{Child, Event, Node};
use crate::workbench::labels::{node_name, token_label, token_name};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub(super) enum Format {
    /// An outline, with a line for each node and token
    #[default]
    Tree,
    /// One line: `(name child …)`
    Sexpr,
    /// One line: nested objects with spans
    Json,
    /// A graph for Graphviz
    Dot,
    /// Only the errors
    None,
}

/// Deeper lines of an outline show their depth as a number, or its size would be quadratic.
const MAX_INDENT: usize = 40;

pub(super) fn write(
    out: &mut impl Write,
    format: Format,
    grammar: &Grammar,
    root: Node,
    file: &str,
) -> io::Result<()> {
    match format {
        Format::Tree => outline(out, grammar, root),
        Format::Sexpr => writeln!(out, "{root}"),
        Format::Json => json(out, grammar, root, file),
        Format::Dot => dot(out, grammar, root),
        Format::None => Ok(()),
    }
}

fn outline(out: &mut impl Write, grammar: &Grammar, root: Node) -> io::Result<()> {
    writeln!(out, "{} {:?}", one_line(node_name(grammar, root)), root.span())?;
    // The children that are still to come, of each open node.

    let mut levels = vec![root.children().peekable()];
    while let Some(siblings) = levels.last_mut() {
        let Some(child) = siblings.next() else {
            levels.pop();
            continue;
        };
        let branch = if siblings.peek().is_some() { "├─ " } else { "└─ " };
        let depth = levels.len();
        for level in &mut levels[..MAX_INDENT.min(depth - 1)] {
            let trunk = if level.peek().is_some() { "│  " } else { "   " };
            out.write_all(trunk.as_bytes())?;
        }
        if depth > MAX_INDENT + 1 {
            write!(out, "({depth}) ")?;
        }
        match child {
            Child::Token(token) => writeln!(out, "{branch}{}", token_label(grammar, token))?,
            Child::Node(node) => {
                writeln!(out, "{branch}{} {:?}", one_line(node_name(grammar, node)), node.span())?;
                levels.push(node.children().peekable());
            }
        }
    }
    Ok(())
}

fn json(out: &mut impl Write, grammar: &Grammar, root: Node, file: &str) -> io::Result<()> {
    let mut separator = "";
    for event in root.walk() {
        match event {
            Event::Enter(node) => {
                write!(out, "{separator}{{")?;
                if node == root {
                    write!(out, r#""file":{},"#, Value::from(file))?;
                }
                let name = Value::from(node_name(grammar, node));
                let Range { start, end } = node.span();
                write!(out, r#""node":{name},"span":[{start},{end}],"children":["#)?;
            }
            Event::Token(token) => {
                let name = Value::from(token_name(&grammar[token.kind().id()]));
                let Range { start, end } = token.span();
                write!(out, r#"{separator}{{"token":{name},"span":[{start},{end}],"#)?;

                let text = Value::from(token.text());
                let missing = if token.is_missing() { r#","missing":true"# } else { "" };
                write!(out, r#""text":{text}{missing}}}"#)?;
            }
            Event::Leave(_) => write!(out, "]}}")?,
        }
        separator = if matches!(event, Event::Enter(_)) { "" } else { "," };
    }
    writeln!(out)
}

fn dot(out: &mut impl Write, grammar: &Grammar, root: Node) -> io::Result<()> {
    writeln!(out, "digraph tree {{\n  ordering=out;\n  edge [arrowhead=none];")?;
    let mut parents = Vec::new();
    for (id, event) in root.walk().enumerate() {
        let (label, style) = match event {
            Event::Enter(node) => (one_line(node_name(grammar, node)), ""),
            Event::Token(token) if token.is_missing() => {
                (token_label(grammar, token), ", shape=box, style=dashed")
            }
            Event::Token(token) => (token_label(grammar, token), ", shape=box"),
            Event::Leave(_) => {
                parents.pop();
                continue;
            }
        };
        // Graphviz reads entities in a label, and refuses a very long one.
        let label =
            one_line(&label).replace('\\', r"\\").replace('"', "\\\"").replace('&', "&amp;");
        writeln!(out, "  n{id} [label=\"{label}\"{style}];")?;
        if let Some(parent) = parents.last() {
            writeln!(out, "  n{parent} -> n{id};")?;
        }
        if matches!(event, Event::Enter(_)) {
            parents.push(id);
        }
    }
    writeln!(out, "}}")
}
