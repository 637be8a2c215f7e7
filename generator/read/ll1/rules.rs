//! Reads rules: their alternatives, and the expressions in those.

use super::pairs::{self, Pair, child, children, first_word, has_child, parts, rust, span, text};
use super::{Preamble, Rule, set_once, spaces};
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::{Spacing, Text};
use crate::read::{
    self, Alternative, Argument, Expr, ExprKind, Group, Instance, RuleRole, misplaced_prefer,
};

pub(super) fn rule(
    pair: &Pair,
    preamble: Preamble,
    diagnostics: &mut Vec<Diagnostic>,
) -> read::Rule {
    let mut rule = read::Rule::new(first_word(pair));
    rule.docs = preamble.docs;
    rule.description = preamble.description.map(|description| description.text);
    rule.fallback = preamble.fallback;
    rule.phrases = preamble.phrases;
    rule.is_ordered = preamble.ordered.is_some();

    for part in parts(pair) {
        match part.as_rule() {
            Rule::kw_pub => rule.is_pub = true,
            Rule::kw_inline => rule.is_inline = true,
            Rule::kw_override => rule.role = RuleRole::Override,
            Rule::bar_equals => rule.role = extension(&rule, &part, diagnostics),
            Rule::name => rule.name = text(&part),
            Rule::parameters => {
                rule.parameters = children(&part, Rule::name).map(|name| text(&name)).collect()
            }
            Rule::rust_type => rule.value_type = Some(rust(&part)),
            Rule::alternative => rule.alternatives.push(alternative(&part, diagnostics)),
            _ => {}
        }
    }
    rule
}

/// `rule` has all that stands before its `|=`.
fn extension(rule: &read::Rule, sign: &Pair, diagnostics: &mut Vec<Diagnostic>) -> RuleRole {
    let has_modifier = rule.start < rule.name.span.start;
    if has_modifier || rule.value_type.is_some() {
        let error = Diagnostic::error(
            "`|=` only adds alternatives, so it follows the name and its parameters alone",
        );
        diagnostics
            .push(error.at(span(sign)).help("to change more, write the rule anew with `override`"));
    }
    RuleRole::Extension
}

fn alternative(pair: &Pair, diagnostics: &mut Vec<Diagnostic>) -> Alternative {
    let mut alternative = Alternative::new(choice(pair, diagnostics));
    for part in parts(pair) {
        let (slot, value, what) = match part.as_rule() {
            Rule::node_name => {
                let name = text(&last_part(&part));
                (&mut alternative.name, name, "`#name` for this alternative")
            }
            Rule::error_note => {
                let message = pairs::message(&part, diagnostics);
                (&mut alternative.error, message, "`@error` for this alternative")
            }
            Rule::action => {
                let block = rust(&last_part(&part));
                (&mut alternative.action, block, "action for this alternative")
            }
            Rule::at_right => {
                (&mut alternative.right, text(&part), "`@right` for this alternative")
            }
            _ => continue,
        };
        set_once(slot, value, what, diagnostics);
    }
    alternative
}

/// The choice between the pair's sequences, or its only sequence.
fn choice(pair: &Pair, diagnostics: &mut Vec<Diagnostic>) -> Expr {
    let mut branches = Vec::new();
    for branch in children(pair, Rule::sequence) {
        branches.push(sequence(&branch, diagnostics));
    }
    if branches.len() == 1 {
        return branches.remove(0);
    }
    Expr { kind: ExprKind::Choice(branches), span: span(pair) }
}

fn sequence(pair: &Pair, diagnostics: &mut Vec<Diagnostic>) -> Expr {
    let elements = parts(pair).map(|part| element(&part, diagnostics)).collect();
    Expr { kind: ExprKind::Sequence(elements), span: span(pair) }
}

