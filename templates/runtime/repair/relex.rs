//! Lexes a patched copy of the text, and gives the difference as an edit of the tokens.
//!
//! All spans are moved back to the source. A token that a patch has touched becomes a missing one,
//! and its old text an unknown one that is skipped. So a token that is there matches its pattern.

use core::ops::Range;

use super::TokenKind;
use super::alloc::string::String;
use super::alloc::vec::Vec;
use super::candidate::Edit;
use super::follower::Standing;
use super::input::{Input, Lexer};
use super::patch::Patch;
use super::recovery::join_unknown;
use super::site::Site;
use super::token::{Lexeme, is_too_long};

/// How many bytes may be lexed for all trials. A longer text, in bytes, gets only a few.
const MOST_BYTES: usize = 12_000_000;
const LONG_TEXT: usize = 500_000;
const TRIALS_OF_LONG_TEXT: usize = 6;
/// The least that one trial counts for.
const LEAST_CHARGE: usize = 4_000;

/// The source with the patches that have been accepted.
pub(crate) struct Text<'a> {
    original: &'a Input<'a>,
    accepted: Patch,
    /// How many tokens it has. After the last repair, the edited tokens are the same as these.
    token_count: usize,
    /// All its tokens, skipped ones too. It is empty until a patch is accepted.
    pub lexemes: Vec<Lexeme>,
    bytes_left: usize,
}

/// A patched copy, and the range of each splice in the source and in it.
struct Patched {
    text: String,
    splices: Vec<(Range<usize>, Range<usize>)>,
}

impl<'a> Text<'a> {
    pub fn new(original: &'a Input<'a>, token_count: usize) -> Self {
        let bytes_left = budget(original.source);
        Self { original, accepted: Patch::default(), token_count, lexemes: Vec::new(), bytes_left }
    }

    /// No more patches are tried.
    pub fn close(&mut self) {
        self.bytes_left = 0;
    }

    /// The tokens that begin in a range, skipped ones too.
    pub fn lexemes_in(&self, range: Range<usize>) -> Vec<Lexeme> {
        let is_inside = |lexeme: &Lexeme| lexeme.span().start < range.end;
        if self.lexemes.is_empty() {
            return Vec::from_iter(self.original.lexemes(range.start).take_while(is_inside));
        }
        let later =
            &self.lexemes[self.lexemes.partition_point(|it| it.span().start < range.start)..];
        later[..later.partition_point(is_inside)].to_vec()
    }

    /// Half of the budget is kept for patches that have evidence.
    pub fn try_out(
        &mut self,
        site: &Site<'_>,
        floor: usize,
        patch: &Patch,
        is_evident: bool,
    ) -> Option<Edit> {
        let reserve = if is_evident { 0 } else { budget(site.source) / 2 };
        let charge = site.source.len().max(LEAST_CHARGE);
        if self.bytes_left < charge.saturating_add(reserve) {
            return None;
        }
        let copy = self.copy(site.tokens, floor, patch)?;
        self.bytes_left -= charge;
        let lexed = site.lexer?(&copy.text);
        if !lexed.is_cheap() {
            self.close();
            return None;
        }
        Some(self.difference(&copy, &join_unknown(lexed.tokens), site.tokens, floor)?.0)
    }

    /// Gives the edit, and the standing of each token that it inserts.
    pub fn accept(
        &mut self,
        lexer: Option<Lexer<'_>>,
        tokens: &[Lexeme],
        floor: usize,
        patch: &Patch,
    ) -> Option<(Edit, Vec<Standing>)> {
        let copy = self.copy(tokens, floor, patch)?;
        let input = Input::new(&copy.text, self.original.language, lexer?);
        let relexed = join_unknown(input.lexed.tokens.clone());
        let difference = self.difference(&copy, &relexed, tokens, floor)?;
        self.token_count = relexed.len();
        self.accepted.splices.extend_from_slice(&patch.splices);

        let kept_to = end_before(tokens, floor);
        let kept = self.lexemes_in(0..kept_to);
        self.lexemes.clear();
        for lexeme in kept.into_iter().filter(|lexeme| lexeme.span().end <= kept_to) {
            self.push_lexeme(lexeme);
        }
        for (lexeme, is_touched) in input.lexemes(0).map(|lexeme| copy.move_back(lexeme)) {
            if !is_touched && lexeme.span().start >= kept_to {
                self.push_lexeme(lexeme);
            }
        }
        self.push_lexeme(Lexeme::end_of(self.original.source));
        Some(difference)
    }

