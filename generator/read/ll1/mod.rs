//! The reader of `.ll1` files. This file reads the declarations.

mod broken;
mod errors;
#[rustfmt::skip]
mod generated;
mod pairs;
mod preamble;
mod rules;
mod spaces;
mod tokens;
#[cfg(feature = "cli")]
pub(crate) mod words;

#[cfg(feature = "unstable")]
use pest::Parser as _;

pub(super) use self::errors::repeated;
#[cfg(feature = "antlr")]
pub(super) use self::errors::{curly_quotes, leading_word, nested_too_deep};
use self::generated::{Parser, Rule};
use self::pairs::{Pair, child, children, first_word, has_child, parts, rust, span, text};
use self::preamble::Preamble;
use super::{Contextual, File, Level, MAX_NESTING, Mode};
use crate::diagnostic::{Diagnostic, Edit, Sources, Span};
use crate::grammar::{Fixity, Notation, Text};

/// `None` after a syntax error, since later stages would miss the declaration that has it.
pub(super) fn read(source: &Sources, diagnostics: &mut Vec<Diagnostic>) -> Option<File> {
    let (file, is_whole) = read_sound_part(source, diagnostics);
    if is_whole { Some(file) } else { None }
}

/// The declarations that have no syntax error, and whether those are all.
fn read_sound_part(source: &Sources, diagnostics: &mut Vec<Diagnostic>) -> (File, bool) {
    broken::parse(source, diagnostics, |pairs, broken, diagnostics| {
        (declarations(source, pairs, diagnostics), broken.is_empty())
    })
}

#[cfg(feature = "unstable")]
pub(super) fn is_sound(text: &str) -> bool {
    let mut diagnostics = Vec::new();
    read(&Sources::new("", text), &mut diagnostics).is_some() && diagnostics.is_empty()
}

fn declarations(source: &Sources, pairs: Vec<Pair>, diagnostics: &mut Vec<Diagnostic>) -> File {
    let mut file = File::new(source, Notation::Ll1);
    let mut previous_end = 0;
    let mut precedence_keyword = None;
    for pair in pairs {
        report_forgotten_semicolons(&pair, diagnostics);
        let Some((preamble, body)) = preamble::split(&pair, previous_end, diagnostics) else {
            continue;
        };
        if body.as_rule() == Rule::precedence {
            set_once(&mut precedence_keyword, first_word(&body), "`precedence` block", diagnostics);
        }
        declaration(&mut file, preamble, &body, diagnostics);
        previous_end = span(&pair).end;
    }
    file
}

/// The paths that a file imports.
pub(super) fn references(text: &str) -> Vec<String> {
    // Most grammars need not be read twice.
    if !text.contains("import") {
        return Vec::new();
    }
    let (file, _) = read_sound_part(&Sources::new("", text), &mut Vec::new());
    file.imports.into_iter().map(|path| path.text).collect()
}

/// Each declaration that the lexer is built from.
#[cfg(feature = "unstable")]
pub(crate) fn lexical_declarations(source: &str) -> Vec<Span> {
    const LEXICAL: [Rule; 8] = [
        Rule::ordered_tokens,
        Rule::token,
        Rule::fragment,
        Rule::mode,
        Rule::layout,
        Rule::soft,
        Rule::split,
        Rule::contextual,
    ];

    let mut spans = Vec::new();
    for declaration in Parser::parse(Rule::file, source).into_iter().flatten() {
        if parts(&declaration).any(|part| LEXICAL.contains(&part.as_rule())) {
            spans.push(span(&declaration));
        }
    }
    spans
}

