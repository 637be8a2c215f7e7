//! What the automata that follow a node's children have in common.

use super::TokenKind;
use super::node::Node;
use super::records::NODE;

/// Declares the module `state`. An automaton begins in the state with its alternative's index, so
/// that entering a node needs no table. Its later states are numbered after all alternatives.
macro_rules! states {
    (after $last_alternative:ident; $($first:ident [$($later:ident),*])*) => {
        mod state {
            use super::alternative;

            #[allow(non_camel_case_types)]
            enum Place {
                $($($later,)*)*
            }

            $(pub const $first: u32 = alternative::$first as u32;)*
            $($(pub const $later: u32 = alternative::$last_alternative as u32 + 1 + Place::$later as u32;)*)*
        }
    };
}

pub(crate) use states;

/// The kind of a child that lies ahead.
#[derive(Clone, Copy)]
pub(crate) enum Peeked {
    Token(TokenKind),
    /// With the index of its alternative.
    Node(u16),
    /// There are no more children.
    End,
}

/// What the kind of a child tells an automaton.
pub(crate) enum Verdict<Answer> {
    Found(Answer),
    /// Look at one more child, in this state.
    Peek(u32),
}

/// Where a child belongs.
pub(crate) struct Slot {
    /// The accessors or the parameters that hold it, by their places.
    pub fields: &'static [usize],
    /// The state for the child after it.
    pub next: u32,
}

pub(crate) fn assign(fields: &'static [usize], next: u32) -> Verdict<Slot> {
    Verdict::Found(Slot { fields, next })
}

/// The kind of the child at `index`. After the last child comes the parent's own index.
#[inline(always)]
pub(crate) fn peek(parent: Node<'_>, index: usize) -> Peeked {
    if index == parent.index {
        return Peeked::End;
    }
    let record = parent.tree.records().all[index];
    if record.is_token() { Peeked::Token(record.kind()) } else { Peeked::Node(record.tag & !NODE) }
}

/// Shows `judge` the children from `index` on, until it has an answer.
pub(crate) fn look_ahead<Answer>(
    parent: Node<'_>,
    mut index: usize,
    mut state: u32,
    judge: impl Fn(u32, Peeked) -> Verdict<Answer>,
) -> Answer {
    loop {
        match judge(state, peek(parent, index)) {
            Verdict::Found(answer) => return answer,
            Verdict::Peek(next) => state = next,
        }
        index = parent.tree.records().after(index);
    }
}
