//! Splits the words that are several symbols with no space between them.
//!
//! ```text
//! F -> (E)|id       F -> ( E ) | id
//! S -> aSb|ab       S -> a S b | a b
//! ```
//!
//! A word that holds a nonterminal is split. That shows that the author glues symbols, and so the
//! other words are split at their signs too. `runs` says which runs of letters stay whole.

use super::definitions::{Definition, all_alternatives, all_words};
use super::heads::{Heads, is_short};
use super::report::Report;
use super::runs::{Habits, Place, Run};
use super::vocabulary::{is_token_word, operator_length};
use super::words::{Gap, Kind, Word};
use crate::diagnostic::{Diagnostic, Span};

const BRACKETS: &str = "()[]{}";
/// Each is a symbol of its own, whatever is beside it.
const PUNCTUATION: &str = "()[]{},;";
/// With a name after them they make one token, such as `#include`.
const SIGILS: &str = "#@%\\$";
const SPLIT_HELP: &str = "if it is several symbols, put spaces between them";

/// What the words show of how their author writes.
#[derive(Clone, Copy, Default)]
pub(super) struct Style {
    pub is_glued: bool,
    /// Even letters are glued, as in `aB`.
    pub is_compact: bool,
}

/// A part of a word.
#[derive(Clone, Copy)]
struct Piece<'a> {
    text: &'a str,
    kind: PieceKind,
}

#[derive(Clone, Copy, PartialEq)]
enum PieceKind {
    Rule,
    Sign,
    /// Letters and digits.
    Run,
}

pub(super) fn split(definitions: &mut [Definition], heads: &Heads, report: &mut Report) -> Style {
    let habits = habits(definitions, heads);
    for definition in definitions.iter_mut() {
        let mut split = Vec::new();
        for (index, word) in definition.words.iter().enumerate() {
            let symbols =
                symbols(word, is_spaced(&definition.words, index), heads, &habits, report);
            if symbols.len() > 1 {
                report.choose("its glued symbols split");
                split.extend(parts(word, &symbols));
            } else {
                split.push(word.clone());
            }
        }
        definition.words = split;
    }
    habits.style
}

/// Makes each character with its primes a symbol, as the user has asked.
pub(super) fn split_all(definitions: &mut [Definition], report: &mut Report) -> Style {
    for definition in definitions {
        let mut split = Vec::new();
        for (index, word) in definition.words.iter().enumerate() {
            let is_last = definition.words.get(index + 1).is_none_or(Word::is_divider);
            let epsilon =
                ["epsilon", "eps"].into_iter().find(|end| is_last && word.text.ends_with(end));
            let mut symbols = letters(&word.text[..word.text.len() - epsilon.map_or(0, str::len)]);
            symbols.extend(epsilon);
            match word.kind {
                Kind::Bare => split.extend(parts(word, &symbols)),
                Kind::OrOr => {
                    split.extend(parts(word, &symbols).map(|bar| Word { kind: Kind::Bar, ..bar }))
                }
                _ => split.push(word.clone()),
            }
            if word.kind == Kind::Bare && symbols.len() > 1 && is_token_word(&word.text) {
                let message = format!("`{}` is read as one token for each letter", word.text);
                let help = format!("if it is one token, write `'{}'`", word.text);
                report.diagnostics.push(Diagnostic::warning(message).at(word.span).help(help));
            }
        }
        definition.words = split;
    }
    Style { is_glued: true, is_compact: true }
}

fn habits(definitions: &[Definition], heads: &Heads) -> Habits {
    let mut habits = Habits { has_letter_heads: heads.are_letters, ..Habits::default() };
    for words in all_alternatives(definitions) {
        for (index, word) in words.iter().enumerate().filter(|(_, word)| can_split(word, heads)) {
            let pieces = pieces(&word.text, heads);
            for (part, piece) in
                pieces.iter().enumerate().filter(|(_, it)| it.kind == PieceKind::Run)
            {
                let place = place(&pieces, part, is_spaced(words, index));
                habits.notice(piece.text, place, words.len() > 1 || pieces.len() > 1);
            }
        }
    }

    // A split is taken as a sign of gluing only if it makes sense where all is glued.
    habits.style = Style { is_glued: true, is_compact: true };
    let mut style = Style::default();
    for word in all_words(definitions).filter(|word| can_split(word, heads)) {
        let pieces = pieces(&word.text, heads);
        let is_sensible = |index: usize| {
            pieces[index].kind != PieceKind::Run
                || !touches_rule(&pieces, index)
                || habits.judge(pieces[index].text, Place::AtRule) != Run::Unsure
        };
        if pieces.len() > 1 && (0..pieces.len()).all(is_sensible) {
            style.is_glued |= is_plainly_glued(&pieces);
            style.is_compact |= (0..pieces.len())
                .any(|index| pieces[index].kind != PieceKind::Sign && touches_rule(&pieces, index));
        }
    }
    habits.style = style;
    habits
}

