//! Keeps one ambiguity for each cause, since one mistake often shows at many forks.
//!
//! ```text
//! e = e "+" e | e "*" e | "n" | "n";      two causes: the operators lack levels, and "n" is there twice
//! ```

use super::ambiguities::Ambiguity;
use super::derivation::{Event, differences, tokens};
use crate::diagnostic::Span;
use crate::grammar::{AlternativeId, RuleId, TokenId};
use crate::hash::HashSet;
use crate::lower::Bnf;
use crate::sorted::sort;

/// Ambiguities that have one of these in common have the same cause. They are made of places in the
/// grammar's text, so the copies that rewriting makes have them in common too.
#[derive(PartialEq, Eq, Hash)]
enum Sign {
    /// What each does where their trees first differ, and where it takes its next token.
    Parting { rule: RuleId, actions: [Action; 2] },
    /// This option, loop or left recursion can go on or end. The next token is then taken at the same
    /// place further out, as an operator without a level is, or at another.
    Ending { place: Span, is_nested: bool },
    /// This alternative derives a sentence that another does too.
    Overlap { choice: Span, sentence: Vec<TokenId> },
}

#[derive(PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Action {
    ended: Option<AlternativeId>,
    next_token: Option<Span>,
    /// Its production at the fork, if nothing else tells.
    choice: Option<Span>,
}

/// Of those with one cause, the first stays.
pub(super) fn keep_independent(bnf: &Bnf, ambiguities: &mut Vec<Ambiguity>) {
    let mut known = HashSet::default();
    ambiguities.retain(|ambiguity| {
        let signs = signs(bnf, ambiguity);
        let is_new = !signs.iter().any(|sign| known.contains(sign));
        known.extend(signs);
        is_new
    });
}

fn signs(bnf: &Bnf, Ambiguity { nonterminal, ways }: &Ambiguity) -> Vec<Sign> {
    let [one, other] = ways;
    let [one_rest, other_rest] = differences(ways);
    let mut actions = [action(one_rest, one.choice), action(other_rest, other.choice)];
    sort(&mut actions);
    let mut signs = vec![Sign::Parting { rule: bnf[*nonterminal].rule, actions }];

    if one.leaves == other.leaves {
        for way in ways {
            let sentence = tokens(&way.events).map(|(token, _)| token).collect();
            signs.push(Sign::Overlap { choice: way.choice, sentence });
        }
    } else {
        let next_tokens = ways.each_ref().map(|way| tokens(&way.events[way.fork..]).next());
        let is_nested = next_tokens[0] == next_tokens[1];
        signs.push(Sign::Ending { place: bnf[*nonterminal].span, is_nested });
    }
    signs
}

fn action(rest: &[Event], choice: Span) -> Action {
    let next_token = tokens(rest).next().map(|(_, span)| span);
    match rest.first() {
        Some(&Event::Node { alternative, .. }) => {
            Action { ended: Some(alternative), next_token, choice: None }
        }
        Some(Event::Token(..)) => Action { ended: None, next_token, choice: None },
        None => Action { ended: None, next_token, choice: Some(choice) },
    }
}
