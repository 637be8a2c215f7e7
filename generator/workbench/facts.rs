//! A few lines about each rule, for an editor to show: FIRST, FOLLOW and a shortest example.

use std::collections::BTreeMap;

use super::plain::Plain;
use crate::analyse::{Shortest, TokenSet};
use crate::grammar::printable;
use crate::lower::NonterminalId;
use crate::table;

const MAX_EXAMPLE_TOKENS: usize = 60;

/// Of all the instances and versions of a rule together.
struct Facts {
    first: TokenSet,
    follow: TokenSet,
    shortest: NonterminalId,
}

/// By the names of the rules, as they are written.
pub(crate) fn facts(plain: &Plain) -> BTreeMap<String, String> {
    let shortest = Shortest::sentences(&plain.rules.bnf);
    let mut by_name = BTreeMap::new();
    for id in plain.nonterminals().filter(|&id| plain.origin(id).is_none()) {
        let name = plain.grammar[plain.rules.bnf[id].rule].written_name();
        let blank = Facts { first: TokenSet::default(), follow: TokenSet::default(), shortest: id };
        let facts = by_name.entry(name).or_insert(blank);
        facts.first.add_all(plain.sets.first(id));
        facts.follow.add_all(plain.sets.follow(id));
        if shortest.cost(id) < shortest.cost(facts.shortest) {
            facts.shortest = id;
        }
    }

    let spellings = table::examples(plain.grammar);
    let show = |facts: Facts| {
        let empty = if shortest.cost(facts.shortest) == 0 { " ε" } else { "" };
        let first = plain.show_set(&facts.first) + empty;
        let follow = plain.show_set(&facts.follow);
        let example = example(plain, &shortest, &spellings, facts.shortest);
        format!("FIRST    {}\nFOLLOW   {follow}\nExample  {example}", first.trim_start())
    };
    by_name.into_iter().map(|(name, facts)| (name.to_owned(), show(facts))).collect()
}

fn example(
    plain: &Plain,
    shortest: &Shortest,
    spellings: &[String],
    start: NonterminalId,
) -> String {
    let bnf = &plain.rules.bnf;
    let mut words = Vec::new();
    if shortest.cost(start) < u64::MAX {
        let production = &bnf[start].productions[shortest.production(start)];
        for token in shortest.tokens(bnf, &production.symbols) {
            if words.len() == MAX_EXAMPLE_TOKENS {
                return words.join(" ") + " …";
            }
            let spelling = &spellings[token.index()];
            let is_blank = spelling.trim().is_empty();
            words.push(if is_blank { plain.token(token).to_owned() } else { printable(spelling) });
        }
    }
    if words.is_empty() { "ε".to_owned() } else { words.join(" ") }
}
