//! Runs a resolved grammar's decisions on a list of tokens, to learn what its parser would do.
//!
//! Where only the run time knows, as with the user's own guard functions, every way is tried. So a
//! `No` is certain.
//!
//! The engine cannot answer these questions. It needs a finished table and a text, and gives one
//! answer. Advice is about a grammar that may never get a table, and asks about tokens without any
//! text, about the mere start of an input, and about the parser without one of its `@prefer`s.

use crate::analyse::{Choice, Lookahead, TokenSet};
use crate::diagnostic::Span;
use crate::grammar::{Spacing, TokenId};
use crate::hash::HashSet;
use crate::lower::{Condition, Guard, Item, Kind, NonterminalId};
use crate::rewrite::Resolved;

/// Steps for one question. Its input is a few tokens long.
const MAX_STEPS: usize = 20_000;
/// Guards in guards are followed by recursion, so only this deep.
const MAX_GUARD_DEPTH: usize = 16;

/// The lesser of two answers is the answer to whether both hold.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Answer {
    No,
    Maybe,
    Yes,
}

pub(super) struct Recogniser<'a> {
    resolved: &'a Resolved,
    /// Ends with [`TokenId::END`], unless it is only the start of an input.
    tokens: &'a [TokenId],
    /// A `@prefer` to do without.
    pub ignored: Option<Preference>,
    /// It has asked for a token after the last.
    pub has_run_out: bool,
    pub steps: usize,
    guard_depth: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Preference {
    /// Where the `@prefer` stands.
    pub span: Span,
    pub token: TokenId,
}

/// One way in which the parser may be going.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Way {
    stack: Vec<Item>,
    position: usize,
}

/// How the ways through a nonterminal have ended.
#[derive(Default)]
struct Endings {
    /// The positions after those that came through.
    matched: Vec<usize>,
    has_failure: bool,
    /// Some were not followed to their end.
    is_incomplete: bool,
}

impl<'a> Recogniser<'a> {
    pub(super) fn new(resolved: &'a Resolved, tokens: &'a [TokenId]) -> Self {
        Self { resolved, tokens, ignored: None, has_run_out: false, steps: 0, guard_depth: 0 }
    }

    /// Whether some way reads all the tokens.
    pub(super) fn accepts(&mut self, entry: NonterminalId) -> Answer {
        let endings = self.run(entry, 0);
        if endings.matched.iter().any(|&end| self.tokens.get(end) == Some(&TokenId::END)) {
            Answer::Yes
        } else if endings.is_incomplete {
            Answer::Maybe
        } else {
            Answer::No
        }
    }

    /// The productions that a nonterminal may take at a position. `None` stands for a syntax error.
    pub(super) fn choices(&mut self, id: NonterminalId, position: usize) -> Vec<Option<usize>> {
        let Resolved { bnf, sets, decisions, .. } = self.resolved;
        let productions = &bnf[id].productions;
        let (Some(decision), Some(token)) = (&decisions[id.index()], self.token(position)) else {
            return (0..productions.len()).map(Some).chain([None]).collect();
        };

        let mut found = Vec::new();
        if let Some(ignored) = self.ignored
            && ignored.token == token
            && decision.preferences.contains(&ignored.span)
        {
            for (index, production) in productions.iter().enumerate() {
                if !production.is_guarded() && sets.predict(id, &production.symbols).contains(token)
                {
                    found.push(Some(index));
                }
            }
        }

        for choice in decision.choices.iter().filter(|choice| choice.on.contains(token)) {
            let answer = self.holds(id, choice, position);
            if answer != Answer::No {
                found.push(Some(choice.production));
            }
            if answer == Answer::Yes {
                return found;
            }
        }
        found.push(decision.default);
        found
    }

