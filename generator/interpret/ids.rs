//! Leads from the engine's numbers to the grammar's tokens and alternatives, and back.

use super::{Node, TokenKind};
use crate::grammar::{AlternativeId, TokenId};

const _: () = {
    assert!(TokenKind::of(TokenId::END).index() == TokenKind::End.index());
    assert!(TokenKind::of(TokenId::UNKNOWN).index() == TokenKind::Unknown.index());
    assert!(TokenKind::of(TokenId::BYTE_ORDER_MARK).index() == TokenKind::ByteOrderMark.index());
};

impl TokenKind {
    pub(super) const fn of(token: TokenId) -> Self {
        Self::from_index(token.0 as usize)
    }

    pub(crate) fn id(self) -> TokenId {
        TokenId::new(self.index())
    }
}

impl Node<'_> {
    pub(crate) fn id(&self) -> AlternativeId {
        AlternativeId::new(self.alternative())
    }
}
