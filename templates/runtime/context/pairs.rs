//! Matches the tokens that pair up in every sentence, which is far cheaper than to parse them.

use super::TokenKind;
use super::alloc::vec;
use super::alloc::vec::Vec;
use super::token::Lexeme;

pub(crate) struct Enclosure<'a> {
    pub opener: TokenKind,
    pub closer: TokenKind,
    /// The contextual tokens that stand only where it is open.
    pub inner: &'a [TokenKind],
}

/// What a kind of token is to the enclosures. Each is an index of them, or else none.
#[derive(Clone, Copy)]
struct Role {
    opens: u8,
    closes: u8,
    needs: u8,
}

const NO_ROLE: Role = Role { opens: u8::MAX, closes: u8::MAX, needs: u8::MAX };

pub(crate) struct Pairs<'a> {
    enclosures: &'a [Enclosure<'a>],
    /// By kind.
    roles: Vec<Role>,
    /// How many tokens have been matched.
    seen: usize,
    /// For each enclosure, the openers that are open, as indices of `openers`.
    open: Vec<Vec<u32>>,
    openers: Vec<Opener>,
    /// The guide has passed this many of them.
    passed: usize,
    /// By enclosure.
    tallies: Vec<Tally>,
}

/// How many pairs are open after so many tokens.
#[derive(Clone, Copy, Default)]
struct Tally {
    seen: usize,
    open: usize,
}

#[derive(Clone, Copy)]
struct Opener {
    at: u32,
    /// The index of its closer. Zero while it is open.
    closed_at: u32,
}

impl<'a> Pairs<'a> {
    pub fn new(enclosures: &'a [Enclosure<'a>], kinds: usize) -> Self {
        let mut roles = vec![NO_ROLE; kinds];
        // The first are the most common, and so the likeliest to be open.
        for (index, enclosure) in (0..).zip(enclosures) {
            roles[enclosure.opener.index()].opens = index;
            roles[enclosure.closer.index()].closes = index;
            for kind in enclosure.inner {
                roles[kind.index()].needs = index;
            }
        }
        let open = vec![Vec::new(); enclosures.len()];
        let tallies = vec![Tally::default(); enclosures.len()];
        Self { enclosures, roles, seen: 0, open, openers: Vec::new(), passed: 0, tallies }
    }

    /// Whether a token of this kind cannot come after `tokens`, for want of an opener.
    #[inline(always)]
    pub fn rule_out(&mut self, tokens: &[Lexeme], kind: TokenKind) -> bool {
        let needs = usize::from(self.roles[kind.index()].needs);
        needs < self.tallies.len() && self.count_open(needs, tokens) == 0
    }

    /// To count one pair needs no branch, and so is several times cheaper than to match all.
    #[inline(never)]
    fn count_open(&mut self, index: usize, tokens: &[Lexeme]) -> usize {
        let Enclosure { opener, closer, .. } = self.enclosures[index];
        let Tally { seen, mut open } = self.tallies[index];
        for token in &tokens[seen..] {
            open += usize::from(token.kind == opener);
            open = open.saturating_sub(usize::from(token.kind == closer));
        }
        self.tallies[index] = Tally { seen: tokens.len(), open };
        open
    }

    #[inline(never)]
    pub fn catch_up(&mut self, tokens: &[Lexeme]) {
        for (at, token) in (self.seen as u32..).zip(&tokens[self.seen..]) {
            let Role { opens, closes, .. } = self.roles[token.kind.index()];
            if opens & closes == NO_ROLE.opens {
                continue;
            }
            if let Some(open) = self.open.get_mut(usize::from(opens)) {
                open.push(self.openers.len() as u32);
                self.openers.push(Opener { at, closed_at: 0 });
            } else if let Some(opener) = self.open.get_mut(usize::from(closes)).and_then(Vec::pop) {
                self.openers[opener as usize].closed_at = at;
            }
        }
        self.seen = tokens.len();
    }

    /// If the token at `index` is an opener that is closed, its enclosure and the index of its closer.
    /// The indices must ascend from call to call.
    #[inline]
    pub fn closer_of(
        &mut self,
        index: usize,
        kind: TokenKind,
    ) -> Option<(&'a Enclosure<'a>, usize)> {
        let enclosure = self.enclosures.get(usize::from(self.roles[kind.index()].opens))?;
        while (self.openers.get(self.passed)?.at as usize) < index {
            self.passed += 1;
        }
        let closed_at = self.openers[self.passed].closed_at as usize;
        if closed_at > index { Some((enclosure, closed_at)) } else { None }
    }
}
