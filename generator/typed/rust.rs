//! Checks the pieces of Rust in a grammar, and prepares their text for the generated file.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};
use syn::parse::Parse;
use syn::visit::Visit;

use super::problems::{Piece, Problem};
use super::variables::{Imports, Lifetimes, Variables};
use crate::diagnostic::Span;
use crate::grammar::{AlternativeId, ExprKind, Grammar, RuleId, Text};

/// How many Rust tokens one action, type or `use` declaration may have.
pub(super) const MAX_TOKENS: usize = 4_000;

/// The user's code stands two modules below the file that it was written for.
const TO_USER: &str = "super::super::";

#[derive(Debug, Default)]
pub(crate) struct Rust {
    pub uses: Vec<Code>,
    pub imports: Imports,
    pub context: Option<Code>,
    pub error: Option<Code>,
    /// Each path as written, and its code.
    pub predicates: Vec<(String, Code)>,
    pub types: BTreeMap<RuleId, Code>,
    pub actions: BTreeMap<AlternativeId, (Code, Variables)>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Code {
    /// As written, but with `self::` and `super::` paths adjusted.
    pub text: String,
    /// The same for code that differs only in spaces and comments.
    pub key: String,
    /// The identifiers that may name a variable or an item, and the lifetimes with their `'`.
    pub words: BTreeSet<String>,
}

impl Rust {
    pub(crate) fn pieces(&self) -> impl Iterator<Item = &Code> {
        let declared = self.uses.iter().chain(&self.context).chain(&self.error);
        let predicates = self.predicates.iter().map(|(_, code)| code);
        declared
            .chain(predicates)
            .chain(self.types.values())
            .chain(self.actions.values().map(|it| &it.0))
    }
}

pub(super) fn check(grammar: &Grammar, problems: &mut Vec<Problem>) -> Rust {
    let mut rust = Rust::default();
    for text in &grammar.uses {
        if let Some((code, item)) = parse(text, Piece::Use, problems) {
            rust.imports.visit_item_use(&item);
            rust.uses.push(code);
        }
    }
    let mut parse_type = |text: &Text, may_elide: bool| {
        let (code, syntax) = parse(text, Piece::Type, problems)?;
        let mut lifetimes = Lifetimes { may_elide, strays: Vec::new() };
        lifetimes.visit_type(&syntax);
        let strays = lifetimes.strays.into_iter();
        problems.extend(strays.map(|range| Problem::StrayLifetime(locate(text, range))));
        Some(code)
    };
    rust.context = grammar.context.as_ref().and_then(|text| parse_type(text, true));
    rust.error = grammar.error.as_ref().and_then(|text| parse_type(text, false));
    for (id, rule) in grammar.rules() {
        let code = rule.value_type.as_ref().and_then(|text| parse_type(text, false));
        rust.types.extend(code.map(|code| (id, code)));
    }
    for (id, alternative) in grammar.alternatives() {
        let action = alternative.action.as_ref();
        let action = action.and_then(|text| parse(text, Piece::Action, problems));
        rust.actions.extend(action.map(|(code, block)| (id, (code, Variables::of(&block)))));
    }
    let mut seen = BTreeSet::new();
    for path in predicates(grammar).filter(|path| seen.insert(&path.text)) {
        let code = parse::<syn::ExprPath>(path, Piece::Path, problems).map(|(code, _)| code);
        rust.predicates.push((path.text.clone(), code.unwrap_or_default()));
    }
    rust
}

/// Enough for syn, in a debug build, if every token of the longest piece opened a level.
pub(super) fn stack_size(grammar: &Grammar) -> usize {
    let types = grammar.rules.iter().filter_map(|rule| rule.value_type.as_ref());
    let actions = grammar.alternatives.iter().filter_map(|it| it.action.as_ref());
    let declared = grammar.uses.iter().chain(&grammar.context).chain(&grammar.error);
    let pieces = declared.chain(types).chain(actions).chain(predicates(grammar));
    let tokens = pieces.map(|piece| piece.text.len().min(MAX_TOKENS)).max().unwrap_or(0);
    (8 << 20) + tokens * (32 << 10)
}

/// Where in the grammar these bytes of a piece stand.
pub(super) fn locate(piece: &Text, range: Range<usize>) -> Span {
    let at = |offset: usize| (piece.span.start + offset).min(piece.span.end);
    Span { start: at(range.start), end: at(range.end) }
}

fn predicates(grammar: &Grammar) -> impl Iterator<Item = &Text> {
    let exprs = grammar.alternatives.iter().flat_map(|it| it.body.descendants());
    exprs.filter_map(|expr| match &expr.kind {
        ExprKind::Predicate { function, .. } => Some(function),
        _ => None,
    })
}

fn parse<T: Parse>(text: &Text, piece: Piece, problems: &mut Vec<Problem>) -> Option<(Code, T)> {
    let invalid = |message: String, span: proc_macro2::Span| {
        // An error at the end of the piece has no place of its own.
        let place = Some(span.byte_range()).filter(|range| *range != (0..0));
        let span = place.map_or(text.span, |range| locate(text, range));
        Problem::InvalidRust { piece, message, span }
    };
    let unlexed = |error: proc_macro2::LexError| {
        invalid("a bracket, literal or character is out of place".to_owned(), error.span())
    };
    let parsed = text.text.parse().map_err(unlexed).and_then(|tokens: TokenStream| {
        let code =
            scan(&text.text, tokens.clone()).ok_or(Problem::RustTooLong(piece, text.span))?;
        Ok((code, syn::parse2(tokens).map_err(|error| invalid(error.to_string(), error.span()))?))
    });
    parsed.map_err(|problem| problems.push(problem)).ok()
}

/// Collects the words and adjusts the paths. Fails past [`MAX_TOKENS`].
fn scan(text: &str, tokens: TokenStream) -> Option<Code> {
    let (mut words, mut edits, mut count) = (BTreeSet::new(), Vec::new(), 0);
    let mut pending = vec![(tokens.clone(), false)];
    while let Some((stream, continues_path)) = pending.pop() {
        let trees: Vec<TokenTree> = stream.into_iter().collect();
        count += trees.len() + 1;
        if count > MAX_TOKENS {
            return None;
        }
        for (at, tree) in trees.iter().enumerate() {
            let follows = |mark| ends_with(&trees[..at], mark);
            let begins_path = || trees.get(..at + 3).is_some_and(|it| ends_with(it, "::"));
            match tree {
                TokenTree::Group(group) => {
                    let is_use_group = group.delimiter() == Delimiter::Brace && follows("::");
                    pending.push((group.stream(), is_use_group));
                }
                TokenTree::Ident(word) if follows("'") => words.extend([format!("'{word}")]),
                TokenTree::Ident(_) if follows("::") || follows(".") && !follows("..") => {}
                TokenTree::Ident(word) if word == "self" || word == "super" => {
                    let start = word.span().byte_range().start;
                    let end = if word == "self" { trees.get(at + 2) } else { None };
                    let end = end.map_or(start, |colon| colon.span().byte_range().end);
                    edits.extend((begins_path() && !continues_path).then_some(start..end));
                }
                TokenTree::Ident(word) => {
                    words.insert(word.to_string().trim_start_matches("r#").to_owned());
                }
                TokenTree::Literal(literal) => words.extend(captures(&literal.to_string())),
                TokenTree::Punct(_) => {}
            }
        }
    }
    let mut text = text.to_owned();
    edits.sort_by_key(|range| std::cmp::Reverse(range.start));
    edits.into_iter().for_each(|range| text.replace_range(range, TO_USER));
    Some(Code { text, key: tokens.to_string().replace(' ', ""), words })
}

/// Whether the tokens end with this punctuation, written without spaces.
fn ends_with(trees: &[TokenTree], mark: &str) -> bool {
    let mut trees = trees.iter().rev().enumerate();
    mark.chars().rev().all(|c| match trees.next() {
        Some((back, TokenTree::Punct(it))) => {
            it.as_char() == c && (back == 0 || it.spacing() == Spacing::Joint)
        }
        _ => false,
    })
}

/// The variables that a literal would name as a format string.
fn captures(literal: &str) -> Vec<String> {
    let holes = literal.split('{').skip(1).filter_map(|rest| Some(rest.split_once('}')?.0));
    let words = holes.flat_map(|hole| hole.split(|c: char| !c.is_alphanumeric() && c != '_'));
    words.map(str::to_owned).collect()
}
