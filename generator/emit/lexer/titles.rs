//! Names and documents the scanning functions, after the tokens that they can still find.

use std::collections::{BTreeSet, HashSet};

use heck::ToSnakeCase;

use super::machine::{Machine, Shape};
use crate::grammar::{Grammar, Pattern, printable};
use crate::lexer::{Alphabet, Dfa};
use crate::names::Names;

const MAX_PATTERNS_NAMED: usize = 3;
const MAX_EXAMPLE_LENGTH: usize = 24;
const MAX_QUOTED_LENGTH: usize = 160;

pub(super) struct Title {
    pub name: String,
    pub docs: Vec<String>,
}

/// Hands out names that are unique in the lexer.
#[derive(Default)]
pub(super) struct Namer {
    taken: HashSet<String>,
}

impl Namer {
    pub(super) fn fresh(&mut self, stem: &str) -> String {
        let stem = stem.to_snake_case().replace(|c: char| !c.is_ascii(), "x");
        // Counting on from a guess keeps thousands of functions with one stem quick to name.
        let mut candidates =
            (2..10).chain(self.taken.len().max(10)..).map(|it| format!("{stem}_{it}"));
        let name = Some(stem.clone()).filter(|stem| !self.taken.contains(stem));
        let name =
            name.or_else(|| candidates.find(|it| !self.taken.contains(it))).unwrap_or_default();
        self.taken.insert(name.clone());
        name
    }
}

pub(super) struct Subject<'a> {
    pub grammar: &'a Grammar,
    pub names: &'a Names,
    pub alphabet: &'a Alphabet,
    pub patterns: &'a [Pattern],
}

/// A title for each state that begins a function. `first` is that of the start state.
pub(super) fn titles(
    machine: &Machine,
    subject: &Subject,
    first: Title,
    namer: &mut Namer,
) -> Vec<Option<Title>> {
    let (found, examples) = (patterns_ahead(machine), examples(machine, subject.alphabet));
    let mut quoted = HashSet::new();
    let mut has_switch = vec![false; machine.components.len()];
    let mut titles = vec![Some(first)];
    for (number, state) in machine.states.iter().enumerate().skip(1) {
        let is_switch = machine.shape(number) == Shape::Switch;
        if !state.is_function
            || is_switch && std::mem::replace(&mut has_switch[state.component], true)
        {
            titles.push(None);
            continue;
        }
        let ahead = &found[state.component];
        let main = state.accepts.or(ahead.first().copied()).unwrap_or_default();
        let token = |pattern: usize| subject.names.token(subject.patterns[pattern].token);
        let mut tokens: Vec<&str> =
            ahead.iter().take(MAX_PATTERNS_NAMED).map(|&it| token(it)).collect();
        tokens.dedup();
        let more = if ahead.len() > MAX_PATTERNS_NAMED { " or another" } else { "" };
        let (tokens, example) = (tokens.join("` or `"), code(&examples[number]));
        let mut docs = vec![format!("The rest of `{tokens}`{more}, after text like {example}.")];
        if quoted.insert(main) {
            docs.push(source(subject.grammar, &subject.patterns[main]));
        }
        titles.push(Some(Title { name: namer.fresh(&format!("scan_{}", token(main))), docs }));
    }
    titles
}

/// A pattern as the grammar has it, on one line.
pub(super) fn source(grammar: &Grammar, pattern: &Pattern) -> String {
    let text = grammar.source.get(pattern.span.start..pattern.span.end).unwrap_or_default();
    let lines: Vec<&str> = text.lines().map(str::trim).collect();
    code(&shorten(&lines.join(" "), MAX_QUOTED_LENGTH))
}

fn shorten(text: &str, length: usize) -> String {
    match text.char_indices().nth(length) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

/// Inline code in Markdown, which can never be taken for a fence.
fn code(text: &str) -> String {
    match printable(text) {
        text if text.is_empty() => text,
        text if text.contains('`') => format!("`` {} ``", text.replace("``", r"`\u{60}")),
        text => format!("`{text}`"),
    }
}

/// For each component, the first few patterns that can be matched from it.
fn patterns_ahead(machine: &Machine) -> Vec<Vec<usize>> {
    let mut found: Vec<Vec<usize>> = Vec::new();
    for component in &machine.components {
        let mut patterns = BTreeSet::new();
        for &member in &component.members {
            patterns.extend(machine.states[member].accepts);
            let later =
                machine.successors(member).filter_map(|to| found.get(machine.states[to].component));
            patterns.extend(later.flatten());
        }
        found.push(patterns.into_iter().take(MAX_PATTERNS_NAMED + 1).collect());
    }
    found
}

/// A shortest text that leads to each state. They are numbered breadth first.
fn examples(machine: &Machine, alphabet: &Alphabet) -> Vec<String> {
    let mut examples = vec![String::new(); machine.states.len()];
    for (from, state) in machine.states.iter().enumerate() {
        for (to, classes) in &state.edges {
            if *to != Dfa::START && examples[*to].is_empty() {
                let holds = |c: &char| classes.contains(&alphabet.class_of(*c));
                let c = ('a'..='z').chain('0'..='9').chain(' '..='~').find(holds);
                let c = c.unwrap_or(alphabet.classes[classes[0]][0].0);
                examples[*to] = shorten(&format!("{}{c}", examples[from]), MAX_EXAMPLE_LENGTH);
            }
        }
    }
    examples
}
