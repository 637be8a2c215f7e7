//! A trace as JSON. Each step has its whole stack and the rest of the input, so it can be large.

use std::fmt;

use serde_json::{Value, json};

use super::record::Step;
use super::{Refusal, Traced};
use crate::diagnostic::Diagnostic;
use crate::grammar::TokenId;
use crate::workbench::plain::PlainSymbol;
use crate::workbench::table::production_json;

/// The most symbols in the stacks and inputs of all steps.
const MAX_SYMBOLS: usize = 20_000_000;

/// Formats one step at a time, so that its reader need not hold them all.
pub(crate) struct Json<'a> {
    traced: &'a Traced<'a>,
}

impl Traced<'_> {
    pub(crate) fn json(&self) -> Result<Json<'_>, Refusal> {
        let trace = &self.trace;
        let size = |step: &Step| trace.height(step.top) + trace.words.len() - step.at;
        if trace.steps.iter().map(size).sum::<usize>() > MAX_SYMBOLS {
            let message = format!("as JSON the trace is past the limit of {MAX_SYMBOLS} symbols");
            return Err(Refusal::Input(Diagnostic::error(message)));
        }
        Ok(Json { traced: self })
    }
}

impl fmt::Display for Json<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Traced { plain, trace, text, .. } = self.traced;
        let mut input = Vec::new();
        for word in &trace.words {
            input.push(match word.token {
                TokenId::UNKNOWN => &text[word.span.clone()],
                token => plain.key(PlainSymbol::Token(token)),
            });
        }

        write!(out, "{{\"steps\":[")?;
        for (index, step) in trace.steps.iter().enumerate() {
            let mut stack: Vec<_> =
                trace.symbols(step.top).map(|symbol| plain.key(symbol)).collect();
            stack.push("$");
            stack.reverse();
            let mut object =
                json!({ "stack": stack, "input": input[step.at..], "action": step.action.name() });
            if let Some(tokens) = step.far {
                object["far"] = tokens.into();
            }
            let separator = if index > 0 { "," } else { "" };
            write!(out, "{separator}\n{object}")?;
        }

        let output = |step: &Step| Some(production_json(plain, step.action.production()?));
        let outputs: Value = trace.steps.iter().map(output).collect();
        write!(out, "\n],\"productions\":{outputs},\"accepted\":{}}}", trace.is_accepted())
    }
}
