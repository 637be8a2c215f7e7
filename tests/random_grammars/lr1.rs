//! Whether a grammar's canonical LR(1) automaton is free of conflicts.

use std::collections::{BTreeMap, BTreeSet};

use crate::bnf::{Bnf, first_of};

/// A rule, a production, the place of the dot in it, and the look-ahead.
type Item<'a> = (char, &'a str, usize, char);

pub fn is_lr1(bnf: &Bnf) -> bool {
    let first = bnf.first(1);
    let mut pending: Vec<BTreeSet<Item>> = vec![BTreeSet::from([('^', "S", 0, '$')])];
    let mut seen = BTreeSet::new();
    while let Some(mut state) = pending.pop() {
        let mut open = Vec::from_iter(state.clone());
        let (mut shifts, mut reductions) = (BTreeMap::<char, BTreeSet<Item>>::new(), Vec::new());
        while let Some((rule, production, dot, after)) = open.pop() {
            let Some(symbol) = production[dot..].chars().next() else {
                reductions.push(after);
                continue;
            };
            shifts.entry(symbol).or_default().insert((rule, production, dot + 1, after));
            for token in first_of(&first, &format!("{}{after}", &production[dot + 1..]), 1) {
                let items = bnf
                    .0
                    .get(&symbol)
                    .into_iter()
                    .flatten()
                    .map(|it| (symbol, it.as_str(), 0, token.chars().next().unwrap()));
                open.extend(items.filter(|&item| state.insert(item)));
            }
        }
        let mut taken = BTreeSet::from_iter(shifts.keys().copied());
        if !reductions.into_iter().all(|token| taken.insert(token)) {
            return false;
        }
        pending.extend(shifts.into_values().filter(|kernel| seen.insert(kernel.clone())));
    }
    true
}
