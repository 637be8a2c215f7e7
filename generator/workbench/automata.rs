//! `ellone lexer`: the lexer's own automata, in Graphviz's language.

use std::collections::HashMap;

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

use super::document;
use super::spelling::shorten;
use super::subject::Subject;
use crate::cli::{Failure, GrammarArgs, MessageFormat};
use crate::diagnostic::Diagnostic;
use crate::emit::notation;
use crate::grammar::{Grammar, RuleId, TokenId, Transition, printable};
use crate::lexer::{Alphabet, Automaton};

/// A label shows no more ranges of a set once it is this long.
const MAX_LABEL: usize = 24;

#[derive(clap::Args)]
pub(crate) struct Args {
    #[command(flatten)]
    grammar: GrammarArgs,

    /// Which automaton to draw
    #[arg(long, value_enum, default_value_t)]
    automaton: Kind,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
enum Kind {
    /// From Thompson's construction
    Nfa,
    /// The minimal one
    #[default]
    Dfa,
}

/// The pattern that a state accepts, and the label and the target of each of its edges.
type State = (Option<usize>, Vec<(String, usize)>);

pub(super) fn run(args: &Args, messages: MessageFormat) -> Result<(), Failure> {
    let subject = Subject::open(&args.grammar, messages)?;
    let (grammar, lexer) = (&subject.loaded.grammar, &subject.loaded.lexer);
    if grammar.lexicon.is_external {
        let error =
            Diagnostic::error("this grammar's tokens have no patterns, so it has no automaton");
        return Err(subject.refuse(error.at(grammar[RuleId::START].name.span)));
    }
    let names = grammar.lexicon.modes.iter().map(|mode| format!("mode {}", mode.name.text));
    let mut automata = Vec::from_iter(names.zip(&lexer.modes));
    automata.extend(lexer.prologue.iter().map(|it| ("at the start of the input".to_owned(), it)));
    let mut dot = "digraph lexer {\n  rankdir=LR;\n  node [shape=circle];\n".to_owned();
    for (number, (name, automaton)) in automata.iter().enumerate() {
        let states = match args.automaton {
            Kind::Nfa => nfa_states(automaton, &lexer.alphabet),
            Kind::Dfa => dfa_states(automaton, &lexer.alphabet),
        };
        let lines = draw(grammar, automaton, &states, &format!("m{number}"));
        if automata.len() == 1 {
            dot.extend(lines.iter().map(|line| format!("  {line};\n")));
        } else {
            dot += &format!("  subgraph cluster_{number} {{\n    label={};\n", quote(name));
            dot.extend(lines.iter().map(|line| format!("    {line};\n")));
            dot += "  }\n";
        }
    }
    document::print(&(dot + "}\n"))
}

fn nfa_states(automaton: &Automaton, alphabet: &Alphabet) -> Vec<State> {
    let labels = Vec::from_iter(alphabet.sets.iter().map(|set| label(set)));
    let states = automaton.nfa.states.iter().map(|state| {
        let edges = state.edges.iter().map(|&(set, to)| (labels[set].clone(), to));
        let epsilons = state.epsilons.iter().map(|&to| ("ε".to_owned(), to));
        (state.accepts, edges.chain(epsilons).collect())
    });
    states.collect()
}

fn dfa_states(Automaton { dfa, .. }: &Automaton, alphabet: &Alphabet) -> Vec<State> {
    let mut labels = HashMap::new();
    let mut edge = |(to, classes): (usize, Vec<usize>)| {
        let label = labels.entry(classes).or_insert_with_key(|it| label(&alphabet.union(it)));
        (label.clone(), to)
    };
    let state =
        |state| (dfa.accepts[state], dfa.targets(state).into_iter().map(&mut edge).collect());
    dfa.states().map(state).collect()
}

fn draw(grammar: &Grammar, automaton: &Automaton, states: &[State], mode: &str) -> Vec<String> {
    let mut lines = vec![format!("{mode} [shape=point]"), format!("{mode} -> {mode}_0")];
    for (from, (accepts, edges)) in states.iter().enumerate() {
        let look = match accepts.map(|pattern| &automaton.outcomes[pattern]) {
            Some(outcome) => {
                let name = shorten(&notation::token(grammar, outcome.token), 40);
                let rest = if outcome.closer.is_some() { " until its closer" } else { "" };
                let rest = rest.to_owned() + &transition(grammar, automaton, outcome.token);
                format!("{}, shape=ellipse, peripheries=2", quote(&format!("{from}: {name}{rest}")))
            }
            None => from.to_string(),
        };
        lines.push(format!("{mode}_{from} [label={look}]"));
        for (label, to) in edges {
            lines.push(format!("{mode}_{from} -> {mode}_{to} [label={}]", quote(label)));
        }
    }
    lines
}

fn transition(grammar: &Grammar, automaton: &Automaton, token: TokenId) -> String {
    match automaton.transitions.iter().find(|it| it.0 == token).map(|it| it.1) {
        Some(Transition::Push(mode)) => format!(", push {}", grammar.lexicon[mode].name.text),
        Some(Transition::Switch(mode)) => format!(", switch {}", grammar.lexicon[mode].name.text),
        Some(Transition::Pop) => ", pop".to_owned(),
        None => String::new(),
    }
}

/// A character, or a class as a pattern has it. An `ε` by itself is always the empty string.
fn label(ranges: &[(char, char)]) -> String {
    let visible = |c: char| if c == ' ' { "␣".to_owned() } else { printable(&c.to_string()) };
    let member = |c: char| if r"\]^-".contains(c) { format!("\\{c}") } else { visible(c) };
    let class = |sign: &str, ranges: &[(char, char)]| {
        let mut text = format!("[{sign}");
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
    };
    match ranges {
        [(low, high)] if low == high && *low != 'ε' => visible(*low),
        [.., (_, char::MAX)] => match &complement(ranges)[..] {
            [] => "any".to_owned(),
            others => class("^", others),
        },
        _ => class("", ranges),
    }
}

fn complement(ranges: &[(char, char)]) -> Vec<(char, char)> {
    let mut class = ClassUnicode::new([ClassUnicodeRange::new('\0', char::MAX)]);
    class
        .difference(&ClassUnicode::new(ranges.iter().map(|it| ClassUnicodeRange::new(it.0, it.1))));
    class.iter().map(|range| (range.start(), range.end())).collect()
}

fn quote(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', r"\\").replace('"', "\\\"").replace('&', "&amp;"))
}
