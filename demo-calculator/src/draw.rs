//! Draws a syntax tree with lines.

use std::io::{self, Write};

use crate::parser::{Child, Node};

pub fn tree(out: &mut impl Write, root: Node<'_>) -> io::Result<()> {
    writeln!(out, "{:?}", root.kind())?;
    // One iterator for each open node, so that depth costs no machine stack.
    let mut open = vec![(root.children().peekable(), 0)];
    let mut margin = String::new();
    while let Some((children, width)) = open.last_mut() {
        let Some(child) = children.next() else {
            open.pop();
            continue;
        };
        let (branch, below) =
            if children.peek().is_some() { ("├─", "│  ") } else { ("└─", "   ") };
        margin.truncate(*width);
        match child {
            Child::Token(token) if token.is_missing() => {
                writeln!(out, "{margin}{branch} missing {:?}", token.kind())?;
            }
            Child::Token(token) => writeln!(out, "{margin}{branch} {:?}", token.text())?,
            Child::Node(node) => {
                writeln!(out, "{margin}{branch} {:?}", node.kind())?;
                margin.push_str(below);
                open.push((node.children().peekable(), margin.len()));
            }
        }
    }
    Ok(())
}
