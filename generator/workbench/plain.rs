//! A grammar as a course sees it: numbered productions of tokens and nonterminals, and nothing else.
//!
//! ```text
//! list = "[" Number* "]";      1  list   → "[" list_1 "]"
//!                              2  list_1 → Number list_1
//!                              3  list_1 → ε
//! ```
//!
//! This is the generator's lowered grammar without its markers and guards, which derive nothing.

use std::collections::HashSet;
use std::ops::Range;

use super::spelling::{self, MAX_NAME, Spelling};
use crate::analyse::{Sets, TokenSet};
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::{AlternativeId, Grammar, RuleId, TokenId};
use crate::lower::{self, Bnf, Claim, Kind, NonterminalId, Role};

/// The most members of all FIRST, FOLLOW and predict sets together.
const MAX_MEMBERS: usize = 1_000_000;

pub(super) const START: NonterminalId = NonterminalId::new(RuleId::START.index());

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum PlainSymbol {
    Token(TokenId),
    Nonterminal(NonterminalId),
}

impl PlainSymbol {
    pub(super) fn of(symbol: &lower::Symbol) -> Self {
        match symbol.kind {
            Kind::Token(token, _) => Self::Token(token),
            Kind::Call(target, _) => Self::Nonterminal(target),
            _ => unreachable!("plain rules have no markers"),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Form {
    Written,
    /// Without left recursion and common prefixes, as a course rewrites it.
    Rewritten,
}

/// Named nonterminals, before any analysis.
#[derive(Clone)]
pub(super) struct Rules {
    pub bnf: Bnf,
    pub names: Vec<String>,
    /// The nonterminals to show, each rule before its helpers.
    pub order: Vec<NonterminalId>,
    /// The alternatives that had a guard.
    pub guarded: HashSet<Span>,
}

impl Rules {
    pub(super) fn new(grammar: &Grammar) -> Self {
        let mut bnf = lower::lower(grammar);
        let mut guarded = HashSet::new();
        for production in bnf.nonterminals.iter_mut().flat_map(|it| &mut it.productions) {
            guarded.extend(production.is_guarded().then_some(production.span));
            production.symbols.retain(|symbol| !symbol.is_marker());
        }
        let mut taken = taken_names(grammar);
        let (mut names, mut order) = (vec![String::new(); bnf.nonterminals.len()], Vec::new());
        for (id, rule) in grammar.rules() {
            let (name, first) = (&rule.name.text, order.len());
            names[id.index()].clone_from(name);
            order.push(NonterminalId::from(id));
            // This leaves out the bodies of guards, which nothing calls.
            let mut numbered = (1..).map(|number| format!("{name}_{number}"));
            let mut next = first;
            while let Some(&caller) = order.get(next) {
                for (_, group) in bnf.calls(caller) {
                    if bnf[group].role == Role::Group && names[group.index()].is_empty() {
                        names[group.index()].extend(numbered.find(|it| taken.insert(it.clone())));
                        order.push(group);
                    }
                }
                next += 1;
            }
        }
        Self { bnf, names, order, guarded }
    }
}

pub(super) fn has_prefer(symbol: &lower::Symbol) -> bool {
    matches!(symbol.kind, Kind::Token(_, Claim::Preferred(_)))
}

/// The names that a new nonterminal cannot have.
pub(super) fn taken_names(grammar: &Grammar) -> HashSet<String> {
    let tokens = grammar.tokens.iter().map(|token| &token.name);
    tokens.chain(grammar.rules.iter().map(|rule| &rule.name)).map(|it| it.text.clone()).collect()
}

pub(crate) struct Plain<'g> {
    pub(super) grammar: &'g Grammar,
    pub(super) form: Form,
    pub(super) rules: Rules,
    pub(super) sets: Sets,
    /// In the order of the nonterminals. The one at index 0 is shown as number 1.
    pub(super) productions: Vec<Production>,
    /// The tokens that the productions use, as they first appear, and then the end.
    pub(super) tokens: Vec<TokenId>,
    ranges: Vec<Range<usize>>,
    is_reachable: Vec<bool>,
    /// Each token's place in `tokens`.
    columns: Vec<usize>,
    spellings: Vec<Spelling>,
    shown_names: Vec<String>,
}

pub(super) struct Production {
    pub head: NonterminalId,
    pub body: Vec<PlainSymbol>,
    pub predict: TokenSet,
    pub span: Span,
}

impl<'g> Plain<'g> {
    pub(super) fn new(grammar: &'g Grammar, form: Form, rules: Rules) -> Result<Self, Diagnostic> {
        let (bnf, sets) = (&rules.bnf, Sets::new(&rules.bnf));
        let (mut productions, mut ranges) = (Vec::new(), vec![0..0; bnf.nonterminals.len()]);
        let mut members = 0;
        for &head in &rules.order {
            let first = productions.len();
            members += sets.first(head).iter().count() + sets.follow(head).iter().count();
            for lower::Production { symbols, span, .. } in &bnf[head].productions {
                let predict = sets.predict(head, symbols);
                members += predict.iter().count();
                if members > MAX_MEMBERS {
                    return Err(too_many_members(bnf[head].span));
                }
                let body = symbols.iter().map(PlainSymbol::of).collect();
                productions.push(Production { head, body, predict, span: *span });
            }
            ranges[head.index()] = first..productions.len();
        }
        let (mut tokens, mut columns) = (Vec::new(), vec![usize::MAX; grammar.tokens.len()]);
        let symbols = productions.iter().flat_map(|it| &it.body);
        for symbol in symbols.chain([&PlainSymbol::Token(TokenId::END)]) {
            if let PlainSymbol::Token(token) = *symbol
                && columns[token.index()] == usize::MAX
            {
                columns[token.index()] = tokens.len();
                tokens.push(token);
            }
        }
        let mut is_reachable = vec![false; ranges.len()];
        bnf.reachable().iter().for_each(|id| is_reachable[id.index()] = true);
        let spellings = spelling::for_tokens(grammar, &rules.names);
        let shown_names = rules.names.iter().map(|it| spelling::shorten(it, MAX_NAME)).collect();
        Ok(Self {
            grammar,
            form,
            rules,
            sets,
            productions,
            tokens,
            ranges,
            is_reachable,
            columns,
            spellings,
            shown_names,
        })
    }

    pub(super) fn nonterminals(&self) -> impl Iterator<Item = NonterminalId> + Clone {
        self.rules.order.iter().copied()
    }

    /// The length of a vector that has an item for each nonterminal.
    pub(super) fn id_count(&self) -> usize {
        self.ranges.len()
    }

    pub(super) fn productions_of(&self, id: NonterminalId) -> Range<usize> {
        self.ranges[id.index()].clone()
    }

    pub(super) fn is_reachable(&self, id: NonterminalId) -> bool {
        self.is_reachable[id.index()]
    }

    /// A production's body, as the generator's analysis takes it.
    pub(super) fn lowered(&self, production: usize) -> &[lower::Symbol] {
        let head = self.productions[production].head;
        &self.rules.bnf[head].productions[production - self.productions_of(head).start].symbols
    }

    /// The alternative whose node a production makes. Helpers and inline rules make none.
    pub(super) fn node_of(&self, production: usize) -> Option<AlternativeId> {
        let head = self.productions[production].head;
        let nonterminal = Some(&self.rules.bnf[head]).filter(|it| it.role == Role::Rule)?;
        let rule = Some(&self.grammar[nonterminal.rule]).filter(|it| !it.is_inline)?;
        rule.alternatives.get(production - self.productions_of(head).start).copied()
    }

    pub(super) fn is_guarded(&self, production: usize) -> bool {
        self.rules.guarded.contains(&self.productions[production].span)
    }

    pub(super) fn column(&self, token: TokenId) -> usize {
        self.columns[token.index()]
    }

    pub(super) fn in_order(&self, set: &TokenSet) -> Vec<TokenId> {
        let mut tokens = Vec::from_iter(set.iter());
        tokens.sort_by_key(|&token| self.column(token));
        tokens
    }

    pub(super) fn name(&self, id: NonterminalId) -> &str {
        &self.shown_names[id.index()]
    }

    /// What JSON calls a nonterminal.
    pub(super) fn name_key(&self, id: NonterminalId) -> &str {
        &self.rules.names[id.index()]
    }

    pub(super) fn token(&self, token: TokenId) -> &str {
        &self.spellings[token.index()].shown
    }

    pub(super) fn show(&self, symbol: PlainSymbol) -> &str {
        match symbol {
            PlainSymbol::Token(token) => self.token(token),
            PlainSymbol::Nonterminal(id) => self.name(id),
        }
    }

    /// What JSON calls a symbol.
    pub(super) fn key(&self, symbol: PlainSymbol) -> &str {
        match symbol {
            PlainSymbol::Token(token) => &self.spellings[token.index()].key,
            PlainSymbol::Nonterminal(id) => self.name_key(id),
        }
    }

    pub(super) fn keys(&self, symbols: &[PlainSymbol]) -> Vec<&str> {
        symbols.iter().map(|&symbol| self.key(symbol)).collect()
    }

    pub(super) fn sorted_keys(&self, set: &TokenSet) -> Vec<&str> {
        let mut keys = Vec::from_iter(set.iter().map(|token| self.key(PlainSymbol::Token(token))));
        keys.sort_unstable();
        keys
    }

    pub(super) fn show_set(&self, set: &TokenSet) -> String {
        Vec::from_iter(self.in_order(set).into_iter().map(|token| self.token(token))).join(" ")
    }

    pub(super) fn show_string(&self, symbols: &[PlainSymbol]) -> String {
        let names = Vec::from_iter(symbols.iter().map(|&symbol| self.show(symbol)));
        if names.is_empty() { "ε".to_owned() } else { names.join(" ") }
    }

    pub(super) fn show_production(&self, production: usize) -> String {
        let Production { head, body, .. } = &self.productions[production];
        format!("{} → {}", self.name(*head), spelling::shorten(&self.show_string(body), 400))
    }

    /// The piece of EBNF that a helper came from.
    pub(super) fn origin(&self, id: NonterminalId) -> Option<String> {
        let nonterminal = Some(&self.rules.bnf[id]).filter(|it| it.role == Role::Group)?;
        let words = self.grammar.source[nonterminal.span.range()].split_whitespace();
        Some(spelling::shorten(&Vec::from_iter(words.take(60)).join(" "), 60))
    }
}

fn too_many_members(span: Span) -> Diagnostic {
    let message = format!("the sets are past the limit of {MAX_MEMBERS} members that can be shown");
    Diagnostic::error(message).at(span)
}
