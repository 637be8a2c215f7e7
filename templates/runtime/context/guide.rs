//! Tells the lexer what the parser can take next.
//!
//! It runs the parser's program over the tokens so far, and builds nothing. Where the parser would
//! look ahead at tokens that are not read yet, it follows all rivals. It catches up only when asked,
//! and then leaps over the brackets that have closed meanwhile.

use super::TokenKind;
use super::alloc::vec::Vec;
use super::language::{Bracket, Language};
use super::lone::{Lone, Walk};
use super::next::Next;
use super::pairs::{Enclosure, Pairs};
use super::threads::{Graph, Thread};
use super::token::{Lexeme, text_start};

/// The steps that it may take, and those that it earns with each token.
const BASE_BUDGET: usize = 100_000_000;
const STEPS_PER_TOKEN: usize = 1_000;
/// After this many tokens that do not fit, the input is not in the language.
const MOST_SLIPS: usize = 2_000;
/// The most symbols that are passed over to find a place for such a token, and from how many threads.
const MOST_PASSED: usize = 64;
const MOST_SEEKERS: usize = 4;

/// If a token takes more steps, the ways may be piling up, and it pays to merge their stacks.
const MOST_UNMERGED_STEPS: usize = 200;

/// Fewer tokens are followed sooner than their brackets are matched.
const FEWEST_MATCHED: usize = 8;

/// What the guide knows of the tokens, beside the program.
#[derive(Clone, Copy)]
pub(crate) struct Structure<'a> {
    /// The kinds of each split token's parts.
    pub splits: &'a [&'a [TokenKind]],
    pub enclosures: &'a [Enclosure<'a>],
}

/// What may be wrong with the input before a token, for that to be admitted.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Leniency {
    None,
    /// A token is missing.
    Gap,
    Anything,
}

impl Leniency {
    /// Returns false if it cannot.
    #[cold]
    pub fn grow(&mut self) -> bool {
        let was = *self;
        *self = if was == Self::None { Self::Gap } else { Self::Anything };
        *self != was
    }
}

pub(crate) struct Guide<'a> {
    source: &'a str,
    language: &'a Language<'a>,
    splits: &'a [&'a [TokenKind]],
    pairs: Pairs<'a>,
    /// How many tokens it has followed.
    followed: usize,
    /// The parse while there is one way for it to go on. Then `threads` is empty.
    lone: Lone<'a>,
    threads: Vec<Thread>,
    graph: Graph<'a>,
    /// Only its memory is kept.
    spare: Vec<Thread>,
    after_gap: Option<AfterGap>,
    slips: usize,
    /// It is past its budget or its slips, or has no program, and follows no more tokens.
    is_lost: bool,
}

/// The threads after any one token, if that is missing after so many have been followed.
#[derive(Clone, Default)]
struct AfterGap {
    followed: usize,
    literals: Vec<Thread>,
    others: Vec<Thread>,
}

impl<'a> Guide<'a> {
    pub fn new(
        source: &'a str,
        language: &'a Language<'a>,
        start: u16,
        Structure { splits, enclosures }: Structure<'a>,
    ) -> Self {
        let program = language.program;
        Self {
            source,
            language,
            splits,
            pairs: Pairs::new(enclosures, language.terminals.len()),
            followed: 0,
            lone: Lone::new(program, Thread::at_entry(program, start)),
            threads: Vec::new(),
            graph: Graph::new(program),
            spare: Vec::new(),
            after_gap: None,
            slips: 0,
            is_lost: program.cases.is_empty(),
        }
    }

    /// Whether a token of this kind can stand at the offset `at`, after `tokens`. None if the budget
    /// does not suffice to tell.
    #[inline(never)]
    pub fn admits(
        &mut self,
        tokens: &[Lexeme],
        at: usize,
        kind: TokenKind,
        leniency: Leniency,
    ) -> Option<bool> {
        if leniency == Leniency::Anything {
            return Some(true);
        }
        if leniency == Leniency::None && self.rules_out(tokens, kind) {
            return Some(false);
        }
        self.catch_up(tokens);
        if self.is_lost {
            // After a slip the input is known to be invalid, so a guess can do no harm.
            let may_guess = self.slips > 0 || self.language.program.cases.is_empty();
            return may_guess.then_some(true);
        }

        let next = self.next(tokens, at, kind);
        if leniency == Leniency::Gap {
            let AfterGap { literals, others, .. } = self.after_gap();
            return Some(self.graph.takes(&[literals, others].concat(), &next));
        }
        Some(self.takes(&next))
    }

    /// Whether anything can come next if text is skipped at `at`, after `tokens`.
    pub fn allows_gap(&mut self, tokens: &[Lexeme], at: usize) -> bool {
        if tokens.last().map_or(text_start(self.source), |last| last.span().end) < at {
            return true;
        }
        self.catch_up(tokens);
        if self.is_lost {
            return true;
        }
        // Trying all kinds costs a constant factor, which must not use up the budget.
        let steps = (self.lone.steps, self.graph.steps);
        let after_gap =
            |kind| [" ", "\n"].map(|source| Next { kind, source, gap: 0..1, later: &[] });
        let mut allows = self.language.kinds().flat_map(after_gap).any(|next| self.takes(&next));
        self.lone.forget_walk();
        if !allows {
            // Only the graph takes the end.
            self.spread();
            allows =
                after_gap(TokenKind::End).iter().any(|end| self.graph.takes(&self.threads, end));
        }
        (self.lone.steps, self.graph.steps) = steps;
        allows
    }

