//! Lost closers: the parser notices them far too late, but the indentation shows the place.

use super::TokenKind;
use super::alloc::vec::Vec;
use super::costs;
use super::input::Input;
use super::language::Bracket;
use super::lines::{begins_line, indentation_at};
use super::openers::{self, Innermost};
use super::recovery::{MAX_RESTART, Recovery};
use super::token::Lexeme;
use super::trials::Trial;
use super::window::Edit;

/// How many suspect places are tried.
const MOST_SUSPECTS: usize = 4;

/// A bracket that is open.
struct Opening {
    closer: TokenKind,
    indentation: usize,
    /// Some line directly inside it is indented deeper than its own.
    has_body: bool,
    /// The first token of the first line after that which is not.
    dedent: Option<usize>,
}

/// A token before which a closer may be missing.
struct Suspect {
    at: usize,
    closer: TokenKind,
}

impl Recovery<'_> {
    pub(super) fn try_lost_closer(&mut self, error: usize) -> Option<Trial> {
        let Innermost::At(opener) = self.innermost_opener(error) else { return None };
        self.machine.overhead += error - opener;
        for suspect in suspects(self.input, opener, error, |index| self.window.token(index)) {
            // The closer may also belong before a separator on a line of its own.
            for at in [suspect.at, suspect.at - 1] {
                let edit = Edit::inserting(at, suspect.closer);
                if let Some(trial) = self.try_edit(self.restart(at), edit, error) {
                    return Some(Trial { cost: costs::LOST_CLOSER, is_placed: true, ..trial });
                }
            }
        }
        None
    }

    /// The innermost bracket that is open before the token at `index`.
    pub(super) fn innermost_opener(&mut self, index: usize) -> Innermost {
        let backwards = (self.floor..index).rev().map(|at| (at, self.window.token(at)));
        let innermost = openers::innermost(self.input.language, backwards);
        self.machine.overhead += match innermost {
            Innermost::At(opener) => index - opener,
            Innermost::Before { .. } => index.saturating_sub(self.floor),
        };
        innermost
    }
}

/// Where the window must open, if a closer seems lost before the last of these tokens.
pub(super) fn far_opener(input: &Input<'_>, lexemes: &[Lexeme]) -> Option<usize> {
    let error = lexemes.len().checked_sub(1)?;
    let backwards = lexemes[..error].iter().copied().enumerate().rev();
    let Innermost::At(opener) = openers::innermost(input.language, backwards) else { return None };
    if suspects(input, opener, error, |index| lexemes[index]).is_empty() {
        return None;
    }
    Some(opener.saturating_sub(MAX_RESTART))
}

/// A bracket whose closer is missing or out of line probably took that of the one around it.
fn suspects(
    input: &Input<'_>,
    opener: usize,
    error: usize,
    token: impl Fn(usize) -> Lexeme,
) -> Vec<Suspect> {
    let mut open: Vec<Opening> = Vec::new();
    let mut out_of_line = Vec::new();
    let mut previous = token(opener);
    let mut indentation = indentation_at(input.source, previous);
    for at in opener..=error {
        let lexeme = token(at);
        let bracket = input.language.bracket(lexeme.kind);
        if let Some(innermost) = open.last_mut() {
            if begins_line(input.source, previous, lexeme) {
                indentation = indentation_at(input.source, lexeme);
                innermost.note_line(at, indentation, bracket);
            }
        }
        previous = lexeme;

        match bracket {
            _ if at == error => {}
            Some(Bracket::Opens(closer)) => {
                open.push(Opening { closer, indentation, has_body: false, dedent: None });
            }
            Some(Bracket::Closes) => {
                let Some(closed) = open.pop() else { return Vec::new() };
                let closer_indentation = core::mem::replace(&mut indentation, closed.indentation);
                if closer_indentation < closed.indentation {
                    out_of_line.push(closed);
                }
            }
            Some(Bracket::Between) | None => {}
        }
    }

    let mut suspects = Vec::new();
    for opening in out_of_line.iter().chain(&open) {
        if let Some(at) = opening.dedent {
            suspects.push(Suspect { at, closer: opening.closer });
        }
    }
    suspects.sort_by_key(|suspect| suspect.at);
    suspects.truncate(MOST_SUSPECTS);
    suspects
}

impl Opening {
    /// A line directly inside it begins with the token `at`, which may be a bracket.
    fn note_line(&mut self, at: usize, indentation: usize, bracket: Option<Bracket>) {
        self.has_body |= indentation > self.indentation;
        let is_outside = match bracket {
            Some(Bracket::Closes | Bracket::Between) => indentation < self.indentation,
            Some(Bracket::Opens(_)) | None => indentation <= self.indentation,
        };
        if self.has_body && is_outside && self.dedent.is_none() {
            self.dedent = Some(at);
        }
    }
}
