//! Works out how a nonterminal chooses its production.
//!
//! ```text
//! value -> Name | ( list ) | ε       on Name the first, on `(` the second, and else the third
//! ```
//!
//! Guarded productions are tried first. Among the others one token decides wherever it can, and a
//! token that two of them share goes to a contest.

use super::contest::{Contest, Judge, Outcome};
use super::simulate::Simulator;
use super::{Callers, Choice, Clash, Decision, Lookahead, Sets, TokenSet};
use crate::hash::{HashMap, HashSet};
use crate::lower::{Bnf, NonterminalId, Production};
use crate::sorted::{SortedMap, sort_by_cached_key};

/// Steps of simulation for one nonterminal. Past them it counts as undecided, and is rewritten.
const MAX_STEPS: usize = 100_000;
/// More steps for each nonterminal in the grammar, since look-ahead may pass through them all.
const STEPS_PER_NONTERMINAL: usize = 10;
/// Or for each call, if that is more. The calls of a rule grow with the square of its precedence levels.
const STEPS_PER_CALL: usize = 4;
/// Steps for the tokens that are left to the order, where a short look-ahead is only a saving.
const STEPS_BEFORE_ORDER: usize = 5_000;

/// Decides the nonterminal `id`, and adds the work done to `steps`.
pub(crate) fn decide(
    bnf: &Bnf,
    sets: &Sets,
    callers: &Callers,
    id: NonterminalId,
    steps: &mut usize,
) -> Result<Decision, Vec<Clash>> {
    decide_in_order(bnf, sets, callers, id, &TokenSet::default(), steps)
}

/// Like `decide`, but a clash on one of the `reserved` tokens becomes a tie.
pub(crate) fn decide_in_order(
    bnf: &Bnf,
    sets: &Sets,
    callers: &Callers,
    id: NonterminalId,
    reserved: &TokenSet,
    steps: &mut usize,
) -> Result<Decision, Vec<Clash>> {
    let productions = &bnf[id].productions;
    let default = productions
        .iter()
        .position(|production| !production.is_guarded() && sets.all_nullable(&production.symbols));
    let Prediction { guarded, unguarded } = predict(bnf, sets, id);

    let mut outcomes: HashMap<Outcome, TokenSet> = HashMap::default();
    let mut shared: SortedMap<Vec<usize>, TokenSet> = SortedMap::new();
    let mut shared_in_order = shared.clone();
    for Contest { rivals, tokens } in divide(unguarded) {
        if let [only] = rivals[..] {
            outcomes.insert(Outcome::always(only), tokens);
            continue;
        }
        if tokens.intersects(reserved) {
            shared_in_order.insert(rivals.clone(), tokens.within(reserved));
        }
        let open = tokens.without(reserved);
        if !open.is_empty() {
            shared.insert(rivals, open);
        }
    }
    if shared.is_empty() && shared_in_order.is_empty() {
        *steps += productions.len();
        let choices = [guarded, ordered_choices(outcomes)].concat();
        return Ok(Decision { choices, default, ..Decision::default() });
    }

    let mut clashes = Vec::new();
    let mut contests = Vec::new();
    for (rivals, tokens) in shared {
        let contest = Contest { rivals, tokens };
        // Factoring a prefix that is in plain sight costs nothing at run time, unlike looking ahead.
        if share_a_head(productions, &contest.rivals) {
            clashes.push(contest.into_clash());
        } else {
            contests.push(contest);
        }
    }

    let steps_for_size =
        (STEPS_PER_NONTERMINAL * bnf.nonterminals.len()).max(STEPS_PER_CALL * callers.site_count());
    let new_judge = |own_steps, contests: &[Contest]| {
        let max_steps = own_steps + steps_for_size;
        Judge::new(Simulator::new(bnf, sets, callers, max_steps), id, default, contests)
    };
    let mut judge = new_judge(MAX_STEPS, &contests);
    for contest in contests {
        if let Err(clash) = judge.settle(contest, &mut outcomes) {
            clashes.push(clash);
        }
    }
    *steps += judge.steps() + productions.len();
    if !clashes.is_empty() {
        return Err(clashes);
    }

    let mut preferences = judge.preferences;
    let mut ties = Vec::new();
    let contests = shared_in_order.into_iter().map(|(rivals, tokens)| Contest { rivals, tokens });
    let contests = Vec::from_iter(contests);
    let mut judge = new_judge(STEPS_BEFORE_ORDER, &contests);
    for contest in contests {
        ties.extend(judge.settle_in_order(contest, &mut outcomes));
    }
    preferences.extend(judge.preferences);

    let mut choices = guarded;
    choices.extend(ordered_choices(outcomes));
    Ok(Decision { choices, default, preferences, ties })
}

/// What one token says about a nonterminal's productions.
struct Prediction {
    /// A choice for each guarded production, in their written order.
    guarded: Vec<Choice>,
    unguarded: Vec<Choice>,
}

fn predict(bnf: &Bnf, sets: &Sets, id: NonterminalId) -> Prediction {
    let mut prediction = Prediction { guarded: Vec::new(), unguarded: Vec::new() };
    for (index, production) in bnf[id].productions.iter().enumerate() {
        let choice = Choice { on: sets.predict(id, &production.symbols), ..Choice::plain(index) };
        if production.is_guarded() {
            prediction.guarded.push(choice);
        } else {
            prediction.unguarded.push(choice);
        }
    }
    prediction
}

/// Divides the tokens by the productions that can take them.
fn divide(choices: Vec<Choice>) -> Vec<Contest> {
    let mut parts: Vec<Contest> = Vec::new();
    let mut seen = TokenSet::default();
    for Choice { production, on, .. } in choices {
        let overlapping = if on.intersects(&seen) { parts.len() } else { 0 };
        for index in 0..overlapping {
            let part = &mut parts[index];
            if !part.tokens.intersects(&on) {
                continue;
            }
            let others = Contest { rivals: part.rivals.clone(), tokens: part.tokens.without(&on) };
            part.tokens.keep_only(&on);
            part.rivals.push(production);
            if !others.tokens.is_empty() {
                parts.push(others);
            }
        }
        let tokens = on.without(&seen);
        if !tokens.is_empty() {
            seen.add_all(&tokens);
            parts.push(Contest { rivals: vec![production], tokens });
        }
    }
    parts
}

/// Whether two of the rivals begin with the same symbol.
fn share_a_head(productions: &[Production], rivals: &[usize]) -> bool {
    let heads: HashSet<_> = rivals.iter().map(|&rival| productions[rival].head()).collect();
    heads.len() < rivals.len()
}

/// Those for the narrowest gap come first. Then keywords do, and
/// the choices without a condition last, since they take what is left.
fn ordered_choices(outcomes: HashMap<Outcome, TokenSet>) -> Vec<Choice> {
    let mut choices = Vec::new();
    for (Outcome { production, spacing, lookahead }, on) in outcomes {
        choices.push(Choice { production, on, spacing, lookahead });
    }
    sort_by_cached_key(&mut choices, |choice| {
        let turn = match choice.lookahead {
            Some(Lookahead::Far { is_keyword: true }) => 0,
            Some(Lookahead::Peek(_)) => 1,
            Some(Lookahead::Far { is_keyword: false }) => 2,
            None => 3,
        };
        (choice.spacing.is_none(), choice.spacing, turn, choice.production, choice.on.first())
    });
    choices
}
