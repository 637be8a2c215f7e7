//! What spares the lexer most questions to its guide: the tokens that can stand just before another.
//!
//! ```text
//! E -> A | A / E       A -> id | Regex | ( E )        after `(` a `/` cannot divide, so it begins a Regex
//! ```

use super::Table;
use crate::analyse::{Sets, TokenSet};
use crate::grammar::{Grammar, TokenId};
use crate::graph;
use crate::lexer::{Contest, Dfa, Lexer};
use crate::lower::{Bnf, Condition, Kind, Role, call, empty};

/// `lowered` is the grammar before any rewrite. Those only take sentences away.
pub(crate) fn add_predecessors(table: &mut Table, grammar: &Grammar, lexer: &Lexer, lowered: Bnf) {
    // The last token that the lexer has read is then not the last that the parser takes.
    if !lexer.pieces.is_empty() || grammar.lexicon.layout.is_some() {
        return;
    }
    let successors = successors(grammar, &with_guards_as_options(lowered));
    for token in lexer.contests.iter().flatten().flat_map(contenders) {
        let taken = grammar.handed_over_as(token);
        if !grammar[taken].is_seen_by_rules() {
            continue;
        }
        let all = grammar.tokens().map(|(id, _)| id);
        let predecessors = all.filter(|id| successors[id.index()].contains(taken));
        table.predecessors.insert(token, predecessors.collect());
    }
}

/// The tokens that the parser is asked for, and the common ones that can begin as a rival does.
fn contenders(contest: &Contest) -> Vec<TokenId> {
    let automaton = &contest.common.automaton;
    let dfa = &automaton.dfa;
    let edges = Vec::from_iter(dfa.states().map(|state| dfa.successors(state)));
    let mut is_seen = vec![false; edges.len()];

    let mut tokens = Vec::from_iter(contest.rivals.iter().filter_map(|rival| rival.wanted));
    for (class, rivals) in contest.by_class.iter().enumerate() {
        let Some(first) = dfa.next(Dfa::START, class).filter(|_| !rivals.is_empty()) else {
            continue;
        };
        for state in graph::reach(&edges, first, &mut is_seen) {
            let outcome = dfa.accepts[state].and_then(|pattern| automaton.outcomes.get(pattern));
            tokens.extend(outcome.map(|outcome| outcome.token));
        }
    }
    tokens
}

/// The tokens of a guard compete too, although the parser does not take them.
fn with_guards_as_options(mut bnf: Bnf) -> Bnf {
    let mut options = Vec::new();
    for guard in bnf.guards.clone() {
        options.push(match guard.condition {
            Condition::Derives(body) => {
                let nothing = empty(bnf[body].span);
                let productions = vec![nothing.then(call(body)), nothing];
                Some(bnf.add(bnf[body].derived(Role::Group, 0, productions)))
            }
            _ => None,
        });
    }
    let productions = bnf.nonterminals.iter_mut().flat_map(|own| &mut own.productions);
    for symbol in productions.flat_map(|production| &mut production.symbols) {
        if let Kind::Guard(guard) = symbol.kind
            && let Some(option) = options[guard.index()]
        {
            symbol.kind = call(option);
        }
    }
    bnf
}

/// For each token, those that can come after it. The end of the input stands for its start too.
fn successors(grammar: &Grammar, bnf: &Bnf) -> Vec<TokenSet> {
    let sets = Sets::new(bnf);
    let mut successors = vec![TokenSet::default(); grammar.tokens.len()];
    for &entry in &bnf.entries {
        successors[TokenId::END.index()].add_all(sets.first(entry));
    }
    for id in bnf.reachable() {
        for (item, symbol) in bnf.items(id) {
            if let Kind::Token(token, _) = symbol.kind {
                successors[token.index()].add_all(&sets.predict(id, bnf.rest(item.next())));
            }
        }
    }
    successors
}