fn can_split(word: &Word, heads: &Heads) -> bool {
    word.kind == Kind::Bare && heads.rule_of(word).is_none()
}

/// Whether a space parts the word from another symbol of its alternative.
fn is_spaced(words: &[Word], index: usize) -> bool {
    let follows_one = index > 0 && !words[index - 1].is_divider() && !words[index].is_glued();
    follows_one || words.get(index + 1).is_some_and(|next| !next.is_divider() && !next.is_glued())
}

/// `is_spaced` is about the whole word.
fn place(pieces: &[Piece], index: usize, is_spaced: bool) -> Place {
    match pieces.len() {
        1 if is_spaced => Place::Spaced,
        _ if touches_rule(pieces, index) => Place::AtRule,
        _ => Place::Alone,
    }
}

fn touches_rule(pieces: &[Piece], index: usize) -> bool {
    let is_rule = |index| pieces.get(index).is_some_and(|it: &Piece| it.kind == PieceKind::Rule);
    index > 0 && is_rule(index - 1) || is_rule(index + 1)
}

/// Whether no language would have these pieces as one token.
fn is_plainly_glued(pieces: &[Piece]) -> bool {
    let has = |kind| pieces.iter().any(|piece| piece.kind == kind);
    let has_sign = |signs: &str| pieces.iter().any(|piece| signs.contains(piece.text));
    let is_repeated = |pair: &[Piece]| ")]}".contains(pair[0].text) && "*+?".contains(pair[1].text);
    let is_run = |piece: &Piece| piece.kind == PieceKind::Run;
    let is_name_or_punctuation = |piece: &Piece| is_run(piece) || PUNCTUATION.contains(piece.text);
    has(PieceKind::Rule)
        || has(PieceKind::Run) && pieces.iter().all(is_name_or_punctuation)
        || matches!(pieces, [left, sign, right] if sign.text.ends_with('=') && is_run(left) && is_run(right))
        || has_sign(BRACKETS) && has_sign("+ - , ;")
        || pieces.windows(2).any(is_repeated)
}

/// The symbols that a word is made of.
fn symbols<'a>(
    word: &'a Word,
    is_spaced: bool,
    heads: &Heads,
    habits: &Habits,
    report: &mut Report,
) -> Vec<&'a str> {
    // Where symbols are glued, `<S>` is no other way to write `S`.
    let is_three_symbols =
        word.kind == Kind::Angled && !heads.has_angled && habits.style.is_compact;
    if !can_split(word, heads) && !is_three_symbols || is_range(&word.text) {
        return vec![&word.text];
    }
    let pieces = pieces(&word.text, heads);
    let is_one_sign =
        pieces.iter().all(|it| it.kind == PieceKind::Sign && !PUNCTUATION.contains(it.text));
    let has_rule = pieces.iter().any(|piece| piece.kind == PieceKind::Rule);
    if pieces.len() > 1 && !has_rule && (!habits.style.is_glued || is_one_sign && is_spaced) {
        return vec![&word.text];
    }

    let mut symbols = Vec::new();
    for (index, piece) in pieces.iter().enumerate() {
        let place = place(&pieces, index, is_spaced);
        let run =
            if piece.kind == PieceKind::Run { habits.judge(piece.text, place) } else { Run::Word };
        match run {
            Run::Letters => symbols.extend(letters(piece.text)),
            Run::Word => symbols.push(piece.text),
            Run::Unsure => {
                if heads.are_letters || habits.style.is_compact {
                    report.doubt_token(&word.text, word.span, SPLIT_HELP);
                }
                return vec![&word.text];
            }
        }
    }
    symbols
}

