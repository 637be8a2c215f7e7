//! Names and documents the scanning functions, after the tokens that they can still find.

use heck::ToSnakeCase;

use super::machine::Machine;
use super::shapes::Shape;
use crate::grammar::{Grammar, Pattern, printable};
use crate::hash::HashSet;
use crate::lexer::{Alphabet, Dfa};
use crate::names::Names;
use crate::sorted::SortedSet;

/// These keep a doc comment to a line or two. The lengths are in characters.
const MAX_PATTERNS_NAMED: usize = 3;
const MAX_EXAMPLE_LENGTH: usize = 24;
const MAX_QUOTED_LENGTH: usize = 160;
/// The names of one stem are numbered in order up to here.
const FIRST_GUESSED_NUMBER: usize = 10;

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
        let stem = stem.to_snake_case().replace(|character: char| !character.is_ascii(), "x");
        // Counting on from a guess keeps thousands of functions with one stem quick to name.
        let guess = self.taken.len().max(FIRST_GUESSED_NUMBER);

        let mut name = stem.clone();
        for number in (2..FIRST_GUESSED_NUMBER).chain(guess..) {
            if self.taken.insert(name.clone()) {
                break;
            }
            name = format!("{stem}_{number}");
        }
        name
    }
}

/// What a machine's functions are named after.
pub(super) struct Subject<'a> {
    pub grammar: &'a Grammar,
    pub names: &'a Names,
    pub alphabet: &'a Alphabet,
    pub patterns: &'a [Pattern],
    /// The pattern that a state which hands over is named after.
    pub recursive: usize,
}

impl Subject<'_> {
    fn pattern(&self, accepted: usize) -> &Pattern {
        self.patterns.get(accepted).unwrap_or(&self.patterns[self.recursive])
    }

    fn token_name(&self, pattern: usize) -> &str {
        self.names.token(self.pattern(pattern).token)
    }

    /// The first line of the docs of a function that can find these patterns.
    fn summary(&self, patterns: &[usize], example: &str) -> String {
        let named = patterns.iter().take(MAX_PATTERNS_NAMED);
        let mut tokens = Vec::from_iter(named.map(|&pattern| self.token_name(pattern)));
        tokens.dedup();
        let tokens = tokens.join("` or `");
        let more = if patterns.len() > MAX_PATTERNS_NAMED { " or another" } else { "" };
        format!("The rest of `{tokens}`{more}, after text like {}.", code(example))
    }
}

/// A title for each state that begins a function. `first` is that of the start state.
pub(super) fn titles(
    machine: &Machine,
    subject: &Subject,
    first: Title,
    namer: &mut Namer,
) -> Vec<Option<Title>> {
    let patterns_ahead = patterns_ahead(machine);
    let examples = examples(machine, subject.alphabet);
    let mut quoted_patterns = HashSet::default();
    let mut titled_switches = HashSet::default();

    let mut titles = vec![Some(first)];
    for (number, state) in machine.states.iter().enumerate().skip(1) {
        // All states of a switch share one function.
        let is_switch = machine.shape(number) == Shape::Switch;
        if !state.is_function || (is_switch && !titled_switches.insert(state.component)) {
            titles.push(None);
            continue;
        }

        let ahead = &patterns_ahead[state.component];
        let main = state.accepts.or(ahead.first().copied()).unwrap_or_default();
        let mut docs = vec![subject.summary(ahead, &examples[number])];
        if quoted_patterns.insert(main) {
            docs.push(source(subject.grammar, subject.pattern(main)));
        }
        let name = namer.fresh(&format!("scan_{}", subject.token_name(main)));
        titles.push(Some(Title { name, docs }));
    }
    titles
}

/// A pattern as the grammar has it, on one line.
pub(super) fn source(grammar: &Grammar, pattern: &Pattern) -> String {
    let text = grammar.source.get(pattern.span.range()).unwrap_or_default();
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
    let text = printable(text);
    if text.is_empty() {
        text
    } else if text.contains('`') {
        format!("`` {} ``", text.replace("``", r"`\u{60}"))
    } else {
        format!("`{text}`")
    }
}

/// For each component, the first few patterns that can be matched from it.
fn patterns_ahead(machine: &Machine) -> Vec<Vec<usize>> {
    let mut by_component: Vec<Vec<usize>> = Vec::new();
    for component in &machine.components {
        let mut patterns = SortedSet::new();
        for &member in &component.members {
            let state = &machine.states[member];
            patterns.extend(state.accepts);
            patterns.extend(state.accepts_at_end);
            for to in state.successors() {
                if !machine.share_a_component(member, to) {
                    patterns.extend(&by_component[machine.states[to].component]);
                }
            }
        }
        // One more than are named tells that there are others.
        by_component.push(patterns.into_iter().take(MAX_PATTERNS_NAMED + 1).collect());
    }
    by_component
}

/// A shortest text that leads to each state. They are numbered breadth first.
fn examples(machine: &Machine, alphabet: &Alphabet) -> Vec<String> {
    let mut examples = vec![String::new(); machine.states.len()];
    for (from, state) in machine.states.iter().enumerate() {
        for edge in &state.edges {
            if edge.state != Dfa::START && examples[edge.state].is_empty() {
                let text = format!("{}{}", examples[from], plainest(&edge.classes, alphabet));
                examples[edge.state] = shorten(&text, MAX_EXAMPLE_LENGTH);
            }
        }
    }
    examples
}

/// The character of these classes that reads best in an example.
fn plainest(classes: &[usize], alphabet: &Alphabet) -> char {
    let mut favourites = ('a'..='z').chain('0'..='9').chain(' '..='~');
    let found = favourites.find(|&character| classes.contains(&alphabet.class_of(character)));
    found.unwrap_or(alphabet.first_char(classes[0]))
}
