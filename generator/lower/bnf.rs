//! The lowered grammar: plain productions, with markers that say how to build the tree.
//!
//! ```text
//! sum = n "+" n #add;      sum -> n + n {close add, from before symbol 0}
//! ```
//!
//! A marker derives nothing. Every rewrite keeps the order of tokens and markers, so the tree keeps
//! the shape that the author wrote.

use crate::diagnostic::Span;
use crate::grammar::{AlternativeId, Grammar, HookCall, HookId, RuleId, Spacing, TokenId};
use crate::id::{define_id, define_index};
use crate::sorted::{SortedMap, SortedSet};

#[derive(Clone, Debug, Default)]
pub(crate) struct Bnf {
    /// Begins with one for each rule, in the rules' order.
    pub nonterminals: Vec<Nonterminal>,
    pub entries: Vec<NonterminalId>,
    pub guards: Vec<Guard>,
    /// By the number of a `none` line, the first tokens of the operators that it names.
    pub unchained: SortedMap<u32, SortedSet<TokenId>>,
}

define_id!(NonterminalId => Bnf.nonterminals: Nonterminal);
define_index!(GuardId => Bnf.guards: Guard);

#[derive(Clone, Debug)]
pub(crate) struct Nonterminal {
    /// The rule whose text it came from.
    pub rule: RuleId,
    pub role: Role,
    pub span: Span,
    /// How many marks a call hands over.
    pub parameters: usize,
    /// Where two of its productions lead to a whole parse, the earlier is meant. It is part of an
    /// ordered rule, or precedence has made it greedy.
    pub is_ordered: bool,
    pub productions: Vec<Production>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// A whole rule.
    Rule,
    /// A whole rule, without the operators that are looser than this level.
    Operand(u32),
    /// A group, option or loop, or the body of a guard.
    Group,
    /// The alternatives of a left-recursive rule that are not left-recursive.
    Seed,
    /// What is left of a rule after its left corner or a shared prefix.
    Tail,
    /// This token, or another that may stand for it.
    Alias(TokenId),
    /// The check of a spacing. Only the table has such a row.
    Spacing(Spacing),
    /// The same for a call of a hook.
    Hook(HookCall),
}

#[derive(Clone, Debug)]
pub(crate) struct Guard {
    pub negated: bool,
    pub condition: Condition,
}

#[derive(Clone, Debug)]
pub(crate) enum Condition {
    Derives(NonterminalId),
    Hook(HookId),
}

#[derive(Clone, Debug)]
pub(crate) struct Production {
    pub symbols: Vec<Symbol>,
    /// The written alternative that it came from.
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) struct Symbol {
    pub kind: Kind,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Kind {
    Token(TokenId, Claim),
    Call(NonterminalId, Vec<Mark>),
    /// Ends an alternative that began at the mark. That makes a node, unless its rule is inline.
    Close(AlternativeId, Mark),
    /// Reports everything since the mark with the alternative's `@error`.
    Report(AlternativeId, Mark),
    /// Makes one token, of this kind, of the last few.
    Merge(TokenId, u16),
    /// Stands before any token or call of its production.
    Guard(GuardId),
    /// Fails unless it holds of the gap before the next token.
    Spacing(Spacing),
    /// Fails unless its predicate holds, or runs an action.
    Hook(HookCall),
    /// Begins an operator of this level, whose left operand was this nonterminal.
    Operator(NonterminalId, u32),
    /// Ends an operand. No `Operator` that it could have taken itself may come next.
    Yield(NonterminalId, u32),
    /// An operator of the `none` line with this number is an error here.
    Unchained(u32),
}

/// How strongly an occurrence asks for its token, where another could take it too.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Claim {
    /// A keyword used as a name, or the first part of a split token.
    Soft,
    Plain,
    /// Has the `@prefer` at this place.
    Preferred(Span),
}

/// The operators that an operand which has just ended could have taken itself, and did not.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Yielded {
    pub operand: NonterminalId,
    /// The loosest level among them.
    pub least: u32,
}

/// A place in the input, where a node may turn out to begin.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Mark {
    Parameter(usize),
    /// Just before this symbol of the same production.
    Before(usize),
}

/// A place in a production: just before the symbol at `position`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Item {
    pub nonterminal: NonterminalId,
    pub production: usize,
    pub position: usize,
}

impl Item {
    pub(crate) fn start(nonterminal: NonterminalId, production: usize) -> Self {
        Self { nonterminal, production, position: 0 }
    }

    pub(crate) fn next(self) -> Self {
        Self { position: self.position + 1, ..self }
    }
}

impl From<RuleId> for NonterminalId {
    fn from(rule: RuleId) -> Self {
        Self::new(rule.index())
    }
}

impl Bnf {
    pub(crate) fn add(&mut self, nonterminal: Nonterminal) -> NonterminalId {
        self.nonterminals.push(nonterminal);
        NonterminalId::new(self.nonterminals.len() - 1)
    }

    /// The symbols from the item on.
    pub(crate) fn rest(&self, item: Item) -> &[Symbol] {
        &self[item.nonterminal].productions[item.production].symbols[item.position..]
    }

