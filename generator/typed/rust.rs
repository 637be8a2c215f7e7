//! Checks the pieces of Rust in a grammar, and prepares their text for the generated file.

use std::ops::Range;

use proc_macro2::TokenStream;
use syn::parse::Parse;
use syn::visit::Visit;

use super::lifetimes;
use super::problems::{Piece, Problem};
use super::scan::{MAX_TOKENS, Replacement, Scan, replace};
use super::variables::{Imports, Variables};
use crate::diagnostic::Span;
use crate::grammar::{AlternativeId, Binding, Grammar, RuleId, Text};
use crate::sorted::{SortedMap, SortedSet};

/// What a `'_` is called where it must have a name.
pub(crate) const ELIDED: &str = "'_any";

/// For everything but syn: as much as a main thread has.
const BASE_STACK_BYTES: usize = 8 << 20;
/// What syn takes for one level of nesting, in a debug build.
const STACK_BYTES_PER_LEVEL: usize = 32 << 10;

#[derive(Debug, Default)]
pub(crate) struct Rust {
    pub uses: Vec<RustUse>,
    pub imports: Imports,
    pub context: Option<RustType>,
    /// The one lifetime besides `'src` that the context declares, with its `'`.
    pub own_lifetime: Option<String>,
    pub error: Option<RustType>,
    /// The paths of the guards that call the user.
    pub predicates: Vec<Code>,
    pub types: SortedMap<RuleId, RustType>,
    pub actions: SortedMap<AlternativeId, RustAction>,
    pub fallbacks: SortedMap<RuleId, RustAction>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Code {
    pub written: String,
    /// The same for code that differs only in spaces and comments.
    pub key: String,
    /// The identifiers that may name a variable or an item, and the lifetimes with their `'`.
    pub words: SortedSet<String>,
    /// The words that begin the path of a `use` declaration.
    pub import_roots: SortedSet<String>,
    /// Where it begins in the grammar, if it stands there.
    pub origin: Option<usize>,
    /// The bytes of the literals that span lines. No comment can be added inside them.
    pub long_literals: Vec<Range<usize>>,
}

#[derive(Debug)]
pub(crate) struct RustUse {
    pub code: Code,
    /// What means the same in the module `action_types`.
    pub moved: String,
}

#[derive(Debug)]
pub(crate) struct RustType {
    pub code: Code,
    /// What means the same in the module `action_types`, with [`ELIDED`] for an elided lifetime.
    pub moved: String,
    pub elides: bool,
    /// Like `dyn A + B`, it needs parentheses after a `&mut`.
    pub is_sum: bool,
}

#[derive(Debug)]
pub(crate) struct RustAction {
    pub code: Code,
    pub variables: Variables,
}

impl Rust {
    /// All that types may name, but for `'static`.
    pub(crate) fn lifetimes(&self) -> Vec<&str> {
        ["'src"].into_iter().chain(self.own_lifetime.as_deref()).collect()
    }

    pub(crate) fn pieces(&self) -> impl Iterator<Item = &Code> {
        let actions =
            self.actions.values().chain(self.fallbacks.values()).map(|action| &action.code);
        self.uses_and_types().chain(&self.predicates).chain(actions)
    }

    pub(crate) fn uses_and_types(&self) -> impl Iterator<Item = &Code> {
        let types = self.context.iter().chain(&self.error).chain(self.types.values());
        let types = types.map(|written| &written.code);
        self.uses.iter().map(|declaration| &declaration.code).chain(types)
    }
}

impl Code {
    /// A block whose value is this variable, for the alternative at `origin`.
    pub(super) fn giving(variable: &str, origin: usize) -> Self {
        Self { written: format!("{{ {variable} }}"), origin: Some(origin), ..Self::default() }
    }