fn declaration(
    file: &mut File,
    preamble: Preamble,
    body: &Pair,
    diagnostics: &mut Vec<Diagnostic>,
) {
    preamble.reject_misplaced(body.as_rule(), diagnostics);
    file.overrides.extend(tokens::overridden(body));
    match body.as_rule() {
        Rule::rule => file.rules.push(rules::rule(body, preamble, diagnostics)),
        Rule::token => file.tokens.extend(tokens::token(body, preamble, None, diagnostics)),
        Rule::fragment => file.fragments.extend(tokens::fragment(body, diagnostics)),
        Rule::mode => mode(file, body, diagnostics),
        Rule::layout => tokens::layout(&mut file.layout, body, diagnostics),
        Rule::precedence => {
            for line in children(body, Rule::level) {
                file.precedence.push(level(&line, diagnostics));
            }
        }
        Rule::soft => file.soft_keywords.extend(pairs::mentions(body, diagnostics)),
        Rule::split => file.splits.extend(pairs::mentions(body, diagnostics)),
        Rule::contextual => {
            let tokens = pairs::mentions(body, diagnostics);
            file.contextual.push(Contextual { tokens, span: first_word(body).span });
        }
        Rule::use_item => file.uses.push(use_declaration(body)),
        Rule::context => set_type(&mut file.context, body, diagnostics),
        Rule::error_type => set_type(&mut file.error, body, diagnostics),
        Rule::import => file.imports.push(pairs::message(body, diagnostics)),
        Rule::all_ordered => file.is_ordered = true,
        Rule::ordered_tokens => file.has_ordered_tokens = true,
        other => unreachable!("{other:?} is not a declaration"),
    }
}

fn mode(file: &mut File, block: &Pair, diagnostics: &mut Vec<Diagnostic>) {
    let index = file.modes.len();
    let mut previous_end = 0;
    for part in parts(block) {
        match part.as_rule() {
            Rule::name => {
                let is_start = has_child(block, Rule::kw_start);
                file.modes.push(Mode { name: text(&part), is_start });
            }
            Rule::mode_token => {
                let Some((preamble, body)) = preamble::split(&part, previous_end, diagnostics)
                else {
                    continue;
                };
                preamble.reject_misplaced(Rule::token, diagnostics);
                file.overrides.extend(tokens::overridden(&body));
                file.tokens.extend(tokens::token(&body, preamble, Some(index), diagnostics));
            }
            _ => {}
        }
        previous_end = span(&part).end;
    }
}

fn level(line: &Pair, diagnostics: &mut Vec<Diagnostic>) -> Level {
    let fixity = match first_word(line).text.as_str() {
        "left" => Fixity::Left,
        "right" => Fixity::Right,
        "prefix" => Fixity::Prefix,
        "postfix" => Fixity::Postfix,
        _ => Fixity::None,
    };
    let names = children(line, Rule::node_name).filter_map(|named| child(&named, Rule::name));
    let names = names.map(|name| text(&name)).collect();
    Level { fixity, operators: pairs::mentions(line, diagnostics), names, span: span(line) }
}

fn use_declaration(declaration: &Pair) -> Text {
    let mut code = rust(declaration);
    // A missing `;` has been reported, and syn need not find it again.
    if !has_child(declaration, Rule::semicolon) {
        code.text.push(';');
    }
    code
}

/// Reads `context Type;` or `error Type;`.
fn set_type(slot: &mut Option<Text>, declaration: &Pair, diagnostics: &mut Vec<Diagnostic>) {
    if let Some(written) = child(declaration, Rule::final_type) {
        let what = format!("`{}` type", first_word(declaration).text);
        set_once(slot, rust(&written), &what, diagnostics);
    }
}

fn report_forgotten_semicolons(declaration: &Pair, diagnostics: &mut Vec<Diagnostic>) {
    let mut last_word_end = 0;
    for pair in parts(declaration).flatten() {
        if matches!(pair.as_rule(), Rule::no_semicolon | Rule::no_semicolon_in_block) {
            let error = Diagnostic::error("missing `;`");
            let error = error.at(Span::empty_at(last_word_end));
            diagnostics.push(error.fix("add `;`", [Edit::insert(last_word_end, ";")]));
        } else if pairs::is_word(&pair) {
            last_word_end = span(&pair).end;
        }
    }
}

fn set_once(slot: &mut Option<Text>, value: Text, what: &str, diagnostics: &mut Vec<Diagnostic>) {
    match slot {
        Some(first) => diagnostics.push(errors::repeated(what, value.span, first.span)),
        None => *slot = Some(value),
    }
}
