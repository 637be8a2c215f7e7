//! What lets the lexer's guide pass over text: tokens that are proven to pair up, unlike brackets.
//!
//! It need not follow what lies between a pair that is closed. And a token that stands only inside
//! a pair cannot come while none is open.

use super::{Op, Row, Table};
use crate::analyse::pairs::{partners, tokens_outside};
use crate::grammar::TokenId;
use crate::lexer::Lexer;
use crate::lower::{Bnf, Condition, Kind, NonterminalId, Role, Symbol};

/// Each takes a pass over the grammar. Those with the most uses are kept.
const MAX_ENCLOSURES: usize = 16;

#[derive(Debug)]
pub(crate) struct Enclosure {
    pub opener: TokenId,
    pub closer: TokenId,
    /// The contextual tokens that need it to be open.
    pub inner: Vec<TokenId>,
}

/// `lowered` is the grammar before any rewrite, which could part a pair.
pub(crate) fn add_enclosures(table: &mut Table, lexer: &Lexer, lowered: &Bnf) {
    // The guide sees a split token before it is split.
    if !lexer.pieces.is_empty() {
        return;
    }
    let expected =
        Vec::from_iter(table.rows.iter().flat_map(|row| &row.cases).flat_map(|case| &case.ops));
    let rivals = lexer.contests.iter().flatten().flat_map(|contest| &contest.rivals);
    let mut wanted = Vec::from_iter(rivals.filter_map(|rival| rival.wanted));
    wanted.sort_unstable();
    wanted.dedup();

    // Only the body of a guard may leave a pair open.
    let in_sentences = reachable(lowered, lowered.entries.clone(), Symbol::target);
    let mut chains = partners(lowered, &in_sentences);
    chains.retain(|chain| !chain.contains(&TokenId::END));
    let overshot = closers_that_guards_pass(lowered, &wanted, &chains);
    chains.retain(|chain| !overshot.contains(&chain[chain.len() - 1]));
    chains.sort_by_cached_key(|chain| {
        let closer = Op::Expect(chain[chain.len() - 1]);
        std::cmp::Reverse(expected.iter().filter(|&&op| *op == closer).count())
    });

    for chain in chains.iter().take(MAX_ENCLOSURES) {
        let (opener, closer) = (chain[0], chain[chain.len() - 1]);
        let outside = tokens_outside(lowered, opener, closer);
        let inner = wanted.iter().copied().filter(|&token| !outside.contains(token)).collect();
        table.enclosures.push(Enclosure { opener, closer, inner });
    }
    mark_whole_cases(table);
}

/// The closers after which a guard that has begun inside their pair may ask for a contextual token.
fn closers_that_guards_pass(
    bnf: &Bnf,
    wanted: &[TokenId],
    chains: &[Vec<TokenId>],
) -> Vec<TokenId> {
    let mut closers = Vec::new();
    for guard in &bnf.guards {
        let Condition::Derives(body) = guard.condition else { continue };
        let read = reachable(bnf, vec![body], |symbol| bnf.dependency(symbol));
        let productions = read.iter().flat_map(|&id| &bnf[id].productions);
        let tokens = Vec::from_iter(productions.map(|production| {
            Vec::from_iter(production.symbols.iter().filter_map(|symbol| match symbol.kind {
                Kind::Token(token, _) => Some(token),
                _ => None,
            }))
        }));
        if tokens.iter().flatten().any(|token| wanted.contains(token)) {
            let pairs = chains.iter().map(|chain| (chain[0], chain[chain.len() - 1]));
            let passed = pairs.filter(|&pair| tokens.iter().any(|row| has_lone_closer(row, pair)));
            closers.extend(passed.map(|(_, closer)| closer));
        }
    }
    closers
}

fn has_lone_closer(tokens: &[TokenId], (opener, closer): (TokenId, TokenId)) -> bool {
    let step = |depth: usize, &token| {
        (depth + usize::from(token == opener)).checked_sub(usize::from(token == closer))
    };
    tokens.iter().try_fold(0, step).is_none()
}

/// These nonterminals, and all that their symbols lead to.
fn reachable(
    bnf: &Bnf,
    mut pending: Vec<NonterminalId>,
    leads_to: impl Fn(&Symbol) -> Option<NonterminalId>,
) -> Vec<NonterminalId> {
    let mut is_seen = vec![false; bnf.nonterminals.len()];
    while let Some(id) = pending.pop() {
        if !std::mem::replace(&mut is_seen[id.index()], true) {
            pending.extend(bnf.items(id).filter_map(|(_, symbol)| leads_to(symbol)));
        }
    }
    bnf.nonterminals().map(|(id, _)| id).filter(|id| is_seen[id.index()]).collect()
}

/// A tail may hold the closer of what its caller has opened.
fn mark_whole_cases(Table { rows, enclosures, .. }: &mut Table) {
    let is_tail = Vec::from_iter(rows.iter().map(|row: &Row| row.role == Role::Tail));
    let is_closer =
        |op: &Op| enclosures.iter().any(|enclosure| *op == Op::Expect(enclosure.closer));
    for case in rows.iter_mut().flat_map(|row| &mut row.cases) {
        let Some(last) = case.ops.iter().rposition(is_closer) else { continue };
        let calls_tail = |op: &Op| matches!(op, Op::Call(row, _) if is_tail[row.index()]);
        case.has_whole_pairs = !case.ops[..last].iter().any(calls_tail);
    }
}
