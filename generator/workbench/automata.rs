//! The lexer's own automata, in Graphviz's language.

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

use super::spelling::shorten;
use crate::compiled::Loaded;
use crate::diagnostic::Diagnostic;
use crate::emit::notation;
use crate::grammar::{Grammar, RuleId, TokenId, Transition, printable};
use crate::hash::HashMap;
use crate::lexer::{Alphabet, Automaton, NfaRole, Target};

/// A label shows no more ranges of a set once it is this long.
const MAX_LABEL: usize = 24;
/// The most characters of a token's name in the state that accepts it.
const MAX_TOKEN_NAME: usize = 40;

#[derive(Clone, Copy)]
pub(crate) enum Kind {
    /// From Thompson's construction.
    Nfa,
    /// The minimal one.
    Dfa,
}

/// A state of either kind of automaton.
struct Vertex {
    /// The index of a pattern.
    accepts: Option<usize>,
    edges: Vec<Edge>,
}

struct Edge {
    label: String,
    target: usize,
}

/// One graph, with a cluster for each automaton if there are several.
pub(crate) fn graph(loaded: &Loaded, kind: Kind) -> Result<String, Diagnostic> {
    let Loaded { grammar, lexer, .. } = loaded;
    if grammar.lexicon.is_external {
        let message = "this grammar's tokens have no patterns, so it has no automaton";
        return Err(Diagnostic::error(message).at(grammar[RuleId::START].name.span));
    }

    let mut automata = Vec::new();
    for (mode, automaton) in grammar.lexicon.modes.iter().zip(&lexer.modes) {
        automata.push((format!("mode {}", mode.name.text), automaton));
    }
    if let Some(automaton) = &lexer.prologue {
        automata.push(("at the start of the input".to_owned(), automaton));
    }

    let mut dot = "digraph lexer {\n  rankdir=LR;\n  node [shape=circle];\n".to_owned();
    for (number, (name, automaton)) in automata.iter().enumerate() {
        let vertices = match kind {
            Kind::Nfa => nfa_vertices(automaton, &lexer.alphabet),
            Kind::Dfa => dfa_vertices(automaton, &lexer.alphabet),
        };
        let lines = draw(grammar, automaton, &vertices, &format!("m{number}"));
        if automata.len() == 1 {
            dot.extend(lines.iter().map(|line| format!("  {line};\n")));
        } else {
            dot += &format!("  subgraph cluster_{number} {{\n    label={};\n", quote(name));
            dot.extend(lines.iter().map(|line| format!("    {line};\n")));
            dot += "  }\n";
        }
    }
    Ok(dot + "}\n")
}

fn nfa_vertices(automaton: &Automaton, alphabet: &Alphabet) -> Vec<Vertex> {
    let labels: Vec<_> = alphabet.sets.iter().map(|set| label(set)).collect();
    let mut vertices = Vec::new();
    for state in &automaton.nfa.states {
        let mut edges = Vec::new();
        for edge in &state.edges {
            edges.push(Edge { label: labels[edge.set].clone(), target: edge.to });
        }
        let label = match state.role {
            NfaRole::AtEnd => r"\z",
            NfaRole::Call { .. } => "call",
            _ => "ε",
        };
        for &target in &state.epsilons {
            edges.push(Edge { label: label.to_owned(), target });
        }
        if let NfaRole::Call { back: target, .. } = state.role {
            edges.push(Edge { label: "on return".to_owned(), target });
        }
        vertices.push(Vertex { accepts: state.accepts, edges });
    }
    vertices
}

fn dfa_vertices(automaton: &Automaton, alphabet: &Alphabet) -> Vec<Vertex> {
    let dfa = &automaton.dfa;
    let mut labels: HashMap<Vec<usize>, String> = HashMap::default();
    let mut vertices = Vec::new();
    let mut at_end = Vec::new();
    for state in dfa.states() {
        let mut edges = Vec::new();
        for Target { state: target, classes } in dfa.targets(state) {
            let known = labels.entry(classes);
            let text = known.or_insert_with_key(|classes| label(&alphabet.union(classes)));
            edges.push(Edge { label: text.clone(), target });
        }
        if let Some(pattern) = dfa.accepts_at_end[state] {
            let target = dfa.states().len() + at_end.len();
            edges.push(Edge { label: r"\z".to_owned(), target });
            at_end.push(Vertex { accepts: Some(pattern), edges: Vec::new() });
        }
        vertices.push(Vertex { accepts: dfa.accepts[state], edges });
    }
    vertices.extend(at_end);
    vertices
}

