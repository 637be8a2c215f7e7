//! Takes out what stands beside a production: its number in the right margin, and comments.
//!
//! ```text
//! A -> a A   (1)              A -> a A
//! A -> /* empty */   (2)      A ->
//! ```

use super::arrows::head;
use super::heads::Heads;
use super::report::Report;
use super::vocabulary::{is_prose, names_empty};
use super::words::{Gap, Kind, Word};

/// Each is a comment to the end of its line, if a sentence follows it.
const LINE_COMMENTS: [&str; 6] = ["//", "#", "--", "%", "<-", "←"];
/// Each opener with its closer. The first two may hold a single word.
const BRACKETS: [(&str, &str); 5] =
    [("/*", "*/"), ("(*", "*)"), ("(", ")"), ("{", "}"), ("[", "]")];
const MAX_REMARK_WORDS: usize = 60;

pub(super) fn remove(lines: &mut [Vec<Word>], heads: &Heads, report: &mut Report) {
    for line in lines.iter_mut() {
        let mut kept: Vec<Word> = Vec::new();
        let mut rest = &line[..];
        while let Some(first) = rest.first() {
            let begins_alternative = kept.last().is_some_and(Word::is_divider);
            let is_in_body = kept.len() >= body_start(line).unwrap_or(usize::MAX);
            let length = if is_in_body { remark(rest, begins_alternative, heads) } else { None };
            match length {
                Some(length) => leave_out(&rest[..length], report),
                None => kept.push(first.clone()),
            }
            rest = &rest[length.unwrap_or(1)..];
        }
        *line = kept;
    }
    remove_numbers(lines);
}

pub(super) fn leave_out(remark: &[Word], report: &mut Report) {
    report.choose("remarks left out");
    report.explains_empty |= remark.iter().any(names_empty);
}

/// Whether most of the names are words that have no meaning in the grammar.
pub(super) fn is_sentence(words: &[Word], heads: &Heads) -> bool {
    let names = words.iter().filter(|word| !word.is_sign() && !word.is_number());
    let prose = names.clone().filter(|word| is_prose(word) && heads.rule_of(word).is_none());
    // Some scripts have no spaces between their words.
    let weight =
        |word: &Word| if word.text.starts_with(|first| first > '\u{2E80}') { 2 } else { 1 };
    let count: usize = prose.map(weight).sum();
    count >= 2 && 2 * count >= names.count()
}

/// Nothing for a line that neither begins nor continues a rule.
fn body_start(line: &[Word]) -> Option<usize> {
    if head(line).is_some() { Some(2) } else { line[0].is_divider().then_some(1) }
}

/// The length of the remark that `rest` begins with.
fn remark(rest: &[Word], begins_alternative: bool, heads: &Heads) -> Option<usize> {
    if !rest[0].is_sign() || rest[0].is_glued() && !begins_alternative {
        return None;
    }
    let window = &rest[..rest.len().min(MAX_REMARK_WORDS)];
    let has_rule = |words: &[Word]| words.iter().any(|word| heads.rule_of(word).is_some());
    let is_apart = rest[0].gap >= Gap::Wide && !begins_alternative;

    for (kind, (opener, closer)) in BRACKETS.into_iter().enumerate() {
        let Some(start) = spelled(window, opener) else { continue };
        let ends = |index: usize| Some((index, index + spelled(&window[index..], closer)?));
        let Some((end, length)) = (start..window.len()).find_map(ends) else { continue };
        let text = &window[start..end];
        let is_comment = kind < 2 && !text.iter().any(|word| word.kind == Kind::Bar);
        let is_tight = text.first().is_some_and(Word::is_glued);
        let is_last = rest.get(length).is_none_or(|next| next.is_divider() || next.is(";"));
        let is_about_empty = text.iter().any(names_empty) && (is_comment || is_tight)
            || opener == "{" && is_tight && matches!(text, [only] if only.is_any(&["e", "ε"]));
        let is_remark = if begins_alternative {
            is_last && is_about_empty && text.len() <= 2 && !has_rule(text)
        } else if is_comment {
            is_sentence(text, heads) || !has_rule(text)
        } else {
            let is_note =
                is_apart && text.iter().any(is_prose) || is_about_empty && text.len() == 1;
            is_last && is_tight && (is_sentence(text, heads) || is_note && !has_rule(text))
        };
        if is_remark {
            return Some(length);
        }
    }

    let (marker, start) =
        LINE_COMMENTS.iter().find_map(|&marker| Some((marker, spelled(window, marker)?)))?;
    let text = &window[start..];
    let first = text.first()?;
    let is_comment = if begins_alternative {
        marker == "//" && names_empty(first)
    } else if marker == "//" || is_apart {
        is_sentence(text, heads) || heads.rule_of(first).is_none() && text.iter().any(is_prose)
    } else {
        is_sentence(text, heads) && !first.is_glued()
    };
    is_comment.then_some(rest.len())
}

/// How many signs spell this text, if the words begin with it.
fn spelled(words: &[Word], text: &str) -> Option<usize> {
    let mut rest = text;
    for (index, word) in words.iter().enumerate() {
        let is_part = word.kind == Kind::Bare && (index == 0 || word.is_glued());
        rest = rest.strip_prefix(&word.text).filter(|_| is_part)?;
        if rest.is_empty() {
            return Some(index + 1);
        }
    }
    None
}

/// Books number productions in the right margin: `E -> T (1)`. It takes a number on each of several
/// lines to be sure, or a wide gap.
fn remove_numbers(lines: &mut [Vec<Word>]) {
    let mut productions =
        Vec::from_iter(lines.iter_mut().filter(|line| body_start(line).is_some()));
    let are_numbered =
        productions.len() > 1 && productions.iter().all(|line| number_start(line).is_some());
    for line in &mut productions {
        let is_apart =
            |&start: &usize| line[start].gap >= Gap::Wide && !line[start - 1].is_divider();
        if let Some(start) = number_start(line).filter(|start| are_numbered || is_apart(start)) {
            line.truncate(start);
        }
    }
}

/// Where the number at the end of the line begins, with any dots that lead to it.
fn number_start(line: &[Word]) -> Option<usize> {
    let [before @ .., open, number, close] = line else { return None };
    let is_number = open.is("(") && number.is_number() && close.is(")") && close.is_glued();
    let leader = before.iter().rev().take_while(|word| word.is_any(&[".", "…", "-"])).count();
    let start = before.len() - if leader > 2 { leader } else { 0 };
    (is_number && !line[start].is_glued()).then_some(start)
}
