//! Where a token stands in the rules, and which others can stand there or after it.

use crate::analyse::{Sets, TokenSet};
use crate::diagnostic::Span;
use crate::grammar::{Grammar, Spacing, TokenId};
use crate::lower::{Bnf, Item, Kind, lower};

pub(super) struct Places {
    forwards: Direction,
    /// What follows a token in this grammar precedes it in the other.
    backwards: Direction,
}

/// A place where a rule names a token.
pub(super) struct Use {
    pub span: Span,
    /// The tokens that can come next.
    pub next: TokenSet,
    /// `@adjacent` comes after it.
    pub is_adjacent: bool,
    item: Item,
}

struct Direction {
    bnf: Bnf,
    sets: Sets,
}

impl Places {
    pub(super) fn new(grammar: &Grammar) -> Self {
        let bnf = lower(grammar);
        let mut reversed = bnf.clone();
        for production in reversed.nonterminals.iter_mut().flat_map(|it| &mut it.productions) {
            production.symbols.reverse();
        }
        Self { forwards: Direction::new(bnf), backwards: Direction::new(reversed) }
    }

    pub(super) fn uses(&self, token: TokenId) -> Vec<Use> {
        self.forwards.uses(token)
    }

    /// The uses of `token` after something that never comes before `absent`.
    pub(super) fn without(&self, token: TokenId, absent: TokenId) -> Vec<Span> {
        self.backwards.unlike(token, absent).iter().map(|(own, _)| own.span).collect()
    }

    /// A choice or a sequence that can begin with both tokens.
    pub(super) fn common(&self, one: TokenId, other: TokenId) -> Option<Span> {
        self.forwards.common(one, other)
    }

    /// Such a place, and a token that comes after `one` there and never after `other`.
    pub(super) fn parting(&self, one: TokenId, other: TokenId) -> Option<(Span, TokenId)> {
        self.forwards.unlike(one, other).into_iter().find_map(|(Use { item, .. }, next)| {
            // No rule names this token, so it tells that use from the others.
            let mut marked = self.forwards.bnf.clone();
            let production = &mut marked[item.nonterminal].productions[item.production];
            if let Kind::Token(token, _) = &mut production.symbols[item.position].kind {
                *token = TokenId::UNKNOWN;
            }
            Some((Direction::new(marked).common(TokenId::UNKNOWN, other)?, next))
        })
    }
}

impl Direction {
    fn new(bnf: Bnf) -> Self {
        Self { sets: Sets::new(&bnf), bnf }
    }

    fn uses(&self, token: TokenId) -> Vec<Use> {
        let mut uses = Vec::new();
        for id in self.bnf.reachable() {
            for (item, symbol) in self.bnf.items(id) {
                if matches!(symbol.kind, Kind::Token(own, _) if own == token) {
                    let rest = self.bnf.rest(item.next());
                    let mut markers = rest.iter().take_while(|symbol| symbol.is_marker());
                    let is_adjacent = markers.any(|it| it.kind == Kind::Spacing(Spacing::Adjacent));
                    let next = self.sets.predict(id, rest);
                    uses.push(Use { span: symbol.span, next, is_adjacent, item });
                }
            }
        }
        uses
    }

    /// The uses of `token` that go on with something which never follows `other`, each with that.
    fn unlike(&self, token: TokenId, other: TokenId) -> Vec<(Use, TokenId)> {
        let mut after_other = TokenSet::default();
        for others in self.uses(other) {
            after_other.add_all(&others.next);
        }
        let with_next = |own: Use| {
            let next = own.next.iter().find(|&next| !after_other.contains(next))?;
            Some((own, next))
        };
        self.uses(token).into_iter().filter_map(with_next).collect()
    }

    /// The later nonterminals are the inner ones.
    fn common(&self, one: TokenId, other: TokenId) -> Option<Span> {
        let Self { bnf, sets } = self;
        let has_both = |first: &TokenSet| first.contains(one) && first.contains(other);
        for id in bnf.reachable().into_iter().rev() {
            if has_both(sets.first(id)) {
                return Some(bnf[id].span);
            }
            for (item, symbol) in bnf.items(id) {
                if has_both(&sets.first_of(bnf.rest(item))) {
                    return Some(symbol.span);
                }
            }
        }
        None
    }
}
