//! Left factoring, also of prefixes that only appear when calls are expanded.
//!
//! ```text
//! S -> A x | a b y       S -> a b {A} x | a b y       S -> a b T
//! A -> a b                                            T -> {A} x | y
//! ```

use super::round::{Round, Undecided};
use super::workspace::Workspace;
use crate::analyse::{Clash, TokenSet, graph, left_corners};
use crate::hash::HashMap;
use crate::lower::{Bnf, Kind, Mark, NonterminalId, Production, Role, empty};
use crate::sorted::SortedSet;

/// The most productions that one nonterminal may gain while a shared prefix is sought.
const MAX_EXPANSION: usize = 500;

/// Returns whether anything has changed.
pub(super) fn factor_all(
    workspace: &mut Workspace,
    round: &Round,
    undecided: &[Undecided],
) -> bool {
    let ranks = ranks(round);
    let mut has_changed = false;
    for Undecided { id, clashes } in undecided {
        if workspace.is_full() {
            break;
        }
        let mut expansion = Expansion::new(round, *id, clashes, workspace.reserved(*id));
        if expansion.expose_prefix(workspace, &ranks) {
            let productions = factor(workspace, &expansion);
            workspace.replace(*id, productions);
            workspace.factored.insert(round.bnf[*id].rule);
            has_changed = true;
        }
    }
    has_changed
}

/// The call of the greatest rank is expanded first.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    leads_to_guard: bool,
    /// Greater than that of its left corners, so that a rule which two productions begin with is met whole.
    height: usize,
}

fn ranks(round: &Round) -> Vec<Rank> {
    let corners = left_corners(&round.bnf, &round.sets);
    let mut ranks = vec![Rank::default(); corners.len()];
    for (height, id) in graph::components(&corners).into_iter().flatten().enumerate() {
        let leads_to_guard = round.bnf[id].productions.iter().any(Production::is_guarded)
            || corners[id.index()].iter().any(|corner| ranks[corner.index()].leads_to_guard);
        ranks[id.index()] = Rank { leads_to_guard, height };
    }
    ranks
}

/// The productions of one nonterminal, while their leading calls are expanded.
struct Expansion<'a> {
    round: &'a Round,
    id: NonterminalId,
    /// Those of all its clashes.
    tokens: TokenSet,
    /// Those that are left to the order. Productions that take one keep their place.
    reserved: TokenSet,
    contenders: Vec<Contender>,
}

struct Contender {
    production: Production,
    /// If it takes part in a clash, the index of the production that it was expanded from.
    source: Option<usize>,
}

impl Contender {
    fn clashes(&self) -> bool {
        self.source.is_some()
    }

    /// The nonterminal that it begins with, if it clashes.
    fn clashing_call(&self) -> Option<NonterminalId> {
        if self.clashes() { self.production.head_target() } else { None }
    }
}

impl<'a> Expansion<'a> {
    fn new(round: &'a Round, id: NonterminalId, clashes: &[Clash], reserved: TokenSet) -> Self {
        let mut contenders = Vec::new();
        for production in &round.bnf[id].productions {
            contenders.push(Contender { production: production.clone(), source: None });
        }

        let mut tokens = TokenSet::default();
        for clash in clashes {
            tokens.add_all(&clash.tokens);
            for &index in &clash.productions {
                contenders[index].source = Some(index);
            }
        }
        Self { round, id, tokens, reserved, contenders }
    }

    /// Expands leading calls until two clashing productions begin alike, or one begins with a guard.
    /// Returns whether it came to that.
    fn expose_prefix(&mut self, workspace: &mut Workspace, ranks: &[Rank]) -> bool {
        let max_contenders = self.contenders.len() + MAX_EXPANSION;
        // A guard that comes to the front goes before all else, so all that begin with its rule come
        // with it: an expansion is never left half done.
        let mut is_half_done = false;
        while is_half_done || !self.is_exposed() {
            let Some((index, target)) = self.next_call(workspace, ranks) else { return false };
            let is_of_use = ranks[target.index()].leads_to_guard || self.has_rival(index);
            if !is_of_use || self.contenders.len() > max_contenders {
                return false;
            }
            self.expand(workspace, index, target);
            is_half_done =
                self.contenders.iter().any(|other| other.clashing_call() == Some(target));
        }
        true
    }

    fn is_exposed(&self) -> bool {
        let contenders = &self.contenders;
        if contenders.iter().any(|rival| rival.clashes() && rival.production.is_guarded()) {
            return true;
        }
        // A prefix that only the expansions of one production share does nothing for the clash.
        groups(contenders).iter().any(|group| {
            let source = group[0].source;
            group.iter().any(|member| member.source != source)
        })
    }

