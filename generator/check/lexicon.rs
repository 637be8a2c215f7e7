//! Gathers all that the lexer is built from: each token's patterns, and what is declared about them.

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, Look, Repetition};

use super::hooks::Hooks;
use super::modes::{self, MAIN, mode_of};
use super::patterns::Patterns;
use super::scope::{Scope, Undeclared};
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::{Layout, Lexicon, ListedToken, Matcher, Notation, Pattern, TokenId};
use crate::hash::HashMap;
use crate::read::{File, Mention, Sequel};

const LINE_ENDS: [&str; 3] = ["\r\n", "\n", "\r"];
/// The ideographic space. No white space comes after it in Unicode.
const LAST_WHITE_SPACE: char = '\u{3000}';

/// `declared` has the token of each declaration. The rules must be resolved, as they bring literals.
pub(super) fn build(
    file: &File,
    declared: &[TokenId],
    mut layout: Option<Layout>,
    scope: &mut Scope,
    diagnostics: &mut Vec<Diagnostic>,
) -> Lexicon {
    if let (Some(layout), Some(written)) = (&mut layout, &file.layout) {
        layout.brackets = super::layout::resolve_brackets(&written.brackets, scope, diagnostics);
    }
    let modes = modes::declare(file, diagnostics);
    let start_mode = modes::start(file, diagnostics);
    let soft_keywords =
        literal_tokens("soft", &file.soft_keywords, Scope::resolve_known_token, scope, diagnostics);
    let splits = literal_tokens("split", &file.splits, Scope::resolve_token, scope, diagnostics);

    mark_contextual(file, scope, diagnostics);
    let without_pattern = file.tokens.iter().find(|token| token.is_external);
    let mut lexicon = Lexicon {
        modes,
        start_mode,
        prologue: Vec::new(),
        soft_keywords,
        splits,
        layout,
        is_ordered: file.has_ordered_tokens,
        is_external: without_pattern.is_some(),
        hidden: None,
    };

    if let Some(token) = without_pattern {
        check_external(file, &scope.hooks, token.subject.span(), diagnostics);
    } else {
        add_declared_patterns(file, declared, &mut lexicon, &mut scope.hooks, diagnostics);
        add_implied_patterns(file, &mut lexicon, scope);
        lexicon.hidden = add_hidden_token(file, scope, diagnostics);
        modes::check_use(file, &lexicon, diagnostics);
    }
    lexicon
}

