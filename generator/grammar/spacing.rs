//! What a rule may ask of the text that is skipped between two tokens.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Spacing {
    /// Nothing is skipped.
    Adjacent,
    /// No line break is.
    SameLine,
    NewLine,
}

impl Spacing {
    pub(crate) fn written(self) -> &'static str {
        match self {
            Self::Adjacent => "@adjacent",
            Self::SameLine => "@same_line",
            Self::NewLine => "@new_line",
        }
    }

    /// Whether the other holds wherever this one does.
    pub(crate) fn implies(self, other: Self) -> bool {
        self == other || (self, other) == (Self::Adjacent, Self::SameLine)
    }

    /// What both ask together. Nothing if they rule each other out.
    pub(crate) fn and(self, other: Self) -> Option<Self> {
        let stricter = self.min(other);
        if stricter.implies(self.max(other)) { Some(stricter) } else { None }
    }
}
