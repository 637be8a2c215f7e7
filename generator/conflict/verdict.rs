//! Judges the ties of a grammar: the choices that the parser makes by the order of the alternatives.
//!
//! ```text
//! c = e "<" e | "(" c ")";   e = "x" | "(" e ")";       LR(1), so the order never matters
//! s = a | b;   a = "x";   b = "x";                      `x` has two trees: an error
//! s = a "c"* "x" | b "c"* "y";   a = "n";   b = "n";    neither is shown: a warning
//! ```

use super::ambiguities::{self, MAX_LENGTH, Suspect};
use super::atlas::Atlas;
use super::blame::Blame;
use super::causes::keep_independent;
use super::derivation::{Derivation, Event, differences};
use super::finding::{Conflict, ConflictKind};
use super::forks::{Fork, forks};
use super::search::{Goal, Outcome, Query, search};
use super::wording::describe;
use crate::analyse::MAX_LOOKAHEAD;
use crate::analyse::lr::{Partings, Proof};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, RuleId, TokenId};
use crate::lower::Bnf;
use crate::rewrite::{Findings, Operators, Resolved, Safety, Tie};
use crate::sorted::{SortedMap, SortedSet, sort_by_key};

/// How many forks of a tie are tried for a warning's example, and with how many steps each.
const MAX_EXAMPLE_FORKS: usize = 4;
const MAX_EXAMPLE_STEPS: usize = 2_000;

/// A grammar that has ties, in the stages that it went through.
pub(crate) struct Trial<'a> {
    pub grammar: &'a Grammar,
    pub operators: &'a Operators,
    /// Nothing if it was past its budget.
    pub proof: Option<&'a Proof>,
    /// Just after left recursion was removed.
    pub start: &'a Bnf,
    /// The decisions that have been tried on it.
    pub findings: &'a Findings,
    /// As the parser runs it.
    pub rewritten: &'a Bnf,
    pub ties: &'a [Tie],
}

/// A grammar that has its decisions, and the verdict on them.
pub(crate) struct Rewritten {
    pub operators: Operators,
    pub resolved: Resolved,
    pub verdict: Verdict,
}

#[derive(Default)]
pub(crate) struct Verdict {
    /// The ambiguities, and then what is unproven.
    pub conflicts: Vec<Conflict>,
    /// For each rule that has a tie.
    #[cfg(feature = "cli")]
    pub safety: SortedMap<RuleId, Safety>,
}

impl Verdict {
    /// An error for each ambiguity, and a warning for each rule that is unproven.
    pub(crate) fn diagnostics(&self, grammar: &Grammar) -> Vec<Diagnostic> {
        let word =
            |conflict: &Conflict| grammar[conflict.rule].show_use(describe(grammar, conflict));
        self.conflicts.iter().map(word).collect()
    }
}

pub(crate) fn judge(trial: &Trial) -> Verdict {
    let court = Court::new(trial);
    let has_tie = |rule, token| court.has_tie(rule, token);
    let is_enough = |doubted: &_| court.leaves_nothing_to_prove(doubted);
    let partings = trial.proof.and_then(|proof| proof.partings(&has_tie, &is_enough).ok());
    let doubted = match partings {
        Some(partings) if partings.is_empty() => {
            return Verdict {
                conflicts: Vec::new(),
                #[cfg(feature = "cli")]
                safety: all_proven(trial),
            };
        }
        Some(Partings { with_tie, .. }) if !with_tie.is_empty() => with_tie,
        // Every conflict is decided by more look-ahead, unless rewriting has moved it into a tie.
        Some(_) => court.charges.iter().flat_map(|charge| &charge.substituted).copied().collect(),
        None => court.tied.keys().copied().collect(),
    };

    let mut conflicts = court.ambiguities(&doubted, trial.findings);
    let explained = explained_rules(trial.grammar, &conflicts);
    let mut unproven: SortedMap<RuleId, Vec<&Tie>> = SortedMap::new();
    for charge in &court.charges {
        let rule = trial.start[charge.tie.origin].rule;
        if court.safety(charge, &doubted) == Safety::Unproven
            && charge.rules.is_disjoint(&explained)
        {
            unproven.entry(rule).or_default().push(charge.tie);
        }
    }

    if !unproven.is_empty() {
        let atlas = Atlas::new(trial.rewritten);
        for (rule, ties) in unproven {
            let ways = two_ways(&atlas, &ties);
            conflicts.extend(ways.map(|ways| Conflict {
                kind: ConflictKind::Unproven,
                rule,
                ways,
            }));
        }
    }
    Verdict {
        conflicts,
        #[cfg(feature = "cli")]
        safety: weakest_safety(trial, &court, &doubted),
    }
}

