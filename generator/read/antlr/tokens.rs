//! Turns the lexer rules into tokens, fragments and modes.

use super::assemble::Assembly;
use super::characters::Set;
use super::commands::{DEFAULT_MODE, Fate};
use super::regex::{self, Writer};
use super::spelling;
use super::syntax::Rule;
use super::vocabulary::{Entry, Vocabulary};
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::Text;
use crate::hash::HashSet;
use crate::read::{
    File, Fragment, Matcher, Mention, Mode, Pattern, Sequel, Token, Transition, TransitionKind,
};

/// What an `.ll1` file calls the default mode.
const MAIN: &str = "main";

pub(super) fn declare(
    assembly: &Assembly,
    vocabulary: &Vocabulary,
    file: &mut File,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let absorbed = absorbed_fragments(assembly, vocabulary);
    for (rule, entry) in assembly.lexer_rules.iter().zip(&vocabulary.entries) {
        let name = Text { text: entry.name.clone(), span: rule.name.span };
        let patterns = patterns(rule, entry, assembly, vocabulary, diagnostics);
        if rule.is_fragment {
            if !absorbed.contains(rule.name.text.as_str()) {
                let matchers = patterns.into_iter().map(|pattern| pattern.matcher).collect();
                file.fragments.push(Fragment {
                    name,
                    #[cfg(feature = "unstable")]
                    docs: rule.docs.clone(),
                    matchers,
                });
            }
            continue;
        }

        let transitions = entry.effects.transitions.iter();
        let token = Token {
            docs: rule.docs.clone(),
            is_skipped: matches!(entry.effects.fate, Fate::Hidden),
            mode: mode_block(rule, &mut file.modes),
            patterns,
            transitions: transitions.map(rename_mode).collect(),
            sequel: match &entry.effects.fate {
                Fate::Own | Fate::Hidden => None,
                Fate::More(span) => Some(Sequel::More(*span)),
                Fate::Type(target) => Some(Sequel::As(Mention::Name(target.clone()))),
            },
            ..void(name)
        };
        file.tokens.push(token);
    }

    for (name, &span) in &vocabulary.voids {
        file.tokens.push(void(Text { text: name.clone(), span }));
    }
}

/// `token Name = nothing;`
fn void(name: Text) -> Token {
    Token {
        subject: Mention::Name(name),
        docs: Vec::new(),
        description: None,
        is_skipped: false,
        start: None,
        mode: None,
        patterns: Vec::new(),
        is_external: false,
        transitions: Vec::new(),
        sequel: None,
    }
}

/// One for each alternative, or one for all if they make a literal or a set.
fn patterns(
    rule: &Rule,
    entry: &Entry,
    assembly: &Assembly,
    vocabulary: &Vocabulary,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Pattern> {
    let bodies = Vec::from_iter(rule.alternatives.iter().map(|alternative| &alternative.body));
    let whole = Span { start: bodies[0].span.start, end: bodies[bodies.len() - 1].span.end };
    let pattern = |matcher, span| Pattern { matcher, until: None, before: None, span };
    if let Some(literal) = &entry.literal {
        return vec![pattern(Matcher::Literal(literal.clone()), whole)];
    }

    let ignores_case = rule.ignores_case.unwrap_or(assembly.ignores_case);
    let sets: Option<Vec<Set>> =
        bodies.iter().map(|body| regex::set_of(body, ignores_case)).collect();
    if let Some(sets) = sets {
        let mut all = Set::default();
        sets.into_iter().for_each(|set| all.extend(set));
        return vec![pattern(
            Matcher::Regex(Text { text: regex::class(&all, false), span: whole }),
            whole,
        )];
    }

    let name_of =
        |name: &str| Some(vocabulary.entries[*vocabulary.indices.get(name)?].name.as_str());
    let mut writer = Writer { ignores_case, name_of: &name_of, diagnostics };
    let mut patterns = Vec::new();
    for body in &bodies {
        let matcher = match spelling::literal_of(body, ignores_case) {
            // By itself it would make the token a literal, which the vocabulary has decided against.
            Some(literal) if bodies.len() > 1 => Matcher::Literal(literal),
            _ => Matcher::Regex(writer.pattern(body)),
        };
        patterns.push(pattern(matcher, body.span));
    }
    patterns
}

/// The fragments that only spell out literals, and so are no longer needed.
fn absorbed_fragments<'a>(assembly: &'a Assembly, vocabulary: &Vocabulary) -> HashSet<&'a str> {
    let spares = assembly.lexer_rules.iter().filter(|rule| rule.is_spare);
    let mut absorbed = HashSet::from_iter(spares.map(|rule| rule.name.text.as_str()));
    let mut needed = HashSet::default();
    for (rule, entry) in assembly.lexer_rules.iter().zip(&vocabulary.entries) {
        let names = if entry.literal.is_some() { &mut absorbed } else { &mut needed };
        names.extend(rule.references().map(|name| name.text.as_str()));
    }
    &absorbed - &needed
}

/// The index of the rule's block among the modes, which is added if it is new.
fn mode_block(rule: &Rule, modes: &mut Vec<Mode>) -> Option<usize> {
    let name = mode_name(rule.mode.as_ref()?);
    if name.text == MAIN {
        return None;
    }
    let known = modes.iter().rposition(|mode| mode.name.text == name.text);
    if known.is_none() {
        modes.push(Mode { name, is_start: false });
    }
    Some(known.unwrap_or(modes.len() - 1))
}

fn rename_mode(transition: &Transition) -> Transition {
    let kind = match &transition.kind {
        TransitionKind::Push(mode) => TransitionKind::Push(mode_name(mode)),
        TransitionKind::Switch(mode) => TransitionKind::Switch(mode_name(mode)),
        TransitionKind::Pop => TransitionKind::Pop,
        TransitionKind::Do(hook) => TransitionKind::Do(hook.clone()),
    };
    Transition { kind, span: transition.span }
}

fn mode_name(written: &Text) -> Text {
    let text = if written.text == DEFAULT_MODE || written.text == "0" {
        MAIN.to_owned()
    } else if written.text.trim_end_matches('_') == MAIN {
        format!("{}_", written.text)
    } else {
        written.text.clone()
    };
    Text { text, span: written.span }
}
