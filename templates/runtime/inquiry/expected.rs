//! What could be typed at an offset.
//!
//! The parser's strategy repairs the errors that it notices before that place. The tokens are then
//! cut off there, and each kind is tried as it is for the message of an error.

use core::cell::RefCell;

use super::TokenKind;
use super::alloc::format;
use super::alloc::vec::Vec;
use super::cursor::Lexed;
use super::entry::Entry;
use super::follower::Standing;
use super::input::{Input, Lexer};
use super::records::Records;
use super::recovery::{Recovered, Recovery, Strategy, Stuck};
use super::shortcuts::Shortcuts;
use super::site::{Change, Site};
use super::token::{Lexeme, is_too_long};

/// It stands for what will be typed, so that a layout sees how that line is indented.
const PLACEHOLDER: &str = "\0";
/// The most tokens that are invented to bring the driver up to the place.
const MOST_INVENTED: usize = 8;
/// The most tokens before the place that are put back after a repair has changed them.
const MOST_RESTORED: usize = 32;

#[derive(Default)]
pub(crate) struct Expected {
    pub kinds: Vec<TokenKind>,
    /// Those of the open nodes, innermost first.
    pub alternatives: Vec<usize>,
    /// Where such a token would begin.
    pub start: usize,
}

#[derive(Clone, Copy)]
struct Place {
    cursor: usize,
    /// The cursor, or the start of the token that it is in.
    start: usize,
    has_placeholder: bool,
}

pub(crate) fn expected_at(
    entry: Entry<'_>,
    source: &str,
    offset: usize,
    strategy: Strategy,
) -> Expected {
    let cursor = (0..=offset.min(source.len())).rfind(|&at| source.is_char_boundary(at));
    let cursor = cursor.unwrap_or(0);
    let nothing = Expected { start: cursor, ..Expected::default() };
    if is_too_long(source) {
        return nothing;
    }
    let lexed = entry.lex(source);
    let next = lexed.tokens.iter().find(|token| token.span().end > cursor);
    let start = next.map_or(cursor, |token| token.span().start.min(cursor));

    let (before, after) = source.split_at(start);
    let line = before.rsplit(['\n', '\r']).next().unwrap_or(before);
    let has_placeholder = entry.language.blocks.is_some() && line.trim().is_empty();
    let place = Place { cursor, start, has_placeholder };
    if !entry.has_layout() {
        return place.ask(entry, source, lexed, strategy).unwrap_or(nothing);
    }

    // The layout of broken text depends on what follows. So the text before the place is first
    // tried by itself.
    let placeholder = if has_placeholder { PLACEHOLDER } else { "" };
    let mut beginning = format!("{before}{placeholder}");
    let lexed = entry.lex_unfinished(&mut beginning);
    let expected = place.ask(entry, &beginning, lexed, repair_nothing).or_else(|| {
        let whole = format!("{before}{placeholder}{after}");
        place.ask(entry, &whole, entry.lex(&whole), strategy)
    });
    expected.unwrap_or(nothing)
}

fn repair_nothing(stuck: Stuck<'_>) -> Recovered {
    let mut recovery = Recovery::new(stuck);
    recovery.next_obstacle();
    recovery.finish()
}