#[cfg(feature = "cli")]
fn all_proven(trial: &Trial) -> SortedMap<RuleId, Safety> {
    let rules = trial.ties.iter().map(|tie| trial.start[tie.origin].rule);
    rules.map(|rule| (rule, Safety::Lr1)).collect()
}

#[cfg(feature = "cli")]
fn weakest_safety(
    trial: &Trial,
    court: &Court,
    doubted: &SortedSet<RuleId>,
) -> SortedMap<RuleId, Safety> {
    let mut by_rule = SortedMap::new();
    for charge in &court.charges {
        let own = court.safety(charge, doubted);
        let weakest = by_rule.entry(trial.start[charge.tie.origin].rule).or_insert(own);
        *weakest = own.max(*weakest);
    }
    by_rule
}

struct Court<'a> {
    grammar: &'a Grammar,
    atlas: Atlas<'a>,
    blame: Blame<'a>,
    /// For the ties that can change a tree.
    charges: Vec<Charge<'a>>,
    /// Those ties, by the rules whose choices they make.
    tied: SortedMap<RuleId, Vec<&'a Tie>>,
}

/// A tie, and the rules whose choices it makes.
struct Charge<'a> {
    tie: &'a Tie,
    rules: SortedSet<RuleId>,
    /// Those of them that rewriting may have brought in.
    substituted: SortedSet<RuleId>,
}

impl<'a> Court<'a> {
    fn new(trial: &Trial<'a>) -> Self {
        let atlas = Atlas::new(trial.start);
        let blame = Blame::new(trial.start, trial.operators);
        let mut charges = Vec::new();
        let mut tied: SortedMap<_, Vec<_>> = SortedMap::new();
        for tie in trial.ties.iter().filter(|tie| atlas.is_in_a_sentence(tie.origin)) {
            let substituted = blame.substituted_rules(&atlas.sets, trial.rewritten, tie);
            let mut rules = blame.rules(tie.origin);
            rules.extend(&substituted);
            for &rule in &rules {
                tied.entry(rule).or_default().push(tie);
            }
            charges.push(Charge { tie, rules, substituted });
        }
        Self { grammar: trial.grammar, atlas, blame, charges, tied }
    }

    fn has_tie(&self, rule: RuleId, token: Option<TokenId>) -> bool {
        self.tied.get(&rule).into_iter().flatten().any(|tie| {
            // The tokens of a tie that rewriting has made may come later than the rule's first.
            let is_rewritten = tie.nonterminal != tie.origin;
            is_rewritten || token.is_none_or(|token| tie.clash.tokens.contains(token))
        })
    }

    fn safety(&self, charge: &Charge, doubted: &SortedSet<RuleId>) -> Safety {
        let rules = Vec::from_iter(charge.rules.intersection(doubted).copied());
        let is_ordered = |&rule: &RuleId| self.grammar[rule].is_ordered;
        if rules.is_empty() {
            Safety::Lr1
        } else if self.atlas.bnf[charge.tie.origin].is_ordered || rules.iter().all(is_ordered) {
            Safety::Ordered
        } else {
            Safety::Unproven
        }
    }

    /// Whether each tie is ordered, or unproven whatever else comes into doubt.
    fn leaves_nothing_to_prove(&self, doubted: &SortedSet<RuleId>) -> bool {
        self.charges.iter().all(|charge| {
            self.atlas.bnf[charge.tie.origin].is_ordered
                || self.safety(charge, doubted) == Safety::Unproven
        })
    }

