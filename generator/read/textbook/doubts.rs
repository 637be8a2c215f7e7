//! Nearly any line is a valid production, so these checks look for what its author cannot have meant.

use super::definitions::{Definition, all_alternatives, all_words};
use super::glue::{Style, is_range};
use super::heads::Heads;
use super::report::{Report, read_as_token};
use super::vocabulary::{is_letter, is_prose, is_token_word};
use super::words::{Kind, Word};
use crate::diagnostic::Diagnostic;
use crate::grammar::printable;
use crate::graph;
use crate::hash::HashSet;

/// So many tokens in angle brackets are compared with the heads, which takes long.
const MAX_COMPARED: usize = 100;
/// So many tokens with commas between them are a list.
const MIN_LISTED: usize = 3;

pub(super) struct Context<'a> {
    pub heads: &'a Heads,
    pub style: Style,
    pub is_latex: bool,
}

pub(super) fn check(definitions: &[Definition], context: &Context, report: &mut Report) {
    for definition in definitions {
        for word in definition.words.iter().filter(|word| word.kind == Kind::Bare) {
            if let Some(otherwise) = odd_token(word, definition, context) {
                report.doubt_token(&word.text, word.span, otherwise);
            }
        }
    }
    for words in all_alternatives(definitions) {
        if let Some((word, otherwise)) = odd_place(words, context) {
            report.doubt_token(&word.text, word.span, otherwise);
        }
    }
    check_angled(definitions, context.heads, report);
    check_use(definitions, context.heads, report);
}

/// What else a token may be, by its spelling.
fn odd_token(word: &Word, definition: &Definition, context: &Context) -> Option<&'static str> {
    let Context { heads, style, is_latex } = context;
    let text = &word.text;
    let is_capital = is_letter(text) && text.starts_with(char::is_uppercase);
    if is_capital && heads.are_letters && (style.is_glued || text.ends_with('\'')) {
        Some("if it is a nonterminal, give it a rule")
    } else if heads.are_letters && lacks_one_rule(text, heads) {
        Some("if it is several symbols, give each capital a rule")
    } else if *text == definition.arrow.text && style.is_glued && definition.arrow.text.len() > 1 {
        Some("if a production begins here, give it a line of its own")
    } else if *is_latex && text.starts_with('\\') && text.len() > 1 {
        Some("this command of LaTeX is not known, so write what it stands for")
    } else if is_range(text) {
        Some("if it is a range, list its characters, as in `0 | 1 | ... | 9`")
    } else {
        None
    }
}

/// Like `aSbX`, or like `aXb` in which the capital cannot begin a name.
fn lacks_one_rule(text: &str, heads: &Heads) -> bool {
    let capitals = text.matches(char::is_uppercase);
    let lacking = HashSet::from_iter(capitals.clone().filter(|it| heads.find(it).is_none()));
    let has_word = text.split(|it: char| !it.is_lowercase()).any(|run| run.len() > 2);
    let is_run = capitals.count() > lacking.len() || text.starts_with(char::is_lowercase);
    lacking.len() == 1 && is_run && !has_word && !text.contains('_') && !is_token_word(text)
}

/// A token of the alternative that may be something else, by its place.
fn odd_place<'a>(words: &'a [Word], context: &Context) -> Option<(&'a Word, &'static str)> {
    const COMMENT: &str = "if a comment begins here, give it a line of its own";
    const BAR: &str = "if it parts alternatives, write `|`";
    let may_be_bar = |word: &Word| word.is_any(&[",", ";", "!", "\\", "/", "or", "l", "I", "j"]);
    let is_list = words.len() >= 2 * MIN_LISTED - 1
        && words.iter().enumerate().all(|(index, word)| {
            if index % 2 == 1 {
                word.is(",")
            } else {
                word.kind == Kind::Bare && is_letter(&word.text)
            }
        });
    let last_name = words.iter().skip(1).rfind(|word| !word.is_sign());
    let remark =
        last_name.filter(|word| context.style.is_compact && !word.is_glued() && is_prose(word));
    let slashes = words.windows(2).find(|pair| pair[0].is("//") && !pair[1].is_rule());
    let remark = slashes.map(|pair| &pair[0]).or(remark);
    match words {
        [_, .., before, last] if last.kind == Kind::Empty && may_be_bar(before) => {
            Some((before, BAR))
        }
        [first, after, _, ..] if first.kind == Kind::Empty && may_be_bar(after) => {
            Some((after, BAR))
        }
        [_, comma, ..] if is_list => Some((comma, BAR)),
        _ => remark.map(|word| (word, COMMENT)),
    }
}

/// Many books write tokens such as `<id>` so too, but one that is nearly a head is a slip.
fn check_angled(definitions: &[Definition], heads: &Heads, report: &mut Report) {
    let mut seen = HashSet::default();
    for word in all_words(definitions).filter(|word| heads.has_angled && word.kind == Kind::Angled)
    {
        if !seen.insert(&word.text) {
            continue;
        }
        let simple = |text: &str| text.to_lowercase().replace(['_', '-'], "");
        let is_near =
            |head: &Word| strsim::osa_distance(&simple(&head.text), &simple(&word.text)) <= 1;
        report.is_in_doubt |= seen.len() <= MAX_COMPARED && heads.firsts.iter().any(is_near);
        report.diagnostics.push(read_as_token(&word.text, word.span, "it has no rule"));
    }
}

fn check_use(definitions: &[Definition], heads: &Heads, report: &mut Report) {
    let count = heads.firsts.len();
    let mut edges = vec![Vec::new(); count];
    for definition in definitions {
        for word in &definition.words {
            if let Kind::Rule(rule) = word.kind {
                edges[definition.rule].push(rule);
            }
        }
    }
    let Some(start) = heads.firsts.first() else { return };
    let unused = count - graph::reach(&edges, 0, &mut vec![false; count]).len();
    if 2 * unused > count {
        let name = printable(&start.text);
        report.doubt(
            Diagnostic::warning(format!(
                "this reading leaves {unused} of the {count} rules unused"
            ))
            .label(start.span, format!("`{name}` is the start rule, since it is the first"))
            .help("put the start rule first, and spell each nonterminal as its rule does"),
        );
    }
}
