//! The hooks of JavaParser.g4 and JavaLexer.g4, from the folder `java/java` of antlr/grammars-v4.

use super::*;

#[derive(Clone, Default, PartialEq)]
pub struct Hooks {}

impl Hooks {
    /// In an annotation, `a = 1` names an element, and is no assignment.
    pub fn is_not_identifier_assign(ahead: &Ahead<'_>) -> bool {
        ahead.kind(1) != TokenKind::Assign
    }

    /// Only the last component of a record may have `...`, which then stands before the last name.
    ///
    /// The node's children would tell that too, but the parser would then read each input twice.
    pub fn do_last_record_component(ahead: &Ahead<'_>) -> bool {
        let mut depth = 0;
        for token in ahead.behind().skip(2) {
            match token.kind() {
                TokenKind::Ellipsis if depth == 0 => return false,
                TokenKind::Lparen if depth == 0 => break,
                TokenKind::Lparen => depth -= 1,
                TokenKind::Rparen => depth += 1,
                _ => {}
            }
        }
        true
    }
}