/// The statements for one automaton. The names of its vertices begin with `prefix`.
fn draw(
    grammar: &Grammar,
    automaton: &Automaton,
    vertices: &[Vertex],
    prefix: &str,
) -> Vec<String> {
    let mut lines = vec![format!("{prefix} [shape=point]"), format!("{prefix} -> {prefix}_0")];
    for (number, vertex) in vertices.iter().enumerate() {
        let look = match vertex.accepts {
            Some(pattern) => {
                let text = format!("{number}: {}", outcome(grammar, automaton, pattern));
                format!("{}, shape=ellipse, peripheries=2", quote(&text))
            }
            None => number.to_string(),
        };
        lines.push(format!("{prefix}_{number} [label={look}]"));
        for Edge { label, target } in &vertex.edges {
            lines.push(format!("{prefix}_{number} -> {prefix}_{target} [label={}]", quote(label)));
        }
    }
    lines
}

/// What the lexer does when a pattern wins.
fn outcome(grammar: &Grammar, automaton: &Automaton, pattern: usize) -> String {
    if automaton.hands_over(pattern) {
        return "matched again, with a stack".to_owned();
    }
    let outcome = &automaton.outcomes[pattern];
    let name = shorten(&notation::token(grammar, outcome.token), MAX_TOKEN_NAME);
    let until = if outcome.closer.is_some() { " until its closer" } else { "" };
    format!("{name}{until}{}", transition(grammar, automaton, outcome.token))
}

fn transition(grammar: &Grammar, automaton: &Automaton, token: TokenId) -> String {
    let transitions = automaton.transitions.get(&token).into_iter().flatten();
    let words = transitions.map(|&transition| match transition {
        Transition::Push(mode) => format!(", push {}", grammar.lexicon[mode].name.text),
        Transition::Switch(mode) => format!(", switch {}", grammar.lexicon[mode].name.text),
        Transition::Do(hook) => format!(", do {}", grammar[hook].name.text),
        Transition::Pop => ", pop".to_owned(),
    });
    words.collect()
}

/// A character, or a class as a pattern has it. An `ε` by itself is always the empty string.
fn label(ranges: &[(char, char)]) -> String {
    match ranges {
        [(low, high)] if low == high && *low != 'ε' => visible(*low),
        [.., (_, char::MAX)] => match &complement(ranges)[..] {
            [] => "any".to_owned(),
            others => class("[^", others),
        },
        _ => class("[", ranges),
    }
}

fn class(opener: &str, ranges: &[(char, char)]) -> String {
    let mut text = opener.to_owned();
    for &(low, high) in ranges {
        if text.len() > MAX_LABEL {
            return text + "…]";
        }
        text += &match high as u32 - low as u32 {
            0 => member(low),
            1 => member(low) + &member(high),
            _ => format!("{}-{}", member(low), member(high)),
        };
    }
    text + "]"
}

fn member(character: char) -> String {
    if r"\]^-".contains(character) { format!("\\{character}") } else { visible(character) }
}

fn visible(character: char) -> String {
    if character == ' ' { "␣".to_owned() } else { printable(&character.to_string()) }
}

fn complement(ranges: &[(char, char)]) -> Vec<(char, char)> {
    let members = ranges.iter().map(|&(low, high)| ClassUnicodeRange::new(low, high));
    let mut others = ClassUnicode::new([ClassUnicodeRange::new('\0', char::MAX)]);
    others.difference(&ClassUnicode::new(members));
    others.iter().map(|range| (range.start(), range.end())).collect()
}

fn quote(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', r"\\").replace('"', "\\\"").replace('&', "&amp;"))
}
