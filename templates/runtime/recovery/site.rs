//! The place of an error: which stacks the parser may have there, and which tokens fit them.

use core::ops::Range;

use super::TokenKind;
use super::alloc::vec::Vec;
use super::input::{Input, Lexer, Tokens};
use super::language::{Language, Terminal};
use super::machine::{Machine, Snapshot};
use super::recovery::{Checkpoint, Recovery, Standpoint};
use super::token::{Lexeme, text_start};

/// How many tokens back a decision is taken again because it looked at one that has changed.
pub(crate) const MAX_RESTART: usize = 200;
/// How many tokens before the first error the other answers to far tests are followed.
pub(crate) const FIRST_SPREAD: usize = 2_000;

/// For a trial that knows all tokens.
pub(crate) const ALL_KNOWN: usize = usize::MAX;

pub(crate) struct Site<'a> {
    pub source: &'a str,
    pub language: &'a Language<'a>,
    pub lexer: Option<Lexer<'a>>,
    pub tokens: &'a [Lexeme],
    pub machine: Machine<'a>,
    /// The first token that cannot stand where it does.
    pub error: usize,
    checkpoints: &'a [Checkpoint],
    /// One for each token from `first` to the one where the driver is stuck.
    moments: Vec<Moment>,
    first: usize,
}

#[derive(Clone, Copy)]
struct Moment {
    /// The stacks before a token.
    ways: Snapshot,
    /// The furthest token that a test had seen after it.
    looked: usize,
}

/// A token from which to parse again, and the stacks before it.
#[derive(Clone, Copy)]
pub(crate) struct Restart {
    pub at: usize,
    pub ways: Snapshot,
}

/// A trial supposes that some tokens are replaced by others.
#[derive(Clone, Copy, Default)]
pub(crate) struct Change<'c> {
    pub at: usize,
    pub deleted: usize,
    pub inserted: &'c [Lexeme],
}

impl<'a> Site<'a> {
    /// The driver is stuck at this token. A wrong guess by look-ahead stops it before the error.
    pub fn new(recovery: &'a Recovery<'a>, stuck: usize) -> Self {
        let (input, checkpoints) = (&recovery.input, recovery.open_checkpoints());
        let mut site = Self {
            source: input.source,
            language: input.language,
            lexer: recovery.lexer,
            tokens: &input.lexed.tokens,
            machine: Machine::new(input, &recovery.verdicts),
            error: stuck,
            checkpoints,
            moments: Vec::new(),
            first: 0,
        };
        let looks_far = !input.language.stops.is_empty();
        let is_first = recovery.errors.is_empty();
        let reach = if looks_far && is_first { FIRST_SPREAD } else { MAX_RESTART };
        // The machine follows only so many ways, so it may lose the driver's and need a later
        // start.
        let later = &checkpoints[site.checkpoint_before(stuck.saturating_sub(reach))..];
        let mut starts = later.iter().map(|it| &it.standpoint).chain([&recovery.head]);
        starts.any(|start| start.position > stuck || site.follow(start, stuck).is_some());

        let last = site.machine.looked.min(stuck + MAX_RESTART).min(site.tokens.len() - 1);
        while site.error < last && site.fits(site.error, site.token(site.error)) {
            site.error += 1;
        }
        site
    }

    fn checkpoint_before(&self, index: usize) -> usize {
        self.checkpoints.partition_point(|it| it.standpoint.position < index).saturating_sub(1)
    }

    /// Follows all ways anew from the first token, if those that it has may depend on the one at `index`.
    pub fn reconsider(&mut self, index: usize) {
        let later = self.checkpoints.partition_point(|it| it.standpoint.position < self.first);
        let is_unaware = index >= self.first
            && self.checkpoints.get(later).is_some_and(|it| it.is_unaware_of(index, self.language));
        if self.first > 0 && !is_unaware {
            self.machine.looked = 0;
            self.machine.lookahead.forget();
            self.follow(&self.checkpoints[0].standpoint, self.error);
        }
    }