    /// The nonterminals of rules with a tie, and all that call them. Factoring a shared call leaves no
    /// tie where the trees part, but only inside that call.
    fn callers_of_ties(&self) -> Vec<bool> {
        let bnf = self.atlas.bnf;
        let mut pending = bnf.reachable();
        pending.retain(|&id| self.tied.contains_key(&bnf[id].rule));

        let mut is_reached = vec![false; bnf.nonterminals.len()];
        while let Some(id) = pending.pop() {
            if !std::mem::replace(&mut is_reached[id.index()], true) {
                pending.extend(self.atlas.callers.sites(id).iter().map(|site| site.nonterminal));
            }
        }
        is_reached
    }

    /// In the order of the grammar's text.
    fn ambiguities(&self, doubted: &SortedSet<RuleId>, findings: &Findings) -> Vec<Conflict> {
        let bnf = self.atlas.bnf;
        let leads_to_a_tie = self.callers_of_ties();
        let mut suspects = Vec::new();
        for id in bnf.reachable() {
            if !leads_to_a_tie[id.index()] || !self.atlas.is_in_a_sentence(id) {
                continue;
            }
            let rules = self.blame.rules(id);
            let is_greedy = bnf[id].is_ordered && !self.grammar[bnf[id].rule].is_ordered;
            if !is_greedy && rules.iter().any(|&rule| !self.grammar[rule].is_ordered) {
                suspects.push(Suspect { id, is_likely: !rules.is_disjoint(doubted) });
            }
        }

        let parting_rule = |id, ways: &_| self.blame.parting_rule(self.grammar, id, ways);
        let mut found = ambiguities::find(&self.atlas, findings, suspects);
        found
            .retain(|found| !self.grammar[parting_rule(found.nonterminal, &found.ways)].is_ordered);
        keep_independent(bnf, &mut found);
        sort_by_key(&mut found, |found| (bnf[found.nonterminal].rule, found.ways[0].choice));

        let mut conflicts = Vec::new();
        for ambiguity in found {
            let rule = parting_rule(ambiguity.nonterminal, &ambiguity.ways);
            conflicts.push(Conflict { kind: ConflictKind::Ambiguity, rule, ways: ambiguity.ways });
        }
        conflicts
    }
}

/// The rules whose ties may go with these ambiguities: where the trees part, and what one of them
/// ends where they first differ.
fn explained_rules(grammar: &Grammar, ambiguities: &[Conflict]) -> SortedSet<RuleId> {
    let mut rules = SortedSet::new();
    for Conflict { rule, ways, .. } in ambiguities {
        rules.insert(*rule);
        for rest in differences(ways) {
            if let Some(&Event::Node { alternative, .. }) = rest.first() {
                rules.insert(grammar[alternative].rule);
            }
        }
    }
    rules
}

/// Two sentences that part at one of the ties, and agree after it for as long as any can be found to.
fn two_ways(atlas: &Atlas, ties: &[&Tie]) -> Option<[Derivation; 2]> {
    let mut candidates: Vec<Fork> = Vec::new();
    for Tie { nonterminal, clash, .. } in ties {
        if atlas.is_in_a_sentence(*nonterminal) && candidates.len() < MAX_EXAMPLE_FORKS {
            let rivals = clash.productions.iter().copied();
            candidates.extend(forks(atlas, *nonterminal, rivals, &clash.tokens));
        }
    }
    candidates.truncate(MAX_EXAMPLE_FORKS);

    for tokens in (1..=MAX_LOOKAHEAD).rev() {
        for fork in &candidates {
            let goal = Goal::Agreement(tokens);
            let query = Query { fork, goal, bound: MAX_LENGTH, max_steps: MAX_EXAMPLE_STEPS };
            if let Outcome::Found(found) = search(atlas, query, &mut 0) {
                return Some(atlas.derivations(&found.scripts));
            }
        }
    }
    Some(atlas.derivations(&atlas.scripts(candidates.first()?, &[])))
}