    pub(crate) fn borrows(&self) -> bool {
        self.words.contains("'src")
    }
}

pub(super) fn check(grammar: &Grammar, problems: &mut Vec<Problem>) -> Rust {
    let mut rust = Rust::default();
    for text in &grammar.uses {
        if let Some(Parsed { code, syntax, scan }) = parse(text, Piece::Use, problems) {
            rust.imports.visit_item_use(&syntax);
            rust.uses.push(RustUse { code, moved: replace(&text.text, &scan.paths) });
        }
    }
    if let Some(text) = &grammar.context {
        rust.context = parse_type(text, Role::Context, &mut rust.own_lifetime, problems);
    }
    if let Some(text) = &grammar.error {
        rust.error = parse_type(text, Role::Other, &mut rust.own_lifetime, problems);
    }
    for (id, rule) in grammar.rules() {
        if let Some(text) = &rule.value_type
            && let Some(parsed) = parse_type(text, Role::Other, &mut rust.own_lifetime, problems)
        {
            rust.types.insert(id, parsed);
        }
        if let Some(text) = &rule.fallback
            && let Some(Parsed { code, syntax, .. }) = parse(text, Piece::Action, problems)
        {
            rust.fallbacks.insert(id, RustAction { code, variables: Variables::of(&syntax) });
        }
    }
    for (id, alternative) in grammar.alternatives() {
        if let Some(text) = &alternative.action
            && let Some(Parsed { code, syntax, .. }) = parse(text, Piece::Action, problems)
        {
            rust.actions.insert(id, RustAction { code, variables: Variables::of(&syntax) });
        }
    }
    for text in predicates(grammar) {
        rust.predicates.push(match parse::<syn::ExprPath>(text, Piece::Path, problems) {
            Some(parsed) => parsed.code,
            None => Code { written: text.text.clone(), ..Code::default() },
        });
    }
    rust
}

/// Enough for syn if every token of the longest piece opened a level.
pub(super) fn stack_size(grammar: &Grammar) -> usize {
    let types = grammar.rules.iter().filter_map(|rule| rule.value_type.as_ref());
    let actions = grammar.alternatives.iter().filter_map(|alternative| alternative.action.as_ref());
    let fallbacks = grammar.rules.iter().filter_map(|rule| rule.fallback.as_ref());
    let declared = grammar.uses.iter().chain(&grammar.context).chain(&grammar.error);
    let pieces = declared.chain(types).chain(actions).chain(fallbacks).chain(predicates(grammar));
    let longest = pieces.map(|piece| piece.text.len()).max().unwrap_or(0);
    BASE_STACK_BYTES + longest.min(MAX_TOKENS) * STACK_BYTES_PER_LEVEL
}

/// Where in the grammar these bytes of a piece stand.
pub(super) fn span_in(piece: &Text, range: Range<usize>) -> Span {
    let at = |offset: usize| (piece.span.start + offset).min(piece.span.end);
    Span { start: at(range.start), end: at(range.end) }
}

fn predicates(grammar: &Grammar) -> impl Iterator<Item = &Text> {
    let functions = grammar.hooks.iter().filter(|hook| matches!(hook.binding, Binding::Function));
    functions.map(|hook| &hook.name)
}

/// What a type is for.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    /// It may hold `'_`, and declare a lifetime.
    Context,
    Other,
}

fn parse_type(
    text: &Text,
    role: Role,
    own_lifetime: &mut Option<String>,
    problems: &mut Vec<Problem>,
) -> Option<RustType> {
    let Parsed { code, syntax, scan } = parse(text, Piece::Type, problems)?;
    for range in lifetimes::strays(&syntax, role == Role::Context) {
        let written = &text.text[range.clone()];
        if role == Role::Context && written.starts_with('\'') {
            own_lifetime.get_or_insert_with(|| written.to_owned());
        }
        if own_lifetime.as_deref() != Some(written) {
            problems.push(Problem::StrayLifetime(span_in(text, range)));
        }
    }
    let elided = lifetimes::unbound(&syntax, scan.placeholders);
    let elides = !elided.is_empty();
    let mut replacements = scan.paths;
    replacements.extend(elided.into_iter().map(|range| Replacement { range, text: ELIDED }));
    let is_sum = match &syntax {
        syn::Type::TraitObject(object) => object.bounds.len() > 1 || object.bounds.trailing_punct(),
        _ => false,
    };
    Some(RustType { code, moved: replace(&text.text, &replacements), elides, is_sum })
}

struct Parsed<T> {
    code: Code,
    syntax: T,
    scan: Scan,
}

fn parse<T: Parse>(text: &Text, piece: Piece, problems: &mut Vec<Problem>) -> Option<Parsed<T>> {
    match try_parse(text, piece) {
        Ok(parsed) => Some(parsed),
        Err(problem) => {
            problems.push(problem);
            None
        }
    }
}

fn try_parse<T: Parse>(text: &Text, piece: Piece) -> Result<Parsed<T>, Problem> {
    let invalid = |message: String, span: proc_macro2::Span| {
        // An error at the end of the piece has no place of its own.
        let range = span.byte_range();
        let span = if range == (0..0) { text.span } else { span_in(text, range) };
        Problem::InvalidRust { piece, message, span }
    };
    let tokens = text.text.parse::<TokenStream>().map_err(|error| {
        invalid("a bracket, literal or character is out of place".to_owned(), error.span())
    })?;
    let scan = Scan::of(tokens.clone()).ok_or(Problem::RustTooLong(piece, text.span))?;
    let code = Code {
        written: text.text.clone(),
        key: tokens.to_string().replace(' ', ""),
        words: scan.words.clone(),
        import_roots: scan.import_roots.clone(),
        origin: Some(text.span.start),
        long_literals: scan.long_literals.clone(),
    };
    let syntax = syn::parse2(tokens).map_err(|error| invalid(error.to_string(), error.span()))?;
    Ok(Parsed { code, syntax, scan })
}
