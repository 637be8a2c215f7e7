//! What an edit costs. The likelier the slip that it undoes, the cheaper it is.

use super::language::Bracket;
use super::recovery::Recovery;
use super::window::Edit;

/// Any edit, so that one slip is likelier than two.
const EDIT: usize = 3;
/// For each token. People leave out more than they add.
const INSERTION: usize = 2;
const DELETION: usize = 4;
/// A wrong token is one slip, so it costs less than a deletion and an insertion.
const REPLACEMENT: usize = 5;
/// A slip is likeliest where it is noticed.
const BEFORE_THE_ERROR: usize = 3;
/// A stray closer is likelier than a lost opener.
const OPENER: usize = 3;
/// An edit that leads into an error production has mended nothing.
pub(super) const ERROR_PRODUCTION: usize = 8;

/// Patches of the text, by how much speaks for them. The last costs as much as an insertion.
pub(super) const EVIDENT: usize = 3;
pub(super) const LIKELY: usize = 4;
pub(super) const POSSIBLE: usize = EDIT + INSERTION;

/// To delete a separator invents nothing.
const STRAY_SEPARATOR: usize = 4;

/// These have evidence in the text, so they are cheaper than any plain edit.
pub(super) const LOST_CLOSER: usize = 4;
const MISSPELLED_WORD: usize = 4;
const UNCLOSED_TOKEN: usize = 4;
/// Such as `=` for `==`. Many signs look alike, so it does not beat an insertion.
const MISSPELLED_SIGN: usize = 6;

/// Shorter words are within a letter of too much, so they count only at the start of a line.
const SHORTEST_WORD: usize = 3;

impl Recovery<'_> {
    /// The cost of an edit for the error at `error`, whose trial has passed some error productions.
    pub(super) fn cost(&self, edit: &Edit, error: usize, error_productions: usize) -> usize {
        let mut cost = self.misspelling(edit).unwrap_or(plain_cost(edit, error));
        if self.drops_separator(edit) && edit.at + 1 >= error {
            cost = STRAY_SEPARATOR;
        }
        if let &[kind] = edit.inserted() {
            if let Some(Bracket::Opens(_)) = self.input.language.bracket(kind) {
                cost += OPENER;
            }
        }
        cost + ERROR_PRODUCTION * error_productions
    }

    pub(super) fn drops_separator(&self, edit: &Edit) -> bool {
        let dropped = self.input.language.terminal(self.window.token(edit.at).kind);
        edit.deleted == 1 && edit.inserted().is_empty() && dropped.is_separator()
    }

    /// The cost of an edit that puts a token in place of a slightly wrong spelling of it.
    pub(super) fn misspelling(&self, edit: &Edit) -> Option<usize> {
        let (1, &[kind]) = (edit.deleted, edit.inserted()) else { return None };
        let lexeme = self.window.token(edit.at);
        if self.delimiter(lexeme).is_some_and(|delimiter| delimiter.kind == kind) {
            return Some(UNCLOSED_TOKEN);
        }

        let terminal = self.input.language.terminal(kind);
        let written = self.input.text(lexeme).as_bytes();
        let meant = terminal.example.as_bytes();
        // A keyword is no misspelling of another.
        let is_keyword = self.input.language.terminal(lexeme.kind).is_keyword();
        if is_keyword || !terminal.is_literal() || !is_close(written, meant) {
            return None;
        }
        match meant.first()? {
            first if first.is_ascii_alphabetic() && meant.len() < SHORTEST_WORD => {
                let is_alike = written.iter().all(|letter| meant.contains(letter));
                let begins_line = self.line_start(edit.at) == Some(edit.at);
                (is_alike && begins_line).then_some(MISSPELLED_SIGN)
            }
            first if first.is_ascii_alphabetic() => Some(MISSPELLED_WORD),
            first if written.first() == Some(first) && written.len() <= meant.len() => {
                Some(MISSPELLED_SIGN)
            }
            _ => None,
        }
    }
}

fn plain_cost(edit: &Edit, error: usize) -> usize {
    let replaced = edit.deleted.min(edit.inserted().len());
    let inserted = edit.inserted().len() - replaced;
    let deleted = edit.deleted - replaced;
    let place = if edit.at < error { BEFORE_THE_ERROR } else { 0 };
    EDIT + REPLACEMENT * replaced + INSERTION * inserted + DELETION * deleted + place
}

/// Whether, without the ends that they share, one letter or two swapped ones are left.
fn is_close(written: &[u8], meant: &[u8]) -> bool {
    let pairs = written.iter().zip(meant);
    let start = pairs.take_while(|(one, other)| one.eq_ignore_ascii_case(other)).count();
    let written = &written[start..];
    let meant = &meant[start..];

    let pairs = written.iter().rev().zip(meant.iter().rev());
    let end = pairs.take_while(|(one, other)| one == other).count();
    let written = &written[..written.len() - end];
    let meant = &meant[..meant.len() - end];

    match *written {
        [first, second] => meant == [second, first],
        _ => written.len() <= 1 && meant.len() <= 1,
    }
}
