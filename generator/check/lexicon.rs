//! Resolves token declarations: first their names, so that rules can use them, then their patterns.

use std::collections::HashMap;

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, Repetition};

use super::modes::{self, MAIN, mode_of};
use super::patterns::Patterns;
use super::scope::{Meaning, Scope, defined_twice};
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::{Layout, Lexicon, Literal, Matcher, Notation, Origin, Pattern, TokenId};
use crate::read::{self, File, Symbol};

/// The token of each declaration. One token may be declared once in each mode.
pub(super) fn declare_tokens(
    file: &File,
    scope: &mut Scope,
    d: &mut Vec<Diagnostic>,
) -> Vec<TokenId> {
    let mut ids = declare_names(file, scope, d);
    let mut places = HashMap::new();
    for (written, id) in file.tokens.iter().zip(&mut ids) {
        let span = written.symbol.span();
        if let Symbol::Literal(literal, _) = &written.symbol {
            let known = scope.tokens_of(literal).first().copied();
            *id = known.unwrap_or_else(|| scope.add_literal(literal, span));
            if known.is_none() {
                scope.tokens[id.index()].is_skipped = written.is_skipped;
            }
        }
        let token = &mut scope.tokens[id.index()];
        if let Some(first) = places.insert((*id, written.mode), span) {
            d.push(defined_twice(&token.name.text, span, first));
        } else if token.is_skipped != written.is_skipped {
            d.push(
                Diagnostic::error("a token cannot be skipped in one mode and kept in another")
                    .at(span)
                    .label(token.name.span, "also declared here")
                    .help("give them different names"),
            );
        }
        token.docs.extend_from_slice(&written.docs);
        token.description = token.description.take().or_else(|| written.description.clone());
    }
    ids
}

/// Declarations of bare literals get [`TokenId::UNKNOWN`] for now: they may mean a named token.
fn declare_names(file: &File, scope: &mut Scope, d: &mut Vec<Diagnostic>) -> Vec<TokenId> {
    let mut ids = Vec::new();
    let mut literals: HashMap<TokenId, Option<&Literal>> = HashMap::new();
    for written in &file.tokens {
        let Symbol::Name(name) = &written.symbol else {
            ids.push(TokenId::UNKNOWN);
            continue;
        };
        let id = match scope.meaning(&name.text) {
            Some(Meaning::Token(id)) => id,
            _ => {
                let id = scope.add_token(name.clone(), Origin::Declared);
                scope.tokens[id.index()].is_skipped = written.is_skipped;
                scope.define(name, Meaning::Token(id), d);
                id
            }
        };
        let literal = match &written.patterns[..] {
            [read::Pattern { matcher: read::Matcher::Literal(it), until: None, .. }] => Some(it),
            _ => None,
        };
        literals.entry(id).and_modify(|it| *it = it.filter(|_| *it == literal)).or_insert(literal);
        ids.push(id);
    }
    for &id in &ids {
        if let Some(Some(literal)) = literals.remove(&id) {
            scope.set_literal(id, literal);
        }
    }
    ids
}

/// `declared` comes from [`declare_tokens`]. The rules must be resolved, as they bring literals.
pub(super) fn build(
    file: &File,
    declared: &[TokenId],
    mut layout: Option<Layout>,
    scope: &mut Scope,
    d: &mut Vec<Diagnostic>,
) -> Lexicon {
    if let (Some(layout), Some(written)) = (&mut layout, &file.layout) {
        layout.brackets = super::layout::brackets(&written.brackets, scope, d);
    }
    let (modes, start_mode) = modes::declare(file, d);
    let mut lexicon = Lexicon {
        modes,
        start_mode,
        prologue: Vec::new(),
        soft_keywords: literal_tokens("soft", &file.soft_keywords, Scope::known_token, scope, d),
        splits: literal_tokens("split", &file.splits, Scope::token, scope, d),
        layout,
        is_external: is_external(file, d),
    };
    if !lexicon.is_external {
        add_declared_patterns(file, declared, &mut lexicon, d);
        add_implied_patterns(file.notation, &mut lexicon, scope);
        modes::check_use(file, &lexicon, d);
    }
    lexicon
}

/// The tokens of a `soft` or `split` declaration.
fn literal_tokens(
    keyword: &str,
    symbols: &[Symbol],
    resolve: fn(&mut Scope, &Symbol, &mut Vec<Diagnostic>) -> Option<TokenId>,
    scope: &mut Scope,
    d: &mut Vec<Diagnostic>,
) -> Vec<(TokenId, Span)> {
    let mut places = HashMap::new();
    let mut tokens = Vec::new();
    for symbol in symbols {
        let Some(token) = resolve(scope, symbol, d) else { continue };
        let span = symbol.span();
        if scope.tokens[token.index()].literal.is_none() {
            let message = format!("`{keyword}` takes only tokens that are one literal");
            d.push(Diagnostic::error(message).at(span));
        } else if let Some(first) = places.insert(token, span) {
            let warning = Diagnostic::warning(format!("this token is `{keyword}` already"));
            d.push(warning.at(span).label(first, "listed here"));
        } else {
            tokens.push((token, span));
        }
    }
    tokens
}