/// The token that the lexer's hooks need, if it has any.
fn add_hidden_token(
    file: &File,
    scope: &mut Scope,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<TokenId> {
    let hook = scope.hooks.in_lexer()?;
    if let Some(contextual) = file.contextual.first() {
        let error = Diagnostic::error("a lexer that has hooks cannot have contextual tokens");
        diagnostics.push(error.at(contextual.span).label(hook, "this is a hook of the lexer"));
    }
    Some(scope.add_skipped_builtin("Hidden"))
}

/// The tokens of a `soft` or `split` declaration.
fn literal_tokens(
    keyword: &str,
    mentions: &[Mention],
    resolve: fn(&mut Scope, &Mention, &mut Vec<Diagnostic>) -> Option<TokenId>,
    scope: &mut Scope,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<ListedToken> {
    let mut places = HashMap::default();
    let mut tokens = Vec::new();
    for mention in mentions {
        let Some(token) = resolve(scope, mention, diagnostics) else { continue };
        let span = mention.span();
        if scope[token].literal.is_none() {
            let message = format!("`{keyword}` takes only tokens that are one literal");
            diagnostics.push(Diagnostic::error(message).at(span));
        } else if let Some(first) = places.insert(token, span) {
            let warning = Diagnostic::warning(format!("this token is `{keyword}` already"));
            diagnostics.push(warning.at(span).label(first, "listed here"));
        } else {
            tokens.push(ListedToken { token, span });
        }
    }
    tokens
}

fn mark_contextual(file: &File, scope: &mut Scope, diagnostics: &mut Vec<Diagnostic>) {
    for mention in file.contextual.iter().flat_map(|declaration| &declaration.tokens) {
        if let Some(token) = scope.resolve_known_token(mention, diagnostics) {
            scope[token].is_contextual = true;
        }
    }
    if file.contextual.iter().any(|declaration| declaration.tokens.is_empty()) {
        scope.make_all_contextual();
    }
}

/// A token without a pattern says that the user brings the lexer. Then nothing else may describe one.
fn check_external(
    file: &File,
    hooks: &Hooks,
    without_pattern: Span,
    diagnostics: &mut Vec<Diagnostic>,
) {
    // A declared literal is its own pattern, and is at home with any lexer.
    let mut named = file.tokens.iter().filter(|token| matches!(token.subject, Mention::Name(_)));
    let pattern = named.find_map(|token| token.patterns.first());
    let mut patterns = file.tokens.iter().flat_map(|token| &token.patterns);
    let before = patterns.find_map(|pattern| pattern.before.as_ref());
    let transition = file.tokens.iter().find_map(|token| token.transitions.first());
    let sequel = file.tokens.iter().find_map(|token| token.sequel.as_ref());
    let lexer_parts = [
        ("a token with one", pattern.map(|pattern| pattern.span)),
        ("a fragment", file.fragments.first().map(|fragment| fragment.name.span)),
        ("a mode", file.modes.first().map(|mode| mode.name.span)),
        ("a transition", transition.map(|transition| transition.span)),
        ("`more` or `as`", sequel.map(Sequel::span)),
        ("a `layout` block", file.layout.as_ref().map(|layout| layout.span)),
        ("a soft keyword", file.soft_keywords.first().map(Mention::span)),
        ("`contextual`", file.contextual.first().map(|declaration| declaration.span)),
        ("`before`", before.map(|before| before.span)),
        ("a hook for the lexer", hooks.in_lexer()),
        ("`@start`", file.tokens.iter().find_map(|token| token.start)),
    ];

    for (what, span) in lexer_parts {
        let Some(span) = span else { continue };
        diagnostics.push(
            Diagnostic::error(format!("this token has no pattern, but the grammar has {what}"))
                .label(without_pattern, "this says that you bring your own lexer")
                .label(span, "this is for a lexer that Ellone builds")
                .help("give every token a pattern, or none"),
        );
        return;
    }
}

fn add_declared_patterns(
    file: &File,
    declared: &[TokenId],
    lexicon: &mut Lexicon,
    hooks: &mut Hooks,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let mut compiler = Patterns::new(file, hooks, diagnostics);
    for (written, &token) in file.tokens.iter().zip(declared) {
        let transitions = modes::transitions(written, &lexicon.modes, compiler.hooks, diagnostics);
        let suits_prologue = written.is_skipped && written.mode.is_none() && transitions.is_empty();
        if let Some(span) = written.start
            && !suits_prologue
        {
            let message =
                "`@start` belongs before a `skip` declaration that has nothing to do with modes";
            diagnostics.push(Diagnostic::error(message).at(span));
        }

        let patterns = if written.start.is_some() && suits_prologue {
            &mut lexicon.prologue
        } else {
            &mut lexicon[mode_of(written)].patterns
        };
        for pattern in &written.patterns {
            let Some(matcher) = compiler.compile(pattern, diagnostics) else { continue };
            if written.start.is_some() && matcher.is_recursive() {
                let message = "a `@start` pattern cannot contain itself";
                diagnostics.push(Diagnostic::error(message).at(pattern.span));
                continue;
            }
            let before = compiler.before(pattern, &matcher, diagnostics);
            let until = pattern.until.clone();
            let transitions = transitions.clone();
            patterns.push(Pattern {
                token,
                matcher,
                until,
                before,
                transitions,
                span: pattern.span,
            });
        }
    }
    let mut unused = Vec::new();
    compiler.report_unused(file.notation, &mut unused);
    super::usage::warn_outside_imports(unused, &file.source, file.notation, diagnostics);
}

/// The literals of the rules, the line ends of a layout, and what the input of a textbook grammar may
/// have beside its tokens.
fn add_implied_patterns(file: &File, lexicon: &mut Lexicon, scope: &mut Scope) {
    let mut implied = Vec::new();
    let mut add = |token, matcher, span| {
        implied.push(Pattern {
            token,
            matcher,
            until: None,
            before: None,
            transitions: Vec::new(),
            span,
        });
    };

    for Undeclared { token, literal } in &scope.undeclared {
        add(*token, Matcher::Literal(literal.clone()), scope[*token].name.span);
    }
    if let Some(layout) = &lexicon.layout {
        let line_ends = LINE_ENDS.map(|line_end| Hir::literal(line_end.as_bytes()));
        add(layout.line_break, Matcher::Regex(Hir::alternation(line_ends.into())), layout.span);
    }
    if file.notation == Notation::Textbook {
        let space = scope.add_skipped_builtin("Space");
        add(space, Matcher::Regex(white_space(&scope.undeclared)), Span::default());
    }
    if file.has_end_marker {
        let space = white_space(&scope.undeclared);
        let spaces = Hir::alternation(vec![space, Hir::empty()]);
        let marker = Hir::concat(vec![Hir::literal(*b"$"), spaces, Hir::look(Look::End)]);
        add(scope.add_skipped_builtin("EndMarker"), Matcher::Regex(marker), Span::default());
    }

    let main = &mut lexicon.modes[MAIN.index()].patterns;
    let place = if lexicon.is_ordered { 0 } else { main.len() };
    main.splice(place..place, implied);
}

/// A run of white space, except the characters with which a literal such as `'\n'` begins.
fn white_space(literals: &[Undeclared]) -> Hir {
    let spaces = ('\0'..=LAST_WHITE_SPACE).filter(|character| character.is_whitespace());
    let firsts = literals.iter().filter_map(|undeclared| undeclared.literal.text.chars().next());
    let mut class = class_of(spaces);
    class.difference(&class_of(firsts));

    let space = Hir::class(Class::Unicode(class));
    Hir::repetition(Repetition { min: 1, max: None, greedy: true, sub: Box::new(space) })
}

fn class_of(characters: impl Iterator<Item = char>) -> ClassUnicode {
    ClassUnicode::new(characters.map(|character| ClassUnicodeRange::new(character, character)))
}
