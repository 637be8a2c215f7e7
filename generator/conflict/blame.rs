//! Says in which written rule a choice of the parser is made.
//!
//! ```text
//! e = sum | "n";      sum = e "+" e | e "-" e;      after an `e`, the parser chooses for both rules
//! ```
//!
//! Without its left recursion, a family of rules is parsed from the bottom up. So one nonterminal makes
//! the choices of several rules, and only the trees tell in which of them two derivations part.

use std::cmp::Reverse;

use super::derivation::{Derivation, Event};
use crate::analyse::Sets;
use crate::diagnostic::Span;
use crate::grammar::{AlternativeId, Grammar, RuleId};
use crate::hash::{HashMap, HashSet};
use crate::lower::{Bnf, NonterminalId, Role, Symbol};
use crate::rewrite::{Operators, Tie};
use crate::sorted::{SortedSet, sort};

pub(super) struct Blame<'a> {
    /// The grammar just after left recursion was removed.
    bnf: &'a Bnf,
    /// By the span of a production, a nonterminal that has it.
    owners: HashMap<Span, NonterminalId>,
    members: HashSet<NonterminalId>,
    /// The rules of each family, and the indices of each rule's families.
    families: Vec<SortedSet<RuleId>>,
    families_of: HashMap<RuleId, SortedSet<usize>>,
}

impl<'a> Blame<'a> {
    pub(super) fn new(bnf: &'a Bnf, operators: &Operators) -> Self {
        let mut families = Vec::new();
        let mut families_of: HashMap<_, SortedSet<_>> = HashMap::default();
        for (index, members) in operators.families().iter().enumerate() {
            let rules = SortedSet::from_iter(members.iter().map(|&member| bnf[member].rule));
            for &rule in &rules {
                families_of.entry(rule).or_default().insert(index);
            }
            families.push(rules);
        }

        let mut owners = HashMap::default();
        for id in bnf.reachable() {
            owners.extend(bnf[id].productions.iter().map(|production| (production.span, id)));
        }
        Self { bnf, owners, members: operators.recursive().collect(), families, families_of }
    }

    /// The rules whose choices a nonterminal makes.
    pub(super) fn rules(&self, id: NonterminalId) -> SortedSet<RuleId> {
        let nonterminal = &self.bnf[id];
        let mut rules = SortedSet::from_iter([nonterminal.rule]);
        if self.members.contains(&id) || matches!(nonterminal.role, Role::Tail | Role::Operand(_)) {
            for &family in self.families_of.get(&nonterminal.rule).into_iter().flatten() {
                rules.extend(&self.families[family]);
            }
        }
        rules
    }

    /// The rules that rewriting may have substituted into the rivals of a tie. Their choices are then
    /// made there too.
    pub(super) fn substituted_rules(
        &self,
        sets: &Sets,
        rewritten: &Bnf,
        tie: &Tie,
    ) -> SortedSet<RuleId> {
        let mut written =
            Vec::from_iter(self.bnf[tie.origin].productions.iter().map(|own| own.span));
        sort(&mut written);
        let rivals = &tie.clash.productions;
        let spans = rivals.iter().map(|&rival| rewritten[tie.nonterminal].productions[rival].span);
        let spans = SortedSet::from_iter(spans);
        if spans.len() == rivals.len()
            && spans.iter().all(|span| written.binary_search(span).is_ok())
        {
            return SortedSet::new();
        }

        // A production that begins with a substitute has its span. Other rules may lie in between.
        let mut pending = vec![tie.origin];
        pending.extend(spans.iter().filter_map(|span| self.owners.get(span)));
        let mut seen = HashSet::default();
        let mut rules = SortedSet::new();
        while let Some(id) = pending.pop() {
            let is_involved = sets.is_nullable(id) || sets.first(id).intersects(&tie.clash.tokens);
            if is_involved && seen.insert(id) {
                rules.insert(self.bnf[id].rule);
                for production in &self.bnf[id].productions {
                    pending.extend(
                        sets.leading(&production.symbols).iter().filter_map(Symbol::target),
                    );
                }
            }
        }
        rules
    }

    /// The rule in which two derivations part, if the parser tells them apart in `id`.
    pub(super) fn parting_rule(
        &self,
        grammar: &Grammar,
        id: NonterminalId,
        ways: &[Derivation; 2],
    ) -> RuleId {
        let [one, other] = ways.each_ref().map(|way| top_down(&way.events));
        if let Some((one, other)) = one.into_iter().zip(other).find(|(one, other)| one != other)
            && grammar[one].rule == grammar[other].rule
            && self.rules(id).contains(&grammar[one].rule)
        {
            return grammar[one].rule;
        }
        self.bnf[id].rule
    }
}

/// The alternatives of a tree, in the order in which a backtracking parser chooses them.
fn top_down(events: &[Event]) -> Vec<AlternativeId> {
    let mut nodes = Vec::new();
    for (end, event) in events.iter().enumerate() {
        if let Event::Node { alternative, start } = *event {
            nodes.push((start, Reverse(end), alternative));
        }
    }
    sort(&mut nodes);
    nodes.into_iter().map(|(_, _, alternative)| alternative).collect()
}
