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

use super::{Bnf, Claim, Kind, NonterminalId, Production, Role, call, empty};
use crate::diagnostic::Span;
use crate::grammar::TokenId;
use crate::hash::HashMap;
use crate::lexer::{Lexer, SoftKeyword};

pub(crate) fn add_aliases(bnf: &mut Bnf, lexer: &Lexer) {
    let spellings = find_spellings(lexer);
    let mut aliases: HashMap<(TokenId, Claim), NonterminalId> = HashMap::default();
    for id in (0..bnf.nonterminals.len()).map(NonterminalId::new) {
        let mut productions = std::mem::take(&mut bnf[id].productions);
        for symbol in productions.iter_mut().flat_map(|production| &mut production.symbols) {
            let Kind::Token(token, claim) = symbol.kind else { continue };
            let Some(spellings) = spellings.get(&token) else { continue };
            let alias = aliases.entry((token, claim)).or_insert_with(|| {
                let productions = spellings.productions(token, claim, symbol.span);
                bnf.add(bnf[id].derived(Role::Alias(token), 0, productions))
            });
            symbol.kind = call(*alias);
        }
        bnf[id].productions = productions;
    }
}

/// The ways in which the lexer may hand over a token, where it is not just as itself.
#[derive(Default)]
struct Spellings {
    /// If it is split, the kinds of the lexemes after its first.
    later_parts: Vec<TokenId>,
    /// The soft keywords and split tokens that may stand for it.
    stand_ins: Vec<TokenId>,
}

fn find_spellings(lexer: &Lexer) -> HashMap<TokenId, Spellings> {
    let mut spellings: HashMap<TokenId, Spellings> = HashMap::default();
    for &SoftKeyword { keyword, name } in &lexer.soft {
        spellings.entry(name).or_default().stand_ins.push(keyword);
    }
    for pieces in &lexer.pieces {
        spellings.entry(pieces.head).or_default().stand_ins.push(pieces.token);
        let later_parts = pieces.lexemes[1..].iter().map(|piece| piece.kind).collect();
        spellings.entry(pieces.token).or_default().later_parts = later_parts;
    }
    spellings
}

impl Spellings {
    fn productions(&self, token: TokenId, claim: Claim, span: Span) -> Vec<Production> {
        let mut itself = empty(span).then(Kind::Token(token, claim));
        for &part in &self.later_parts {
            itself = itself.then(Kind::Token(part, Claim::Plain));
        }
        if !self.later_parts.is_empty() {
            itself = itself.then(Kind::Merge(token, 1 + self.later_parts.len() as u16));
        }

        let mut productions = vec![itself];
        for &stand_in in &self.stand_ins {
            let read = empty(span).then(Kind::Token(stand_in, Claim::Soft));
            productions.push(read.then(Kind::Merge(token, 1)));
        }
        productions
    }
}
