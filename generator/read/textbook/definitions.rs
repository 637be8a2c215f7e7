//! Joins each production's line with those that continue it, and leaves out titles and terminators.

use super::arrows::{WEAK_ARROWS, head};
use super::heads::Heads;
use super::remarks::{is_sentence, leave_out};
use super::report::Report;
use super::vocabulary::{is_prose, names_empty};
use super::words::{Kind, Word, is_label, join_glued, span_of};
use crate::diagnostic::Diagnostic;
use crate::hash::HashSet;

const ARROW_CHARACTERS: [char; 4] = ['-', '=', ':', '>'];
/// A line of nothing else is a ruler, a fence or the end of a set.
const DECORATION: [&str; 9] = ["-", "=", "%", "`", "*", "}", "$", "~", "\""];
/// So many rules that end alike, with no other sign that they are terminated, do not so by chance.
const MIN_TERMINATED: usize = 3;

/// A head with some of its alternatives.
pub(super) struct Definition {
    pub rule: usize,
    pub arrow: Word,
    pub words: Vec<Word>,
}

impl Definition {
    /// The words between the bars that are in no group.
    pub(super) fn alternatives(&self) -> impl Iterator<Item = &[Word]> {
        let mut depth = 0;
        self.words.split(move |word| {
            depth += usize::from(word.kind == Kind::Open);
            depth -= usize::from(word.kind == Kind::Close);
            word.kind == Kind::Bar && depth == 0
        })
    }
}

pub(super) fn all_words(definitions: &[Definition]) -> impl Iterator<Item = &Word> + Clone {
    definitions.iter().flat_map(|definition| &definition.words)
}

pub(super) fn all_alternatives(definitions: &[Definition]) -> impl Iterator<Item = &[Word]> {
    definitions.iter().flat_map(Definition::alternatives)
}

pub(super) fn collect(lines: &[Vec<Word>], heads: &Heads, report: &mut Report) -> Vec<Definition> {
    let is_opened = |line: &&Vec<Word>| head(line).is_some() || line[0].is_divider();
    let bodies = lines.iter().filter(is_opened).flat_map(|line| &line[1..]);
    let used = HashSet::from_iter(bodies.map(|word| word.text.as_str()));

    let mut definitions: Vec<Definition> = Vec::new();
    // They continue a rule only if that has a terminator to end it.
    let mut wrapped = Vec::new();
    for line in lines {
        if let Some(rule) = head(line).and_then(|head| heads.find(&head.text)) {
            definitions.push(Definition {
                rule,
                arrow: line[1].clone(),
                words: line[2..].to_vec(),
            });
            continue;
        }
        let Some(last) = definitions.last_mut() else {
            check_title(line, heads, &used, report);
            continue;
        };
        let has_broken_off = last.words.last().is_none_or(Word::is_divider);
        if line[0].is_divider() {
            // Nothing between an arrow and a bar on the next line is the empty string.
            last.words.push(Word { kind: Kind::Bar, ..line[0].clone() });
            last.words.extend_from_slice(&line[1..]);
        } else if line.iter().any(|word| word.kind == Kind::Arrow) && !has_broken_off {
            report.diagnostics.push(not_a_production(line));
        } else if is_remark(line, heads, &used) && (!has_broken_off || is_sentence(line, heads)) {
            leave_out(line, report);
        } else {
            last.words.extend_from_slice(line);
            wrapped.extend((!has_broken_off).then_some(line));
        }
    }

    if !remove_terminators(&mut definitions, report) {
        remove_full_stop(&mut definitions, heads, report);
        report.diagnostics.extend(wrapped.into_iter().map(|line| not_a_production(line)));
    }
    for definition in &mut definitions {
        definition.words = join_glued(&definition.words);
    }
    definitions
}

/// Whether a line below a production is plainly none of the grammar.
fn is_remark(line: &[Word], heads: &Heads, used: &HashSet<&str>) -> bool {
    if line.iter().all(|word| word.is_any(&DECORATION)) || is_label(&Word::joined(line).text) {
        return true;
    }
    let Some(first) = line.iter().find(|word| !word.is_sign()) else { return false };
    let is_new = !used.contains(first.text.as_str()) && heads.rule_of(first).is_none();
    let is_caption = line.iter().any(|word| word.is_any(&WEAK_ARROWS))
        || line.len() == 1 && is_prose(first) && first.text.starts_with(char::is_uppercase);
    let has_bar = line.iter().any(|word| word.kind == Kind::Bar);
    // A line that begins with a symbol of the grammar may be a production that has lost its arrow.
    let is_about_a_rule = heads.rule_of(first).is_some() && line.get(1).is_some_and(is_prose);
    !has_bar && ((is_new || is_about_a_rule) && is_sentence(line, heads) || is_new && is_caption)
}

