//! Whether a repair is so clearly what was meant that a message may name it.

use super::TokenKind;
use super::explain::Expectation;
use super::language::Bracket;
use super::lines::{begins_line, margin};
use super::openers::Innermost;
use super::recovery::Recovery;
use super::repair::LOOK_BACK;
use super::token::Lexeme;
use super::trials::Trial;
use super::window::Edit;

/// An insertion that parses for this many tokens is as good as any.
const RIVAL_REACH: usize = 50;
/// In tokens.
const LONGEST_LINE: usize = 100;

impl Recovery<'_> {
    /// No edit is that drops or invents a name, a number or a string.
    pub(super) fn is_clearly_best(
        &mut self,
        trial: &Trial,
        error: usize,
        expectation: &Expectation<'_>,
    ) -> bool {
        let language = self.input.language;
        let edit = &trial.edit;
        let found = self.window.token(edit.at);
        let is_closer = |&kind: &TokenKind| language.terminal(kind).is_closer();
        match (edit.deleted, edit.inserted()) {
            (0, [kind]) if is_closer(kind) && self.may_close_stray(trial) => false,
            (0, [kind]) if is_closer(kind) => {
                edit.at == error || trial.is_placed || self.is_first_in_line(edit.at)
            }
            (1, []) if self.drops_separator(edit) => self.is_stray_separator(edit.at, error),
            _ if edit.at != error => false,
            // A word that stands twice was hardly meant to be joined to itself.
            (0, _) if self.is_repeated(error) && self.is_name(found) => false,
            (0, &[kind])
                if matches!(language.bracket(kind), Some(Bracket::Opens(_)))
                    && !language.terminal(kind).is_keyword() =>
            {
                expectation.kinds == [kind]
            }
            (0, &[_]) if self.lacks_first_keyword(trial) => false,
            (0, &[kind]) if language.terminal(kind).is_literal() => {
                self.is_lost_separator(edit.at, kind) || !self.has_rival(trial, expectation)
            }
            (0, kinds) => kinds.iter().all(is_closer),
            (1, [kind]) => is_closer(kind) && is_closer(&found.kind),
            (1, []) => {
                is_closer(&found.kind)
                    || self.is_repeated(error) && language.terminal(found.kind).is_literal()
            }
            _ => false,
        }
    }

    pub(super) fn is_name(&self, token: Lexeme) -> bool {
        let is_word = self.input.text(token).starts_with(char::is_alphabetic);
        is_word && !self.input.language.terminal(token.kind).is_literal()
    }

    fn is_repeated(&self, index: usize) -> bool {
        let text = |index| self.input.text(self.window.token(index));
        index > 0 && text(index - 1) == text(index)
    }

    /// It stands beside another, or at either end of a list. Else an item is as likely to be lost.
    fn is_stray_separator(&self, at: usize, error: usize) -> bool {
        let terminal = |index| self.input.language.terminal(self.window.token(index).kind);
        let before = terminal(at.saturating_sub(1));
        let follows_no_item =
            before.is_separator() || matches!(before.bracket, Some(Bracket::Opens(_)));
        let after = terminal(at + 1);
        at + 1 >= error && (follows_no_item || after.is_closer() || after.is_separator())
    }

    /// Between two items in brackets, a separator is far likelier than an operator.
    fn is_lost_separator(&mut self, at: usize, kind: TokenKind) -> bool {
        let language = self.input.language;
        let previous = self.window.token(at.saturating_sub(1));
        if !language.terminal(kind).is_separator() || previous.end == self.window.token(at).start {
            return false;
        }
        if language.newline.is_none() && self.is_habit(at, kind) {
            return true;
        }
        let Innermost::At(opener) = self.innermost_opener(at) else { return false };
        !language.terminal(self.window.token(opener).kind).is_keyword()
    }

    /// Whether such a token has stood in the same place just before: within this line, or at the end of one.
    fn is_habit(&self, at: usize, kind: TokenKind) -> bool {
        let is_such = |&index: &usize| self.window.token(index).kind == kind;
        if self.is_first_in_line(at) {
            let mut line_ends = (at.saturating_sub(LONGEST_LINE)..at.saturating_sub(1)).rev();
            return line_ends
                .find(|&index| self.is_first_in_line(index + 1))
                .as_ref()
                .is_some_and(is_such);
        }
        let first = self.line_start(at).unwrap_or(0).max(at.saturating_sub(LOOK_BACK));
        (first..at).any(|index| is_such(&index))
    }

    /// Whether a closer would follow its opener within a line, where that is as likely a stray.
    fn may_close_stray(&mut self, trial: &Trial) -> bool {
        let at = trial.edit.at;
        if at <= self.floor || self.is_first_in_line(at) || self.is_at_end(at) {
            return false;
        }
        let language = self.input.language;
        let next = language.terminal(self.window.token(at).kind);
        let ends_item = next.is_closer() || next.is_separator();
        let closer = Bracket::Opens(trial.edit.inserted()[0]);
        language.bracket(self.window.token(at - 1).kind) == Some(closer)
            && !ends_item
            && language.newline != Some(self.window.token(at).kind)
            && self.race_against(trial, Edit::deleting(at - 1, 1)).is_some()
    }

    /// Whether a keyword at the start of the line would do as well as an insertion within it.
    fn lacks_first_keyword(&mut self, trial: &Trial) -> bool {
        let error = trial.edit.at;
        let Some(start) = self.line_start(error).filter(|&start| start < error) else {
            return false;
        };
        let language = self.input.language;
        let mut keywords = language.kinds().filter(|&kind| language.terminal(kind).is_keyword());
        keywords.any(|keyword| self.race_against(trial, Edit::inserting(start, keyword)).is_some())
    }

    /// Whether another edit would do as well as the insertion in a trial.
    fn has_rival(&mut self, trial: &Trial, expectation: &Expectation<'_>) -> bool {
        let at = trial.edit.at;
        let is_within_line = !self.is_first_in_line(at);
        let is_between_names = self.is_name(self.window.token(at.saturating_sub(1)))
            && self.is_name(self.window.token(at));
        if is_within_line
            && is_between_names
            && self.race_against(trial, Edit::deleting(at, 1)).is_some()
        {
            return true;
        }
        // A separator is cheap because it is often lost at the end of a line.
        let is_separator = |&kind: &TokenKind| self.input.language.terminal(kind).is_separator();
        let any_cost_will_do = is_within_line && trial.edit.inserted().iter().all(is_separator);
        let mut others =
            expectation.kinds.iter().filter(|&kind| !trial.edit.inserted().contains(kind));
        others.any(|&other| {
            let cost = self.race_against(trial, Edit::inserting(at, other));
            cost.is_some_and(|cost| any_cost_will_do || cost <= trial.cost)
        })
    }

    /// The cost of another edit, if the parse goes on after it as it does in the trial.
    fn race_against(&mut self, trial: &Trial, edit: Edit) -> Option<usize> {
        let goal = trial.at.min(trial.edit.at + RIVAL_REACH);
        let frames = self.machine.frames.count();
        let mut rival = self.try_edit(self.restart(edit.at), edit, trial.edit.at);
        if let Some(rival) = &mut rival {
            self.run_lap(rival, goal);
        }
        self.machine.frames.truncate(frames);
        rival.filter(|rival| rival.at >= goal).map(|rival| rival.cost)
    }

    /// The first token in the line of this one, unless that is far away or cannot be parsed again.
    pub(super) fn line_start(&self, index: usize) -> Option<usize> {
        let mut before = (self.floor..=index).rev().take(LONGEST_LINE);
        let source = self.input.source;
        before.find(|&at| {
            let token = self.window.token(at);
            !token.is_empty() && margin(source, token.span().start).end == token.span().start
        })
    }

    pub(super) fn is_first_in_line(&self, index: usize) -> bool {
        let previous = self.window.token(index.saturating_sub(1));
        begins_line(self.input.source, previous, self.window.token(index))
    }
}
