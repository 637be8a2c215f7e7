//! A grammar as a course sees it: numbered productions of tokens and nonterminals, and nothing else.
//!
//! ```text
//! list = "[" Number* "]";      1  list   → "[" list_1 "]"
//!                              2  list_1 → Number list_1
//!                              3  list_1 → ε
//! ```
//!
//! This is the generator's lowered grammar without its markers and guards, which derive nothing.

use std::ops::Range;

use super::spelling::{self, MAX_NAME, Spelling};
use crate::analyse::{Sets, TokenSet};
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::{AlternativeId, Grammar, RuleId, TokenId, Version, Versions};
use crate::hash::HashSet;
use crate::lower::{self, Bnf, Claim, Kind, NonterminalId, Role};

/// The most members of all FIRST, FOLLOW and predict sets together.
const MAX_MEMBERS: usize = 1_000_000;
/// The most characters that are shown of a production's body, and of the EBNF behind a helper.
const MAX_BODY: usize = 400;
const MAX_ORIGIN: usize = 60;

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
    /// The alternatives that had a guard, or asked for a spacing.
    pub guarded: HashSet<Span>,
}

impl Rules {
    pub(super) fn new(grammar: &Grammar) -> Self {
        let mut bnf = lower::lower(grammar);
        let mut guarded = HashSet::default();
        for nonterminal in &mut bnf.nonterminals {
            for production in &mut nonterminal.productions {
                if production.is_guarded() || production.has_check() {
                    guarded.insert(production.span);
                }
                production.symbols.retain(|symbol| !symbol.is_marker());
            }
        }

        let names = vec![String::new(); bnf.nonterminals.len()];
        let mut rules = Self { bnf, names, order: Vec::new(), guarded };
        let mut taken = taken_names(grammar);
        let versions = Versions::of(grammar);
        let mut order = Vec::from_iter(versions.all.iter().enumerate());
        order.retain(|&(index, _)| versions.is_productive[index]);
        order.sort_by_key(|(_, version)| version.rule);
        for (index, version) in order {
            let name = version_name(grammar, version, &mut taken);
            rules.name_with_helpers(NonterminalId::new(index), &name, &mut taken);
        }
        rules
    }

    /// Names a rule and its helpers, and puts them in the order. This leaves out the bodies of
    /// guards, which nothing calls.
    fn name_with_helpers(&mut self, rule: NonterminalId, name: &str, taken: &mut HashSet<String>) {
        let mut next = self.order.len();
        self.names[rule.index()] = name.to_owned();
        self.order.push(rule);

        let mut numbered = (1..).map(|number| format!("{name}_{number}"));
        while let Some(&caller) = self.order.get(next) {
            next += 1;
            for (_, callee) in self.bnf.calls(caller) {
                if self.bnf[callee].role == Role::Group
                    && self.names[callee.index()].is_empty()
                    && let Some(free) = numbered.find(|candidate| !taken.contains(candidate))
                {
                    taken.insert(free.clone());
                    self.names[callee.index()] = free;
                    self.order.push(callee);
                }
            }
        }
    }
}

/// One that a grammar can have: `list_Name`, `e_true`.
fn version_name(grammar: &Grammar, version: &Version, taken: &mut HashSet<String>) -> String {
    let rule = &grammar[version.rule];
    if rule.instance.is_none() {
        return rule.name.text.clone();
    }
    let mut name =
        rule.identifier.replace(|character: char| !character.is_ascii_alphanumeric(), "_");
    for value in &version.setting {
        name += &format!("_{value}");
    }
    while !taken.insert(name.clone()) {
        name.push('_');
    }
    name
}

pub(super) fn has_prefer(symbol: &lower::Symbol) -> bool {
    matches!(symbol.kind, Kind::Token(_, Claim::Preferred(_)))
}

/// The names that a new nonterminal cannot have.
pub(super) fn taken_names(grammar: &Grammar) -> HashSet<String> {
    let tokens = grammar.tokens.iter().map(|token| token.name.text.clone());
    let rules = grammar.rules.iter().map(|rule| rule.name.text.clone());
    tokens.chain(rules).collect()
}

