//! The hooks of CPP14Parser.g4 and CPP14Lexer.g4, from the folder `cpp` of antlr/grammars-v4.

use super::*;

#[derive(Clone, Default, PartialEq)]
pub struct Hooks {}

impl Hooks {
    /// `= 0` makes a function pure, but after any other member it is an initial value.
    pub fn is_pure_specifier_allowed(children: Children<'_>) -> bool {
        suffix(children) == Some(NodeKind::ParametersAndQualifiers)
    }
}

/// What follows the name in a member's declarator. As in ANTLR's parser, there is none if the
/// declarator begins with `*` or `&`.
fn suffix(member: Children<'_>) -> Option<NodeKind> {
    let declarator = node_at(member, 0)?;
    let with_pointers = node_at(declarator.children(), 0)?;
    let without_pointers = node_at(with_pointers.children(), 0)?;
    Some(node_at(without_pointers.children(), 1)?.kind())
}

fn node_at(mut children: Children<'_>, index: usize) -> Option<Node<'_>> {
    match children.nth(index)? {
        Child::Node(node) => Some(node),
        Child::Token(_) => None,
    }
}
