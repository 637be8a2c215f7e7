//! Reads the lexical declarations: tokens, fragments and the `layout` block.

use super::pairs::{self, Pair, child, children, span, text};
use super::{Preamble, Rule, errors, keyword, set_once, spaces};
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::{Text, Until};
use crate::read::{Fragment, Layout, Matcher, Pattern, Symbol, Token, Transition};

pub(super) fn token(
    pair: &Pair,
    preamble: Preamble,
    mode: Option<usize>,
    d: &mut Vec<Diagnostic>,
) -> Option<Token> {
    let symbol = pairs::symbols(pair, d).pop()?;
    let patterns = match &symbol {
        Symbol::Literal(literal, span) => {
            vec![Pattern { matcher: Matcher::Literal(literal.clone()), until: None, span: *span }]
        }
        _ => children(pair, Rule::pattern).filter_map(|it| pattern(&it, d)).collect(),
    };
    Some(Token {
        symbol,
        docs: preamble.docs,
        description: preamble.description.map(|it| it.text),
        is_skipped: child(pair, Rule::kw_skip).is_some(),
        start: preamble.start,
        mode,
        patterns,
        transition: child(pair, Rule::transition).map(|it| (transition(&it), span(&it))),
    })
}

fn pattern(pair: &Pair, d: &mut Vec<Diagnostic>) -> Option<Pattern> {
    let mut parts = pair.clone().into_inner();
    let matcher = matcher(&parts.next()?, d)?;
    let until = parts.find(|it| it.as_rule() == Rule::literal).map(|closer| {
        d.extend(spaces::in_pattern(&closer));
        let is_nested = child(pair, Rule::kw_nested).is_some();
        Until { closer: pairs::plain_text(&closer, d), is_nested }
    });
    Some(Pattern { matcher, until, span: span(pair) })
}

fn matcher(pair: &Pair, d: &mut Vec<Diagnostic>) -> Option<Matcher> {
    match pair.as_rule() {
        Rule::literal => Some(Matcher::Literal(pairs::literal(pair, d))),
        Rule::regex => {
            d.extend(spaces::in_pattern(pair));
            let span = Span::from(pair.as_span().start() + 1..pair.as_span().end() - 1);
            Some(Matcher::Regex(Text { text: pair.get_input()[span.range()].to_owned(), span }))
        }
        _ => None,
    }
}

fn transition(pair: &Pair) -> Transition {
    match child(pair, Rule::name) {
        None => Transition::Pop,
        Some(mode) if child(pair, Rule::kw_push).is_some() => Transition::Push(text(&mode)),
        Some(mode) => Transition::Switch(text(&mode)),
    }
}

pub(super) fn fragment(pair: &Pair, d: &mut Vec<Diagnostic>) -> Option<Fragment> {
    let matchers = pair.clone().into_inner().filter_map(|it| matcher(&it, d)).collect();
    Some(Fragment { name: text(&child(pair, Rule::name)?), matchers })
}

pub(super) fn layout(slot: &mut Option<Layout>, block: &Pair, d: &mut Vec<Diagnostic>) {
    let span = keyword(block).span;
    if let Some(first) = slot {
        return d.push(errors::repeated("`layout` block", span, first.span));
    }
    let layout = slot.insert(Layout { span, ..Layout::default() });
    for line in children(block, Rule::layout_token) {
        let role = keyword(&line).text;
        let slot = match role.as_str() {
            "newline" => &mut layout.newline,
            "indent" => &mut layout.indent,
            _ => &mut layout.dedent,
        };
        let what = format!("`{role}` token");
        children(&line, Rule::name).for_each(|name| set_once(slot, text(&name), &what, d));
    }
    for line in children(block, Rule::brackets) {
        let mut symbols = pairs::symbols(&line, d);
        if let Some(odd) = (symbols.len() % 2 == 1).then(|| symbols.pop()).flatten() {
            let message = "`brackets` takes pairs of an opener and its closer";
            d.push(Diagnostic::error(message).label(odd.span(), "this has no closer"));
        }
        layout.brackets.append(&mut symbols);
    }
}
