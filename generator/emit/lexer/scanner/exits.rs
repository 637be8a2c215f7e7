//! What a scan returns when it can go no further: its match, an earlier one, or unknown text.

use super::{Longest, Writer};
use crate::emit::lexer::machine::MachineState;
use crate::emit::lexer::statements::{Offset, Value};

impl Writer<'_> {
    pub(super) fn matched(&mut self, pattern: usize, end: Offset) -> Value {
        let accept = &self.accepts[pattern];
        if accept.gives_back {
            let end = if end == Offset::Here { Offset::LastChar } else { Offset::Here };
            return Value::Token { kind: accept.kind.clone(), end };
        }
        let Some(keywords) = accept.keywords.clone() else {
            return Value::Token { kind: accept.kind.clone(), end };
        };
        self.function.signature.takes_start = true;
        Value::Word { keywords, end }
    }

    pub(super) fn success(&mut self, state: &MachineState, end: Offset) -> Value {
        let value = state.accepts.map_or(Value::Unknown, |pattern| self.matched(pattern, end));
        self.close(state, value)
    }

    pub(super) fn failure(&mut self, state: &MachineState, longest: Longest) -> Value {
        let value = if longest == Longest::Absent || !state.may_have_match {
            Value::Unknown
        } else if state.is_past_watch {
            self.function.signature.takes_trail = true;
            Value::BackUp
        } else if state.may_lack_match {
            self.uses.no_match = true;
            Value::LongestOrUnknown
        } else {
            Value::Longest
        };
        self.close(state, value)
    }

    /// Goes on to the closer, if the match is an opener.
    pub(super) fn close(&mut self, state: &MachineState, value: Value) -> Value {
        let closer = state.opened.and_then(|pattern| self.accepts[pattern].closer.clone());
        let Some(closer) = closer else { return value };
        self.function.signature.takes_start = true;
        Value::Close { closer, opener: Box::new(value) }
    }
}
