//! Reads rules: their alternatives, and the expressions in those.

use super::pairs::{self, Pair, child, children, rust, span, text};
use super::{Preamble, Rule, keyword, set_once, spaces};
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::Text;
use crate::read::{self, Alternative, Expr, ExprKind};

pub(super) fn rule(pair: &Pair, preamble: Preamble, d: &mut Vec<Diagnostic>) -> read::Rule {
    let mut rule = read::Rule::new(keyword(pair));
    rule.docs = preamble.docs;
    rule.description = preamble.description.map(|it| it.text);
    rule.phrases = preamble.phrases;
    for part in pair.clone().into_inner() {
        match part.as_rule() {
            Rule::kw_pub => rule.is_pub = true,
            Rule::kw_inline => rule.is_inline = true,
            Rule::name => rule.name = text(&part),
            Rule::rust_type => rule.value_type = Some(rust(&part)),
            Rule::alternative => rule.alternatives.push(alternative(&part, d)),
            _ => {}
        }
    }
    rule
}

fn alternative(pair: &Pair, d: &mut Vec<Diagnostic>) -> Alternative {
    let mut alternative = Alternative::new(choice(pair, d));
    for name in children(pair, Rule::node_name).filter_map(|it| child(&it, Rule::name)) {
        set_once(&mut alternative.name, text(&name), "`#name` for this alternative", d);
    }
    for note in children(pair, Rule::error_note) {
        let message = pairs::message(&note, d);
        set_once(&mut alternative.error, message, "`@error` for this alternative", d);
    }
    for block in children(pair, Rule::action).filter_map(|it| child(&it, Rule::block)) {
        set_once(&mut alternative.action, rust(&block), "action for this alternative", d);
    }
    alternative
}

/// The choice between the pair's sequences, or its only sequence.
fn choice(pair: &Pair, d: &mut Vec<Diagnostic>) -> Expr {
    let sequences = children(pair, Rule::sequence).map(|it| sequence(&it, d)).collect::<Vec<_>>();
    match <[Expr; 1]>::try_from(sequences) {
        Ok([only]) => only,
        Err(sequences) => Expr { kind: ExprKind::Choice(sequences), span: span(pair) },
    }
}

fn sequence(pair: &Pair, d: &mut Vec<Diagnostic>) -> Expr {
    let items = pair.clone().into_inner().map(|it| expr(&it, d)).collect();
    Expr { kind: ExprKind::Sequence(items), span: span(pair) }
}

fn expr(pair: &Pair, d: &mut Vec<Diagnostic>) -> Expr {
    let parts: Vec<_> = pair.clone().into_inner().collect();
    let negated = parts[0].as_rule() == Rule::not;
    let mut operand_at = |index: usize| Box::new(operand(&parts[index], d));
    let kind = match parts.get(1).map(Pair::as_rule) {
        None => return operand(&parts[0], d),
        Some(Rule::group) => ExprKind::Guard { negated, body: Box::new(choice(&parts[1], d)) },
        Some(Rule::block) => ExprKind::Predicate { negated, function: inside_braces(&parts[1]) },
        Some(Rule::question) => ExprKind::Optional(operand_at(0)),
        Some(operator) => ExprKind::Repeat {
            item: operand_at(0),
            separator: (parts.len() > 2).then(|| operand_at(2)),
            at_least_one: matches!(operator, Rule::plus | Rule::plus_plus),
        },
    };
    Expr { kind, span: span(pair) }
}

/// A symbol or a group, with its label and its `@prefer`.
fn operand(pair: &Pair, d: &mut Vec<Diagnostic>) -> Expr {
    let prefer = child(pair, Rule::at_prefer).map(|it| span(&it));
    let label = child(pair, Rule::label).map(|it| keyword(&it));
    let atom = pair.clone().into_inner().next_back().unwrap_or_else(|| pair.clone());
    let mut item = match pairs::symbol(&atom, d) {
        Some(symbol) => Expr { kind: ExprKind::Symbol { symbol, prefer }, span: span(&atom) },
        None => {
            let message = "`@prefer` must stand directly before a token";
            d.extend(prefer.map(|span| Diagnostic::error(message).at(span)));
            match atom.as_rule() {
                Rule::group => choice(&atom, d),
                _ => Expr { kind: ExprKind::Sequence(Vec::new()), span: span(&atom) },
            }
        }
    };
    item.span = span(&atom);
    match label {
        Some(label) => {
            Expr { kind: ExprKind::Labelled { label, item: Box::new(item) }, span: span(pair) }
        }
        None => item,
    }
}

fn inside_braces(block: &Pair) -> Text {
    let inner = &block.as_str()[1..block.as_str().len() - 1];
    let start = block.as_span().end() - 1 - inner.trim_start().len();
    let span = Span { start, end: start + inner.trim().len() };
    Text { text: spaces::in_prose(inner.trim()), span }
}
