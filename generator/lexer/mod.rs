//! Builds the lexer: patterns to an NFA to a minimal DFA for each mode, and what runs around them.

mod alphabet;
mod automaton;
mod contest;
mod delimiters;
mod determinize;
mod dfa;
mod keywords;
mod layout;
mod minimize;
mod nfa;
mod openers;
mod overlaps;
mod overrun;
mod problem;
mod questions;
mod recursion;
mod soft;
mod split;
mod swallowed;
mod texts;
mod threads;
mod until;
mod winners;

pub(crate) use alphabet::{Alphabet, CharSet};
#[cfg(feature = "unstable")]
pub(crate) use automaton::Outcome;
pub(crate) use automaton::{Automaton, EmptyToken};
pub(crate) use contest::{Contest, Part, Rival};
pub(crate) use delimiters::{Delimiter, Quote};
pub(crate) use dfa::{Dfa, Target};
pub(crate) use keywords::Keywords;
pub(crate) use nfa::Nfa;
#[cfg(feature = "unstable")]
pub(crate) use nfa::NfaRole;
pub(crate) use overlaps::Overlap;
pub(crate) use overrun::watched_states;
pub(crate) use questions::Question;
pub(crate) use recursion::{Program, Step};
pub(crate) use soft::SoftKeyword;
#[cfg(feature = "unstable")]
pub(crate) use split::Piece;
pub(crate) use split::Pieces;
pub(crate) use swallowed::Swallowed;
pub(crate) use until::Closer;

use crate::diagnostic::{Diagnostic, has_errors};
use crate::grammar::{Grammar, Pattern, TokenId};
use crate::sorted::SortedSet;
use alphabet::CharSets;
use problem::Problem;
use soft::SoftNames;

#[derive(Debug)]
pub(crate) struct Lexer {
    pub alphabet: Alphabet,
    /// One for each of the grammar's modes.
    pub modes: Vec<Automaton>,
    /// For each mode, what takes the place of its automaton because of contextual tokens.
    pub contests: Vec<Option<Contest>>,
    pub overlaps: Vec<Overlap>,
    pub swallowed: Vec<Swallowed>,
    /// For the patterns that are tried once, at the start of the input.
    pub prologue: Option<Automaton>,
    pub soft: Vec<SoftKeyword>,
    /// One for each split token.
    pub pieces: Vec<Pieces>,
    /// Longest first, as are the quotes.
    pub delimiters: Vec<Delimiter>,
    pub quotes: Vec<Quote>,
    /// Under layout, the tokens that end a line before an indented block.
    pub block_openers: Vec<TokenId>,
}

impl Lexer {
    /// The tokens that the parser may take back, to merge them into one of another kind.
    pub(crate) fn merged_tokens(&self) -> SortedSet<TokenId> {
        let pieces = self.pieces.iter().flat_map(|pieces| &pieces.lexemes).map(|piece| piece.kind);
        self.soft.iter().map(|soft| soft.keyword).chain(pieces).collect()
    }

    /// Whether it needs to know what the parser can take.
    pub(crate) fn is_guided(&self) -> bool {
        self.contests.iter().any(Option::is_some)
    }
}

pub(crate) fn build(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) -> Option<Lexer> {
    let mut problems = Vec::new();
    let lexer = match assemble(grammar, &mut problems) {
        Ok(lexer) => Some(lexer),
        Err(fatal) => {
            problems.push(fatal);
            None
        }
    };
    let messages = Vec::from_iter(problems.iter().map(|problem| problem.describe(grammar)));
    let is_sound = !has_errors(&messages);
    diagnostics.extend(messages);
    if is_sound { lexer } else { None }
}

/// The patterns of each mode, and then those of the prologue if there are any.
pub(crate) fn pattern_sets(grammar: &Grammar) -> impl Iterator<Item = &[Pattern]> {
    let lexicon = &grammar.lexicon;
    let mut sets = Vec::from_iter(lexicon.modes.iter().map(|mode| &mode.patterns[..]));
    if !lexicon.prologue.is_empty() {
        sets.push(&lexicon.prologue);
    }
    sets.into_iter()
}

/// Fails on a limit. Other problems are collected, so that one run reports them all.
fn assemble(grammar: &Grammar, problems: &mut Vec<Problem>) -> Result<Lexer, Problem> {
    // All modes share one alphabet, so it is known only once all have their NFA.
    let mut char_sets = CharSets::default();
    let mut nfas = Vec::new();
    for patterns in pattern_sets(grammar) {
        nfas.push(Nfa::new(patterns, &mut char_sets)?);
    }
    let alphabet = Alphabet::new(char_sets)?;

    let mut modes = Vec::new();
    let mut contests = Vec::new();
    let mut overlaps = Vec::new();
    let mut swallowed = Vec::new();
    let mut soft_names = SoftNames::default();
    for (patterns, nfa) in pattern_sets(grammar).zip(nfas) {
        let (automaton, found) = Automaton::new(grammar, patterns, nfa, &alphabet, problems)?;
        soft_names.search(grammar, patterns, &found.matches);
        overlaps.extend(overlaps::find(grammar, patterns, &found, &alphabet));
        swallowed.extend(swallowed::find(grammar, patterns, &found, &alphabet));
        if let Some(mode) = grammar.lexicon.modes.get(modes.len()) {
            problems.extend(contextual_beside_empty(grammar, &mode.patterns, &automaton));
            contests.push(contest::contest(grammar, patterns, &found, &alphabet)?);
        }
        modes.push(automaton);
    }
    let prologue = if grammar.lexicon.prologue.is_empty() { None } else { modes.pop() };

    let soft = soft_names.finish(grammar, problems);
    let pieces = split::pieces(grammar, problems);
    let (delimiters, quotes) = delimiters::find(&modes, &alphabet);
    let block_openers = layout::block_openers(grammar);
    Ok(Lexer {
        alphabet,
        modes,
        contests,
        overlaps,
        swallowed,
        prologue,
        soft,
        pieces,
        delimiters,
        quotes,
        block_openers,
    })
}

/// An empty token is taken where nothing else matches, which would hide what a contextual one finds.
fn contextual_beside_empty(
    grammar: &Grammar,
    patterns: &[Pattern],
    automaton: &Automaton,
) -> Option<Problem> {
    let empty = automaton.empty_tokens.first()?.token;
    let contextual = patterns.iter().find(|pattern| grammar.is_contextual(pattern.token))?;
    Some(Problem::ContextualBesideEmpty { empty, span: contextual.span })
}
