//! The reader of `.ll1` files. This file reads the declarations.

mod errors;
mod pairs;
mod rules;
mod spaces;
mod tokens;

use pest::Parser as _;

use self::pairs::{Pair, child, children, rust, span, text};
use super::{File, Level, Mode, Phrase};
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::{Fixity, Notation, Place, Text};

#[derive(pest_derive::Parser)]
#[grammar = "generator/read/ll1/ll1.pest"]
struct Parser;

/// How deep brackets may nest. ll1.pest enforces it, and later stages rely on it to recurse.
const MAX_NESTING: usize = 64;

/// `None` after a syntax error that leaves the rest of the file in doubt.
pub(super) fn read(source: &str, d: &mut Vec<Diagnostic>) -> Option<File> {
    let pairs = Parser::parse(Rule::file, source)
        .map_err(|error| d.push(errors::syntax_error(source, &error)))
        .ok()?;
    let mut file = File::new(source, Notation::Ll1);
    let mut previous_end = 0;
    let mut precedence = None;
    for pair in pairs.filter(|pair| pair.as_rule() == Rule::declaration) {
        forgotten_semicolons(&pair, d);
        let end = span(&pair).end;
        let Some((preamble, item)) = preamble(pair, previous_end, d) else { continue };
        if item.as_rule() == Rule::precedence {
            let keyword = keyword(&item);
            set_once(&mut precedence, keyword, "`precedence` block", d);
        }
        declaration(&mut file, preamble, &item, d);
        previous_end = end;
    }
    Some(file)
}

/// The text of each declaration that the lexer is built from.
#[cfg(feature = "cli")]
pub(crate) fn lexical_declarations(source: &str) -> Vec<&str> {
    use Rule::{fragment, layout, mode, soft, split, token};
    let is_lexical =
        |it: Pair| matches!(it.as_rule(), token | fragment | mode | layout | soft | split);
    let pairs = Parser::parse(Rule::file, source).into_iter().flatten();
    pairs
        .filter(|it| it.clone().into_inner().any(is_lexical))
        .map(|it| it.as_str().trim_end())
        .collect()
}

fn declaration(file: &mut File, preamble: Preamble, item: &Pair, d: &mut Vec<Diagnostic>) {
    preamble.reject_misplaced(item.as_rule(), d);
    match item.as_rule() {
        Rule::rule => file.rules.push(rules::rule(item, preamble, d)),
        Rule::token => file.tokens.extend(tokens::token(item, preamble, None, d)),
        Rule::fragment => file.fragments.extend(tokens::fragment(item, d)),
        Rule::mode => mode(file, item, d),
        Rule::layout => tokens::layout(&mut file.layout, item, d),
        Rule::precedence => {
            file.precedence.extend(children(item, Rule::level).map(|it| level(&it, d)));
        }
        Rule::soft => file.soft_keywords.extend(pairs::symbols(item, d)),
        Rule::split => file.splits.extend(pairs::symbols(item, d)),
        Rule::use_item => {
            // A missing `;` has been reported, and syn need not find it again.
            let end = if child(item, Rule::semicolon).is_some() { "" } else { ";" };
            let Text { text, span } = rust(item);
            file.uses.push(Text { text: text + end, span });
        }
        Rule::context | Rule::error_type => {
            let is_context = item.as_rule() == Rule::context;
            let slot = if is_context { &mut file.context } else { &mut file.error };
            let what = format!("`{}` type", keyword(item).text);
            children(item, Rule::final_type).for_each(|it| set_once(slot, rust(&it), &what, d));
        }
        other => unreachable!("{other:?} is not a declaration"),
    }
}

fn mode(file: &mut File, block: &Pair, d: &mut Vec<Diagnostic>) {
    let mut previous_end = 0;
    for pair in block.clone().into_inner() {
        let end = span(&pair).end;
        match pair.as_rule() {
            Rule::name => {
                let is_start = child(block, Rule::kw_start).is_some();
                file.modes.push(Mode { name: text(&pair), is_start });
            }
            Rule::mode_token => {
                let Some((preamble, item)) = preamble(pair, previous_end, d) else { continue };
                preamble.reject_misplaced(Rule::token, d);
                file.tokens.extend(tokens::token(&item, preamble, Some(file.modes.len() - 1), d));
            }
            _ => {}
        }
        previous_end = end;
    }
}

