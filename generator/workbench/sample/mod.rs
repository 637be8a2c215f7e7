//! Random sentences that between them use every alternative.
//!
//! Not every derivation is a sentence: tokens may run together, and guards, precedence and `@prefer`
//! rule some out. So each is tried on the lexer and the parser, and drawn again if it fails.

mod derive;
mod pattern;
mod spell;

use fastrand::Rng;

use self::derive::{Derivation, Deriver, MAX_SYMBOLS};
use self::spell::Speller;
use super::plain::{Plain, START};
use super::subject::Subject;
use crate::diagnostic::Diagnostic;
use crate::grammar::{RuleId, TokenId};
use crate::hash::HashSet;
use crate::interpret::{Event, Interpreter};
use crate::options::Recovery;

const USUAL_COUNT: usize = 10;
/// The most symbols that a derivation has beyond those that it needs.
const MAX_SPARE_SYMBOLS: u64 = 80;
/// How often a sentence is drawn for one production, and how often for any.
const AIMED_DRAWS: u64 = 60;
const FREE_DRAWS: u64 = 2_000;
/// After failed draws of this many symbols in all, no production is aimed at any more.
const MAX_WASTE: usize = 2_000_000;
/// Each failure gives the next draw fewer symbols to spare. After this many it has them all again.
const SHRINKING_DRAWS: u64 = 20;
/// A draw is allowed at least this fraction of the symbols that it could have to spare.
const LEAST_SPARE_DIVISOR: u64 = 4;
/// A first draw keeps the longest of this many derivations, since many end at once and are dull.
const FIRST_CANDIDATES: usize = 3;
/// In one draw of this many the tokens touch, for grammars in which a space changes them.
const TOUCHING_PERIOD: u64 = 4;
/// The most unused alternatives that a warning points at.
const MAX_LABELS: usize = 5;

/// An iterator over the sentences. It ends with an error if it finds no more.
pub(crate) struct Sampler<'a> {
    plain: &'a Plain<'a>,
    deriver: Deriver<'a>,
    speller: Speller<'a>,
    lexer: Interpreter<'a>,
    parser: Option<Interpreter<'a>>,
    rng: Rng,
    /// How many sentences are wanted, and how many have been made.
    count: Option<usize>,
    made: usize,
    /// For each production, whether a sentence could use it and none has.
    is_unused: Vec<bool>,
    /// The unused productions that are still to be aimed at, the next one last.
    targets: Vec<usize>,
    waste: usize,
}

impl Iterator for Sampler<'_> {
    type Item = Result<String, Diagnostic>;

    fn next(&mut self) -> Option<Self::Item> {
        let wants_more = match self.count {
            Some(count) => self.made < count,
            None => self.made < USUAL_COUNT || !self.targets.is_empty(),
        };
        if !wants_more {
            return None;
        }
        let Some(text) = self.aimed().or_else(|| self.free()) else {
            self.count = Some(self.made);
            return Some(Err(no_sentence(self.plain)));
        };
        self.made += 1;
        Some(Ok(text))
    }
}

impl<'a> Sampler<'a> {
    /// Without a `count` it makes the usual number, or as many as it takes to use every alternative.
    pub(crate) fn new(
        subject: &'a Subject,
        plain: &'a Plain<'a>,
        seed: u64,
        count: Option<usize>,
    ) -> Result<Self, Diagnostic> {
        let deriver = Deriver::new(plain);
        let productions = 0..plain.productions.len();
        let sizes: Vec<_> =
            productions.clone().map(|production| deriver.size_with(production)).collect();
        let fits = |&production: &usize| sizes[production].is_some_and(|size| size <= MAX_SYMBOLS);
        let mut targets: Vec<_> = productions.filter(fits).collect();
        if targets.is_empty() {
            return Err(no_sentence(plain));
        }
        // The way to a deep production uses others too.
        targets.sort_by_key(|&production| sizes[production]);

        Ok(Self {
            plain,
            deriver,
            speller: Speller::new(subject.loaded),
            lexer: subject.lexer()?,
            parser: subject.parser(),
            rng: Rng::with_seed(seed),
            count,
            made: 0,
            is_unused: sizes.iter().map(Option::is_some).collect(),
            targets,
            waste: 0,
        })
    }

    /// A sentence that uses a production for the first time.
    fn aimed(&mut self) -> Option<String> {
        while let Some(target) = self.targets.pop() {
            if self.waste > MAX_WASTE {
                continue;
            }
            for failures in 0..AIMED_DRAWS {
                if let Some(text) = self.draw(Some(target), failures) {
                    return Some(text);
                }
            }
        }
        None
    }

