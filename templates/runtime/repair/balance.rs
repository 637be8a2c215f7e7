//! What the brackets of the whole input say of a repair, and which bracket an invented closer ends.

use super::alloc::format;
use super::alloc::vec;
use super::alloc::vec::Vec;
use super::language::{Bracket, Language};
use super::recovery::Recovered;
use super::token::Lexeme;

/// For each kind of closer, how many more openers than closers the tokens have.
///
/// A trial ends at the next error, so it does not see that a bracket it has left open never closes.
pub(crate) struct Balance {
    surpluses: Vec<isize>,
    /// How many brackets are without a partner.
    pub strays: isize,
}

impl Balance {
    pub fn of(language: &Language<'_>, tokens: &[Lexeme]) -> Self {
        let mut balance = Self { surpluses: vec![0; language.terminals.len()], strays: 0 };
        balance.change(language, &[], tokens);
        balance
    }

    /// Returns how many more brackets are then without a partner.
    pub fn change(&mut self, language: &Language<'_>, old: &[Lexeme], new: &[Lexeme]) -> isize {
        let mut growth = 0;
        for (tokens, sign) in [(old, -1), (new, 1)] {
            for token in tokens {
                let (surplus, step) = match language.bracket(token.kind) {
                    Some(Bracket::Opens(closer)) => (&mut self.surpluses[closer.index()], sign),
                    Some(Bracket::Closes) => (&mut self.surpluses[token.kind.index()], -sign),
                    Some(Bracket::Between) | None => continue,
                };
                growth += (*surplus + step).abs() - surplus.abs();
                *surplus += step;
            }
        }
        self.strays += growth;
        growth
    }

    /// The same for a change that is not made.
    pub fn growth(&mut self, language: &Language<'_>, old: &[Lexeme], new: &[Lexeme]) -> isize {
        let growth = self.change(language, old, new);
        self.change(language, new, old);
        growth
    }
}

/// An error whose repair has invented several tokens that end in a closer, such as `{% end %}`.
pub(crate) struct LongCloser {
    /// The offsets of the error, and of the invented tokens.
    pub error: usize,
    pub offset: usize,
}

/// Points each such error to its opener: the first token of the node that the closer ends.
pub(crate) fn find_openers(
    language: &Language<'_>,
    Recovered { records, errors, .. }: &mut Recovered,
    mut closers: &[LongCloser],
) {
    let mut last_token = None;
    for (index, record) in records.all.iter().enumerate() {
        if record.is_token() {
            last_token = Some((*record, records.start(index)));
        }
        let Some((last, offset)) = last_token.filter(|(last, _)| last.is_missing()) else {
            continue;
        };
        closers = &closers[closers.partition_point(|closer| closer.offset < offset)..];
        let Some(closer) = closers.first() else { return };
        if record.is_leaf() || closer.offset != offset {
            continue;
        }
        let first_index = record.start as usize;
        let first = records.all[first_index];
        if !first.is_token() || first.is_missing() || !language.terminal(last.kind()).is_closer() {
            continue;
        }
        let opener = language.terminal(first.kind());
        if let Some(Bracket::Opens(_)) = opener.bracket {
            let error = errors.iter_mut().find(|error| error.span.start == closer.error);
            if let Some(error) = error.filter(|error| error.opener.is_none()) {
                error.opener = Some(records.start(first_index)..records.end(first_index));
                error.message += &format!(": nothing closes the {}", opener.name);
            }
            closers = &closers[1..];
        }
    }
}
