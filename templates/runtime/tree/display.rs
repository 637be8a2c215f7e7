//! Shows a tree as an s-expression.

use core::fmt::{self, Write};

use super::node::{Event, Node};
use super::token::Source;
use super::tree::Tree;

impl<S: Source> fmt::Display for Node<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = self.tree.syntax.language.node_names;
        for event in self.walk() {
            match event {
                Event::Enter(node) => {
                    let space = if node.index == self.index { "" } else { " " };
                    write!(f, "{space}({}", names[node.alternative()])?;
                }
                Event::Token(token) => write_json_string(f, &token.text())?,
                Event::Leave(_) => f.write_str(")")?,
            }
        }
        Ok(())
    }
}

fn write_json_string(f: &mut fmt::Formatter<'_>, text: &str) -> fmt::Result {
    f.write_str(" \"")?;
    for character in text.chars() {
        match character {
            '"' | '\\' => write!(f, "\\{character}")?,
            '\n' => f.write_str("\\n")?,
            '\r' => f.write_str("\\r")?,
            '\t' => f.write_str("\\t")?,
            '\u{8}' => f.write_str("\\b")?,
            '\u{c}' => f.write_str("\\f")?,
            ..' ' => write!(f, "\\u{:04x}", u32::from(character))?,
            _ => f.write_char(character)?,
        }
    }
    f.write_str("\"")
}

impl<S: Source> fmt::Debug for Node<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = self.tree.syntax.language.node_names[self.alternative()];
        write!(f, "{name}@{:?}", self.span())
    }
}

impl fmt::Display for Tree<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.root(), f)
    }
}

impl fmt::Debug for Tree<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.root(), f)
    }
}