    fn run(&mut self, start: NonterminalId, position: usize) -> Endings {
        let mut endings = Endings::default();
        let mut pending = Vec::new();
        // Rivals often come together again.
        let mut forks = HashSet::default();
        self.call(start, Way { stack: Vec::new(), position }, &mut pending, &mut endings);

        while let Some(mut way) = pending.pop() {
            self.steps += 1;
            if self.steps > MAX_STEPS {
                endings.is_incomplete = true;
                break;
            }
            let Some(item) = way.stack.pop() else {
                endings.matched.push(way.position);
                continue;
            };
            let Some(symbol) = self.resolved.bnf.rest(item).first() else {
                pending.push(way);
                continue;
            };

            way.stack.push(item.next());
            match symbol.kind {
                Kind::Token(wanted, _) => match self.token(way.position) {
                    Some(token) if token == wanted => {
                        pending.push(Way { position: way.position + 1, ..way });
                    }
                    Some(_) => endings.has_failure = true,
                    None => endings.is_incomplete = true,
                },
                Kind::Call(target, _) => {
                    if pending.is_empty() || forks.insert(way.clone()) {
                        self.call(target, way, &mut pending, &mut endings);
                    }
                }
                // The tokens have no gaps, so this may fail or not. Messages show them on one line.
                Kind::Spacing(Spacing::SameLine) => {
                    endings.has_failure = true;
                    pending.push(way);
                }
                Kind::Spacing(_) | Kind::Hook(_) => endings.is_incomplete = true,
                // A guard passes over an error production.
                Kind::Report(..) if self.guard_depth == 0 => endings.has_failure = true,
                _ => pending.push(way),
            }
        }
        endings
    }

    fn call(&mut self, id: NonterminalId, way: Way, pending: &mut Vec<Way>, endings: &mut Endings) {
        for choice in self.choices(id, way.position) {
            let Some(production) = choice else {
                endings.has_failure = true;
                continue;
            };
            let mut inner = way.clone();
            inner.stack.push(Item::start(id, production));
            pending.push(inner);
        }
    }

    fn holds(&mut self, id: NonterminalId, choice: &Choice, position: usize) -> Answer {
        let mut answer = match &choice.lookahead {
            None => Answer::Yes,
            Some(Lookahead::Peek(paths)) => {
                let answers = paths.iter().map(|path| self.follows(path, position + 1));
                answers.max().unwrap_or(Answer::No)
            }
            Some(_) => Answer::Maybe,
        };
        if choice.spacing.is_some() {
            answer = answer.min(Answer::Maybe);
        }
        let bnf = &self.resolved.bnf;
        for guard in bnf[id].productions[choice.production].guards() {
            answer = answer.min(self.guard_holds(&bnf[guard], position));
        }
        answer
    }

    fn follows(&mut self, path: &[TokenSet], start: usize) -> Answer {
        for (position, allowed) in (start..).zip(path) {
            match self.token(position) {
                Some(token) if allowed.contains(token) => {}
                Some(_) => return Answer::No,
                None => return Answer::Maybe,
            }
        }
        Answer::Yes
    }

    fn guard_holds(&mut self, guard: &Guard, position: usize) -> Answer {
        let Condition::Derives(body) = guard.condition else { return Answer::Maybe };
        if self.guard_depth == MAX_GUARD_DEPTH {
            return Answer::Maybe;
        }
        self.guard_depth += 1;
        let endings = self.run(body, position);
        self.guard_depth -= 1;

        let has_match = !endings.matched.is_empty();
        if endings.is_incomplete || (has_match && endings.has_failure) {
            Answer::Maybe
        } else if has_match == guard.negated {
            Answer::No
        } else {
            Answer::Yes
        }
    }

    /// Nothing if it is not known. The end repeats.
    fn token(&mut self, position: usize) -> Option<TokenId> {
        match self.tokens.get(position) {
            Some(&token) => Some(token),
            None if self.tokens.last() == Some(&TokenId::END) => Some(TokenId::END),
            None => {
                self.has_run_out = true;
                None
            }
        }
    }
}
