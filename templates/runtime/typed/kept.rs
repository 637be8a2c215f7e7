//! The children that wait for their alternative to end, where there is no tree.

use core::ops::Range;

use super::TokenKind;
use super::alloc::vec::Vec;
use super::automata::{Peeked, Slot, Verdict};
use super::builder::USUAL_DEPTH;
use super::records::NODE;
use super::token::{Lexeme, Token};

/// Where an alternative begins.
#[derive(Clone, Copy)]
pub(crate) struct Start {
    child: u32,
    offset: u32,
    /// In the fragment of a tree, if there is one.
    pub record: u32,
}

#[derive(Clone, Copy)]
pub(crate) struct KeptChild {
    /// As that of a record.
    tag: u16,
    /// A token's offset, or the index of a node's record in the fragment.
    pub start: u32,
    end: u32,
}

impl KeptChild {
    #[inline(always)]
    pub fn kind(self) -> Peeked {
        if self.tag & NODE == 0 {
            Peeked::Token(TokenKind::from_index(self.tag.into()))
        } else {
            Peeked::Node(self.tag & !NODE)
        }
    }

    #[inline(always)]
    fn lexeme(self) -> Lexeme {
        Lexeme { kind: TokenKind::from_index(self.tag.into()), start: self.start, end: self.end }
    }
}

pub(crate) struct Kept<'src> {
    pub source: &'src str,
    children: Vec<KeptChild>,
    /// For each of the last children, the parameters that hold it.
    holders: Vec<&'static [usize]>,
    /// The last token, whether it is kept or not.
    pub last: Lexeme,
}

/// Keeping.
impl<'src> Kept<'src> {
    #[inline(always)]
    pub fn new(source: &'src str) -> Self {
        let children = Vec::with_capacity(USUAL_DEPTH);
        Self { source, children, holders: Vec::new(), last: Lexeme::end_of("") }
    }

    #[inline(always)]
    pub fn start(&self, next: Lexeme, record: u32) -> Start {
        Start { child: self.children.len() as u32, offset: next.start, record }
    }

    #[inline(always)]
    pub fn push_token(&mut self, lexeme: Lexeme, is_kept: bool) {
        self.last = lexeme;
        if is_kept {
            let Lexeme { kind, start, end } = lexeme;
            self.children.push(KeptChild { tag: kind.index() as u16, start, end });
        }
    }

    #[inline(always)]
    pub fn push_node(&mut self, alternative: u16, record: u32) {
        self.children.push(KeptChild { tag: NODE | alternative, start: record, end: record });
    }

    /// Takes the last few tokens back, and returns them as one.
    pub fn merge(&mut self, kind: TokenKind, count: u16) -> Lexeme {
        let first = self.children.len() - usize::from(count);
        let merged = Lexeme { kind, start: self.children[first].start, end: self.last.end };
        self.children.truncate(first);
        merged
    }

    #[inline(always)]
    pub fn forget(&mut self, start: Start) {
        self.children.truncate(start.child as usize);
    }
}

/// Gathering.
impl<'src> Kept<'src> {
    #[inline(always)]
    pub fn since(&self, start: Start) -> &[KeptChild] {
        &self.children[start.child as usize..]
    }

    #[inline(always)]
    pub fn token(&self, child: KeptChild) -> Token<'src> {
        child.lexeme().token(self.source)
    }

    #[inline(always)]
    pub fn last_token(&self) -> Token<'src> {
        self.last.token(self.source)
    }

    /// An empty alternative stands at the end of the token before it.
    #[inline(always)]
    pub fn span(&self, start: Start) -> Range<usize> {
        start.offset.min(self.last.end) as usize..self.last.end as usize
    }

    #[inline(always)]
    pub fn pop(&mut self, start: Start) -> Option<KeptChild> {
        if self.children.len() > start.child as usize { self.children.pop() } else { None }
    }

    /// Finds the parameters of each child, with the automaton that begins in `state`.
    #[inline]
    pub fn assign(
        &mut self,
        start: Start,
        mut state: u32,
        judge: impl Fn(u32, Peeked) -> Verdict<Slot>,
    ) {
        for index in start.child as usize..self.children.len() {
            let mut ahead = self.children[index..].iter().map(|child| child.kind());
            let slot = loop {
                match judge(state, ahead.next().unwrap_or(Peeked::End)) {
                    Verdict::Found(slot) => break slot,
                    Verdict::Peek(next) => state = next,
                }
            };
            state = slot.next;
            self.holders.push(slot.fields);
        }
    }

    /// The last child that `assign` has seen, and its parameters.
    #[inline(always)]
    pub fn pop_assigned(&mut self) -> Option<(KeptChild, &'static [usize])> {
        let holders = self.holders.pop()?;
        Some((self.children.pop()?, holders))
    }
}