fn level(pair: &Pair, d: &mut Vec<Diagnostic>) -> Level {
    let fixity = match keyword(pair).text.as_str() {
        "left" => Fixity::Left,
        "right" => Fixity::Right,
        "prefix" => Fixity::Prefix,
        "postfix" => Fixity::Postfix,
        _ => Fixity::None,
    };
    Level { fixity, symbols: pairs::symbols(pair, d), span: span(pair) }
}

/// The doc comments and attributes before a declaration.
#[derive(Default)]
struct Preamble {
    docs: Vec<String>,
    description: Option<Text>,
    phrases: Vec<Phrase>,
    start: Option<Span>,
}

/// Splits a declaration, which follows the offset `from`, into its preamble and the item itself.
fn preamble<'a>(
    declaration: Pair<'a>,
    mut from: usize,
    d: &mut Vec<Diagnostic>,
) -> Option<(Preamble, Pair<'a>)> {
    let mut preamble = Preamble::default();
    for pair in declaration.into_inner() {
        preamble.docs.extend(docs(&pair.get_input()[from..pair.as_span().start()]));
        from = pair.as_span().end();
        match pair.as_rule() {
            Rule::describe => {
                let description = pairs::message(&pair, d);
                set_once(&mut preamble.description, description, "`@describe`", d);
            }
            Rule::missing => preamble.phrases.push(phrase(&pair, Place::Start, d)),
            Rule::unexpected => preamble.phrases.push(phrase(&pair, Place::Inside, d)),
            Rule::at_start => preamble.start = Some(span(&pair)),
            _ => return Some((preamble, pair)),
        }
    }
    None
}

fn docs(gap: &str) -> impl Iterator<Item = String> {
    let pairs = Parser::parse(Rule::docs, gap).into_iter().flat_map(|pairs| pairs.flatten());
    pairs.filter(|pair| pair.as_rule() == Rule::doc).map(|pair| {
        let line = spaces::in_prose(&pair.as_str()["///".len()..]);
        line.strip_prefix(' ').unwrap_or(&line).trim_end().to_owned()
    })
}

fn phrase(pair: &Pair, place: Place, d: &mut Vec<Diagnostic>) -> Phrase {
    let before_comma = pair.clone().into_inner().rev().skip_while(|it| it.as_rule() != Rule::comma);
    let mut found: Vec<_> = before_comma.filter_map(|it| pairs::symbol(&it, d)).collect();
    found.reverse();
    Phrase { place, found, message: pairs::message(pair, d) }
}

impl Preamble {
    fn reject_misplaced(&self, before: Rule, d: &mut Vec<Diagnostic>) {
        let mut reject = |span, message: &str| d.push(Diagnostic::error(message).at(span));
        if let Some(description) = &self.description
            && !matches!(before, Rule::rule | Rule::token)
        {
            reject(description.span, "`@describe` belongs before a rule or a token");
        }
        if let Some(phrase) = self.phrases.first()
            && before != Rule::rule
        {
            reject(phrase.message.span, "`@missing` and `@unexpected` belong before a rule");
        }
        if let Some(start) = self.start
            && before != Rule::token
        {
            reject(start, "`@start` belongs before a `skip` declaration");
        }
    }
}

fn forgotten_semicolons(declaration: &Pair, d: &mut Vec<Diagnostic>) {
    let mut end = 0;
    for pair in declaration.clone().into_inner().flatten() {
        if matches!(pair.as_rule(), Rule::no_semicolon | Rule::no_semicolon_in_block) {
            d.push(Diagnostic::error("missing `;`").label((end..end).into(), "add `;` here"));
        } else if pairs::is_word(&pair) {
            end = span(&pair).end;
        }
    }
}

/// The first word of a declaration.
fn keyword(pair: &Pair) -> Text {
    text(&pair.clone().into_inner().next().unwrap_or_else(|| pair.clone()))
}

fn set_once(slot: &mut Option<Text>, value: Text, what: &str, d: &mut Vec<Diagnostic>) {
    match slot {
        Some(first) => d.push(errors::repeated(what, value.span, first.span)),
        None => *slot = Some(value),
    }
}
