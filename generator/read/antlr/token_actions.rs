//! Moves the actions of a lexer rule out of its body.
//!
//! A token has the same actions however it matches. So where they depend on the way through a rule,
//! each way becomes a rule that gives the token, and the rule itself a fragment.
//!
//! ```text
//! A: 'a' ('b' {x()})?;      becomes      A__1: 'a' 'b' -> do x, type(A);   A__2: 'a' -> type(A);
//! ```
//!
//! That cannot be done for a loop. Nor can it for a lazy rule, in which the match of one way ends the
//! others. Such an action is *unsure*: it runs once for each token, whichever way that has taken.

use super::syntax::{Command, Element, ElementKind, Rule, Times};
use crate::diagnostic::Span;
use crate::grammar::Text;
use crate::graph;
use crate::hash::{HashMap, HashSet};

/// Each choice or option that holds an action multiplies the ways. With more, those actions are unsure.
const MAX_WAYS: usize = 256;

/// The parts that follow each other. The actions inside them are unsure.
type Way = Vec<Element>;

/// Returns where the unsure actions stood.
pub(super) fn move_out(rules: &mut Vec<Rule>) -> HashSet<Span> {
    let mut unsure = HashSet::default();
    let is_lazy = lazy_rules(rules);
    for (mut rule, is_lazy) in std::mem::take(rules).into_iter().zip(is_lazy) {
        let bodies = Vec::from_iter(rule.alternatives.iter().map(|it| it.body.clone()));
        if rule.remove_actions().is_empty() {
            rules.push(rule);
            continue;
        }
        let ways = match (ways_of_choices(&bodies), &bodies[..]) {
            (Some(ways), _) if !is_lazy || have_same_actions(&ways) => ways,
            (_, [only]) => vec![only.parts().to_vec()],
            _ => vec![bodies],
        };
        let inner = ways.iter().flatten().flat_map(Element::parts).flat_map(Element::descendants);
        unsure.extend(inner.filter(|element| element.is_action()).map(|action| action.span));
        if have_same_actions(&ways) {
            rules.push(Rule { actions: actions(&ways[0]), ..rule });
        } else {
            rules.extend(split(rule, ways));
        }
    }
    unsure
}

/// For each rule, whether it or one that it uses has a lazy repetition.
fn lazy_rules(rules: &[Rule]) -> Vec<bool> {
    let indices: HashMap<&str, usize> = rules.iter().map(|it| &*it.name.text).zip(0..).collect();
    let index_of = |name: &Text| indices.get(name.text.as_str()).copied();
    let uses = rules.iter().map(|rule| Vec::from_iter(rule.references().filter_map(index_of)));
    let users = graph::reversed(&Vec::from_iter(uses));
    let mut is_lazy = vec![false; rules.len()];
    for (index, rule) in rules.iter().enumerate() {
        if rule.elements().any(|it| matches!(it.kind, ElementKind::Repeat { is_lazy: true, .. })) {
            graph::reach(&users, index, &mut is_lazy);
        }
    }
    is_lazy
}

fn split(rule: Rule, ways: Vec<Way>) -> Vec<Rule> {
    let mut rules = Vec::new();
    for (index, way) in ways.into_iter().enumerate() {
        let actions = actions(&way);
        let span = match (way.first(), way.last()) {
            (Some(first), Some(last)) => Span { start: first.span.start, end: last.span.end },
            _ => rule.name.span,
        };
        let mut alternative = rule.alternatives[0].clone();
        alternative.body = Element { kind: ElementKind::Sequence(way), span };
        // A later command wins over it.
        let name = Text { text: "type".to_owned(), span };
        alternative.commands.insert(0, Command { name, argument: Some(rule.name.clone()), span });
        let name = Text { text: format!("{}__{}", rule.name.text, index + 1), span };
        let mut own = Rule { name, actions, alternatives: vec![alternative], ..rule.clone() };
        own.remove_actions();
        rules.push(own);
    }
    rules.push(Rule { is_fragment: true, is_spare: true, ..rule });
    rules
}

fn have_same_actions(ways: &[Way]) -> bool {
    let names = |way| Vec::from_iter(actions(way).into_iter().map(|hook| hook.text));
    let first = names(&ways[0]);
    ways.iter().all(|way| names(way) == first)
}

/// The hooks to run. An unsure one comes once, however often it is written.
fn actions(way: &Way) -> Vec<Text> {
    let mut hooks = Vec::new();
    let mut unsure = HashSet::default();
    for part in way {
        for Element { kind, span } in part.descendants().filter(|it| it.is_action()) {
            if let ElementKind::Code(code) = kind
                && (part.is_action() || unsure.insert(&code.hook))
            {
                hooks.push(Text { text: code.hook.clone(), span: *span });
            }
        }
    }
    hooks
}

/// The preferred way comes first. None past the limit.
fn ways(element: &Element) -> Option<Vec<Way>> {
    let whole = || Some(vec![vec![element.clone()]]);
    if !element.descendants().any(Element::is_action) {
        return whole();
    }
    match &element.kind {
        ElementKind::Choice(choices) => ways_of_choices(choices),
        ElementKind::Labelled { item, .. } => ways(item),
        ElementKind::Repeat { item, times: Times::AtMostOnce, is_lazy } => {
            let mut all = ways(item)?;
            all.insert(if *is_lazy { 0 } else { all.len() }, Way::new());
            Some(all)
        }
        ElementKind::Sequence(parts) => parts.iter().try_fold(vec![Way::new()], |heads, part| {
            let tails = ways(part).filter(|tails| heads.len() * tails.len() <= MAX_WAYS)?;
            let pairs = heads.iter().flat_map(|head| tails.iter().map(move |tail| (head, tail)));
            Some(pairs.map(|(head, tail)| [&head[..], tail].concat()).collect())
        }),
        _ => whole(),
    }
}

fn ways_of_choices(choices: &[Element]) -> Option<Vec<Way>> {
    let mut all = Vec::new();
    for choice in choices {
        let own = ways(choice)?;
        if own.len() > 1 && all.len() + own.len() > MAX_WAYS {
            return None;
        }
        all.extend(own);
    }
    Some(all)
}
