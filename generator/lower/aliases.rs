//! Lets soft keywords stand for names, and the first part of a split token for itself.
//!
//! ```text
//! soft "match";     Name  becomes  N -> Name | match {merge 1 as Name}
//! split ">>";       >     becomes  G -> > | >>₁ {merge 1 as >}
//!                   >>    becomes  >>₁ > {merge 2 as >>}
//! ```
//!
//! The lexer hands over `>>` as its first part, `>>₁`, and the rest. So both are plain grammar from
//! here on, and need nothing from the later stages but a weaker claim.

use std::collections::{BTreeMap, HashMap};

use super::{Bnf, Claim, Kind, NonterminalId, Production, Role, call, empty};
use crate::diagnostic::Span;
use crate::grammar::TokenId;
use crate::lexer::Lexer;

pub(crate) fn add_aliases(bnf: &mut Bnf, lexer: &Lexer) {
    let mut stand_ins: BTreeMap<TokenId, Vec<TokenId>> = BTreeMap::new();
    for &(stand_in, token) in lexer.soft.iter().chain(&lexer.split_heads) {
        stand_ins.entry(token).or_default().push(stand_in);
    }
    let mut aliases: HashMap<(TokenId, Claim), NonterminalId> = HashMap::new();
    for id in (0..bnf.nonterminals.len()).map(NonterminalId::new) {
        let mut productions = std::mem::take(&mut bnf[id].productions);
        for symbol in productions.iter_mut().flat_map(|it| &mut it.symbols) {
            let Kind::Token(token, claim) = symbol.kind else { continue };
            let parts =
                lexer.splits.iter().find(|(whole, _)| *whole == token).map(|(_, parts)| &parts[..]);
            let stand_ins = stand_ins.get(&token).map_or(&[][..], Vec::as_slice);
            if parts.is_some() || !stand_ins.is_empty() {
                symbol.kind = call(*aliases.entry((token, claim)).or_insert_with(|| {
                    let productions = spellings(token, claim, parts, stand_ins, symbol.span);
                    bnf.add(bnf[id].derived(Role::Alias(token), 0, productions))
                }));
            }
        }
        bnf[id].productions = productions;
    }
}

fn spellings(
    token: TokenId,
    claim: Claim,
    parts: Option<&[TokenId]>,
    stand_ins: &[TokenId],
    span: Span,
) -> Vec<Production> {
    let mut itself = empty(span).then(Kind::Token(token, claim));
    if let Some(parts) = parts {
        itself =
            parts[1..].iter().fold(itself, |it, &part| it.then(Kind::Token(part, Claim::Plain)));
        itself = itself.then(Kind::Merge(token, parts.len() as u16));
    }
    let stand_in =
        |&other| empty(span).then(Kind::Token(other, Claim::Soft)).then(Kind::Merge(token, 1));
    std::iter::once(itself).chain(stand_ins.iter().map(stand_in)).collect()
}
