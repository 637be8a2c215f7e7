//! Left factoring, also of prefixes that only appear when calls are expanded.
//!
//! ```text
//! S -> A x | a b y       S -> a b {A} x | a b y       S -> a b T
//! A -> a b                                            T -> {A} x | y
//! ```

use std::collections::{BTreeSet, HashMap};

use super::Round;
use super::workspace::Workspace;
use crate::analyse::{Clash, TokenSet, graph, left_corners};
use crate::grammar::RuleId;
use crate::lower::{Kind, Mark, NonterminalId, Production, Role};

/// The most productions that one nonterminal may gain while a shared prefix is sought.
const MAX_EXPANSION: usize = 500;

pub(super) fn factor_all(
    workspace: &mut Workspace,
    round: &Round,
    factored: &mut BTreeSet<RuleId>,
) -> bool {
    let ranks = ranks(round);
    let mut changed = false;
    for (id, clashes) in &round.undecided {
        if !workspace.is_full()
            && let Some(productions) = expose_prefix(workspace, round, &ranks, *id, clashes)
        {
            let productions = factor(workspace, *id, productions);
            workspace.replace(*id, productions);
            factored.insert(round.bnf[*id].rule);
            changed = true;
        }
    }
    changed
}

/// Which call to expand first: one that leads to a guard, and then the highest among the left
/// corners, so that a rule which two productions begin with is met whole.
fn ranks(round: &Round) -> Vec<(bool, usize)> {
    let corners = left_corners(round.bnf, round.sets);
    let mut ranks = vec![(false, 0); corners.len()];
    for (height, id) in graph::components(&corners).into_iter().flatten().enumerate() {
        let is_guarded = round.bnf[id].productions.iter().any(Production::is_guarded);
        ranks[id.index()] =
            (is_guarded || corners[id.index()].iter().any(|it| ranks[it.index()].0), height);
    }
    ranks
}

/// A production, and if it takes part in a clash, the index of the one that it was expanded from.
type Contender = (Production, Option<usize>);

/// Expands leading calls until two clashing productions begin alike, or one begins with a guard.
fn expose_prefix(
    workspace: &mut Workspace,
    round: &Round,
    ranks: &[(bool, usize)],
    id: NonterminalId,
    clashes: &[Clash],
) -> Option<Vec<Contender>> {
    let mut tokens = TokenSet::default();
    let mut contenders =
        Vec::from_iter(round.bnf[id].productions.iter().map(|it| (it.clone(), None)));
    for clash in clashes {
        tokens.add_all(&clash.tokens);
        clash.productions.iter().for_each(|&index| contenders[index].1 = Some(index));
    }
    let head = |production: &Production| production.symbols.first()?.target();
    let (limit, mut expanding) = (contenders.len() + MAX_EXPANSION, None);
    // A guard that comes to the front goes before all else, so all that begin with its rule come with it.
    let is_left = |it: &Contender, expanding: Option<_>| {
        it.1.and(head(&it.0)).is_some_and(|it| Some(it) == expanding)
    };
    while !is_exposed(&contenders) || contenders.iter().any(|it| is_left(it, expanding)) {
        let heads = contenders.iter().enumerate().filter(|(_, it)| it.1.is_some());
        let calls = heads.filter_map(|(index, it)| Some((index, head(&it.0)?)));
        let expandable =
            calls.filter(|&(_, target)| !matches!(round.bnf[target].role, Role::Alias(_)));
        let (index, target) = expandable.max_by_key(|&(_, target)| ranks[target.index()])?;
        expanding = Some(target);
        let (outer, source) = &contenders[index];
        let has_rival =
            contenders.iter().any(|it| it.1.is_some() && it.1 != *source && it.0.head().is_some());
        if contenders.len() > limit || !(has_rival || ranks[target.index()].0) {
            return None;
        }
        let expanded =
            alternatives(workspace, round, target, &tokens).into_iter().map(|(inner, matters)| {
                let production = outer.splice(0, &inner);
                let clashes =
                    matters && round.sets.predict(id, &production.symbols).intersects(&tokens);
                (production, source.filter(|_| clashes))
            });
        let expanded: Vec<_> = expanded.collect();
        contenders.splice(index..=index, expanded);
    }
    Some(contenders)
}

/// A prefix that only the expansions of one production share does nothing for the clash.
fn is_exposed(contenders: &[Contender]) -> bool {
    let joins_two =
        |group: &Vec<usize>| group.iter().any(|&it| contenders[it].1 != contenders[group[0]].1);
    contenders.iter().any(|it| it.1.is_some() && it.0.is_guarded())
        || groups(contenders).iter().any(joins_two)
}

/// The productions of `id`, and whether each may begin with the tokens. The others stay behind one call.
fn alternatives(
    workspace: &mut Workspace,
    round: &Round,
    id: NonterminalId,
    tokens: &TokenSet,
) -> Vec<(Production, bool)> {
    let nonterminal = &round.bnf[id];
    // Guards are tried in their written order, which a call would hide.
    let matters = |it: &Production| {
        it.is_guarded()
            || round.sets.all_nullable(&it.symbols)
            || round.sets.first_of(&it.symbols).intersects(tokens)
    };
    let (near, far): (Vec<_>, Vec<_>) = nonterminal.productions.iter().cloned().partition(matters);
    if far.len() < 2 {
        return nonterminal.productions.iter().map(|it| (it.clone(), true)).collect();
    }
    let parameters = (0..nonterminal.parameters).map(Mark::Parameter).collect();
    let others = far[0].prefix_then(
        0,
        Kind::Call(workspace.intern(id, nonterminal.parameters, far.clone()), parameters),
    );
    near.into_iter().map(|it| (it, true)).chain([(others, false)]).collect()
}

/// The indices of the productions, with those together that begin alike and clash.
fn groups(contenders: &[Contender]) -> Vec<Vec<usize>> {
    let mut groups: Vec<Vec<usize>> = Vec::new();
    let mut by_head = HashMap::new();
    for (index, (production, source)) in contenders.iter().enumerate() {
        match production
            .head()
            .filter(|_| source.is_some())
            .map(|head| *by_head.entry(head).or_insert(groups.len()))
        {
            Some(group) if group < groups.len() => groups[group].push(index),
            _ => groups.push(vec![index]),
        }
    }
    groups
}

fn factor(
    workspace: &mut Workspace,
    id: NonterminalId,
    contenders: Vec<Contender>,
) -> Vec<Production> {
    let factor_group = |group: Vec<usize>| {
        let members = Vec::from_iter(group.iter().map(|&index| &contenders[index].0));
        let first = members[0];
        if members.len() == 1 {
            return first.clone();
        }
        let shared = |other: &&Production| {
            first.symbols.iter().zip(&other.symbols).take_while(|(a, b)| a.kind == b.kind).count()
        };
        let length = members.iter().map(shared).min().unwrap_or(0);
        let arguments = Vec::from_iter(BTreeSet::from_iter(
            members.iter().flat_map(|it| it.marks_across(length)),
        ));
        let suffixes = members.iter().map(|it| it.suffix(length, &arguments)).collect();
        first.prefix_then(
            length,
            Kind::Call(workspace.intern(id, arguments.len(), suffixes), arguments),
        )
    };
    groups(&contenders).into_iter().map(factor_group).collect()
}
