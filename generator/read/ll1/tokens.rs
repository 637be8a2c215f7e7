//! Reads the lexical declarations: tokens, fragments and the `layout` block.

use super::pairs::{self, Pair, child, children, first_word, has_child, parts, span, text};
use super::{Preamble, Rule, errors, set_once, spaces};
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::Until;
use crate::read::{
    Before, Fragment, Layout, Matcher, Mention, Pattern, Sequel, Token, Transition, TransitionKind,
};

pub(super) fn token(
    declaration: &Pair,
    preamble: Preamble,
    mode: Option<usize>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Token> {
    let subject = pairs::mentions(declaration, diagnostics).pop()?;
    let patterns = if let Mention::Literal(literal, span) = &subject {
        let matcher = Matcher::Literal(literal.clone());
        vec![Pattern {
            matcher,
            until: None,
            before: before(declaration, diagnostics),
            span: *span,
        }]
    } else {
        let written = children(declaration, Rule::pattern);
        written.filter_map(|pair| pattern(&pair, diagnostics)).collect()
    };

    let is_external = matches!(subject, Mention::Name(_)) && !has_child(declaration, Rule::equals);
    Some(Token {
        subject,
        docs: preamble.docs,
        description: preamble.description.map(|description| description.text),
        is_skipped: has_child(declaration, Rule::kw_skip),
        start: preamble.start,
        mode,
        patterns,
        is_external,
        transitions: parts(declaration).filter_map(|part| transition(&part)).collect(),
        sequel: sequel(declaration, diagnostics),
    })
}

/// The name or the literal of a token or a fragment that has `override` before it.
pub(super) fn overridden(declaration: &Pair) -> Option<Span> {
    let is_lexical = matches!(declaration.as_rule(), Rule::token | Rule::fragment);
    let subject =
        parts(declaration).find(|part| matches!(part.as_rule(), Rule::name | Rule::literal));
    subject.filter(|_| is_lexical && has_child(declaration, Rule::kw_override)).map(|it| span(&it))
}

fn pattern(pair: &Pair, diagnostics: &mut Vec<Diagnostic>) -> Option<Pattern> {
    let mut parts = parts(pair);
    let matcher = matcher(&parts.next()?, diagnostics)?;

    let mut until = None;
    if let Some(closer) = parts.find(|part| part.as_rule() == Rule::literal) {
        spaces::check_pattern(&closer, diagnostics);
        let closer = pairs::plain_text(&closer, diagnostics);
        until = Some(Until { closer, is_nested: has_child(pair, Rule::kw_nested) });
    }
    Some(Pattern { matcher, until, before: before(pair, diagnostics), span: span(pair) })
}

fn before(owner: &Pair, diagnostics: &mut Vec<Diagnostic>) -> Option<Before> {
    let pair = child(owner, Rule::before)?;
    let character = parts(&pair).find_map(|part| matcher(&part, diagnostics))?;
    Some(Before { character, negated: has_child(&pair, Rule::kw_not), span: span(&pair) })
}

fn matcher(pair: &Pair, diagnostics: &mut Vec<Diagnostic>) -> Option<Matcher> {
    match pair.as_rule() {
        Rule::literal => Some(Matcher::Literal(pairs::literal(pair, diagnostics))),
        Rule::regex => {
            spaces::check_pattern(pair, diagnostics);
            Some(Matcher::Regex(pairs::between_delimiters(pair)))
        }
        _ => None,
    }
}

fn transition(pair: &Pair) -> Option<Transition> {
    let kind = match pair.as_rule() {
        Rule::kw_pop => TransitionKind::Pop,
        Rule::transition if has_child(pair, Rule::kw_push) => {
            TransitionKind::Push(text(&child(pair, Rule::name)?))
        }
        Rule::hook_call => TransitionKind::Do(text(&child(pair, Rule::name)?)),
        Rule::transition => TransitionKind::Switch(text(&child(pair, Rule::name)?)),
        _ => return None,
    };
    Some(Transition { kind, span: span(pair) })
}

fn sequel(declaration: &Pair, diagnostics: &mut Vec<Diagnostic>) -> Option<Sequel> {
    let mut sequels = Vec::new();
    for part in parts(declaration) {
        match part.as_rule() {
            Rule::kw_more => sequels.push(Sequel::More(span(&part))),
            Rule::renaming => {
                sequels.extend(pairs::mentions(&part, diagnostics).pop().map(Sequel::As))
            }
            _ => {}
        }
    }
    if let [first, second, ..] = &sequels[..] {
        diagnostics.push(errors::repeated("`more` or `as`", second.span(), first.span()));
    }
    sequels.into_iter().next()
}

pub(super) fn fragment(declaration: &Pair, diagnostics: &mut Vec<Diagnostic>) -> Option<Fragment> {
    let name = text(&child(declaration, Rule::name)?);
    let matchers = parts(declaration).filter_map(|part| matcher(&part, diagnostics)).collect();
    Some(Fragment {
        name,
        #[cfg(feature = "unstable")]
        docs: Vec::new(),
        matchers,
    })
}

pub(super) fn layout(slot: &mut Option<Layout>, block: &Pair, diagnostics: &mut Vec<Diagnostic>) {
    let span = first_word(block).span;
    if let Some(first) = slot {
        diagnostics.push(errors::repeated("`layout` block", span, first.span));
        return;
    }

    let layout = slot.insert(Layout { span, ..Layout::default() });
    for line in children(block, Rule::layout_token) {
        layout_token(layout, &line, diagnostics);
    }
    for line in children(block, Rule::brackets) {
        layout.brackets.extend(brackets(&line, diagnostics));
    }
}

fn layout_token(layout: &mut Layout, line: &Pair, diagnostics: &mut Vec<Diagnostic>) {
    let role = first_word(line).text;
    let slot = match role.as_str() {
        "newline" => &mut layout.newline,
        "indent" => &mut layout.indent,
        _ => &mut layout.dedent,
    };
    if let Some(name) = child(line, Rule::name) {
        set_once(slot, text(&name), &format!("`{role}` token"), diagnostics);
    }
}

/// Openers and closers by turns. An opener that is left over is dropped.
fn brackets(line: &Pair, diagnostics: &mut Vec<Diagnostic>) -> Vec<Mention> {
    let mut mentions = pairs::mentions(line, diagnostics);
    if !mentions.len().is_multiple_of(2)
        && let Some(opener) = mentions.pop()
    {
        let message = "`brackets` takes pairs of an opener and its closer";
        diagnostics.push(Diagnostic::error(message).label(opener.span(), "this has no closer"));
    }
    mentions
}