    /// The index of the contender to expand, and the nonterminal that it begins with.
    fn next_call(&self, workspace: &Workspace, ranks: &[Rank]) -> Option<(usize, NonterminalId)> {
        let mut calls = Vec::new();
        for (index, contender) in self.contenders.iter().enumerate() {
            if let Some(target) = contender.clashing_call()
                && !matches!(self.round.bnf[target].role, Role::Alias(_))
                // Its ties would become clashes here.
                && workspace.reserved(target).is_empty()
            {
                calls.push((index, target));
            }
        }
        calls.into_iter().max_by_key(|&(_, target)| ranks[target.index()])
    }

    /// Whether a contender from another production could share a prefix with this one.
    fn has_rival(&self, index: usize) -> bool {
        let source = self.contenders[index].source;
        self.contenders.iter().any(|other| {
            other.clashes() && other.source != source && other.production.head().is_some()
        })
    }

    /// Substitutes the productions of `target` for the call that a contender begins with.
    fn expand(&mut self, workspace: &mut Workspace, index: usize, target: NonterminalId) {
        workspace.note_expansion(self.id, target);
        let Round { bnf, sets, .. } = self.round;
        let (mut near, mut far): (Vec<_>, Vec<_>) =
            bnf[target].productions.iter().partition(|inner| self.may_take_part(inner));
        // Those that take no part stay behind one call, unless there is only one.
        if far.len() < 2 {
            near = bnf[target].productions.iter().collect();
            far.clear();
        }

        let outer = &self.contenders[index];
        let mut expanded = Vec::new();
        for inner in near {
            let production = outer.production.splice(0, inner);
            let clashes = sets.predict(self.id, &production.symbols).intersects(&self.tokens);
            let source = if clashes { outer.source } else { None };
            expanded.push(Contender { production, source });
        }
        if !far.is_empty() {
            let production =
                outer.production.splice(0, &behind_a_call(workspace, bnf, target, &far));
            expanded.push(Contender { production, source: None });
        }
        self.contenders.splice(index..=index, expanded);
    }

    fn may_take_part(&self, production: &Production) -> bool {
        let sets = &self.round.sets;
        let first = sets.first_of(&production.symbols);
        // Guards are tried in their written order, which a call would hide.
        production.is_guarded()
            || sets.all_nullable(&production.symbols)
            || first.intersects(&self.tokens)
            || first.intersects(&self.reserved)
    }
}

/// One production for `owner` that stands for these of its own.
fn behind_a_call(
    workspace: &mut Workspace,
    bnf: &Bnf,
    owner: NonterminalId,
    productions: &[&Production],
) -> Production {
    let parameters = bnf[owner].parameters;
    let target =
        workspace.intern(owner, parameters, productions.iter().copied().cloned().collect());
    let arguments = (0..parameters).map(Mark::Parameter).collect();
    empty(productions[0].span).then(Kind::Call(target, arguments))
}

/// The contenders, with those together that clash and begin alike.
fn groups(contenders: &[Contender]) -> Vec<Vec<&Contender>> {
    let mut groups = Vec::new();
    let mut by_head = HashMap::default();
    for contender in contenders {
        let index = match contender.production.head() {
            Some(head) if contender.clashes() => *by_head.entry(head).or_insert(groups.len()),
            _ => groups.len(),
        };
        if index == groups.len() {
            groups.push(Vec::new());
        }
        groups[index].push(contender);
    }
    groups
}

/// A production for each group.
fn factor(workspace: &mut Workspace, expansion: &Expansion) -> Vec<Production> {
    let mut productions = Vec::new();
    for group in groups(&expansion.contenders) {
        let members = Vec::from_iter(group.iter().map(|contender| &contender.production));
        productions.push(match members[..] {
            [only] => only.clone(),
            _ => join(workspace, expansion, &members),
        });
    }
    productions
}

/// The longest prefix that the members share, and then a call of their suffixes.
fn join(workspace: &mut Workspace, expansion: &Expansion, members: &[&Production]) -> Production {
    let id = expansion.id;
    let first = members[0];
    let length = members.iter().map(|member| shared_length(first, member)).min().unwrap_or(0);

    let marks = SortedSet::from_iter(members.iter().flat_map(|member| member.marks_across(length)));
    let arguments = Vec::from_iter(marks);
    let suffixes = members.iter().map(|member| member.suffix(length, &arguments)).collect();
    let tail = workspace.intern(id, arguments.len(), suffixes);

    let mut tokens = TokenSet::default();
    for member in members {
        tokens.add_all(&expansion.round.sets.predict(id, &member.symbols));
    }
    workspace.note_join(id, &tokens, &first.symbols[..length], tail);
    first.prefix_then(length, Kind::Call(tail, arguments))
}

fn shared_length(one: &Production, other: &Production) -> usize {
    let pairs = one.symbols.iter().zip(&other.symbols);
    pairs.take_while(|(one, other)| one.kind == other.kind).count()
}
