//! A conflict as it was found, before it is worded.

use super::derivation::Derivation;
use crate::grammar::RuleId;

/// Two derivations that the parser can tell apart only by their order.
pub(crate) struct Conflict {
    pub kind: ConflictKind,
    /// The rule in which they part. `@ordered` on it ends the conflict.
    pub rule: RuleId,
    /// Each has the span of the production that it takes where they part.
    pub ways: [Derivation; 2],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ConflictKind {
    /// Both derive the same sentence.
    Ambiguity,
    /// They derive two sentences that go on alike for a while. No ambiguity was found, or ruled out.
    Unproven,
}
