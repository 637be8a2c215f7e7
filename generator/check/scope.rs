//! What each name and literal stands for. Rules and tokens share one set of names.

use std::ops::{Index, IndexMut};

use super::hooks::Hooks;
use super::misnamed::{defined_twice, undefined};
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::{Literal, Origin, RuleId, Text, Token, TokenId, printable};
use crate::hash::HashMap;
use crate::read::Mention;

/// Looking for the nearest spelling reads every name, so only the first mistakes get one.
const MAX_SUGGESTIONS: usize = 50;

#[derive(Default)]
pub(super) struct Scope {
    tokens: Vec<Token>,
    names: HashMap<String, Definition>,
    /// Several, if tokens of different modes have the same literal.
    literals: HashMap<Literal, Vec<TokenId>>,
    /// The literals that no declaration mentions. They belong to the mode `main`.
    pub undeclared: Vec<Undeclared>,
    undefined_count: usize,
    /// They have names of their own.
    pub hooks: Hooks,
}

#[derive(Clone, Copy)]
pub(super) enum Meaning {
    Token(TokenId),
    Rule(RuleId),
    /// A rule with parameters, by its index among those written.
    Template(usize),
}

struct Definition {
    meaning: Meaning,
    span: Span,
}

pub(super) struct Undeclared {
    pub token: TokenId,
    pub literal: Literal,
}

impl Scope {
    /// Has the tokens that every grammar begins with.
    pub(super) fn new() -> Self {
        let mut scope = Self::default();
        let end = scope.add_builtin("End");
        scope[end].description = Some("the end of the input".to_owned());
        scope.add_builtin("Unknown");
        scope.add_skipped_builtin("ByteOrderMark");
        scope
    }

    pub(super) fn into_tokens(self) -> Vec<Token> {
        self.tokens
    }

