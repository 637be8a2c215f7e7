//! Finds the lexer rules that match one word, however they spell it, so that they can be literals.
//!
//! ```text
//! SELECT: S E L E C T;   fragment S: [sS]; …      becomes      token SELECT = "select"i;
//! ```

use super::assemble::Assembly;
use super::characters::Set;
use super::syntax::{Element, ElementKind, Rule};
use crate::grammar::{Literal, letter_cases};
use crate::graph;
use crate::hash::HashMap;
use crate::sorted::SortedSet;

/// Rules that use each other can double a word at each step. A longer one stays a pattern.
const MAX_LENGTH: usize = 256;

/// A character, and whether it matches in all its cases.
#[derive(Clone, Copy)]
struct Letter {
    character: char,
    ignores_case: bool,
}

type Word = Vec<Letter>;

/// For each lexer rule, the literal that matches exactly what it does.
pub(super) fn literals(
    assembly: &Assembly,
    indices: &HashMap<&str, usize>,
) -> Vec<Option<Literal>> {
    let rules = &assembly.lexer_rules;
    let uses = |rule: &Rule| {
        Vec::from_iter(
            rule.references().filter_map(|name| indices.get(name.text.as_str()).copied()),
        )
    };
    let successors = Vec::from_iter(rules.iter().map(uses));

    let mut words: Vec<Option<Word>> = vec![None; rules.len()];
    for index in graph::components(&successors).into_iter().flatten() {
        let rule = &rules[index];
        let ignores_case = rule.ignores_case.unwrap_or(assembly.ignores_case);
        let known = |name: &str| words[*indices.get(name)?].clone();
        let bodies = Vec::from_iter(rule.alternatives.iter().map(|alternative| &alternative.body));
        words[index] = word_of_choices(&bodies, ignores_case, &known);
    }
    words.iter().map(|word| literal(word.as_ref()?)).collect()
}

/// The same for one alternative that uses no other rule.
pub(super) fn literal_of(element: &Element, ignores_case: bool) -> Option<Literal> {
    literal(&word(element, ignores_case, &|_| None)?)
}

fn word_of_choices(
    choices: &[&Element],
    ignores_case: bool,
    known: &dyn Fn(&str) -> Option<Word>,
) -> Option<Word> {
    if let [only] = choices {
        return word(only, ignores_case, known);
    }
    let mut set = Set::default();
    for choice in choices {
        set.extend(super::regex::set_of(choice, ignores_case)?);
    }
    Some(vec![letter(&set)?])
}

fn word(
    element: &Element,
    ignores_case: bool,
    known: &dyn Fn(&str) -> Option<Word>,
) -> Option<Word> {
    match &element.kind {
        ElementKind::Name(name) => known(&name.text),
        ElementKind::Set(_) => Some(vec![letter(&super::regex::set_of(element, ignores_case)?)?]),
        ElementKind::Literal { codes, .. } => {
            let sets = codes.iter().map(|&code| Set::of_code(code));
            sets.map(|set| letter(&if ignores_case { set.in_both_cases() } else { set })).collect()
        }
        ElementKind::Choice(choices) => {
            word_of_choices(&Vec::from_iter(choices), ignores_case, known)
        }
        ElementKind::Sequence(parts) => {
            let mut whole = Word::new();
            for part in parts {
                whole.extend(word(part, ignores_case, known)?);
                if parts.len() > 1 && whole.len() > MAX_LENGTH {
                    return None;
                }
            }
            Some(whole)
        }
        _ => None,
    }
}

/// If the set is one character, or one in all its cases.
fn letter(set: &Set) -> Option<Letter> {
    let mut members = SortedSet::new();
    for range in &set.ranges {
        if range.start() != range.end() {
            return None;
        }
        members.insert(char::from_u32(*range.start())?);
    }
    // Lower case comes last.
    let character = *members.iter().last()?;
    let ignores_case = members.len() > 1;
    let is_letter = set.properties.is_empty()
        && (!ignores_case || members.into_iter().eq(letter_cases(character)));
    if is_letter { Some(Letter { character, ignores_case }) } else { None }
}

/// A literal ignores the case of all its letters, or of none.
fn literal(word: &[Letter]) -> Option<Literal> {
    let ignores_case = word.iter().any(|letter| letter.ignores_case);
    let minds_case =
        |letter: &Letter| !letter.ignores_case && letter_cases(letter.character).len() > 1;
    if word.is_empty() || (ignores_case && word.iter().any(minds_case)) {
        return None;
    }
    Some(Literal { text: word.iter().map(|letter| letter.character).collect(), ignores_case })
}