/// One part of a sequence: a guard, or an operand with its operator if it has one.
fn element(pair: &Pair, diagnostics: &mut Vec<Diagnostic>) -> Expr {
    if pair.as_rule() == Rule::condition
        && let Some(flag) = child(pair, Rule::name)
    {
        let kind = ExprKind::Condition { flag: text(&flag), negated: has_child(pair, Rule::not) };
        return Expr { kind, span: span(pair) };
    }

    if pair.as_rule() == Rule::hook
        && let Some(name) = child(pair, Rule::name)
    {
        let (is_action, negated) = (has_child(pair, Rule::at_do), has_child(pair, Rule::not));
        let kind = ExprKind::Hook { is_action, negated, name: text(&name) };
        return Expr { kind, span: span(pair) };
    }
    if pair.as_rule() == Rule::spacing {
        let spacing = match pair.as_str() {
            "@adjacent" => Spacing::Adjacent,
            "@same_line" => Spacing::SameLine,
            _ => Spacing::NewLine,
        };
        return Expr { kind: ExprKind::Spacing(spacing), span: span(pair) };
    }
    let parts: Vec<Pair> = parts(pair).collect();
    let [first, second, ..] = &parts[..] else { return operand(&parts[0], diagnostics) };

    let negated = first.as_rule() == Rule::not;
    let is_lazy = has_child(pair, Rule::lazy);
    let separator = children(pair, Rule::operand).nth(1);
    let kind = match second.as_rule() {
        Rule::group => ExprKind::Guard { negated, body: Box::new(choice(second, diagnostics)) },
        Rule::block => ExprKind::Predicate { negated, function: function_path(second) },
        Rule::question => {
            ExprKind::Optional { item: Box::new(operand(first, diagnostics)), is_lazy }
        }
        operator => ExprKind::Repeat {
            item: Box::new(operand(first, diagnostics)),
            separator: separator.map(|separator| Box::new(operand(&separator, diagnostics))),
            at_least_one: matches!(operator, Rule::plus | Rule::plus_plus),
            is_lazy,
        },
    };
    Expr { kind, span: span(pair) }
}

/// An atom, with its label and its `@prefer`.
fn operand(pair: &Pair, diagnostics: &mut Vec<Diagnostic>) -> Expr {
    let prefer = child(pair, Rule::at_prefer).map(|attribute| span(&attribute));
    let atom = atom(&last_part(pair), prefer, diagnostics);
    let Some(label) = child(pair, Rule::label) else { return atom };

    let is_list = has_child(&label, Rule::plus_colon);
    let kind = ExprKind::Labelled { label: first_word(&label), item: Box::new(atom), is_list };
    Expr { kind, span: span(pair) }
}

/// A name, a literal, an instance, a group, a set of tokens, `$` or `ε`.
fn atom(pair: &Pair, prefer: Option<Span>, diagnostics: &mut Vec<Diagnostic>) -> Expr {
    let span = span(pair);
    if let Some(mention) = pairs::mention(pair, diagnostics) {
        return Expr { kind: ExprKind::Mention { mention, prefer }, span };
    }

    if let Some(prefer) = prefer {
        diagnostics.push(misplaced_prefer(prefer));
    }
    let kind = match pair.as_rule() {
        Rule::group => choice(pair, diagnostics).kind,
        Rule::instance => ExprKind::Instance(instance(pair, diagnostics)),
        Rule::dot | Rule::except => {
            ExprKind::AnyToken { except: pairs::mentions(pair, diagnostics) }
        }
        _ => ExprKind::Sequence(Vec::new()),
    };
    Expr { kind, span }
}

fn instance(pair: &Pair, diagnostics: &mut Vec<Diagnostic>) -> Instance {
    let mut arguments = Vec::new();
    for part in parts(pair).skip(1) {
        arguments.extend(match part.as_rule() {
            Rule::instance => Some(Argument::Instance(instance(&part, diagnostics))),
            Rule::group => Some(Argument::Group(group(&part, diagnostics))),
            _ => pairs::mention(&part, diagnostics).map(Argument::Mention),
        });
    }
    Instance { name: first_word(pair), arguments, span: span(pair) }
}

fn group(pair: &Pair, diagnostics: &mut Vec<Diagnostic>) -> Group {
    let inner = Vec::from_iter(parts(pair).flatten());
    // Reading the body reports what is wrong with them.
    let mentions = inner.iter().filter_map(|part| pairs::mention(part, &mut Vec::new())).collect();
    let (mut open, mut depth) = (0, 0);
    for part in &inner {
        match part.as_rule() {
            Rule::open | Rule::open_angle => open += 1,
            Rule::close | Rule::close_angle => open -= 1,
            _ => {}
        }
        depth = depth.max(open);
    }
    let body = atom(pair, None, diagnostics);
    Group { body, text: pair.as_str().to_owned(), mentions, depth }
}

/// What stands in the braces of `&{ path }`, without the spaces around it.
fn function_path(block: &Pair) -> Text {
    let inner = pairs::between_delimiters(block);
    let span = Span::of_trimmed(&inner.text).shifted(inner.span.start);
    Text { text: spaces::in_prose(inner.text.trim()), span }
}

fn last_part<'a>(pair: &Pair<'a>) -> Pair<'a> {
    parts(pair).next_back().unwrap_or_else(|| pair.clone())
}
