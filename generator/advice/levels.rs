//! Writes the precedence lines that the operators of a left-recursive rule lack.
//!
//! ```text
//! e = e "+" e | "-" e | e e | N;       left "+"; prefix "-"; left #e_3;    and  #e_3  after  e e
//! ```
//!
//! Only the author knows the order. The guess goes by shape, and within a shape by the text.

use super::fix::{Fix, FixKind};
use crate::analyse::{Sets, graph, left_corners};
use crate::diagnostic::Edit;
use crate::grammar::{AlternativeId, Fixity, Grammar, Origin, RuleId, TokenId};
use crate::hash::HashSet;
use crate::lower::{Bnf, NonterminalId, Production, Role, Symbol};
use crate::sorted::{SortedSet, sort_by_key};

/// Loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Shape {
    /// `"if" e "then" e`, whose last operand mostly reaches as far as it can.
    LongPrefix,
    Infix,
    Prefix,
    /// `e e`
    Juxtaposition,
    Postfix,
}

struct Operator {
    alternative: AlternativeId,
    shape: Shape,
    /// The first after its left operand, or the first of all. None if it has no token of its own there.
    tokens: Vec<TokenId>,
}

/// What is known of the lowered grammar, before any rewriting.
pub(super) struct Written<'a> {
    grammar: &'a Grammar,
    bnf: &'a Bnf,
    sets: &'a Sets,
    corners: graph::Edges,
    /// The nonterminals that are left-recursive through each other.
    families: Vec<Vec<NonterminalId>>,
}

impl<'a> Written<'a> {
    pub(super) fn new(grammar: &'a Grammar, bnf: &'a Bnf, sets: &'a Sets) -> Self {
        let corners = left_corners(bnf, sets);
        let mut families = graph::components(&corners);
        families.retain(|family| graph::is_cycle(family, &corners));
        Self { grammar, bnf, sets, corners, families }
    }

    /// Levels for the operators around `rule`: by their tokens where those suffice, and else by name.
    pub(super) fn fixes(&self, rule: RuleId) -> Vec<Fix> {
        let id = NonterminalId::from(rule);
        let Some(family) = self.families.iter().find(|family| family.contains(&id)) else {
            return Vec::new();
        };
        if !self.has_one_operand(family) {
            return Vec::new();
        }
        let mut operators = self.operators(family);
        if operators.iter().all(|operator| operator.shape == Shape::Postfix) {
            return Vec::new();
        }
        sort_by_key(&mut operators, |operator| (operator.shape, operator.alternative));

        let mut fixes = Vec::from_iter(self.fix(&operators));
        let mut has_changed = false;
        for index in 0..operators.len() {
            if operators[..index].iter().any(|other| other.shares_a_token(&operators[index])) {
                operators[index].tokens.clear();
                has_changed = true;
            }
        }
        if has_changed {
            fixes.extend(self.fix(&operators));
        }
        fixes
    }

    /// Whether all operators have the same rule as their left operand. Otherwise an operand may decline
    /// an operator that nothing outside it can take, and levels lose sentences.
    fn has_one_operand(&self, family: &[NonterminalId]) -> bool {
        let mut operands = SortedSet::new();
        for &id in family.iter().filter(|&&id| self.bnf[id].role == Role::Rule) {
            for production in &self.bnf[id].productions {
                let length = production.symbols.iter().filter(|symbol| !symbol.is_marker()).count();
                if let Some(head) = production.head_target()
                    && family.contains(&head)
                    && self.bnf[head].role == Role::Rule
                    && length > 1
                {
                    operands.insert(head);
                }
            }
        }
        operands.len() <= 1
    }

    /// A prefix operator may stand in any rule that the family can begin with.
    fn operators(&self, family: &[NonterminalId]) -> Vec<Operator> {
        let mut operators = Vec::new();
        for id in graph::reached_from(&self.corners, family[0]) {
            let nonterminal = &self.bnf[id];
            if nonterminal.role != Role::Rule {
                continue;
            }
            let alternatives = &self.grammar[nonterminal.rule].alternatives;
            for (&alternative, production) in alternatives.iter().zip(&nonterminal.productions) {
                operators.extend(self.operator(family, alternative, production));
            }
        }
        operators
    }

    fn operator(
        &self,
        family: &[NonterminalId],
        alternative: AlternativeId,
        production: &Production,
    ) -> Option<Operator> {
        let mut symbols = production.symbols.clone();
        symbols.retain(|symbol| !symbol.is_marker());
        let is_operand = |symbol: &Symbol| symbol.target().is_some_and(|id| family.contains(&id));
        let [first, second, ..] = &symbols[..] else { return None };

        let shape = match (is_operand(first), self.ends_in(family, &symbols[1..])) {
            (true, true) if is_operand(second) => Shape::Juxtaposition,
            (true, true) => Shape::Infix,
            (true, false) => Shape::Postfix,
            (false, true) if symbols.len() == 2 => Shape::Prefix,
            (false, true) => Shape::LongPrefix,
            (false, false) => return None,
        };
        let from_operator = &symbols[usize::from(is_operand(first))..];
        let mut tokens = Vec::new();
        if !self.sets.leading(from_operator).iter().any(is_operand) {
            tokens.extend(self.sets.first_of(from_operator).iter());
        }
        Some(Operator { alternative, shape, tokens })
    }

