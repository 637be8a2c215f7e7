//! A repair that is to be tried.

use core::ops::Range;

use super::alloc::string::String;
use super::alloc::vec::Vec;
use super::follower::Standing;
use super::patch::Patch;
use super::site::Change;
use super::token::Lexeme;

#[derive(Clone, Default)]
pub(crate) struct Candidate {
    pub cost: usize,
    pub edit: Edit,
    /// That of the tokens which the edit inserts.
    pub standing: Standing,
    /// If it has one, the text is changed and lexed again, and the edit only serves the message.
    pub patch: Option<Patch>,
    /// What the text shows of the mistake. Without it, the message is made from the edit.
    pub claim: Option<Claim>,
}

/// Some tokens are deleted, and others inserted in their place.
#[derive(Clone, Default)]
pub(crate) struct Edit {
    pub at: usize,
    pub deleted: usize,
    pub inserted: Vec<Lexeme>,
}

#[derive(Clone, Default)]
pub(crate) struct Claim {
    pub span: Range<usize>,
    /// If it is empty, the error is told as the parser has noticed it.
    pub message: String,
    /// The message only names what was found, and is to follow what was expected.
    pub is_finding: bool,
    pub opener: Option<Range<usize>>,
    /// The quick fix, which is empty if none is safe.
    pub fix: Patch,
}

impl Candidate {
    pub fn editing(cost: usize, edit: Edit) -> Self {
        Self { cost, edit, ..Self::default() }
    }

    #[inline(never)]
    pub fn patching(cost: usize, patch: Patch, claim: Claim) -> Self {
        Self { cost, patch: Some(patch), claim: Some(claim), ..Self::default() }
    }

    /// A patch that is also the quick fix.
    #[inline(never)]
    pub fn fixing(cost: usize, patch: Patch, span: Range<usize>, message: String) -> Self {
        Self::patching(cost, patch.clone(), Claim { fix: patch, ..Claim::new(span, message) })
    }
}

impl Edit {
    pub fn change(&self) -> Change<'_> {
        Change { at: self.at, deleted: self.deleted, inserted: &self.inserted }
    }
}

impl Claim {
    pub fn new(span: Range<usize>, message: String) -> Self {
        Self { span, message, ..Self::default() }
    }
}