/// Whether the user brings the lexer. Then nothing else may describe one.
fn is_external(file: &File, d: &mut Vec<Diagnostic>) -> bool {
    let Some(bare) = file.tokens.iter().find(|token| token.patterns.is_empty()) else {
        return false;
    };
    let named = || file.tokens.iter().filter(|token| matches!(token.symbol, Symbol::Name(_)));
    let conflicts = [
        ("a token with one", named().find_map(|token| token.patterns.first()).map(|it| it.span)),
        ("a fragment", file.fragments.first().map(|fragment| fragment.name.span)),
        ("a mode", file.modes.first().map(|mode| mode.name.span)),
        ("a transition", file.tokens.iter().find_map(|it| it.transition.as_ref()).map(|it| it.1)),
        ("a `layout` block", file.layout.as_ref().map(|layout| layout.span)),
        ("a soft keyword", file.soft_keywords.first().map(Symbol::span)),
        ("`@start`", file.tokens.iter().find_map(|token| token.start)),
    ];
    if let Some((what, span)) = conflicts.into_iter().find_map(|(what, span)| Some((what, span?))) {
        d.push(
            Diagnostic::error(format!("this token has no pattern, but the grammar has {what}"))
                .label(bare.symbol.span(), "this says that you bring your own lexer")
                .label(span, "this is for a lexer that Ellone builds")
                .help("give every token a pattern, or none"),
        );
    }
    true
}

fn add_declared_patterns(
    file: &File,
    declared: &[TokenId],
    lexicon: &mut Lexicon,
    d: &mut Vec<Diagnostic>,
) {
    let mut compiler = Patterns::new(&file.fragments, d);
    for (written, &token) in file.tokens.iter().zip(declared) {
        let transition = written
            .transition
            .as_ref()
            .and_then(|(it, _)| modes::transition(it, &lexicon.modes, d));
        let patterns = match written.start {
            Some(span) if !written.is_skipped || written.mode.is_some() || transition.is_some() => {
                let message = "`@start` belongs before a `skip` declaration that has nothing to do with modes";
                d.push(Diagnostic::error(message).at(span));
                &mut lexicon[mode_of(written)].patterns
            }
            Some(_) => &mut lexicon.prologue,
            None => &mut lexicon[mode_of(written)].patterns,
        };
        patterns.extend(written.patterns.iter().filter_map(|pattern| {
            let matcher = compiler.compile(pattern, d)?;
            Some(Pattern {
                token,
                matcher,
                until: pattern.until.clone(),
                transition,
                span: pattern.span,
            })
        }));
    }
    compiler.report_unused(d);
}

/// The literals of the rules, the line ends of a layout, and the white space of a textbook grammar.
fn add_implied_patterns(notation: Notation, lexicon: &mut Lexicon, scope: &mut Scope) {
    let plain =
        |token, matcher, span| Pattern { token, matcher, until: None, transition: None, span };
    let main = &mut lexicon.modes[MAIN.index()].patterns;
    for (token, literal) in &scope.undeclared {
        main.push(plain(
            *token,
            Matcher::Literal(literal.clone()),
            scope.tokens[token.index()].name.span,
        ));
    }
    if let Some(layout) = &lexicon.layout {
        let line_end =
            Hir::alternation(["\r\n", "\n", "\r"].map(|it| Hir::literal(it.as_bytes())).into());
        main.push(plain(layout.line_break, Matcher::Regex(line_end), layout.span));
    }
    if notation == Notation::Textbook {
        let matcher = Matcher::Regex(white_space(&scope.undeclared));
        main.push(plain(scope.add_builtin("Space", None, true), matcher, Span::default()));
    }
}

/// A run of white space, except the characters with which a literal such as `'\n'` begins.
fn white_space(literals: &[(TokenId, Literal)]) -> Hir {
    let single = |c| ClassUnicodeRange::new(c, c);
    let mut class =
        ClassUnicode::new(('\0'..='\u{3000}').filter(|c| c.is_whitespace()).map(single));
    let firsts = literals.iter().filter_map(|(_, literal)| literal.text.chars().next());
    class.difference(&ClassUnicode::new(firsts.map(single)));
    let sub = Box::new(Hir::class(Class::Unicode(class)));
    Hir::repetition(Repetition { min: 1, max: None, greedy: true, sub })
}
