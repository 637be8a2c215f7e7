//! Turns the parser rules into ordered rules.

use super::assemble::Assembly;
use super::demands::{self, Demands};
use super::syntax::{self, Code, EOF, Element, ElementKind, Times, is_token_name};
use super::vocabulary::Vocabulary;
use crate::diagnostic::Diagnostic;
use crate::grammar::Text;
use crate::hash::HashSet;
use crate::read::{Alternative, Expr, ExprKind, Mention, Rule};

/// The start rule comes first.
pub(super) fn translate(
    assembly: &Assembly,
    vocabulary: &Vocabulary,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Rule> {
    let demands = demands::find(&assembly.parser_rules);
    let mut rules = Vec::new();
    for written in &assembly.parser_rules {
        let mut rule = Rule::new(written.name.clone());
        rule.docs = written.docs.clone();
        rule.is_pub = written.references().any(|name| name.text == EOF);
        for syntax::Alternative { body, name, right, .. } in &written.alternatives {
            let mut lists = HashSet::default();
            find_lists(body, &mut lists);
            let body = Translator { vocabulary, demands: &demands, lists, diagnostics }.expr(body);
            rule.alternatives.push(Alternative {
                name: name.clone(),
                right: right.clone(),
                ..Alternative::new(body)
            });
        }
        rules.push(rule);
    }

    if let Some(start) = rules.iter().position(|rule| rule.is_pub) {
        rules[start].is_pub = false;
        rules[..=start].rotate_right(1);
    }
    rules.extend(demands.rules);
    rules
}

/// Adds the labels that gather lists, or stand twice on one way. Returns all the element's labels.
fn find_lists<'a>(element: &'a Element, lists: &mut HashSet<&'a str>) -> HashSet<&'a str> {
    let mut labels = HashSet::default();
    if let ElementKind::Labelled { label, is_list, .. } = &element.kind {
        labels.insert(label.text.as_str());
        if *is_list {
            lists.insert(&label.text);
        }
    }
    for part in element.parts() {
        for label in find_lists(part, lists) {
            if !labels.insert(label) && !matches!(element.kind, ElementKind::Choice(_)) {
                lists.insert(label);
            }
        }
    }
    labels
}

/// For one alternative.
struct Translator<'a> {
    vocabulary: &'a Vocabulary<'a>,
    demands: &'a Demands,
    lists: HashSet<&'a str>,
    diagnostics: &'a mut Vec<Diagnostic>,
}

impl Translator<'_> {
    fn expr(&mut self, element: &Element) -> Expr {
        let kind = match &element.kind {
            ElementKind::Name(_) | ElementKind::Literal { .. } => {
                match self.vocabulary.mention(element) {
                    Some(mention) => ExprKind::Mention { mention, prefer: None },
                    None => ExprKind::Sequence(Vec::new()),
                }
            }
            ElementKind::Set(_) => {
                let error = Diagnostic::error("a set of characters can stand only in a lexer rule");
                self.diagnostics.push(error.at(element.span));
                ExprKind::Sequence(Vec::new())
            }
            ElementKind::Any => ExprKind::AnyToken { except: Vec::new() },
            ElementKind::Not(item) => ExprKind::AnyToken { except: self.excepted(item) },
            ElementKind::Sequence(parts) => {
                ExprKind::Sequence(parts.iter().map(|part| self.expr(part)).collect())
            }
            ElementKind::Choice(choices) => match &choices[..] {
                [only] => self.expr(only).kind,
                _ => ExprKind::Choice(choices.iter().map(|choice| self.expr(choice)).collect()),
            },
            ElementKind::Repeat { item, times, is_lazy } => {
                let item = Box::new(self.expr(item));
                let is_lazy = *is_lazy;
                match times {
                    Times::AtMostOnce => ExprKind::Optional { item, is_lazy },
                    Times::Any => {
                        ExprKind::Repeat { item, separator: None, at_least_one: false, is_lazy }
                    }
                    Times::AtLeastOnce => {
                        ExprKind::Repeat { item, separator: None, at_least_one: true, is_lazy }
                    }
                }
            }
            ElementKind::Labelled { label, item, .. } => ExprKind::Labelled {
                label: label.clone(),
                item: Box::new(self.expr(item)),
                is_list: self.lists.contains(label.text.as_str()),
            },
            &ElementKind::Code(Code { is_action, negated, ref hook, .. }) => {
                let name = |text: &String| Text { text: text.clone(), span: element.span };
                match self.demands.names.get(&element.span.start) {
                    Some(rule) => {
                        ExprKind::Mention { mention: Mention::Name(name(rule)), prefer: None }
                    }
                    None => ExprKind::Hook { is_action, negated, name: name(hook) },
                }
            }
        };
        Expr { kind, span: element.span }
    }

    fn excepted(&mut self, item: &Element) -> Vec<Mention> {
        let mut tokens = Vec::new();
        for choice in item.choices() {
            let is_token = match &choice.kind {
                ElementKind::Name(name) => is_token_name(&name.text),
                kind => matches!(kind, ElementKind::Literal { .. }),
            };
            if !is_token {
                let error = Diagnostic::error("in a parser rule, `~` takes only tokens");
                self.diagnostics.push(error.at(choice.span));
                continue;
            }
            // No set holds the end of the input anyway.
            tokens.extend(
                self.vocabulary.mention(choice).filter(|token| !matches!(token, Mention::End(_))),
            );
        }
        tokens
    }
}
