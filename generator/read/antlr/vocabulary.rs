//! Says which token each name and literal in a parser rule means.
//!
//! ANTLR lets a rule use a token that the lexer never hands over: one that is skipped, has no lexer
//! rule, or is always given another `type`. Such a token is declared to match nothing, and a lexer rule
//! of that name gets a new one.

use super::assemble::Assembly;
use super::commands::{Effects, Fate};
use super::spelling;
use super::syntax::{EOF, Element, ElementKind, Rule, is_token_name};
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::{Literal, Text};
use crate::hash::{HashMap, HashSet};
use crate::read::Mention;
use crate::sorted::SortedMap;

/// With more commands than these, ANTLR does not let a rule's literal stand for it.
const MAX_COMMANDS_OF_ALIAS: usize = 2;

pub(super) struct Vocabulary<'a> {
    /// The index of each lexer rule.
    pub indices: HashMap<&'a str, usize>,
    /// One for each lexer rule.
    pub entries: Vec<Entry>,
    /// The tokens that have no pattern, each with a place that stands for it.
    pub voids: SortedMap<String, Span>,
    /// By how a literal is written.
    meanings: HashMap<&'a str, Meaning>,
    /// The names in use.
    taken: HashSet<String>,
}

/// What a lexer rule becomes.
pub(super) struct Entry {
    pub name: String,
    /// Set if it is declared as this literal.
    pub literal: Option<Literal>,
    pub effects: Effects,
}

enum Meaning {
    Literal(Literal),
    Name(String),
}