/// Named productions with their sets.
pub(crate) struct Plain<'g> {
    pub(super) grammar: &'g Grammar,
    pub(super) form: Form,
    pub(super) rules: Rules,
    pub(super) sets: Sets,
    /// In the order of the nonterminals. The one at index 0 is shown as number 1.
    pub(super) productions: Vec<Production>,
    /// The tokens that the productions use, as they first appear, and then the end.
    pub(super) tokens: Vec<TokenId>,
    /// Each nonterminal's part of `productions`.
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
    pub(super) fn new(grammar: &'g Grammar, form: Form, rules: Rules) -> Self {
        let sets = Sets::new(&rules.bnf);
        let productions = productions(&rules, &sets);
        let tokens = used_tokens(&productions);

        let mut ranges = vec![0..0; rules.bnf.nonterminals.len()];
        let mut start = 0;
        for &id in &rules.order {
            let end = start + rules.bnf[id].productions.len();
            ranges[id.index()] = start..end;
            start = end;
        }
        let mut is_reachable = vec![false; ranges.len()];
        for id in rules.bnf.reachable() {
            is_reachable[id.index()] = true;
        }
        let mut columns = vec![usize::MAX; grammar.tokens.len()];
        for (column, token) in tokens.iter().enumerate() {
            columns[token.index()] = column;
        }

        let spellings = spelling::for_tokens(grammar, &rules.names);
        let shown_names =
            rules.names.iter().map(|name| spelling::shorten(name, MAX_NAME)).collect();
        Self {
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
        }
    }

    /// Fails if the sets are too large to be shown.
    pub(super) fn check_size(&self) -> Result<(), Diagnostic> {
        let mut members = 0;
        for id in self.nonterminals() {
            let productions = &self.productions[self.productions_of(id)];
            members += self.sets.first(id).len() + self.sets.follow(id).len();
            members += productions.iter().map(|own| own.predict.len()).sum::<usize>();
            if members > MAX_MEMBERS {
                return Err(too_many_members(self.rules.bnf[id].span));
            }
        }
        Ok(())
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
        let nonterminal = &self.rules.bnf[head];
        let rule = &self.grammar[nonterminal.rule];
        if nonterminal.role != Role::Rule || rule.is_inline {
            return None;
        }
        if rule.alternatives.len() == nonterminal.productions.len() {
            return rule.alternatives.get(production - self.productions_of(head).start).copied();
        }
        // Flags leave alternatives out.
        let span = self.productions[production].span;
        rule.alternatives.iter().copied().find(|&id| self.grammar[id].body.span == span)
    }

    pub(super) fn is_guarded(&self, production: usize) -> bool {
        self.rules.guarded.contains(&self.productions[production].span)
    }

    pub(super) fn column(&self, token: TokenId) -> usize {
        self.columns[token.index()]
    }

    pub(super) fn in_order(&self, set: &TokenSet) -> Vec<TokenId> {
        let mut tokens: Vec<_> = set.iter().collect();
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
        let mut keys: Vec<_> =
            set.iter().map(|token| self.key(PlainSymbol::Token(token))).collect();
        keys.sort_unstable();
        keys
    }

    pub(super) fn show_set(&self, set: &TokenSet) -> String {
        let names: Vec<_> = self.in_order(set).into_iter().map(|token| self.token(token)).collect();
        names.join(" ")
    }

    pub(super) fn show_string(&self, symbols: &[PlainSymbol]) -> String {
        let names: Vec<_> = symbols.iter().map(|&symbol| self.show(symbol)).collect();
        if names.is_empty() { "ε".to_owned() } else { names.join(" ") }
    }

    pub(super) fn show_production(&self, production: usize) -> String {
        let Production { head, body, .. } = &self.productions[production];
        format!("{} → {}", self.name(*head), spelling::shorten(&self.show_string(body), MAX_BODY))
    }

    /// The piece of EBNF that a helper came from.
    pub(super) fn origin(&self, id: NonterminalId) -> Option<String> {
        let nonterminal = &self.rules.bnf[id];
        if nonterminal.role != Role::Group {
            return None;
        }
        let text = &self.grammar.source[nonterminal.span.range()];
        let words: Vec<_> = text.split_whitespace().take(MAX_ORIGIN).collect();
        Some(spelling::shorten(&words.join(" "), MAX_ORIGIN))
    }
}

fn productions(rules: &Rules, sets: &Sets) -> Vec<Production> {
    let mut productions = Vec::new();
    for &head in &rules.order {
        for production in &rules.bnf[head].productions {
            let predict = sets.predict(head, &production.symbols);
            let body = production.symbols.iter().map(PlainSymbol::of).collect();
            productions.push(Production { head, body, predict, span: production.span });
        }
    }
    productions
}

fn used_tokens(productions: &[Production]) -> Vec<TokenId> {
    let mut tokens = Vec::new();
    let mut seen = HashSet::default();
    let symbols = productions.iter().flat_map(|production| &production.body);
    for &symbol in symbols.chain([&PlainSymbol::Token(TokenId::END)]) {
        if let PlainSymbol::Token(token) = symbol
            && seen.insert(token)
        {
            tokens.push(token);
        }
    }
    tokens
}

fn too_many_members(span: Span) -> Diagnostic {
    let message = format!("the sets are past the limit of {MAX_MEMBERS} members that can be shown");
    Diagnostic::error(message).at(span)
}
