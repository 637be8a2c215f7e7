//! What each name and literal stands for. Rules and tokens share one set of names.

use std::collections::HashMap;

use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::{Literal, Origin, RuleId, Text, Token, TokenId, printable};
use crate::read::Symbol;

/// Looking for the nearest spelling reads every name, so only the first mistakes get one.
const MAX_SUGGESTIONS: usize = 50;

pub(super) struct Scope {
    pub tokens: Vec<Token>,
    names: HashMap<String, (Meaning, Span)>,
    /// Several, if tokens of different modes have the same literal.
    literals: HashMap<Literal, Vec<TokenId>>,
    /// The literals that no declaration mentions. They belong to the mode `main`.
    pub undeclared: Vec<(TokenId, Literal)>,
    undefined: usize,
}

#[derive(Clone, Copy)]
pub(super) enum Meaning {
    Token(TokenId),
    Rule(RuleId),
}

impl Scope {
    pub(super) fn new() -> Self {
        let (names, literals) = (HashMap::new(), HashMap::new());
        let mut scope =
            Self { tokens: Vec::new(), names, literals, undeclared: Vec::new(), undefined: 0 };
        scope.add_builtin("End", Some("the end of the input"), false);
        scope.add_builtin("Unknown", None, false);
        scope.add_builtin("ByteOrderMark", None, true);
        scope
    }

    pub(super) fn add_token(&mut self, name: Text, origin: Origin) -> TokenId {
        let (literal, docs, description) = (None, Vec::new(), None);
        self.tokens.push(Token { name, origin, literal, docs, description, is_skipped: false });
        TokenId::new(self.tokens.len() - 1)
    }

    pub(super) fn add_builtin(
        &mut self,
        name: &str,
        description: Option<&str>,
        is_skipped: bool,
    ) -> TokenId {
        let id =
            self.add_token(Text { text: name.to_owned(), span: Span::default() }, Origin::Builtin);
        self.tokens[id.index()].description = description.map(str::to_owned);
        self.tokens[id.index()].is_skipped = is_skipped;
        id
    }

    pub(super) fn add_literal(&mut self, literal: &Literal, span: Span) -> TokenId {
        let id = self.add_token(Text { text: literal.text.clone(), span }, Origin::Literal);
        self.set_literal(id, literal);
        id
    }

    /// From now on the literal means this token.
    pub(super) fn set_literal(&mut self, id: TokenId, literal: &Literal) {
        self.tokens[id.index()].literal = Some(literal.clone());
        self.literals.entry(key(literal)).or_default().push(id);
    }

    /// Gives the name a meaning, unless it has one.
    pub(super) fn define(&mut self, name: &Text, meaning: Meaning, d: &mut Vec<Diagnostic>) {
        match self.names.get(&name.text) {
            Some(&(_, first)) => d.push(defined_twice(&name.text, name.span, first)),
            None => drop(self.names.insert(name.text.clone(), (meaning, name.span))),
        }
    }

    pub(super) fn meaning(&self, name: &str) -> Option<Meaning> {
        self.names.get(name).map(|&(meaning, _)| meaning)
    }

    pub(super) fn tokens_of(&self, literal: &Literal) -> &[TokenId] {
        self.literals.get(&key(literal)).map_or(&[], Vec::as_slice)
    }

    /// What a symbol that the parser will look at stands for. A new literal becomes a token.
    pub(super) fn resolve(&mut self, symbol: &Symbol, d: &mut Vec<Diagnostic>) -> Option<Meaning> {
        let meaning = match symbol {
            Symbol::End(_) => Meaning::Token(TokenId::END),
            Symbol::Literal(literal, span) => Meaning::Token(self.literal(literal, *span, d)),
            Symbol::Name(name) => self.meaning(&name.text).or_else(|| {
                d.push(self.undefined(name));
                None
            })?,
        };
        if let Meaning::Token(id) = meaning
            && let token = &self.tokens[id.index()]
            && token.is_skipped
        {
            let name = printable(&token.name.text);
            d.push(
                Diagnostic::error(format!("`{name}` is skipped, so the parser never sees it"))
                    .at(symbol.span())
                    .label(token.name.span, "declared with `skip`")
                    .help("declare it with `token` to use it here"),
            );
            return None;
        }
        Some(meaning)
    }

