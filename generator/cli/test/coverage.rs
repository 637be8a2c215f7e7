//! Finds the alternatives that no case reaches.

use std::collections::BTreeMap;

use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::{AlternativeId, Grammar, RuleId};
use crate::interpret::{Interpreter, SyntaxError};

pub(super) struct Coverage<'a> {
    grammar: &'a Grammar,
    /// It runs `pipeline::table_for_coverage`.
    interpreter: Interpreter<'a>,
    is_reached: Vec<bool>,
}

impl<'a> Coverage<'a> {
    pub(super) fn new(grammar: &'a Grammar, interpreter: Interpreter<'a>) -> Self {
        Self { grammar, interpreter, is_reached: vec![false; grammar.alternatives.len()] }
    }

    pub(super) fn add(&mut self, input: &str, rule: RuleId, errors: &[SyntaxError]) {
        self.interpreter.cover(input, rule, &mut self.is_reached);
        // The driver stops at an error production, so that shows by its message.
        for (id, alternative) in self.grammar.alternatives() {
            if let Some(message) = &alternative.error {
                self.is_reached[id.index()] |=
                    errors.iter().any(|error| error.message() == message.text);
            }
        }
    }

    /// A warning for each alternative that is not reached, and a line that sums up.
    pub(super) fn report(&self) -> (Vec<Diagnostic>, String) {
        // The instances of a rule share what is written.
        let mut written: BTreeMap<Span, (AlternativeId, bool)> = BTreeMap::new();
        for (id, alternative) in self.grammar.alternatives() {
            written.entry(alternative.body.span).or_insert((id, false)).1 |=
                self.is_reached[id.index()];
        }

        let mut warnings = Vec::new();
        for (&span, &(id, _)) in written.iter().filter(|(_, (_, is_reached))| !is_reached) {
            let rule = self.grammar[self.grammar[id].rule].written_name();
            warnings.push(
                Diagnostic::warning(format!("no test reaches this alternative of `{rule}`"))
                    .at(span),
            );
        }
        let summary = format!(
            "{} of {} alternatives reached\n",
            written.len() - warnings.len(),
            written.len()
        );
        (warnings, summary)
    }
}