    /// The token at the item, if it has a `@prefer`.
    pub(crate) fn preference(&self, item: Item) -> Option<TokenId> {
        match self.rest(item).first()?.kind {
            Kind::Token(token, Claim::Preferred(_)) => Some(token),
            _ => None,
        }
    }

    /// Every call in a nonterminal's productions, and its target.
    pub(crate) fn calls(&self, id: NonterminalId) -> impl Iterator<Item = (Item, NonterminalId)> {
        self.items(id).filter_map(|(item, symbol)| Some((item, symbol.target()?)))
    }

    /// Every symbol in a nonterminal's productions, and the item just before it.
    pub(crate) fn items(&self, id: NonterminalId) -> impl Iterator<Item = (Item, &Symbol)> {
        self[id].productions.iter().enumerate().flat_map(move |(index, production)| {
            let start = Item::start(id, index);
            let symbols = production.symbols.iter().enumerate();
            symbols.map(move |(position, symbol)| (Item { position, ..start }, symbol))
        })
    }

    /// The nonterminal that a symbol calls, or that its guard tries.
    pub(crate) fn dependency(&self, symbol: &Symbol) -> Option<NonterminalId> {
        match symbol.kind {
            Kind::Guard(guard) => match self[guard].condition {
                Condition::Derives(body) => Some(body),
                Condition::Hook(_) => None,
            },
            _ => symbol.target(),
        }
    }

    /// The nonterminals that the entries use, in index order.
    pub(crate) fn reachable(&self) -> Vec<NonterminalId> {
        let mut seen = vec![false; self.nonterminals.len()];
        let mut pending = self.entries.clone();
        while let Some(id) = pending.pop() {
            if std::mem::replace(&mut seen[id.index()], true) {
                continue;
            }
            for production in &self[id].productions {
                for symbol in &production.symbols {
                    if let Some(used) = self.dependency(symbol) {
                        pending.push(used);
                    }
                }
            }
        }
        self.nonterminals().map(|(id, _)| id).filter(|id| seen[id.index()]).collect()
    }
}

impl Nonterminal {
    pub(crate) fn symbols(&self) -> impl Iterator<Item = &Symbol> {
        self.productions.iter().flat_map(|production| &production.symbols)
    }

    /// Where the choice of a production is written: at its guard, or else in this rule's own text.
    pub(crate) fn choice_span(&self, grammar: &Grammar, production: usize) -> Span {
        let production = &self.productions[production];
        let mut markers = production.leading_markers().iter();
        if let Some(guard) = markers.find(|symbol| matches!(symbol.kind, Kind::Guard(_))) {
            return guard.span;
        }

        // Substitution leaves a production with the span of what was put in.
        let rule = &grammar[self.rule];
        let end = rule.alternatives.last().map_or(0, |&last| grammar[last].body.span.end);
        let is_own = (rule.name.span.start..=end).contains(&production.span.start);
        if is_own { production.span } else { self.span }
    }

    /// Another nonterminal for the same piece of the grammar's text.
    pub(crate) fn derived(
        &self,
        role: Role,
        parameters: usize,
        productions: Vec<Production>,
    ) -> Self {
        Self {
            rule: self.rule,
            role,
            span: self.span,
            parameters,
            is_ordered: self.is_ordered,
            productions,
        }
    }
}

impl Kind {
    /// What has been declined once this symbol is passed too.
    pub(crate) fn add_yield(&self, yielded: Option<Yielded>) -> Option<Yielded> {
        let &Kind::Yield(operand, level) = self else { return yielded };
        let least = match yielded {
            // Of nested operands, the loosest declines most.
            Some(inner) if inner.operand == operand => inner.least.min(level),
            _ => level,
        };
        Some(Yielded { operand, least })
    }

    /// Whether it is an operator that an operand has just declined.
    pub(crate) fn is_barred_by(&self, yielded: Option<Yielded>) -> bool {
        let &Kind::Operator(operand, level) = self else { return false };
        yielded.is_some_and(|yielded| yielded.operand == operand && yielded.least <= level)
    }
}

impl Symbol {
    pub(crate) fn target(&self) -> Option<NonterminalId> {
        match self.kind {
            Kind::Call(target, _) => Some(target),
            _ => None,
        }
    }

    pub(crate) fn retarget(&mut self, to: NonterminalId) {
        if let Kind::Call(target, _) = &mut self.kind {
            *target = to;
        }
    }

    /// Whether it is a `$`. The analysis takes that for a token, but no parser moves past it.
    pub(crate) fn is_end(&self) -> bool {
        matches!(self.kind, Kind::Token(TokenId::END, _))
    }

    /// Whether it is neither a token nor a call.
    pub(crate) fn is_marker(&self) -> bool {
        !matches!(self.kind, Kind::Token(..) | Kind::Call(..))
    }

    /// Whether it changes the tree, so that no decision can be put off past it.
    pub(crate) fn builds(&self) -> bool {
        matches!(self.kind, Kind::Close(..) | Kind::Report(..) | Kind::Merge(..))
    }
}