    /// Notes the moments from a standpoint to the token `stuck`.
    fn follow(&mut self, start: &Standpoint, stuck: usize) -> Option<()> {
        self.first = start.position;
        self.moments.clear();
        let mut next = Some(self.machine.load(&start.stack));
        for index in self.first..=stuck {
            let ways = next?;
            next = self.shift(ways, index, Change::default(), ALL_KNOWN);
            self.moments.push(Moment { ways, looked: self.machine.looked });
        }
        Some(())
    }

    /// The end repeats.
    pub fn token(&self, index: usize) -> Lexeme {
        self.tokens[index.min(self.tokens.len() - 1)]
    }

    #[inline(never)]
    pub fn terminal(&self, index: usize) -> &'a Terminal<'a> {
        self.language.terminal(self.token(index).kind)
    }

    #[inline(never)]
    pub fn text(&self, lexeme: Lexeme) -> &'a str {
        &self.source[lexeme.span()]
    }

    /// Takes the token at `index` after a change. Tests that look past `last_known` go both ways.
    pub fn shift(
        &mut self,
        ways: Snapshot,
        index: usize,
        change: Change<'_>,
        last_known: usize,
    ) -> Option<Snapshot> {
        let mut view = View { tokens: self.tokens, change, current: index, last_known };
        self.machine.shift(ways, &mut view, last_known - index)
    }

    /// The first token whose parsing may have depended on the one at `index`.
    pub fn restart(&mut self, index: usize) -> Restart {
        self.machine.lookahead.forget();
        if index < self.first {
            let checkpoint = &self.checkpoints[self.checkpoint_before(index)];
            let Standpoint { position, stack } = &checkpoint.standpoint;
            return Restart { at: *position, ways: self.machine.load(stack) };
        }
        let last = (index - self.first).min(self.moments.len() - 1);
        let earliest = last.saturating_sub(MAX_RESTART);
        let unaware = self.moments[earliest..last].partition_point(|it| it.looked < index);
        Restart { at: self.first + earliest + unaware, ways: self.moments[earliest + unaware].ways }
    }

    /// The stacks before the token at `end` after a change, whatever comes from there on.
    #[inline(never)]
    pub fn ways_before(&mut self, end: usize, change: Change<'_>) -> Option<Snapshot> {
        let Restart { at, ways } = self.restart(change.at);
        (at..end).try_fold(ways, |ways, index| self.shift(ways, index, change, end - 1))
    }

    /// Whether a token could stand at `index`, whatever comes after it.
    #[inline(never)]
    pub fn fits(&mut self, index: usize, token: Lexeme) -> bool {
        let frames = self.machine.frames.count();
        let change = Change { at: index, deleted: 1, inserted: &[token] };
        let fits = self.ways_before(index + 1, change).is_some();
        self.machine.frames.truncate(frames);
        fits
    }
}

impl Change<'_> {
    /// The token that is then at `index`. The end repeats.
    pub fn token(self, tokens: &[Lexeme], index: usize) -> Lexeme {
        let Some(offset) = index.checked_sub(self.at) else { return tokens[index] };
        match self.inserted.get(offset) {
            Some(&token) => token,
            None => tokens[(index - self.inserted.len() + self.deleted).min(tokens.len() - 1)],
        }
    }
}

/// The tokens from one on, as they would be after a change.
pub(crate) struct View<'v> {
    tokens: &'v [Lexeme],
    change: Change<'v>,
    current: usize,
    last_known: usize,
}

impl Tokens for View<'_> {
    fn peek(&mut self, distance: usize) -> Lexeme {
        // The answer of a test that looks further is not used, so it may as well end there.
        let index = self.current + distance;
        let token = self.change.token(self.tokens, index);
        if index > self.last_known { Lexeme { kind: TokenKind::End, ..token } } else { token }
    }

    fn position(&self) -> usize {
        self.current
    }

    fn before(&self, position: usize, _: &Input<'_>) -> Option<Lexeme> {
        Some(self.change.token(self.tokens, position.checked_sub(1)?))
    }

    fn gap(&mut self, distance: usize, input: &Input<'_>) -> Range<usize> {
        let previous = self.before(self.current + distance, input);
        let start = previous.map_or(text_start(input.source), |previous| previous.span().end);
        start..self.peek(distance).span().start.max(start)
    }
}