    fn free(&mut self) -> Option<String> {
        self.waste = 0;
        for failures in 0..FREE_DRAWS {
            if self.waste > MAX_WASTE {
                break;
            }
            if let Some(text) = self.draw(None, failures) {
                return Some(text);
            }
        }
        None
    }

    fn draw(&mut self, target: Option<usize>, failures: u64) -> Option<String> {
        let mut derivation = self.derive(target, failures)?;
        // A `$` has no text. One before a token cannot be spelled, so that draw fails.
        while derivation.tokens.last() == Some(&TokenId::END) {
            derivation.tokens.pop();
        }
        let separates = !(failures + 1).is_multiple_of(TOUCHING_PERIOD);
        if let Some(text) = self.speller.spell(&mut self.rng, &derivation.tokens, separates)
            && let Some(used) = self.confirm(&text, &derivation)
            && target.is_none_or(|target| used.contains(&target))
        {
            self.mark_used(&used);
            return Some(text);
        }
        self.waste += derivation.tokens.len() + derivation.productions.len();
        None
    }

    fn derive(&mut self, target: Option<usize>, failures: u64) -> Option<Derivation> {
        // A smaller sentence has fewer ways to fail.
        let most_spare = MAX_SPARE_SYMBOLS / (1 + failures % SHRINKING_DRAWS);
        let spare = self.rng.u64(most_spare / LEAST_SPARE_DIVISOR..=most_spare);
        let candidates = if failures == 0 { FIRST_CANDIDATES } else { 1 };
        (0..candidates)
            .map(|_| self.deriver.derive(&mut self.rng, target, &self.is_unused, spare))
            .max_by_key(|derivation| derivation.tokens.len())
    }

    fn mark_used(&mut self, productions: &[usize]) {
        for &production in productions {
            self.is_unused[production] = false;
        }
        while self.targets.last().is_some_and(|&target| !self.is_unused[target]) {
            self.targets.pop();
        }
    }

    /// The productions that a text really uses, if it is a sentence.
    fn confirm(&self, text: &str, derivation: &Derivation) -> Option<Vec<usize>> {
        let lexed = self.lexer.tokenize(text).map(|token| token.kind().id());
        let tokens = lexed.filter(|&token| !self.plain.grammar[token].is_skipped);
        if !tokens.eq(derivation.tokens.iter().copied()) {
            return None;
        }

        let mut used = derivation.productions.clone();
        let Some(parser) = &self.parser else { return Some(used) };
        let (tree, errors) = parser.parse(text, RuleId::START, Recovery::None)?;
        if !errors.is_empty() {
            return None;
        }

        // The parser may read the same tokens by another alternative.
        let mut made = HashSet::default();
        for event in tree.root().walk() {
            if let Event::Enter(node) = event {
                made.insert(node.id());
            }
        }
        used.retain(|&production| {
            self.plain.node_of(production).is_none_or(|alternative| made.contains(&alternative))
        });
        Some(used)
    }

    /// What the sentences so far leave to be desired.
    pub(crate) fn warnings(&self) -> Vec<Diagnostic> {
        let mut warnings = Vec::new();
        if self.parser.is_none() {
            let warning =
                Diagnostic::warning("the samples follow the rules, but no parser has checked them");
            let reason = "the grammar has no parser that the command can run";
            warnings.push(warning.at(self.plain.rules.bnf[START].span).note(reason));
        }

        let unused: Vec<_> =
            (0..self.is_unused.len()).filter(|&production| self.is_unused[production]).collect();
        if !unused.is_empty() {
            let message = format!("the samples leave {} of the alternatives unused", unused.len());
            let mut warning = Diagnostic::warning(message);
            for &production in unused.iter().take(MAX_LABELS) {
                warning = warning.at(self.plain.productions[production].span);
            }
            warnings.push(if self.targets.is_empty() {
                warning.note("no sentence that was tried is parsed that way")
            } else {
                warning.help("raise `--count`, or leave it out")
            });
        }
        warnings
    }
}

fn no_sentence(plain: &Plain) -> Diagnostic {
    Diagnostic::error(format!(
        "found no sentence that parses, within the limit of {MAX_SYMBOLS} symbols"
    ))
    .at(plain.rules.bnf[START].span)
    .note("tokens may run together, or guards and `@error` may rule out the short sentences")
}

fn pick<'a, T>(rng: &mut Rng, items: &'a [T]) -> Option<&'a T> {
    items.get(pick_index(rng, items.len().max(1)))
}

/// Draws in 32 bits, so that a seed means the same on every machine.
fn pick_index(rng: &mut Rng, length: usize) -> usize {
    rng.u32(..length as u32) as usize
}