    /// Text before it that no token covers becomes an unknown token.
    fn push_lexeme(&mut self, lexeme: Lexeme) {
        let covered = self.lexemes.last().map_or(0, |last| last.span().end);
        if covered < lexeme.span().start {
            self.lexemes.push(Lexeme::new(TokenKind::Unknown, covered, lexeme.span().start));
        }
        if !lexeme.is_empty() {
            self.lexemes.push(lexeme);
        }
    }

    /// None if the patch reaches into an earlier repair.
    fn copy(&self, tokens: &[Lexeme], floor: usize, patch: &Patch) -> Option<Patched> {
        if patch.start() < self.accepted.end().max(end_before(tokens, floor)) {
            return None;
        }
        let source = self.original.source;
        let mut copy = Patched { text: String::new(), splices: Vec::new() };
        let mut copied = 0;
        for (range, text) in self.accepted.splices.iter().chain(&patch.splices) {
            copy.text.push_str(source.get(copied..range.start)?);
            copy.splices.push((range.clone(), copy.text.len()..copy.text.len() + text.len()));
            copy.text.push_str(text);
            copied = range.end;
        }
        copy.text.push_str(&source[copied..]);
        (!is_too_long(&copy.text)).then_some(copy)
    }

    /// What turns the tokens from `floor` on into those of the copy.
    fn difference(
        &self,
        copy: &Patched,
        relexed: &[Lexeme],
        tokens: &[Lexeme],
        floor: usize,
    ) -> Option<(Edit, Vec<Standing>)> {
        let mut old = &tokens[floor..];
        let mut new = relexed.get(self.token_count.checked_sub(old.len())?..)?;
        if copy.move_back(*new.first()?).0.span().start < end_before(tokens, floor) {
            return None;
        }
        let is_same = |(old, new): &(&Lexeme, &Lexeme)| {
            let (new, is_touched) = copy.move_back(**new);
            !is_touched && old.kind == new.kind && old.span() == new.span()
        };
        // Both end in the end of the input, which no edit takes away.
        (old, new) = (&old[..old.len() - 1], &new[..new.len() - 1]);
        let head = old.iter().zip(new).take_while(is_same).count();
        (old, new) = (&old[head..], &new[head..]);
        let tail = old.iter().rev().zip(new.iter().rev()).take_while(is_same).count();

        let mut edit = Edit { at: floor + head, deleted: old.len() - tail, inserted: Vec::new() };
        let mut standings = Vec::new();
        for &token in &new[..new.len() - tail] {
            let (token, is_touched) = copy.move_back(token);
            edit.inserted.push(token);
            standings.push(if is_touched { Standing::Missing } else { Standing::Own });
        }
        Some((edit, standings))
    }
}

impl Patched {
    /// A token with its span in the source, and whether a patch has touched it.
    fn move_back(&self, lexeme: Lexeme) -> (Lexeme, bool) {
        let span = lexeme.span();
        let (start, next) = self.offset_before(span.start);
        let is_touched = self.splices.get(next).is_some_and(|(_, new)| new.start < span.end);
        let end = if is_touched { self.offset_before(span.end).0 } else { start + span.len() };
        (Lexeme::new(lexeme.kind, start, end), is_touched)
    }

    /// Where an offset was in the source, and how many splices end before it.
    /// New text counts as the start of the old.
    fn offset_before(&self, offset: usize) -> (usize, usize) {
        let count = self.splices.partition_point(|(_, new)| new.end <= offset);
        let before = match (self.splices[..count].last(), self.splices.get(count)) {
            (_, Some((old, new))) if new.start <= offset => old.start,
            (Some((old, new)), _) => old.end + (offset - new.end),
            (None, _) => offset,
        };
        (before, count)
    }
}

fn budget(source: &str) -> usize {
    if source.len() > LONG_TEXT {
        source.len().saturating_mul(TRIALS_OF_LONG_TEXT)
    } else {
        MOST_BYTES
    }
}

/// Where the token before the one at `index` ends.
fn end_before(tokens: &[Lexeme], index: usize) -> usize {
    tokens[..index].last().map_or(0, |token| token.span().end)
}
