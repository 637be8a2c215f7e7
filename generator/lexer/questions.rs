//! What the subset construction needs for predicates in patterns.
//!
//! Where a closure comes to a predicate, the DFA gets a state that reads nothing and asks it. With
//! each answer the closure is made anew, until it comes to no predicate that is still unanswered.

use super::Alphabet;
use super::nfa::{Nfa, NfaRole};
use crate::grammar::{HookCall, HookId};
use crate::graph;
use crate::sorted::SortedSet;

/// A state that asks. Its edges are on the classes [`Self::NO`] and [`Self::YES`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Question {
    pub hook: HookId,
    /// It is about the place before the character that has just been read, which was the first.
    pub is_at_start: bool,
}

impl Question {
    pub(crate) const NO: usize = 0;
    pub(crate) const YES: usize = 1;
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Predicates {
    /// The DFA then shows all that the patterns can match, which is what the analyses need.
    Pass,
    AreAsked,
}

/// What is known of the predicates at one place in the input.
pub(super) struct Answers {
    pub predicates: Predicates,
    pub given: Vec<(HookId, bool)>,
    /// The first predicate that a closure has come to without an answer.
    pub missing: Option<HookId>,
}

impl Answers {
    pub(super) fn of(&self, hook: HookId) -> Option<bool> {
        self.given.iter().find(|(asked, _)| *asked == hook).map(|&(_, answer)| answer)
    }

    /// Whether a closure goes on from a state with this role.
    pub(super) fn let_pass(&mut self, role: NfaRole) -> bool {
        let (NfaRole::Ask(HookCall { hook, negated }), Predicates::AreAsked) =
            (role, self.predicates)
        else {
            return true;
        };
        let answer = self.of(hook);
        if answer.is_none() {
            self.missing.get_or_insert(hook);
        }
        answer == Some(!negated)
    }
}

/// For each class, the predicates that may stand before a first character of that class.
pub(super) fn first_predicates(nfa: &Nfa, alphabet: &Alphabet) -> Vec<SortedSet<HookId>> {
    let onward = nfa.states.iter().map(|state| match state.role {
        NfaRole::Call { back, .. } => [&state.epsilons[..], &[back]].concat(),
        _ => state.epsilons.clone(),
    });
    let onward = Vec::from_iter(onward);
    let reach = |from| graph::reach(&onward, from, &mut vec![false; onward.len()]);

    let mut by_class = vec![SortedSet::new(); alphabet.classes.len()];
    for state in reach(Nfa::START) {
        let NfaRole::Ask(call) = nfa.states[state].role else { continue };
        for edge in reach(state).into_iter().flat_map(|later| &nfa.states[later].edges) {
            for &class in &alphabet.classes_of_set[edge.set] {
                by_class[class].insert(call.hook);
            }
        }
    }
    by_class
}
