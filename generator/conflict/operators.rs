//! Recognises an ambiguity between two operators, and suggests the precedence lines that settle it.
//!
//! ```text
//! e = e "+" e | "-" e | N;      `- N + N` has two trees      prefix "-"; left "+";
//! ```

use super::derivation::{Event, tokens};
use crate::grammar::{AlternativeId, Fixity, Grammar, TokenId};

#[derive(Clone, Copy, PartialEq)]
enum Position {
    Prefix,
    Infix,
    Postfix,
}

struct Operator {
    token: TokenId,
    position: Position,
}

/// A node that has a token right after its left operand.
#[derive(PartialEq)]
struct Operation {
    alternative: AlternativeId,
    position: Position,
}

/// The lines that the grammar lacks, if at the event `parting` one way ends an operator's operand
/// where the other reads on.
pub(super) fn precedence_lines(
    grammar: &Grammar,
    reading: &[Event],
    ending: &[Event],
    parting: usize,
) -> Option<String> {
    // Both make the same node around the next token, from different left operands.
    let (token, _) = tokens(&reading[parting..]).next()?;
    let operation = next_operation(reading, parting)?;
    if operation != next_operation(ending, parting)? {
        return None;
    }
    let later = Operator { token, position: operation.position };
    let earlier = ended_operator(ending, parting)?;

    let mut lines = Vec::new();
    for operator in [earlier, later] {
        if !operator.has_level(grammar) {
            lines.push(operator.line(grammar));
        }
    }
    lines.dedup();
    if lines.is_empty() { None } else { Some(lines.join(" ")) }
}

/// The innermost node around the first token from `parting` on, if it is an operation.
fn next_operation(events: &[Event], parting: usize) -> Option<Operation> {
    let token = parting + events[parting..].iter().position(Event::is_token)?;
    for index in token..events.len() {
        let Event::Node { alternative, start } = events[index] else { continue };
        if start >= token {
            continue;
        }
        let has_left_operand = events[token - 1].node_start() == Some(start);
        if !has_left_operand {
            return None;
        }
        let position =
            if events[index - 1].is_token() { Position::Postfix } else { Position::Infix };
        return Some(Operation { alternative, position });
    }
    None
}

/// The operator of the first node that ends from `parting` on, and has several tokens before that.
fn ended_operator(events: &[Event], parting: usize) -> Option<Operator> {
    let has_several_tokens =
        |&start: &usize| start < parting && tokens(&events[start..parting]).nth(1).is_some();
    let start = events[parting..].iter().filter_map(Event::node_start).find(has_several_tokens)?;

    let left_operand = (start..parting).rfind(|&index| events[index].node_start() == Some(start));
    let (token, _) = tokens(&events[left_operand.unwrap_or(start)..]).next()?;
    let position = if left_operand.is_some() { Position::Infix } else { Position::Prefix };
    Some(Operator { token, position })
}

impl Operator {
    /// A token can have one level as a prefix, and one for its other uses.
    fn has_level(&self, grammar: &Grammar) -> bool {
        let is_prefix = self.position == Position::Prefix;
        let levels =
            grammar.precedence.iter().filter(|level| (level.fixity == Fixity::Prefix) == is_prefix);
        levels.flat_map(|level| &level.tokens).any(|listed| listed.token == self.token)
    }

    fn line(&self, grammar: &Grammar) -> String {
        let keyword = match self.position {
            Position::Prefix => "prefix",
            Position::Infix => "left",
            Position::Postfix => "postfix",
        };
        let token = &grammar[self.token];
        match &token.literal {
            Some(literal) => format!("{keyword} {:?};", literal.text),
            None => format!("{keyword} {};", token.name.text),
        }
    }
}
