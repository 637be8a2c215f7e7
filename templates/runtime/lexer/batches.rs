//! The few tokens around a parser's place, where the lexer reads a batch at a time.

use core::cell::RefCell;

use super::alloc::vec::Vec;
use super::token::Lexeme;

/// Appends more tokens, and returns false once it has appended `End`.
pub(crate) type ReadBatch<'a> = &'a dyn Fn(&mut Vec<Lexeme>) -> bool;

pub(crate) struct Batches<'a> {
    at_hand: RefCell<AtHand>,
    read: ReadBatch<'a>,
}

struct AtHand {
    tokens: Vec<Lexeme>,
    /// The position of the first of them.
    first: usize,
    has_more: bool,
}

impl<'a> Batches<'a> {
    pub fn new(read: ReadBatch<'a>) -> Self {
        Self {
            at_hand: RefCell::new(AtHand { tokens: Vec::new(), first: 0, has_more: true }),
            read,
        }
    }

    /// The token at `position`, for a parser that has come to `current`. The end repeats.
    #[inline(always)]
    pub fn token(&self, position: usize, current: usize) -> Lexeme {
        let at_hand = self.at_hand.borrow();
        if let Some(&token) = at_hand.tokens.get(position - at_hand.first) {
            return token;
        }
        drop(at_hand);
        self.read_on(position, current)
    }

    #[cold]
    #[inline(never)]
    fn read_on(&self, position: usize, current: usize) -> Lexeme {
        let AtHand { tokens, first, has_more } = &mut *self.at_hand.borrow_mut();
        // A spacing asks for the token before the current one.
        let passed = current.saturating_sub(*first + 1);
        // To drop fewer than half would move the others too often.
        if *has_more && passed > tokens.len() / 2 {
            tokens.drain(..passed);
            *first += passed;
        }
        while *has_more && position - *first >= tokens.len() {
            *has_more = (self.read)(tokens);
        }
        tokens[(position - *first).min(tokens.len() - 1)]
    }
}
