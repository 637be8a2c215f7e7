//! Tells the brackets and the operators of EBNF from tokens that are spelled alike.
//!
//! ```text
//! E -> T { + T }       a repetition: it has the shape of a list
//! B -> { L }           two tokens
//! ```
//!
//! An author who uses one pair of braces for repetition uses them all so. One who quotes the tokens
//! uses all that is without quotes so.

use super::definitions::{Definition, all_words};
use super::report::Report;
use super::words::{Kind, Word};

const OPENERS: [&str; 3] = ["(", "[", "{"];
const CLOSERS: [&str; 3] = [")", "]", "}"];
const POSTFIXES: [&str; 3] = ["*", "+", "?"];
/// They go on with what stands before a bracket, so they begin nothing that brackets enclose.
const LINKS: [&str; 8] = [",", ";", ".", "+", "*", "=", ":=", "else"];

/// Two brackets in the words of a definition.
#[derive(Clone, Copy)]
struct Pair {
    open: usize,
    close: usize,
    /// A bar stands in it and in no pair within it, and parts some symbols.
    has_choice: bool,
}

/// What the grammar shows to be EBNF.
#[derive(Default)]
struct Usage {
    braces: bool,
    squares: bool,
    postfixes: bool,
    /// Its tokens are in quotes.
    quotes: bool,
    /// Even its parentheses are.
    quotes_parentheses: bool,
}

pub(super) fn mark(definitions: &mut [Definition], report: &mut Report) {
    // Brackets that do not match are tokens, and then the others are too.
    let all_pairs = Option::<Vec<_>>::from_iter(definitions.iter().map(|it| pairs(&it.words)));
    let Some(all_pairs) = all_pairs else { return };
    let usage = usage(definitions, &all_pairs);

    for (definition, pairs) in definitions.iter_mut().zip(&all_pairs) {
        let mut kinds = Vec::new();
        for &pair in pairs {
            if is_group(definition, pair, &usage, report) {
                kinds.extend([(pair.open, Kind::Open), (pair.close, Kind::Close)]);
            }
        }
        for index in (0..definition.words.len()).filter(|&it| is_postfix(&definition.words, it)) {
            let [operand, operator] = [&definition.words[index - 1], &definition.words[index]];
            if usage.quotes || usage.postfixes && operator.is_glued() {
                kinds.push((index, Kind::Postfix));
            } else if operator.is_glued() && !operand.is_glued() && is_other(operand, definition) {
                let otherwise = "if it is EBNF, write the tokens in quotes";
                report.doubt_token(&operator.text, operator.span, otherwise);
            }
        }
        for (index, kind) in kinds {
            definition.words[index].kind = kind;
            report.choose("EBNF");
        }
        // The standard for EBNF has commas between symbols.
        if usage.quotes && definition.arrow.text == "=" {
            definition.words.retain(|word| !word.is(","));
        }
    }
}

/// Nothing if the brackets do not match.
fn pairs(words: &[Word]) -> Option<Vec<Pair>> {
    let mut pairs = Vec::new();
    let mut open: Vec<Pair> = Vec::new();
    for (index, word) in words.iter().enumerate() {
        if word.is_any(&OPENERS) {
            open.push(Pair { open: index, close: index, has_choice: false });
        } else if let Some(kind) = CLOSERS.iter().position(|closer| word.is(closer)) {
            let pair = open.pop().filter(|pair| words[pair.open].is(OPENERS[kind]))?;
            // `B -> ( | )` lists two tokens.
            let is_listed =
                words[pair.open + 1].kind == Kind::Bar || words[index - 1].kind == Kind::Bar;
            if is_listed {
                return None;
            }
            pairs.push(Pair { close: index, ..pair });
        } else if let (Kind::Bar, Some(pair)) = (word.kind, open.last_mut()) {
            pair.has_choice = true;
        }
    }
    open.is_empty().then_some(pairs)
}