    /// Whether the symbols can end in a member of the family, perhaps inside other rules.
    fn ends_in(&self, family: &[NonterminalId], symbols: &[Symbol]) -> bool {
        let mut seen = HashSet::default();
        let mut pending = vec![symbols];
        while let Some(symbols) = pending.pop() {
            for id in symbols[self.sets.trailing_start(symbols)..].iter().filter_map(Symbol::target)
            {
                if family.contains(&id) {
                    return true;
                }
                if seen.insert(id) {
                    pending.extend(self.bnf[id].productions.iter().map(|inner| &inner.symbols[..]));
                }
            }
        }
        false
    }

    /// Nothing if all have their levels.
    fn fix(&self, operators: &[Operator]) -> Option<Fix> {
        let grammar = self.grammar;
        let mut listed = listed_tokens(grammar, operators);
        let mut edits = Vec::new();
        let mut lines = Vec::new();
        let mut loosest_count = 0;
        for operator in operators {
            if grammar
                .precedence
                .iter()
                .any(|level| level.alternatives.contains(&operator.alternative))
            {
                continue;
            }
            let mut words = Vec::new();
            for &token in &operator.tokens {
                if listed.insert((token, operator.is_prefix())) {
                    words.push(spelling(grammar, token));
                }
            }
            if operator.tokens.is_empty() {
                words.push(format!("#{}", name(grammar, operator.alternative, &mut edits)));
            }
            if !words.is_empty() {
                lines.push(format!("{} {};", operator.keyword(), words.join(" ")));
                loosest_count += usize::from(operator.shape == Shape::LongPrefix);
            }
        }
        if lines.is_empty() {
            return None;
        }

        let help = "give the operators these levels, and then put them in your language's order: \
            a later line binds tighter";
        edits.extend(insertions(grammar, &lines, loosest_count));
        sort_by_key(&mut edits, |edit| edit.span);
        let rules = operators.iter().map(|operator| grammar[operator.alternative].rule);
        let rules = SortedSet::from_iter(rules).into_iter().collect();
        Some(Fix { edits, help: help.into(), rules, kind: FixKind::Precedence })
    }
}

impl Operator {
    fn is_prefix(&self) -> bool {
        matches!(self.shape, Shape::LongPrefix | Shape::Prefix)
    }

    fn keyword(&self) -> &'static str {
        match self.shape {
            Shape::LongPrefix | Shape::Prefix => "prefix",
            Shape::Infix | Shape::Juxtaposition => "left",
            Shape::Postfix => "postfix",
        }
    }

    /// Whether one line would give both their level.
    fn shares_a_token(&self, other: &Self) -> bool {
        self.is_prefix() == other.is_prefix()
            && self.tokens.iter().any(|token| other.tokens.contains(token))
    }
}

/// The tokens that have a level, each with whether that is as a prefix. One that is only ever a prefix
/// may stand on any line.
fn listed_tokens(grammar: &Grammar, operators: &[Operator]) -> SortedSet<(TokenId, bool)> {
    let after_operand = operators.iter().filter(|operator| !operator.is_prefix());
    let after_operand = SortedSet::from_iter(after_operand.flat_map(|operator| &operator.tokens));
    let mut listed = SortedSet::new();
    for level in &grammar.precedence {
        for token in level.tokens.iter().map(|listed| listed.token) {
            listed
                .insert((token, level.fixity == Fixity::Prefix || !after_operand.contains(&token)));
        }
    }
    listed
}

fn spelling(grammar: &Grammar, token: TokenId) -> String {
    let name = &grammar[token].name;
    match grammar[token].origin {
        Origin::Literal => grammar.source[name.span.range()].to_owned(),
        Origin::Declared | Origin::Builtin => name.text.clone(),
    }
}

/// The alternative's name. If it has none, it gets its rule's and its number there.
fn name(grammar: &Grammar, id: AlternativeId, edits: &mut Vec<Edit>) -> String {
    let alternative = &grammar[id];
    if let Some(name) = &alternative.name {
        return name.text.clone();
    }
    let rule = &grammar[alternative.rule];
    let number = 1 + rule.alternatives.iter().take_while(|&&other| other != id).count();
    let name = format!("{}_{number}", rule.name.text);
    edits.push(Edit::insert(alternative.body.span.end, format!(" #{name}")));
    name
}

/// Puts the lines into a new block. In one that exists, the loosest go first and the others last.
fn insertions(grammar: &Grammar, lines: &[String], loosest_count: usize) -> Vec<Edit> {
    let source = &grammar.source;
    let (Some(first), Some(last)) = (grammar.precedence.first(), grammar.precedence.last()) else {
        let block = format!("\n\nprecedence {{\n  {}\n}}", lines.join("\n  "));
        return vec![Edit::insert(source.file(0).text.trim_end().len(), block)];
    };

    let before = source[..last.span.start].rsplit('\n').next().unwrap_or_default();
    let after = source[last.span.end..].split('\n').next().unwrap_or_default();
    let has_own_line = before.trim().is_empty();
    let gap = if has_own_line { format!("\n{before}") } else { " ".to_owned() };
    // A comment stays with its line.
    let has_comment = has_own_line && after.trim_start().starts_with("//");
    let end = last.span.end + if has_comment { after.len() } else { 0 };

    let (loosest, tightest) = lines.split_at(loosest_count);
    let mut edits = Vec::new();
    if !loosest.is_empty() {
        edits.push(Edit::insert(first.span.start, loosest.join(&gap) + &gap));
    }
    if !tightest.is_empty() {
        edits.push(Edit::insert(end, format!("{gap}{}", tightest.join(&gap))));
    }
    edits
}