    /// Like [`Self::resolve`], in a place that takes no rule.
    pub(super) fn token(&mut self, symbol: &Symbol, d: &mut Vec<Diagnostic>) -> Option<TokenId> {
        match (self.resolve(symbol, d)?, symbol) {
            (Meaning::Token(id), _) => return Some(id),
            (Meaning::Rule(_), Symbol::Name(name)) => {
                let message = format!("`{}` is a rule, but only a token can stand here", name.text);
                d.push(Diagnostic::error(message).at(name.span));
            }
            (Meaning::Rule(_), _) => {}
        }
        None
    }

    /// Like [`Self::token`], in a declaration about tokens that the rules use. It adds no literal,
    /// which would reserve a word.
    pub(super) fn known_token(
        &mut self,
        symbol: &Symbol,
        d: &mut Vec<Diagnostic>,
    ) -> Option<TokenId> {
        match symbol {
            Symbol::Literal(literal, span) if self.tokens_of(literal).is_empty() => {
                let any_case = Literal { ignores_case: true, ..literal.clone() };
                let token = self.tokens_of(&any_case).first().copied();
                if token.is_none() {
                    let message = format!("`{}` is not used in any rule", printable(&literal.text));
                    d.push(Diagnostic::warning(message).label(*span, "this has no effect"));
                }
                token
            }
            _ => self.token(symbol, d),
        }
    }

    fn literal(&mut self, literal: &Literal, span: Span, d: &mut Vec<Diagnostic>) -> TokenId {
        let candidates = self.tokens_of(literal);
        let mut unskipped = candidates.iter().filter(|id| !self.tokens[id.index()].is_skipped);
        let first = unskipped.next().or(candidates.first()).copied();
        if let (Some(first), Some(second)) = (first, unskipped.next()) {
            let [first, second] = [first, *second].map(|id| &self.tokens[id.index()].name);
            let text = printable(&literal.text);
            let message = format!("`{text}` could mean `{}` or `{}`", first.text, second.text);
            d.push(Diagnostic::error(message).at(span).help("write the token's name"));
        }
        first.unwrap_or_else(|| {
            let id = self.add_literal(literal, span);
            self.undeclared.push((id, literal.clone()));
            id
        })
    }

    fn undefined(&mut self, name: &Text) -> Diagnostic {
        self.undefined += 1;
        let candidates = if self.undefined <= MAX_SUGGESTIONS { self.names.len() } else { 0 };
        let mut error = undefined("rule or token", name, self.names.keys().take(candidates));
        if matches!(name.text.as_str(), "EOF" | "EOI") {
            error = error.help("leave it out: a parser always reads to the end of its input");
        }
        error
    }
}

/// The same for all literals that match the same texts: `"SELECT"i` and `"select"i` are one token.
fn key(literal: &Literal) -> Literal {
    if !literal.ignores_case {
        return literal.clone();
    }
    let text = literal.matched_characters().map(|cases| cases[0]).collect();
    Literal { text, ignores_case: true }
}

pub(super) fn defined_twice(name: &str, one: Span, other: Span) -> Diagnostic {
    Diagnostic::error(format!("`{}` is defined twice", printable(name)))
        .label(one.max(other), "defined again")
        .label(one.min(other), "first defined here")
}

/// The error for an unknown name, with the nearest spelling among the known ones.
pub(super) fn undefined(
    what: &str,
    name: &Text,
    known: impl Iterator<Item = impl AsRef<str>>,
) -> Diagnostic {
    let error = Diagnostic::error(format!("undefined {what} `{}`", name.text)).at(name.span);
    let wanted = name.text.to_lowercase();
    let tolerance = wanted.chars().count().div_ceil(3).min(4);
    let nearest = known
        .filter(|it| wanted.len() <= 64 && it.as_ref().len().abs_diff(wanted.len()) <= tolerance)
        .map(|it| {
            (strsim::osa_distance(&wanted, &it.as_ref().to_lowercase()), it.as_ref().to_owned())
        })
        .filter(|(distance, _)| *distance <= tolerance && *distance < wanted.chars().count())
        .min();
    match nearest {
        Some((_, nearest)) => error.help(format!("did you mean `{nearest}`?")),
        None => error,
    }
}