/// Like `[0-9]`.
pub(super) fn is_range(text: &str) -> bool {
    ["0-9", "1-9", "a-z", "A-Z", "0..9", "a..z", "A..Z"].iter().any(|range| text.contains(range))
}

/// Cuts a word at its nonterminals and at its signs.
fn pieces<'a>(text: &'a str, heads: &Heads) -> Vec<Piece<'a>> {
    let mut pieces = Vec::new();
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        let after = &rest[first.len_utf8()..];
        let name = if SIGILS.contains(first) { name_length(after, heads) } else { 0 };
        let has_sigil = name > 1
            && (rest.len() == text.len() || first == '\\')
            && after[..name].chars().all(char::is_lowercase);
        let length = if let Some(length) = heads.longest(rest, |rest| !rest.starts_with(is_in_name))
        {
            pieces.push(Piece { text: &rest[..length], kind: PieceKind::Rule });
            length
        } else if is_in_name(first) {
            let run = &rest[..name_length(rest, heads)];
            pieces.extend(
                cut_at_heads(run, heads).unwrap_or(vec![Piece { text: run, kind: PieceKind::Run }]),
            );
            run.len()
        } else {
            let own = first.len_utf8() + if has_sigil { name } else { 0 };
            let length = operator_length(rest).unwrap_or(own);
            pieces.push(Piece { text: &rest[..length], kind: PieceKind::Sign });
            length
        };
        rest = &rest[length..];
    }
    pieces
}

fn is_in_name(character: char) -> bool {
    (character.is_alphanumeric() || character == '_') && !"ελ".contains(character)
}

/// The length of the name that `text` begins with. It has its primes, and a hyphen between two words
/// of which one is no symbol.
fn name_length(text: &str, heads: &Heads) -> usize {
    let part = |text: &str| text.find(|it| !is_in_name(it) && it != '\'').unwrap_or(text.len());
    let is_symbol = |name: &str| heads.find(name).is_some() || is_token_word(name);
    let mut start = 0;
    loop {
        let end = start + part(&text[start..]);
        let Some(after) = text[end..].strip_prefix('-') else { return end };
        let names = [&text[start..end], &after[..part(after)]];
        let is_word = |name: &&str| name.len() > 1 && name.chars().skip(1).all(char::is_lowercase);
        if !names.iter().all(is_word) || names.into_iter().all(is_symbol) {
            return end;
        }
        start = end + "-".len();
    }
}

/// Nothing unless each capital begins a nonterminal. One with a long name is glued only to others.
fn cut_at_heads<'a>(run: &'a str, heads: &Heads) -> Option<Vec<Piece<'a>>> {
    if run.len() > 2 && is_token_word(run) {
        return None;
    }
    let mut pieces = Vec::new();
    let mut rest = run;
    while !rest.is_empty() {
        let (length, kind) = match rest.find(char::is_uppercase) {
            Some(0) => (heads.longest(rest, |_| true)?, PieceKind::Rule),
            capital => (capital.unwrap_or(rest.len()), PieceKind::Run),
        };
        pieces.push(Piece { text: &rest[..length], kind });
        rest = &rest[length..];
    }
    let is_long = |piece: &Piece| piece.kind == PieceKind::Rule && !is_short(piece.text);
    let are_rules = pieces.iter().all(|piece| piece.kind == PieceKind::Rule);
    (are_rules || !pieces.iter().any(is_long)).then_some(pieces)
}

/// Each character with its primes.
fn letters(text: &str) -> Vec<&str> {
    let mut letters = Vec::new();
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        let after = rest[first.len_utf8()..].trim_start_matches('\'');
        letters.push(&rest[..rest.len() - after.len()]);
        rest = after;
    }
    letters
}

/// The symbols make up the word's text.
fn parts<'a>(word: &'a Word, symbols: &'a [&str]) -> impl Iterator<Item = Word> + 'a {
    let mut end = 0;
    symbols.iter().map(move |&text| {
        let start = end;
        end += text.len();
        // The text of an angled word may be shorter or longer than it is written.
        let is_exact = word.text.len() == word.span.range().len();
        let span = if is_exact { Span { start, end }.shifted(word.span.start) } else { word.span };
        let gap = if start == 0 { word.gap } else { Gap::None };
        Word { kind: Kind::Bare, text: text.to_owned(), span, gap }
    })
}