impl Place {
    /// None if the strategy does not get as far as the place.
    fn ask(
        self,
        entry: Entry<'_>,
        text: &str,
        mut lexed: Lexed,
        strategy: Strategy,
    ) -> Option<Expected> {
        if is_too_long(text) {
            return None;
        }
        let tokens = lexed.hand_over();
        let count = self.index(&tokens);
        let typed = tokens[count.saturating_sub(MOST_RESTORED)..count].to_vec();
        let input = Input::new(text, entry.language, |_| lexed);
        let lex: Lexer<'_> = &|text| entry.lex(text);
        let answer = RefCell::new(None);
        let inquiry = |recovery: &mut Recovery<'_>, obstacle| {
            answer.replace(self.answer(recovery, obstacle, &typed));
            answer.borrow().is_some()
        };
        let lexer = entry.has_own_lexer().then_some(lex);
        let stuck = Stuck { lexer, inquiry: Some(&inquiry), ..entry.stuck(&input, tokens) };
        let records = strategy(stuck).records;
        Some(Expected { alternatives: open_alternatives(&records), ..answer.take()? })
    }

    /// None if the obstacle is an earlier error, which is to be repaired first. `typed` are the last
    /// tokens before the place, as the lexer has read them.
    fn answer(
        self,
        recovery: &mut Recovery<'_>,
        obstacle: Option<usize>,
        typed: &[Lexeme],
    ) -> Option<Expected> {
        let mut site = Site::new(recovery, obstacle.unwrap_or(recovery.head.position));
        let mut index = self.index(site.tokens);
        let mut start = self.start;
        let mut restored: &[Lexeme] = &[];
        if site.error < index {
            let token = site.token(site.error);
            let is_blank = |&token: &Lexeme| site.text(token).trim().is_empty();
            if token.span().end == self.cursor && !is_blank(&token) {
                // It is still being typed.
                start = token.span().start;
            } else if !site.tokens[site.error..index].iter().all(is_blank) {
                return None;
            }
            index = site.error;
        } else if let Some(found) = restorable(&mut site, recovery, typed) {
            (index, restored) = found;
        }
        // Panic mode may have skipped past the place.
        let index = index.max(recovery.open_checkpoints().first()?.standpoint.position);

        let earliest = index.checked_sub(1).map_or(0, |last| recovery.token(last).span().end);
        let offset = start.max(earliest);
        replace_rest(recovery, index, restored, Standing::Own, offset);
        let index = index + restored.len();
        let kinds = kinds_at_end(recovery);
        // A test that has looked past the place may have led the driver astray before it.
        for _ in 0..MOST_INVENTED {
            if recovery.head.position >= index {
                break;
            }
            let Some(&kind) = kinds_at_end(recovery).first() else { break };
            let end = recovery.input.lexed.tokens.len() - 1;
            replace_rest(
                recovery,
                end,
                &[Lexeme::new(kind, offset, offset)],
                Standing::Missing,
                offset,
            );
        }
        // The strategy would go on to look into them.
        recovery.growth.reports.clear();
        Some(Expected { kinds, alternatives: Vec::new(), start })
    }

    /// How many tokens come before it. Empty ones right before it are there for what follows them.
    fn index(self, tokens: &[Lexeme]) -> usize {
        let tokens = &tokens[..tokens.len() - 1];
        let count = tokens.partition_point(|token| token.span().end <= self.start);
        if self.has_placeholder {
            return count;
        }
        tokens[..count].iter().rposition(|token| !token.is_empty()).map_or(0, |last| last + 1)
    }
}

/// The repair of an earlier error may have changed the last tokens too, only because they are
/// unfinished. This finds the most of them that fit as they were typed, and their index.
fn restorable<'t>(
    site: &mut Site<'_>,
    recovery: &Recovery<'_>,
    typed: &'t [Lexeme],
) -> Option<(usize, &'t [Lexeme])> {
    recovery.errors.first()?;
    let earliest = recovery.open_checkpoints().first()?.standpoint.position;
    let edited = &site.tokens[..site.tokens.len() - 1];
    let rests = (0..typed.len()).map(|first| &typed[first..]).filter(|rest| !rest[0].is_empty());
    // They may come after what was invented right before them, or in its place.
    let mut trials = rests.flat_map(|rest| {
        let count = edited.partition_point(|token| token.end <= rest[0].start);
        let own = recovery.standings[..count].iter().rposition(|&it| it != Standing::Missing);
        [(own.map_or(0, |last| last + 1), rest), (count, rest)]
    });
    trials.find(|&(at, inserted)| {
        let change = Change { at, deleted: edited.len() - at, inserted };
        at >= earliest && site.ways_before(at + inserted.len(), change).is_some()
    })
}

/// Puts these tokens and an end at `offset` in the place of those from `index` on, and parses on.
fn replace_rest(
    recovery: &mut Recovery<'_>,
    index: usize,
    rest: &[Lexeme],
    standing: Standing,
    offset: usize,
) {
    let tokens = &mut recovery.input.lexed.tokens;
    tokens.truncate(index);
    tokens.extend_from_slice(rest);
    tokens.push(Lexeme::new(TokenKind::End, offset, offset));
    recovery.standings.truncate(index);
    recovery.standings.resize(index + rest.len(), standing);
    recovery.standings.push(Standing::Own);
    recovery.go_back(index);
    recovery.parse_on();
}

fn kinds_at_end(recovery: &Recovery<'_>) -> Vec<TokenKind> {
    let end = recovery.input.lexed.tokens.len() - 1;
    Site::new(recovery, recovery.head.position).expectation(end).kinds
}

/// Those of the nodes that hold both the last of the text and something invented, and the root's.
fn open_alternatives(records: &Records) -> Vec<usize> {
    let root = records.count() - 1;
    let last_text = records.token_indices().rfind(|&index| records.has_text(index));
    let mut later = last_text.unwrap_or(root)..root;
    let mut index = later.find(|&index| records.all[index].is_missing()).unwrap_or(root);

    let mut alternatives = Vec::new();
    while index < root {
        index = Shortcuts::default().last_sibling(records, index) + 1;
        if index < root && Some(records.first_leaf(index)) <= last_text {
            alternatives.push(records.all[index].alternative());
        }
    }
    alternatives.push(records.all[root].alternative());
    alternatives
}
