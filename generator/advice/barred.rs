//! Finds the tokens on which a `@prefer` or a guard provably keeps a production from being taken.
//!
//! ```text
//! s = &("a" "b") "a" "b" "c" | "a" "b" "d";      on `a`, the second: after `a b` the guard holds
//! ```
//!
//! The decision is asked about each way in which the production can begin, a token at a time, until
//! it no longer needs more.

use super::recognise::Recogniser;
use crate::analyse::simulate::{Simulator, Thread};
use crate::analyse::{Callers, TokenSet};
use crate::grammar::TokenId;
use crate::lower::{Bnf, Condition, Guard, Item, Kind, NonterminalId, Production, Symbol};
use crate::rewrite::Resolved;
use crate::sorted::SortedMap;

/// A production that may still be taken after this many tokens counts as open.
const MAX_PREFIX: usize = 6;
/// Steps for one production, and for all. Past them a production counts as open.
const MAX_STEPS: usize = 10_000;
const MAX_TOTAL_STEPS: usize = 200_000;

/// The tokens that could come next at an item, and never do. The item is the start of a production,
/// or a call after its first tokens, where factoring leaves the rest of a choice.
pub(super) type Barred = SortedMap<Item, TokenSet>;

/// Some tokens that a production can begin with, and the ways on from there.
struct Prefix {
    tokens: Vec<TokenId>,
    threads: Vec<Thread>,
}

pub(super) fn barred(resolved: &Resolved) -> Barred {
    let Resolved { bnf, sets, decisions, .. } = resolved;
    let mut suspects = bnf.reachable();
    suspects.retain(|&id| {
        let decision = decisions[id.index()].as_ref();
        decision.is_some_and(|decision| !decision.preferences.is_empty())
            || bnf[id].productions.iter().any(Production::is_guarded)
    });
    let mut barred = Barred::new();
    if suspects.is_empty() {
        return barred;
    }

    let callers = Callers::new(bnf);
    let mut steps = 0;
    for id in suspects {
        for (index, production) in bnf[id].productions.iter().enumerate() {
            let start = Item::start(id, index);
            if is_foretold(resolved, start) {
                barred.insert(start, sets.predict(id, &production.symbols));
            } else if steps < MAX_TOTAL_STEPS {
                let mut simulator = Simulator::new(bnf, sets, &callers, MAX_STEPS);
                // What a guard keeps out is what is sought.
                simulator.heeds_guards = false;
                for item in [Some(start), call_after_tokens(bnf, start)].into_iter().flatten() {
                    barred.insert(item, barred_tokens(resolved, item, &mut simulator));
                }
                steps += simulator.steps;
            }
        }
    }
    barred.retain(|_, tokens| !tokens.is_empty());
    barred
}

/// Whether a guard reads what the production begins with, and so shuts it out however long that is:
/// its own `!( … )`, or the `&( … )` of a production that is tried first.
fn is_foretold(Resolved { bnf, sets, .. }: &Resolved, start: Item) -> bool {
    let productions = &bnf[start.nonterminal].productions;
    let production = &productions[start.production];
    let foretells = |guard: &Guard| match guard.condition {
        Condition::Derives(body) => !sets.is_nullable(body) && begins_with(bnf, production, body),
        Condition::Hook(_) => false,
    };
    if production.guards().any(|guard| bnf[guard].negated && foretells(&bnf[guard])) {
        return true;
    }

    let first = sets.first_of(&production.symbols);
    let tried_first =
        if production.is_guarded() { &productions[..start.production] } else { productions };
    tried_first.iter().any(|rival| {
        let guards = Vec::from_iter(rival.guards());
        let on = sets.predict(start.nonterminal, &rival.symbols);
        matches!(guards[..], [only] if !bnf[only].negated && foretells(&bnf[only]))
            && first.iter().all(|token| on.contains(token))
    })
}

fn begins_with(bnf: &Bnf, production: &Production, body: NonterminalId) -> bool {
    let [body] = &bnf[body].productions[..] else { return false };
    let mut own = production.symbols.iter().filter(|symbol| !symbol.is_marker());
    let is_next = |symbol: &Symbol| own.next().is_some_and(|next| next.kind == symbol.kind);
    body.symbols.iter().all(is_next)
}

/// The first call of the production at `start`, if a few tokens come before it.
fn call_after_tokens(bnf: &Bnf, start: Item) -> Option<Item> {
    let position = bnf.rest(start).iter().position(|symbol| symbol.target().is_some())?;
    let call = Item { position, ..start };
    if (1..MAX_PREFIX).contains(&tokens_before(bnf, call)) { Some(call) } else { None }
}

fn tokens_before(bnf: &Bnf, item: Item) -> usize {
    let before = &bnf.rest(Item { position: 0, ..item })[..item.position];
    before.iter().filter(|symbol| matches!(symbol.kind, Kind::Token(..))).count()
}

fn barred_tokens(resolved: &Resolved, item: Item, simulator: &mut Simulator) -> TokenSet {
    let start = Item { position: 0, ..item };
    let threads = vec![Thread::new(start.nonterminal, start.production)];
    let mut prefixes = longer(&Prefix { tokens: Vec::new(), threads }, simulator);
    let depth = tokens_before(&resolved.bnf, item);
    for _ in 0..depth {
        prefixes = prefixes.iter().flat_map(|prefix| longer(prefix, simulator)).collect();
    }

    let mut barred = TokenSet::default();
    for prefix in prefixes {
        let token = prefix.tokens[depth];
        if !may_be_taken(resolved, start, prefix, simulator) {
            barred.insert(token);
        }
    }
    barred
}

fn may_be_taken(
    resolved: &Resolved,
    start: Item,
    first: Prefix,
    simulator: &mut Simulator,
) -> bool {
    let mut pending = vec![first];
    while !simulator.is_spent() {
        let Some(prefix) = pending.pop() else { return false };
        let mut parser = Recogniser::new(resolved, &prefix.tokens);
        let choices = parser.choices(start.nonterminal, 0);
        simulator.steps += 1 + parser.steps;
        if !choices.contains(&Some(start.production)) {
            continue;
        }
        if !parser.has_run_out || prefix.tokens.len() == MAX_PREFIX {
            break;
        }
        pending.extend(longer(&prefix, simulator));
    }
    true
}

fn longer(prefix: &Prefix, simulator: &mut Simulator) -> Vec<Prefix> {
    let mut by_token: SortedMap<TokenId, Vec<Thread>> = SortedMap::new();
    for group in simulator.moves(&prefix.threads, None).into_groups() {
        for token in group.tokens.iter() {
            by_token.insert(token, group.moves.iter().map(|next| next.thread).collect());
        }
    }
    let lengthen =
        |(token, threads)| Prefix { tokens: [&prefix.tokens[..], &[token]].concat(), threads };
    by_token.into_iter().map(lengthen).collect()
}
