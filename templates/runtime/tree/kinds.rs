//! The kinds of token, as numbers. Each parser has an enum that names them.

/// A kind of token, by its place among those of its grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TokenKind(u16);

// Every grammar begins with these. They are named as the variants of a parser's enum are.
#[allow(non_upper_case_globals)]
impl TokenKind {
    pub(crate) const End: Self = Self(0);
    pub(crate) const Unknown: Self = Self(1);
    pub(crate) const ByteOrderMark: Self = Self(2);

    #[inline(always)]
    pub(crate) const fn index(self) -> usize {
        self.0 as usize
    }

    #[inline(always)]
    pub(crate) const fn from_index(index: usize) -> Self {
        Self(index as u16)
    }
}

/// Declares `KINDS` and the module `kind`, which lead from the engine's kinds to the variants of a
/// parser's `TokenKind` and back.
macro_rules! kinds {
    ($($name:ident),* $(,)?) => {
        static KINDS: &[TokenKind] = &[$(TokenKind::$name,)*];

        #[allow(non_upper_case_globals)]
        mod kind {
            $(pub const $name: super::engine::TokenKind = super::TokenKind::$name.plain();)*
        }
    };
}

pub(crate) use kinds;
