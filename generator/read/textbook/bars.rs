//! The other ways to list alternatives: with `/` between them, or with dots for those left out.

use super::definitions::{Definition, all_alternatives, all_words};
use super::glue::Style;
use super::heads::Heads;
use super::report::Report;
use super::vocabulary::{Emptiness, emptiness};
use super::words::{Kind, Word};

const ELLIPSES: [&str; 5] = ["...", "…", "..", "....", "⋯"];

/// Makes `/` a bar where it cannot be meant as division.
pub(super) fn mark_slashes(
    definitions: &mut [Definition],
    heads: &Heads,
    style: Style,
    report: &mut Report,
) {
    let Some(slash) = all_words(definitions).find(|word| word.is("/")) else { return };
    let is_empty =
        |words: &[Word]| matches!(words, [only] if emptiness(only) == Some(Emptiness::Sure));
    let parts_empty =
        |words: &[Word]| words.len() > 1 && words.split(|word| word.is("/")).any(is_empty);
    let mut is_bar = all_alternatives(definitions).any(parts_empty);

    let has_bar = all_words(definitions).any(|word| word.kind == Kind::Bar);
    if !is_bar && !has_bar {
        let mut counts = vec![0; heads.firsts.len()];
        for definition in definitions.iter() {
            counts[definition.rule] += 1;
        }
        let with_slash = definitions.iter().filter(|it| it.words.iter().any(|word| word.is("/")));
        // As a token, it would leave the rule no way to end.
        let is_endless = |definition: &Definition| {
            let calls_itself =
                definition.words.iter().any(|it| it.kind == Kind::Rule(definition.rule));
            calls_itself && counts[definition.rule] == 1
        };
        let is_at_an_end =
            |it: &Definition| it.words[0].is("/") || it.words[it.words.len() - 1].is("/");
        let has_arithmetic = all_words(definitions).any(|word| word.is_any(&["+", "-", "*"]));
        let is_exercise = style.is_compact || heads.are_letters && with_slash.clone().count() > 1;
        let may_be_bar = is_exercise && !with_slash.clone().any(is_at_an_end);

        is_bar = with_slash.clone().any(is_endless) || may_be_bar && !has_arithmetic;
        if !is_bar && may_be_bar && counts.iter().all(|&count| count == 1) {
            report.doubt_token("/", slash.span, "if it parts alternatives, write `|`");
        }
    }
    if !is_bar {
        return;
    }

    report.choose("`/` between alternatives");
    for Definition { words, .. } in definitions {
        for index in 1..words.len() {
            // In `*F / /F` the second one begins an alternative.
            if words[index].is("/") && words[index - 1].kind != Kind::Bar {
                words[index].kind = Kind::Bar;
            }
        }
    }
}

/// Writes out `0 | 1 | ... | 9`.
pub(super) fn fill_ellipses(definitions: &mut [Definition], report: &mut Report) {
    for definition in definitions {
        let mut filled = Vec::new();
        for (index, word) in definition.words.iter().enumerate() {
            let around =
                index.checked_sub(2).and_then(|start| definition.words.get(start..index + 3));
            let Some((before, bar, after)) = around.and_then(gap_in_series) else {
                filled.push(word.clone());
                continue;
            };
            report.choose("its dots filled in");
            for character in (before..after).skip(1) {
                filled.push(Word { kind: Kind::Quoted, text: character.into(), ..word.clone() });
                filled.push(bar.clone());
            }
            filled.pop();
        }
        definition.words = filled;
    }
}

/// The two ends of `a | ... | z`, and a bar.
fn gap_in_series(words: &[Word]) -> Option<(char, &Word, char)> {
    let [before, bar, dots, next_bar, after] = words else { return None };
    let (first, last) = (before.text.parse::<char>().ok()?, after.text.parse::<char>().ok()?);
    let classes = [char::is_ascii_digit, char::is_ascii_lowercase, char::is_ascii_uppercase];
    let is_series =
        classes.iter().any(|is_in| is_in(&first) && is_in(&last)) && (first..last).count() > 1;
    let has_bars = bar.kind == Kind::Bar && next_bar.kind == Kind::Bar;
    (dots.is_any(&ELLIPSES) && has_bars && is_series).then_some((first, bar, last))
}
