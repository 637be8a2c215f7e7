//! Writes the body of a lexer rule as a regular expression, as a person would in an `.ll1` file.
//!
//! ```text
//! '"' (ESCAPE | ~["\\])*? '"'      becomes      "(?:(?&ESCAPE)|[^"\\])*?"
//! ```

use super::characters::Set;
use super::syntax::{Code, EOF, Element, ElementKind, Times};
use crate::diagnostic::Diagnostic;
use crate::grammar::Text;

/// A class that no character is in.
const NOTHING: &str = r"\P{Any}";
const LAST_BEFORE_SURROGATES: u32 = 0xD7FF;
const FIRST_AFTER_SURROGATES: u32 = 0xE000;
/// What needs a backslash. The slash would end the pattern.
const SPECIAL: &str = r"\.+*?()|[]{}^$/";
const SPECIAL_IN_CLASS: &str = r"\[]^-&~/";

/// Loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Choice,
    Sequence,
    Atom,
}

pub(super) struct Writer<'a> {
    pub ignores_case: bool,
    /// What a lexer rule is called in the result, if there is one of this name.
    pub name_of: &'a dyn Fn(&str) -> Option<&'a str>,
    pub diagnostics: &'a mut Vec<Diagnostic>,
}

impl Writer<'_> {
    pub(super) fn pattern(&mut self, body: &Element) -> Text {
        let mut text = self.write(body, Binding::Choice);
        if text.is_empty() {
            text += "()";
        }
        if body.descendants().any(|element| matches!(element.kind, ElementKind::Any)) {
            text.insert_str(0, "(?s)");
        }
        Text { text, span: body.span }
    }

    fn write(&mut self, element: &Element, least: Binding) -> String {
        let element = element.bare();
        if let Some(set) = set_of(element, self.ignores_case) {
            return class(&set, false);
        }
        let (binding, text) = match &element.kind {
            ElementKind::Name(name) => (Binding::Atom, self.reference(name)),
            ElementKind::Literal { codes, .. } => self.literal(codes),
            ElementKind::Any => (Binding::Atom, ".".to_owned()),
            ElementKind::Not(item) => (Binding::Atom, self.complement(item)),
            ElementKind::Sequence(parts) => (
                Binding::Sequence,
                parts.iter().map(|part| self.write(part, Binding::Sequence)).collect(),
            ),
            ElementKind::Choice(choices) => {
                let choices = choices.iter().map(|choice| self.write(choice, Binding::Sequence));
                (Binding::Choice, Vec::from_iter(choices).join("|"))
            }
            ElementKind::Repeat { item, times, is_lazy } => {
                (Binding::Sequence, self.write(item, Binding::Atom) + operator(*times, *is_lazy))
            }
            ElementKind::Labelled { item, .. } => return self.write(item, least),
            ElementKind::Code(Code { hook, negated, .. }) => {
                (Binding::Atom, format!("(?{{{}{hook}}})", if *negated { "!" } else { "" }))
            }
            ElementKind::Set(_) => (Binding::Sequence, String::new()),
        };
        if binding < least { format!("(?:{text})") } else { text }
    }

    fn reference(&mut self, name: &Text) -> String {
        if name.text == EOF {
            return r"\z".to_owned();
        }
        if let Some(name) = (self.name_of)(&name.text) {
            return format!("(?&{name})");
        }
        self.diagnostics
            .push(Diagnostic::error(format!("undefined lexer rule `{}`", name.text)).at(name.span));
        NOTHING.to_owned()
    }

    /// One of several characters.
    fn literal(&self, codes: &[u32]) -> (Binding, String) {
        let exact: String = codes.iter().map(|&code| class(&Set::of_code(code), false)).collect();
        let in_both_cases = |&code: &u32| class(&Set::of_code(code).in_both_cases(), false);
        let folded: String = codes.iter().map(in_both_cases).collect();
        if !self.ignores_case || folded == exact {
            (Binding::Sequence, exact)
        } else if codes
            .iter()
            .all(|&code| char::from_u32(code).is_some_and(|character| character.is_ascii()))
        {
            // Without `-u`, a `k` would also match the Kelvin sign.
            (Binding::Atom, format!("(?i-u:{exact})"))
        } else {
            (Binding::Sequence, folded)
        }
    }

    fn complement(&mut self, item: &Element) -> String {
        let mut set = Set::default();
        for choice in item.choices() {
            match (set_of(choice, self.ignores_case), &choice.kind) {
                (Some(members), _) => set.extend(members),
                // No set holds the end of the input anyway.
                (None, ElementKind::Name(name)) if name.text == EOF => {}
                (None, _) => {
                    let message =
                        "in a lexer rule, `~` takes only single characters, ranges and sets";
                    self.diagnostics.push(Diagnostic::error(message).at(choice.span));
                }
            }
        }
        class(&set, true)
    }
}

fn operator(times: Times, is_lazy: bool) -> &'static str {
    match (times, is_lazy) {
        (Times::AtMostOnce, false) => "?",
        (Times::AtMostOnce, true) => "??",
        (Times::Any, false) => "*",
        (Times::Any, true) => "*?",
        (Times::AtLeastOnce, false) => "+",
        (Times::AtLeastOnce, true) => "+?",
    }
}

/// The characters that an element matches, if it always matches one and names no rule.
pub(super) fn set_of(element: &Element, ignores_case: bool) -> Option<Set> {
    let mut set = Set::default();
    for choice in element.choices() {
        match &choice.kind {
            ElementKind::Set(members) => set.extend(members.clone()),
            ElementKind::Literal { codes, .. } if codes.len() == 1 => {
                set.extend(Set::of_code(codes[0]))
            }
            _ => return None,
        }
    }
    Some(if ignores_case { set.in_both_cases() } else { set })
}

pub(super) fn class(set: &Set, is_negated: bool) -> String {
    let mut ranges = Vec::new();
    for range in &set.ranges {
        let low = char::from_u32(*range.start()).or(char::from_u32(FIRST_AFTER_SURROGATES));
        let high = char::from_u32(*range.end()).or(char::from_u32(LAST_BEFORE_SURROGATES));
        if let (Some(low), Some(high)) = (low, high)
            && low <= high
        {
            ranges.push((low, high));
        }
    }
    ranges.dedup();

    let mut members = String::new();
    for &(low, high) in &ranges {
        members += &escape(low, SPECIAL_IN_CLASS);
        if low != high {
            members += &format!("-{}", escape(high, SPECIAL_IN_CLASS));
        }
    }
    members.extend(set.properties.iter().map(String::as_str));

    match (&ranges[..], &set.properties[..], is_negated) {
        ([], [], false) => NOTHING.to_owned(),
        ([], [], true) => "(?s:.)".to_owned(),
        (&[(low, high)], [], false) if low == high => escape(low, SPECIAL),
        ([], [only], false) => only.clone(),
        (_, _, false) => format!("[{members}]"),
        (_, _, true) => format!("[^{members}]"),
    }
}

fn escape(character: char, special: &str) -> String {
    match character {
        _ if special.contains(character) => format!(r"\{character}"),
        ' '..='~' => character.to_string(),
        '\n' | '\r' | '\t' => character.escape_default().to_string(),
        _ if character.is_ascii() => format!(r"\x{:02X}", u32::from(character)),
        _ => format!(r"\u{{{:X}}}", u32::from(character)),
    }
}
