//! Turns tokens into a text that the lexer reads as those tokens, through its modes and its layout.

use fastrand::Rng;

use super::{pattern, pick};
use crate::compiled::Loaded;
use crate::grammar::{Expr, ExprKind, ModeId, Pattern, Spacing, TokenId, Transition};
use crate::hash::HashMap;
use crate::lexer::Dfa;

/// How often a token's text is drawn, since it may come out as another token, such as a keyword.
const DRAWS: usize = 20;
const INDENT: &str = "    ";

pub(super) struct Speller<'a> {
    loaded: &'a Loaded,
    patterns: HashMap<(ModeId, TokenId), Vec<&'a Pattern>>,
    /// For each mode, a text that it skips. Empty if there is none.
    separators: Vec<String>,
    /// What `@adjacent` and `@new_line` need, if the grammar has them.
    asked_gaps: Vec<&'static str>,
}

impl<'a> Speller<'a> {
    pub(super) fn new(loaded: &'a Loaded) -> Self {
        let mut asked_gaps = Vec::new();
        for (spacing, gap) in [(Spacing::Adjacent, ""), (Spacing::NewLine, "\n")] {
            let asks = |expr: &Expr| matches!(expr.kind, ExprKind::Spacing(own) if own == spacing);
            if loaded.grammar.expressions().any(asks) {
                asked_gaps.push(gap);
            }
        }
        let mut speller =
            Self { loaded, patterns: HashMap::default(), separators: Vec::new(), asked_gaps };
        for (id, mode) in loaded.grammar.lexicon.modes() {
            for pattern in &mode.patterns {
                let token = loaded.grammar.handed_over_as(pattern.token);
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
                    text += self.gap(rng, mode);
                }
                starts_line = false;

                let (word, transitions) = self.word(rng, mode, token)?;
                text += &word;
                for &transition in transitions {
                    follow(&mut modes, transition);
                }
            }
        }
        if self.asked_gaps.contains(&"\n") && rng.bool() {
            text.push('\n');
        }
        Some(text)
    }

    /// Where rules ask for a spacing, each gap is drawn, and the parser tells whether it was right.
    fn gap(&self, rng: &mut Rng, mode: ModeId) -> &str {
        let usual = self.separators[mode.index()].as_str();
        if self.asked_gaps.is_empty() || rng.bool() {
            return usual;
        }
        pick(rng, &self.asked_gaps).unwrap_or(&usual)
    }

    /// A text for the token, on one line if it finds one, and how that changes the mode.
    fn word(&self, rng: &mut Rng, mode: ModeId, token: TokenId) -> Option<(String, &[Transition])> {
        let patterns = self.patterns.get(&(mode, token))?;
        let mut found = None;
        for _ in 0..DRAWS {
            let pattern = pick(rng, patterns)?;
            let text = pattern::text(rng, pattern);
            if self.may_be_read_as(mode, &text, pattern) {
                let is_one_line = !text.contains(['\n', '\r']);
                found = Some((text, &pattern.transitions[..]));
                if is_one_line {
                    break;
                }
            }
        }
        found
    }

    /// What depends on the text around it is left for the lexer to confirm.
    fn may_be_read_as(&self, mode: ModeId, text: &str, pattern: &Pattern) -> bool {
        let may_win = |token| token == pattern.token || self.loaded.grammar.is_contextual(token);
        pattern.until.is_some()
            || pattern.before.is_some()
            || self.token_of(mode, text).is_some_and(may_win)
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
        Transition::Do(_) => {}
        Transition::Pop => modes.truncate(top.max(1)),
    }
}
