//! Turns tokens into a text that the lexer reads as those tokens, through its modes and its layout.

use std::collections::HashMap;

use fastrand::Rng;

use super::{pattern, pick};
use crate::compiled::Loaded;
use crate::grammar::{ModeId, Pattern, TokenId, Transition};
use crate::lexer::Dfa;

/// How often a token's text is drawn, since it may come out as another token, such as a keyword.
const DRAWS: usize = 20;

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
                speller.patterns.entry((id, pattern.token)).or_default().push(pattern);
            }
            let is_skipped = |token: TokenId| loaded.grammar[token].is_skipped;
            let skips =
                mode.patterns.iter().filter(|it| is_skipped(it.token) && it.transition.is_none());
            let is_blank = |text: &String| speller.token_of(id, text).is_some_and(is_skipped);
            let separator = [" ", "\t", "\n"].map(str::to_owned).into_iter().find(is_blank);
            let other = || {
                skips.map(|it| pattern::text(&mut Rng::with_seed(0), it)).min_by_key(String::len)
            };
            speller.separators.push(separator.or_else(other).unwrap_or_default());
        }
        speller
    }

    /// Nothing if a token cannot be written where it stands. Without `separates` the tokens touch.
    pub(super) fn spell(
        &self,
        rng: &mut Rng,
        tokens: &[TokenId],
        separates: bool,
    ) -> Option<String> {
        let lexicon = &self.loaded.grammar.lexicon;
        let newline = lexicon.layout.as_ref().map(|it| it.newline);
        let (indent, dedent) = lexicon.layout.as_ref().and_then(|it| it.indentation).unzip();
        let (mut text, mut modes) = (String::new(), vec![lexicon.start_mode]);
        let (mut depth, mut starts_line) = (0_usize, true);
        for &token in tokens {
            let mode = modes[modes.len() - 1];
            match Some(token) {
                it if it == indent => depth += 1,
                it if it == dedent => depth = depth.checked_sub(1)?,
                it if it == newline => {
                    text.push('\n');
                    starts_line = true;
                }
                _ => {
                    if std::mem::take(&mut starts_line) {
                        text += &"    ".repeat(depth);
                    } else if separates {
                        text += &self.separators[mode.index()];
                    }
                    let (word, transition) = self.word(rng, mode, token)?;
                    text += &word;
                    follow(&mut modes, transition);
                }
            }
        }
        Some(text)
    }

    fn word(
        &self,
        rng: &mut Rng,
        mode: ModeId,
        token: TokenId,
    ) -> Option<(String, Option<Transition>)> {
        let (patterns, mut found) = (self.patterns.get(&(mode, token))?, None);
        for _ in 0..DRAWS {
            let pattern = pick(rng, patterns)?;
            let text = pattern::text(rng, pattern);
            if pattern.until.is_some() || self.token_of(mode, &text) == Some(token) {
                let is_one_line = !text.contains(['\n', '\r']);
                found = Some((text, pattern.transition));
                if is_one_line {
                    break;
                }
            }
        }
        found
    }

    fn token_of(&self, mode: ModeId, text: &str) -> Option<TokenId> {
        let (alphabet, automaton) =
            (&self.loaded.lexer.alphabet, &self.loaded.lexer.modes[mode.index()]);
        let next = |state, c| automaton.dfa.next(state, alphabet.class_of(c));
        let pattern = automaton.dfa.accepts[text.chars().try_fold(Dfa::START, next)?]?;
        Some(automaton.outcomes[pattern].token)
    }
}

fn follow(modes: &mut Vec<ModeId>, transition: Option<Transition>) {
    let top = modes.len() - 1;
    match transition {
        Some(Transition::Push(mode)) => modes.push(mode),
        Some(Transition::Switch(mode)) => modes[top] = mode,
        Some(Transition::Pop) => modes.truncate(top.max(1)),
        None => {}
    }
}
