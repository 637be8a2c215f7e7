//! Warns where a keyword is taken from the start of a longer word.
//!
//! ```text
//! contextual;   token Name = /[a-z]+/;   s = "let" Name;       `letx` is read as `let x`
//! ```

use super::places::Places;
use crate::compiled::Loaded;
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::{Grammar, Literal, Matcher, Pattern, TokenId, printable};
use crate::lexer::Automaton;
use crate::sorted::SortedMap;
use crate::table::examples;

/// A note names no more of the other keywords.
const MOST_NAMED: usize = 8;

struct RunOn<'g> {
    keyword: &'g Literal,
    span: Span,
    /// The text of a token that can follow it.
    next: String,
}

/// One warning for each contextual token that would have kept such words whole.
pub(super) fn run_on_keywords(loaded: &Loaded, places: &Places) -> Vec<Diagnostic> {
    let Loaded { grammar, lexer, .. } = loaded;
    let examples = examples(grammar);
    let mut by_word = SortedMap::<TokenId, Vec<RunOn>>::new();
    for (mode, automaton) in grammar.lexicon.modes.iter().zip(&lexer.modes) {
        // With nothing to skip, there is no other way to write them.
        if mode.patterns.iter().any(|pattern| grammar[pattern.token].is_skipped) {
            for pattern in &mode.patterns {
                if let Some((word, run_on)) = find(loaded, places, automaton, pattern, &examples) {
                    by_word.entry(word).or_default().push(run_on);
                }
            }
        }
    }
    by_word.iter().map(|(&word, run_ons)| warning(grammar, word, run_ons)).collect()
}

fn find<'g>(
    Loaded { grammar, lexer, .. }: &Loaded,
    places: &Places,
    automaton: &Automaton,
    pattern: &'g Pattern,
    examples: &[String],
) -> Option<(TokenId, RunOn<'g>)> {
    let Matcher::Literal(keyword) = &pattern.matcher else { return None };
    let is_plain = pattern.before.is_none() && pattern.transitions.is_empty();
    if !is_plain || !keyword.text.chars().all(|it| it.is_alphanumeric() || it == '_') {
        return None;
    }
    // The contextual token that matches the keyword together with a text.
    let word_with = |text: &str| {
        let state =
            automaton.dfa.state_after(&format!("{}{text}", keyword.text), &lexer.alphabet)?;
        let word = automaton.outcomes[automaton.dfa.accepts[state]?].token;
        let is_word = grammar.is_contextual(word) && grammar[word].literal.is_none();
        (is_word && text.starts_with(char::is_alphanumeric)).then_some(word)
    };
    // Most keywords need no look at the rules.
    ["x", "X", "0"].into_iter().find_map(word_with)?;
    let mut lacking = SortedMap::new();
    for own in places.uses(pattern.token).iter().filter(|own| !own.is_adjacent) {
        for next in own.next.iter().map(|next| &examples[next.index()]) {
            let Some(word) = word_with(next) else { continue };
            let spans = lacking.entry(word).or_insert_with(|| places.without(pattern.token, word));
            if spans.contains(&own.span) {
                return Some((word, RunOn { keyword, span: own.span, next: next.clone() }));
            }
        }
    }
    None
}

fn warning(grammar: &Grammar, word: TokenId, run_ons: &[RunOn]) -> Diagnostic {
    let RunOn { keyword, span, next } = &run_ons[0];
    let [text, next, word] =
        [&keyword.text, next, &grammar[word].name.text].map(|it| printable(it));
    let warning = Diagnostic::warning(format!("`{text}{next}` is read as `{text} {next}`"))
        .label(*span, format!("`{word}` cannot stand here, so it does not keep the word whole"))
        .help(format!("write `token {} not before /\\w/;`", keyword.quoted()));

    let others = Vec::from_iter(run_ons[1..].iter().map(|it| printable(&it.keyword.text)));
    if others.is_empty() {
        return warning;
    }
    let named = others[..others.len().min(MOST_NAMED)].join("`, `");
    let more = if others.len() > MOST_NAMED { " and more" } else { "" };
    warning.note(format!("the same goes for `{named}`{more}"))
}