    #[inline(always)]
    fn catch_up(&mut self, tokens: &[Lexeme]) {
        if tokens.len() - self.followed >= FEWEST_MATCHED {
            self.pairs.catch_up(tokens);
        }
        while self.followed < tokens.len() && !self.is_lost {
            self.follow(tokens);
        }
    }

    #[inline(always)]
    fn takes(&mut self, next: &Next<'_>) -> bool {
        if self.threads.is_empty() {
            match self.lone.walk(next, &self.graph) {
                Walk::Takes => return true,
                Walk::Refuses => return false,
                Walk::Forks => self.spread(),
            }
        }
        self.graph.takes(&self.threads, next)
    }

    /// Whether a token of this kind cannot come after `tokens`, for want of an opener.
    #[inline(always)]
    pub fn rules_out(&mut self, tokens: &[Lexeme], kind: TokenKind) -> bool {
        self.pairs.rule_out(tokens, kind)
    }

    /// What is known of the token after those that it has followed.
    #[inline(always)]
    fn next<'t>(&self, tokens: &'t [Lexeme], at: usize, kind: TokenKind) -> Next<'t>
    where
        'a: 't,
    {
        let previous = self.followed.checked_sub(1).map(|index| tokens[index].span().end);
        let gap = previous.unwrap_or_else(|| text_start(self.source))..at;
        // The parser sees a split token as several.
        let later = if self.splits.is_empty() { tokens.get(self.followed + 1..) } else { None };
        Next { kind, source: self.source, gap, later: later.unwrap_or_default() }
    }

    #[inline(always)]
    fn follow(&mut self, tokens: &[Lexeme]) {
        let token = tokens[self.followed];
        let at = token.span().start;
        let next = self.next(tokens, at, token.kind);
        self.take(&next);
        if let Some(parts) = self.splits.iter().find(|parts| parts[0] == token.kind) {
            for &kind in &parts[1..] {
                self.take(&Next { kind, gap: at..at, ..next });
            }
        }
        self.followed = match self.pairs.closer_of(self.followed, token.kind) {
            Some((enclosure, closer)) if self.threads.is_empty() && self.lone.leap(enclosure) => {
                closer
            }
            _ => self.followed + 1,
        };

        let budget = self.followed.saturating_mul(STEPS_PER_TOKEN).saturating_add(BASE_BUDGET);
        self.is_lost |= self.lone.steps + self.graph.steps > budget;
    }

    #[inline(always)]
    fn take(&mut self, next: &Next<'_>) {
        if !self.threads.is_empty() || !self.lone.take(next, &self.graph) {
            self.take_in_graph(next);
        }
    }

    #[inline(never)]
    fn take_in_graph(&mut self, next: &Next<'_>) {
        self.spread();
        let mut after = core::mem::take(&mut self.spare);
        let steps_before = self.graph.steps;
        self.graph.step(&self.threads, next, &mut after);
        if after.is_empty() {
            after = self.threads_after_slip(next);
        } else if self.graph.steps - steps_before > MOST_UNMERGED_STEPS {
            self.graph.merge(&mut after);
        }
        after.sort_unstable();
        after.dedup();
        if let [only] = after[..] {
            self.lone.resume(only);
            after.clear();
        }
        self.spare = core::mem::replace(&mut self.threads, after);
        self.spare.clear();
    }

    /// Makes the lone parse a thread of the graph.
    fn spread(&mut self) {
        if self.threads.is_empty() {
            self.threads.push(self.lone.join(&mut self.graph));
        }
    }

    /// The token may be one too many, come after a missing one, or stand in the place of another.
    /// Recovery will choose, so all of these go on.
    #[cold]
    fn threads_after_slip(&mut self, next: &Next<'_>) -> Vec<Thread> {
        self.slips += 1;
        self.is_lost |= self.slips > MOST_SLIPS;

        let AfterGap { literals, others, .. } = self.after_gap();
        let mut after = Vec::new();
        self.graph.step(&literals, next, &mut after);
        // One of the others may open something, so they are the last resort.
        if after.is_empty() {
            self.graph.step(&others, next, &mut after);
            for &thread in self.threads.iter().take(MOST_SEEKERS) {
                seek(&mut self.graph, thread, next, &mut after);
            }
            after.extend(literals);
        }
        after.extend(&self.threads);
        after
    }

    /// A bracket is never supposed to open, as it would admit its closer for the rest of the input.
    #[cold]
    fn after_gap(&mut self) -> AfterGap {
        if let Some(known) = self.after_gap.as_ref().filter(|known| known.followed == self.followed)
        {
            return known.clone();
        }
        self.spread();
        let mut after = AfterGap { followed: self.followed, ..AfterGap::default() };
        for (index, terminal) in self.language.terminals.iter().enumerate() {
            let kind = TokenKind::from_index(index);
            if kind != TokenKind::End && !matches!(terminal.bracket, Some(Bracket::Opens(_))) {
                let missing = Next { kind, source: self.source, gap: 0..0, later: &[] };
                let threads =
                    if terminal.is_literal { &mut after.literals } else { &mut after.others };
                self.graph.step(&self.threads, &missing, threads);
            }
        }
        self.after_gap.insert(after).clone()
    }
}

/// Passes over what a thread is waiting for, until it can take the token.
fn seek(graph: &mut Graph<'_>, mut thread: Thread, next: &Next<'_>, after: &mut Vec<Thread>) {
    let count = after.len();
    for _ in 0..MOST_PASSED {
        let Some(further) = graph.pass_symbol(thread) else { return };
        thread = further;
        graph.step(&[thread], next, after);
        if after.len() > count {
            return;
        }
    }
}
