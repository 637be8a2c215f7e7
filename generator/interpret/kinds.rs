//! What are enums in a generated file.

use crate::grammar::{AlternativeId, TokenId};

/// The index of a token in the grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TokenKind(u16);

// Named as the enum's variants are.
#[allow(non_upper_case_globals)]
impl TokenKind {
    pub(super) const End: Self = Self::of(TokenId::END);
    pub(super) const Unknown: Self = Self::of(TokenId::UNKNOWN);
    pub(super) const ByteOrderMark: Self = Self::of(TokenId::BYTE_ORDER_MARK);

    pub(super) const fn of(token: TokenId) -> Self {
        Self(token.0 as u16)
    }

    pub(super) const fn index(self) -> usize {
        self.0 as usize
    }

    pub(super) fn from_index(index: usize) -> Self {
        Self(index as u16)
    }

    pub(crate) fn id(self) -> TokenId {
        TokenId::new(self.index())
    }
}

/// The alternative stands in for its kind, which the grammar can name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NodeKind(pub(crate) AlternativeId);

impl NodeKind {
    pub(super) fn of_alternative(index: usize) -> Self {
        Self(AlternativeId::new(index))
    }
}