/// A line above the first production is a title, unless it is a production with a bad arrow.
fn check_title(line: &[Word], heads: &Heads, used: &HashSet<&str>, report: &mut Report) {
    if line[0].is_divider() {
        let error = Diagnostic::error("this line continues a rule, but there is none above it");
        return report.diagnostics.push(error.at(span_of(line)));
    }
    report.explains_empty |= line.iter().any(names_empty);
    let words = join_glued(line);
    let is_like_an_arrow = |word: &Word| {
        word.kind == Kind::Bare && word.text.trim_matches(ARROW_CHARACTERS).is_empty()
    };
    // `G = (V, T, P, S)` and `N = {S, A}` only list the parts of a grammar.
    let is_a_list = words.get(2).is_some_and(|word| word.text.starts_with(['{', '(']));
    let has_bad_arrow = words.get(1).is_some_and(is_like_an_arrow)
        || line.iter().any(|word| word.kind == Kind::Arrow);
    let has_bar = words.iter().any(|word| word.kind == Kind::Bar);
    let has_nonterminal = words.iter().any(|word| heads.rule_of(word).is_some());
    let begins_with_used = used.contains(words[0].text.as_str());

    if is_a_list && !has_bar && !heads.firsts.is_empty() && line.iter().any(|word| word.is(",")) {
        return;
    }
    if has_bad_arrow && (has_bar || heads.firsts.is_empty() || begins_with_used) {
        report.diagnostics.push(not_a_production(line));
    } else if (has_bad_arrow || has_bar) && has_nonterminal {
        report.doubt(
            Diagnostic::warning("this line has no arrow, so it is read as a title")
                .at(span_of(line))
                .help("if it is a production, write `->` after its nonterminal"),
        );
    }
}

fn not_a_production(line: &[Word]) -> Diagnostic {
    Diagnostic::error("this line is not a production")
        .at(span_of(line))
        .help("write one nonterminal, an arrow and its symbols, as in `E -> T + E | T`")
        .note("a line that continues a rule begins with `|`, and a comment with `//` or `#`")
}

/// An exercise may be one sentence.
fn remove_full_stop(definitions: &mut [Definition], heads: &Heads, report: &mut Report) {
    let is_only_one = all_words(definitions).filter(|word| word.is(".")).count() == 1;
    if let [_, .., last] = definitions
        && heads.are_letters
        && is_only_one
        && last.words.len() > 1
        && last.words.pop_if(|word| word.is(".") && word.is_glued()).is_some()
    {
        report.choose("its full stop left out");
    }
}

/// Takes off the `;`, `.` or `,` that ends each rule, and says whether there was one.
fn remove_terminators(definitions: &mut [Definition], report: &mut Report) -> bool {
    let Some(sign) = terminator(definitions) else { return false };
    report.choose(&format!("`{sign}` as the end of a rule"));
    for definition in definitions.iter_mut().filter(|definition| ending(definition).is_some()) {
        definition.words.pop();
    }
    true
}

fn terminator(definitions: &[Definition]) -> Option<String> {
    let (last, others) = definitions.split_last()?;
    let sign = &ending(&definitions[0])?.text;
    let has_sign = |definition: &Definition| ending(definition).is_some_and(|end| end.is(sign));
    // A list has no comma after its last item, and may end in a full stop.
    let is_list_end = ending(last).map_or(sign == ",", |end| end.is(".") && end.is_glued());
    if !others.iter().all(has_sign) || !has_sign(last) && !is_list_end {
        return None;
    }

    let is_used = all_words(definitions).filter(|word| word.is(sign)).count() > definitions.len();
    let has_several_rules = others.iter().any(|other| other.rule != last.rule);
    let has_bar = all_words(definitions).any(|word| word.kind == Kind::Bar);
    let is_terminator = if WEAK_ARROWS.contains(&last.arrow.text.as_str()) {
        true
    } else if sign == "," {
        has_several_rules && others.iter().filter_map(ending).all(Word::is_glued)
    } else if is_used {
        has_several_rules && definitions.len() >= MIN_TERMINATED
    } else {
        all_words(definitions).any(|word| word.kind == Kind::Quoted)
            || has_several_rules && (has_bar || definitions.len() >= MIN_TERMINATED)
    };
    is_terminator.then(|| sign.clone())
}

/// Its last word, if that could be a terminator.
fn ending(definition: &Definition) -> Option<&Word> {
    match &definition.words[..] {
        [.., dot, last] if dot.is(".") && last.is_glued() => None,
        words => words.last().filter(|last| last.is_any(&[";", ".", ","])),
    }
}
