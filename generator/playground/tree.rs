//! A parsed tree as the lines of an outline.

use serde_json::{Value, json};

use crate::diagnostic::Utf16Offsets;
use crate::grammar::Grammar;
use crate::interpret::{Event, Node};
use crate::workbench::labels::{node_name, token_label};

/// More would make the page slow.
const MAX_LINES: usize = 3_000;

pub(super) fn view(grammar: &Grammar, root: Node, offsets: &Utf16Offsets) -> Value {
    let mut lines = Vec::new();
    let mut depth = 0;
    let mut is_cut = false;
    for event in root.walk() {
        let (kind, label, span) = match event {
            Event::Enter(node) => ("node", node_name(grammar, node).to_owned(), node.span()),
            Event::Token(token) if token.is_missing() => {
                ("missing", token_label(grammar, token), token.span())
            }
            Event::Token(token) => ("token", token_label(grammar, token), token.span()),
            Event::Leave(_) => {
                depth -= 1;
                continue;
            }
        };
        if lines.len() == MAX_LINES {
            is_cut = true;
            break;
        }
        let [from, to] = [span.start, span.end].map(|offset| offsets.of(offset));
        lines.push(json!({ "kind": kind, "label": label, "depth": depth, "from": from, "to": to }));
        depth += usize::from(matches!(event, Event::Enter(_)));
    }
    json!({ "kind": "tree", "lines": lines, "isCut": is_cut })
}