fn usage(definitions: &[Definition], all_pairs: &[Vec<Pair>]) -> Usage {
    let mut usage = Usage::default();
    let mut has_bare_sign = false;
    for (definition, pairs) in definitions.iter().zip(all_pairs) {
        let words = &definition.words;
        for &pair in pairs.iter().filter(|&&pair| is_plainly_a_group(definition, pair)) {
            usage.braces |= words[pair.open].is("{");
            usage.squares |= words[pair.open].is("[");
            usage.postfixes |= has_glued_postfix(words, pair);
        }
        for (index, word) in words.iter().enumerate() {
            if is_postfix(words, index) {
                let operand = &words[index - 1];
                let has_name = operand.is_rule() && (operand.text.len() > 2 || word.is("?"));
                let is_plain =
                    has_name && is_other(operand, definition) || operand.kind == Kind::Quoted;
                usage.postfixes |= word.is_glued() && is_plain;
            } else if !word.is_any(&OPENERS) && !word.is_any(&CLOSERS) {
                has_bare_sign |= word.is_sign() && !(word.is(",") && definition.arrow.text == "=");
            }
        }
    }

    let quoted = all_words(definitions).filter(|word| word.kind == Kind::Quoted);
    let names = all_words(definitions).filter(|word| word.kind == Kind::Bare && !word.is_sign());
    let quotes_a_sign = quoted
        .clone()
        .any(|word| !word.text.contains(|it: char| it.is_alphanumeric() || it == '|'));
    usage.quotes = !has_bare_sign && (quotes_a_sign || quoted.clone().count() > names.count());
    usage.quotes_parentheses = quoted.into_iter().any(|word| word.text == "(");
    usage
}

fn is_group(definition: &Definition, pair: Pair, usage: &Usage, report: &mut Report) -> bool {
    let words = &definition.words;
    let opener = &words[pair.open];
    if pair.close == pair.open + 1 {
        return false;
    }
    if is_plainly_a_group(definition, pair) {
        return true;
    }
    if opener.is("(") {
        let is_repeated = is_postfix(words, pair.close + 1)
            && (usage.quotes || usage.postfixes && has_glued_postfix(words, pair));
        return is_repeated || usage.quotes_parentheses;
    }
    let is_used = if opener.is("{") { usage.braces } else { usage.squares };
    if !usage.quotes && !is_used && (usage.braces || usage.squares) {
        let otherwise =
            "other brackets are read as EBNF; if these are too, write the tokens in quotes";
        report.doubt_token(&opener.text, opener.span, otherwise);
    }
    usage.quotes || is_used
}

/// Whether the brackets would make little sense as tokens.
fn is_plainly_a_group(definition: &Definition, pair: Pair) -> bool {
    let words = &definition.words;
    let inside = &words[pair.open + 1..pair.close];
    let (Some(first), Some(last)) = (inside.first(), inside.last()) else { return false };
    let before = words[..pair.open].last().filter(|word| !word.is_divider());
    let after = words.get(pair.close + 1).filter(|word| !word.is_divider());
    let is_item = |outer: Option<&Word>, inner: &Word| {
        outer.is_some_and(|it| it.text == inner.text && !it.is_sign() && is_other(it, definition))
    };
    let is_braces = words[pair.open].is("{");

    let is_list = match inside {
        [_] => is_braces && is_item(before, first),
        _ => {
            is_item(before, last) && first.text != last.text
                || is_item(after, first) && last.is_any(&LINKS)
                || before.is_some() && first.is_any(&LINKS)
        }
    };
    if words[pair.open].is("(") {
        let is_sequence =
            inside.len() > 1 && is_other(first, definition) && is_other(last, definition);
        pair.has_choice || has_glued_postfix(words, pair) && (is_list || is_sequence)
    } else {
        let is_sign = inside.len() == 1 && first.is_any(&["-", "+"]) && after.is_some();
        pair.has_choice || is_list || is_sign
    }
}

/// In a grammar of regular expressions, `R -> R*` has a token.
fn is_other(word: &Word, definition: &Definition) -> bool {
    word.kind != Kind::Rule(definition.rule)
}

fn has_glued_postfix(words: &[Word], pair: Pair) -> bool {
    is_postfix(words, pair.close + 1) && words[pair.close + 1].is_glued()
}

/// Whether the word is a `*`, `+` or `?` that belongs to the symbol before it, and to none after it.
fn is_postfix(words: &[Word], index: usize) -> bool {
    let Some(word) = words.get(index).filter(|word| index > 0 && word.is_any(&POSTFIXES)) else {
        return false;
    };
    let before = &words[index - 1];
    let is_symbol = matches!(before.kind, Kind::Rule(_) | Kind::Quoted | Kind::Angled | Kind::Bare);
    let has_operand = is_symbol && !before.is_sign() || before.is_any(&CLOSERS);
    let is_last = words.get(index + 1).is_none_or(|next| {
        next.is_divider() || next.is_any(&CLOSERS) || word.is_glued() && !next.is_glued()
    });
    has_operand && is_last
}
