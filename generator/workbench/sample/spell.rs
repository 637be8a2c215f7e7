//! Turns tokens into a text that the lexer reads as those tokens, through its modes and its layout.

use std::collections::HashMap;

use fastrand::Rng;

use super::{pattern, pick};
use crate::compiled::Loaded;
use crate::grammar::{ModeId, Pattern, Sequel, TokenId, Transition};
use crate::lexer::Dfa;

/// How often a token's text is drawn, since it may come out as another token, such as a keyword.
const DRAWS: usize = 20;
const INDENT: &str = "    ";

pub(super) struct Speller<'a> {
    loaded: &'a Loaded,
    patterns: HashMap<(ModeId, TokenId), Vec<&'a Pattern>>,
    /// For each mode, a text that it skips. Empty if there is none.
    separators: Vec<String>,
}

impl<'a> Speller<'a> {
    pub(super) fn new(loaded: &'a Loaded) -> Self {
        let mut speller = Self { loaded, patterns: HashMap::new(), separators: Vec::new() };
        for (id, mode) in loaded.grammar.lexicon.modes() {
            for pattern in &mode.patterns {
                let token = match loaded.grammar[pattern.token].sequel {
                    Some(Sequel::As(target)) => target,
                    _ => pattern.token,
                };
                speller.patterns.entry((id, token)).or_default().push(pattern);
            }
            speller.separators.push(speller.separator(id).unwrap_or_default());
        }
        speller
    }

    /// White space if the mode skips that, and else a short text that it skips.
    fn separator(&self, mode: ModeId) -> Option<String> {
        let grammar = &self.loaded.grammar;
        for blank in [" ", "\t", "\n"] {
            if self.token_of(mode, blank).is_some_and(|token| grammar[token].is_skipped) {
                return Some(blank.to_owned());
            }
        }
        let patterns = grammar.lexicon[mode].patterns.iter();
        patterns
            .filter(|pattern| grammar[pattern.token].is_skipped && pattern.transitions.is_empty())
            .map(|pattern| pattern::text(&mut Rng::with_seed(0), pattern))
            .min_by_key(String::len)
    }

    /// Nothing if a token cannot be written where it stands. Without `separates` the tokens touch.
    pub(super) fn spell(
        &self,
        rng: &mut Rng,
        tokens: &[TokenId],
        separates: bool,
    ) -> Option<String> {
        let lexicon = &self.loaded.grammar.lexicon;
        let layout = lexicon.layout.as_ref();
        let newline = layout.map(|layout| layout.newline);
        let indentation = self.loaded.grammar.indentation();
        let indent = indentation.map(|tokens| tokens.indent);
        let dedent = indentation.map(|tokens| tokens.dedent);

        let mut text = String::new();
        let mut modes = vec![lexicon.start_mode];
        let mut depth: usize = 0;
        let mut starts_line = true;
        for &token in tokens {
            if Some(token) == indent {
                depth += 1;
            } else if Some(token) == dedent {
                depth = depth.checked_sub(1)?;
            } else if Some(token) == newline {
                text.push('\n');
                starts_line = true;
            } else {
                let mode = modes[modes.len() - 1];
                if starts_line {
                    text += &INDENT.repeat(depth);
                } else if separates {
                    text += &self.separators[mode.index()];
                }
                starts_line = false;

                let (word, transitions) = self.word(rng, mode, token)?;
                text += &word;
                for &transition in transitions {
                    follow(&mut modes, transition);
                }
            }
        }
        Some(text)
    }

    /// A text for the token, on one line if it finds one, and how that changes the mode.
    fn word(&self, rng: &mut Rng, mode: ModeId, token: TokenId) -> Option<(String, &[Transition])> {
        let patterns = self.patterns.get(&(mode, token))?;
        let mut found = None;
        for _ in 0..DRAWS {
            let pattern = pick(rng, patterns)?;
            let text = pattern::text(rng, pattern);
            if pattern.until.is_some() || self.token_of(mode, &text) == Some(pattern.token) {
                let is_one_line = !text.contains(['\n', '\r']);
                found = Some((text, &pattern.transitions[..]));
                if is_one_line {
                    break;
                }
            }
        }
        found
    }

    fn token_of(&self, mode: ModeId, text: &str) -> Option<TokenId> {
        let lexer = &self.loaded.lexer;
        let automaton = &lexer.modes[mode.index()];
        let mut state = Dfa::START;
        for character in text.chars() {
            state = automaton.dfa.next(state, lexer.alphabet.class_of(character))?;
        }
        let pattern = automaton.dfa.accepts[state]?;
        Some(automaton.outcomes[pattern].token)
    }
}

fn follow(modes: &mut Vec<ModeId>, transition: Transition) {
    let top = modes.len() - 1;
    match transition {
        Transition::Push(mode) => modes.push(mode),
        Transition::Switch(mode) => modes[top] = mode,
        Transition::Pop => modes.truncate(top.max(1)),
    }
}
