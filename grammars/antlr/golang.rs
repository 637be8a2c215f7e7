//! The hooks of GoParser.g4 and GoLexer.g4, from the folder `golang` of antlr/grammars-v4.

use super::*;

#[derive(Clone, Default, PartialEq)]
pub struct Hooks {
    /// The names of the imported packages.
    packages: Symbols<()>,
}

impl Hooks {
    /// Each input has new hooks anyway.
    pub fn myreset() {}

    /// A package goes by the name before its path, or else by the last part of that path.
    pub fn add_import_spec(&mut self, mut children: Children<'_>) {
        let first = children.next().map_or("", |child| child.text());
        let name = first.trim_matches(['"', '`']).rsplit('/').next().unwrap_or_default();
        // A path may end in a version, as in `gopkg.in/yaml.v3`.
        self.packages.insert(name.split('.').next().unwrap_or_default(), ());
    }

    /// In `chan <- chan int`, the arrow belongs to the first `chan`.
    pub fn is_not_receive(ahead: &Ahead<'_>) -> bool {
        ahead.kind(1) != TokenKind::Receive
    }

    pub fn is_operand(&self, ahead: &Ahead<'_>) -> bool {
        !self.begins_with_receiver(ahead)
    }

    /// Without the types of names, `T(x)` cannot be told from a call, and is read as one.
    pub fn is_conversion(ahead: &Ahead<'_>) -> bool {
        ahead.kind(0) != TokenKind::Identifier
    }

    pub fn is_method_expr(&self, ahead: &Ahead<'_>) -> bool {
        self.packages.get(ahead.text(0)).is_none()
    }

    /// Only these two built-in functions take a type.
    pub fn is_type_argument(ahead: &Ahead<'_>) -> bool {
        matches!(ahead.text(-2), "make" | "new")
    }

    /// A program may have its own `make` or `new`, so any call can take an expression.
    pub fn is_expression_argument() -> bool {
        true
    }

    /// A semicolon may be left out before a closing bracket.
    pub fn closing_bracket(ahead: &Ahead<'_>) -> bool {
        matches!(ahead.kind(0), TokenKind::RParen | TokenKind::RCurly | TokenKind::End)
    }

    /// Whether `a.b` comes next, and `a` is no package.
    fn begins_with_receiver(&self, ahead: &Ahead<'_>) -> bool {
        use TokenKind::{Dot, Identifier};
        [0, 1, 2].map(|index| ahead.kind(index)) == [Identifier, Dot, Identifier]
            && self.packages.get(ahead.text(0)).is_none()
    }
}