impl<'a> Vocabulary<'a> {
    pub(super) fn new(
        assembly: &'a Assembly,
        effects: Vec<Effects>,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Self {
        let rules = &assembly.lexer_rules;
        let indices = HashMap::from_iter(
            rules.iter().enumerate().map(|(index, rule)| (rule.name.text.as_str(), index)),
        );
        let mut entries = Vec::new();
        for ((rule, literal), effects) in
            rules.iter().zip(spelling::literals(assembly, &indices)).zip(effects)
        {
            entries.push(Entry { name: rule.name.text.clone(), literal, effects });
        }

        let listed = assembly.units.iter().flat_map(|unit| &unit.tokens);
        let used = assembly.parser_rules.iter().flat_map(Rule::references);
        let defined = rules.iter().chain(&assembly.parser_rules).map(|rule| &rule.name);
        let taken = defined.chain(listed).chain(used).map(|name| name.text.clone()).collect();

        let mut vocabulary =
            Self { indices, entries, voids: SortedMap::new(), meanings: HashMap::default(), taken };
        vocabulary.declare_targets(assembly, diagnostics);
        vocabulary.declare_used(assembly, diagnostics);
        vocabulary.prefer_literals(assembly);
        vocabulary
    }

    /// How an `.ll1` rule refers to what this name or literal means.
    pub(super) fn mention(&self, element: &Element) -> Option<Mention> {
        let span = element.span;
        match &element.kind {
            ElementKind::Name(name) if name.text == EOF => Some(Mention::End(span)),
            ElementKind::Name(name) => Some(Mention::Name(name.clone())),
            ElementKind::Literal { written, .. } => {
                Some(match self.meanings.get(written.as_str())? {
                    Meaning::Literal(literal) => Mention::Literal(literal.clone(), span),
                    Meaning::Name(name) => Mention::Name(Text { text: name.clone(), span }),
                })
            }
            _ => None,
        }
    }

    /// A name that nothing else has.
    pub(super) fn fresh_name(&mut self, stem: &str) -> String {
        let mut name = stem.to_owned();
        while !self.taken.insert(name.clone()) {
            name = format!("{stem}_{}", self.taken.len() + name.len());
        }
        name
    }

    /// The tokens that `tokens { … }` lists, and those that `type` gives.
    fn declare_targets(&mut self, assembly: &Assembly, diagnostics: &mut Vec<Diagnostic>) {
        for name in assembly.units.iter().flat_map(|unit| &unit.tokens) {
            if self.token_rule(assembly, &name.text).is_none() {
                self.voids.entry(name.text.clone()).or_insert(name.span);
            }
        }
        for index in 0..self.entries.len() {
            let Fate::Type(target) = self.entries[index].effects.fate.clone() else { continue };
            if !self.taken.contains(&target.text) {
                diagnostics.push(
                    Diagnostic::error(format!("undefined token `{}`", target.text)).at(target.span),
                );
            }
            self.declare(assembly, &target);
        }
    }

    fn declare_used(&mut self, assembly: &'a Assembly, diagnostics: &mut Vec<Diagnostic>) {
        let mut aliases = HashMap::default();
        for rule in assembly.lexer_rules.iter().rev() {
            aliases.extend(alias(rule).map(|written| (written, &rule.name.text)));
        }

        let mut implicit = HashSet::default();
        for element in assembly.parser_rules.iter().flat_map(Rule::elements) {
            let name = match &element.kind {
                ElementKind::Name(name) if is_token_name(&name.text) && name.text != EOF => {
                    &name.text
                }
                ElementKind::Literal { written, .. }
                    if !self.meanings.contains_key(written.as_str()) =>
                {
                    let Some(&name) = aliases.get(written.as_str()) else {
                        let meaning =
                            self.implicit_token(assembly, element, &mut implicit, diagnostics);
                        self.meanings.extend(meaning.map(|meaning| (written.as_str(), meaning)));
                        continue;
                    };
                    self.meanings.insert(written, Meaning::Name(name.clone()));
                    name
                }
                _ => continue,
            };
            let reason = self.declare(assembly, &Text { text: name.clone(), span: element.span });
            // A hook may make it.
            if let Some(reason) = reason.filter(|_| !assembly.has_hooks) {
                let warning =
                    Diagnostic::warning(format!("the parser never sees the token `{name}`"));
                diagnostics.push(warning.label(element.span, reason));
            }
        }

        // In an `.ll1` file such a literal would mean the lexer rule, which here it shadows.
        for entry in &mut self.entries {
            entry.literal.take_if(|literal| implicit.contains(&literal.key()));
        }
    }

    /// `implicit` has the keys of the literals that are tokens of their own so far.
    fn implicit_token(
        &mut self,
        assembly: &Assembly,
        element: &Element,
        implicit: &mut HashSet<Literal>,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Meaning> {
        if !assembly.is_combined {
            let error = Diagnostic::error("no lexer rule is just this literal").at(element.span);
            diagnostics.push(
                error.help("add one to the lexer grammar: a parser grammar cannot make tokens"),
            );
            return None;
        }
        let literal = spelling::literal_of(element, assembly.ignores_case)
            .or_else(|| loose_literal(element, assembly.ignores_case));
        if let Some(literal) = literal
            && implicit.insert(literal.key())
        {
            return Some(Meaning::Literal(literal));
        }

        let reason = "no text is this literal, or an earlier one matches all that it does";
        diagnostics.push(
            Diagnostic::warning("the parser never sees this token").label(element.span, reason),
        );
        let name = self.fresh_name("Unmatched");
        self.voids.insert(name.clone(), element.span);
        Some(Meaning::Name(name))
    }

    /// Makes sure that there is a token of this name. If that is new, returns why it matches nothing.
    fn declare(&mut self, assembly: &Assembly, name: &Text) -> Option<&'static str> {
        if self.voids.contains_key(&name.text) {
            return None;
        }
        let Some(index) = self.token_rule(assembly, &name.text) else {
            self.voids.insert(name.text.clone(), name.span);
            return Some("it has no lexer rule, or only a fragment");
        };
        let reason = match self.entries[index].effects.fate {
            Fate::Own => return None,
            Fate::Hidden => "its lexer rule skips it, or puts it on another channel",
            Fate::More(_) | Fate::Type(_) => "its lexer rule makes another token of it",
        };
        self.entries[index].name = self.fresh_name(&format!("{}_TEXT", name.text));
        self.voids.insert(name.text.clone(), assembly.lexer_rules[index].name.span);
        Some(reason)
    }

    fn token_rule(&self, assembly: &Assembly, name: &str) -> Option<usize> {
        self.indices.get(name).copied().filter(|&index| !assembly.lexer_rules[index].is_fragment)
    }

    /// A literal stays one wherever it can mean only its token.
    fn prefer_literals(&mut self, assembly: &Assembly) {
        let mut owners: HashMap<Literal, Vec<&Entry>> = HashMap::default();
        for (rule, entry) in assembly.lexer_rules.iter().zip(&self.entries) {
            if let (Some(literal), Fate::Own, false) =
                (&entry.literal, &entry.effects.fate, rule.is_fragment)
            {
                owners.entry(literal.key()).or_default().push(entry);
            }
        }
        for meaning in self.meanings.values_mut() {
            if let Meaning::Name(name) = meaning
                && let Some(&index) = self.indices.get(name.as_str())
                && let Some(literal) = &self.entries[index].literal
                && matches!(owners.get(&literal.key()).map(Vec::as_slice), Some([only]) if only.name == *name)
            {
                *meaning = Meaning::Literal(literal.clone());
            }
        }
    }
}

/// How the literal is written that stands for this rule in parser rules.
fn alias(rule: &Rule) -> Option<&str> {
    let [only] = &rule.alternatives[..] else { return None };
    if rule.is_fragment || only.commands.len() > MAX_COMMANDS_OF_ALIAS {
        return None;
    }
    match only.body.parts() {
        [Element { kind: ElementKind::Literal { written, .. }, .. }]
        | [
            Element { kind: ElementKind::Literal { written, .. }, .. },
            Element { kind: ElementKind::Code(_), .. },
        ] => Some(written),
        _ => None,
    }
}

/// For a literal with a letter that has more than two cases, such as sigma. It then matches them all.
fn loose_literal(element: &Element, ignores_case: bool) -> Option<Literal> {
    let exact = spelling::literal_of(element, false)?;
    Some(Literal { ignores_case, ..exact })
}