    /// Adds a token, and gives its name that meaning unless it has one.
    pub(super) fn declare_token(
        &mut self,
        name: &Text,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> TokenId {
        let id = self.add_token(name.clone(), Origin::Declared);
        self.define(name, Meaning::Token(id), diagnostics);
        id
    }

    pub(super) fn add_builtin(&mut self, name: &str) -> TokenId {
        self.add_token(Text { text: name.to_owned(), span: Span::default() }, Origin::Builtin)
    }

    pub(super) fn add_skipped_builtin(&mut self, name: &str) -> TokenId {
        let id = self.add_builtin(name);
        self[id].is_skipped = true;
        id
    }

    pub(super) fn add_literal(&mut self, literal: &Literal, span: Span) -> TokenId {
        let id = self.add_token(Text { text: literal.text.clone(), span }, Origin::Literal);
        self.set_literal(id, literal);
        id
    }

    fn add_token(&mut self, name: Text, origin: Origin) -> TokenId {
        let id = TokenId::new(self.tokens.len());
        self.tokens.push(Token {
            name,
            origin,
            literal: None,
            docs: Vec::new(),
            description: None,
            is_skipped: false,
            is_contextual: false,
            sequel: None,
        });
        id
    }

    /// From now on the literal means this token.
    pub(super) fn set_literal(&mut self, id: TokenId, literal: &Literal) {
        self[id].literal = Some(literal.clone());
        self.literals.entry(literal.key()).or_default().push(id);
    }

    /// Gives the name a meaning, unless it has one.
    pub(super) fn define(
        &mut self,
        name: &Text,
        meaning: Meaning,
        diagnostics: &mut Vec<Diagnostic>,
    ) {
        if let Some(first) = self.names.get(&name.text) {
            diagnostics.push(defined_twice(&name.text, name.span, first.span));
            return;
        }
        self.names.insert(name.text.clone(), Definition { meaning, span: name.span });
    }

    pub(super) fn make_all_contextual(&mut self) {
        for token in &mut self.tokens {
            token.is_contextual = token.is_seen_by_rules();
        }
    }

    pub(super) fn meaning(&self, name: &str) -> Option<Meaning> {
        self.names.get(name).map(|definition| definition.meaning)
    }

    pub(super) fn tokens_of(&self, literal: &Literal) -> &[TokenId] {
        self.literals.get(&literal.key()).map_or(&[], Vec::as_slice)
    }

    /// What is meant, in a place that the parser will look at. A new literal becomes a token.
    pub(super) fn resolve(
        &mut self,
        mention: &Mention,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Meaning> {
        let meaning = match mention {
            Mention::End(_) => Meaning::Token(TokenId::END),
            Mention::Literal(literal, span) => {
                Meaning::Token(self.resolve_literal(literal, *span, diagnostics))
            }
            Mention::Name(name) => self.resolve_name(name, diagnostics)?,
        };

        if let Meaning::Token(id) = meaning
            && (self[id].is_skipped || self[id].sequel.is_some())
        {
            diagnostics.push(never_seen(&self[id], mention.span()));
            return None;
        }
        Some(meaning)
    }

    /// Like [`Self::resolve`], in a place that takes no rule.
    pub(super) fn resolve_token(
        &mut self,
        mention: &Mention,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<TokenId> {
        if let Meaning::Token(id) = self.resolve(mention, diagnostics)? {
            return Some(id);
        }
        if let Mention::Name(name) = mention {
            let message = format!("`{}` is a rule, but only a token can stand here", name.text);
            diagnostics.push(Diagnostic::error(message).at(name.span));
        }
        None
    }

    /// Like [`Self::resolve_token`], in a declaration about tokens that the rules use. It adds no
    /// literal, which would reserve a word.
    pub(super) fn resolve_known_token(
        &mut self,
        mention: &Mention,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<TokenId> {
        let Mention::Literal(literal, span) = mention else {
            return self.resolve_token(mention, diagnostics);
        };
        if !self.tokens_of(literal).is_empty() {
            return self.resolve_token(mention, diagnostics);
        }

        let any_case = Literal { ignores_case: true, ..literal.clone() };
        let token = self.tokens_of(&any_case).first().copied();
        if token.is_none() {
            let message = format!("`{}` is not used in any rule", printable(&literal.text));
            diagnostics.push(Diagnostic::warning(message).label(*span, "this has no effect"));
        }
        token
    }

    fn resolve_literal(
        &mut self,
        literal: &Literal,
        span: Span,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> TokenId {
        let candidates = self.tokens_of(literal);
        if candidates.is_empty() {
            let token = self.add_literal(literal, span);
            self.undeclared.push(Undeclared { token, literal: literal.clone() });
            return token;
        }

        let mut seen = candidates.iter().copied().filter(|&id| self[id].is_seen_by_rules());
        let first = seen.next().unwrap_or(candidates[0]);
        if let Some(second) = seen.next() {
            let message = format!(
                "`{}` could mean `{}` or `{}`",
                printable(&literal.text),
                self[first].name.text,
                self[second].name.text
            );
            diagnostics.push(Diagnostic::error(message).at(span).help("write the token's name"));
        }
        first
    }

    fn resolve_name(&mut self, name: &Text, diagnostics: &mut Vec<Diagnostic>) -> Option<Meaning> {
        if let Some(meaning) = self.meaning(&name.text) {
            return Some(meaning);
        }

        self.undefined_count += 1;
        let mut error = if self.undefined_count <= MAX_SUGGESTIONS {
            undefined("rule or token", name, self.names.keys())
        } else {
            undefined("rule or token", name, [])
        };
        if matches!(name.text.as_str(), "EOF" | "EOI") {
            error = error
                .help("write `$`, or leave it out: a parser always reads to the end of its input");
        }
        diagnostics.push(error);
        None
    }
}

impl Index<TokenId> for Scope {
    type Output = Token;

    fn index(&self, id: TokenId) -> &Token {
        &self.tokens[id.index()]
    }
}

impl IndexMut<TokenId> for Scope {
    fn index_mut(&mut self, id: TokenId) -> &mut Token {
        &mut self.tokens[id.index()]
    }
}

fn never_seen(skipped: &Token, span: Span) -> Diagnostic {
    let name = printable(&skipped.name.text);
    if skipped.sequel.is_some() {
        return Diagnostic::error(format!(
            "`{name}` becomes another token, so the parser never sees it"
        ))
        .at(span)
        .label(skipped.name.span, "declared with `more` or `as`");
    }
    Diagnostic::error(format!("`{name}` is skipped, so the parser never sees it"))
        .at(span)
        .label(skipped.name.span, "declared with `skip`")
        .help("declare it with `token` to use it here")
}
