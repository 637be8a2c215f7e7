//! The longest beginning of a text that is a sentence.
//!
//! It cannot reach past the first token that does not fit. From there backwards, the machine tells
//! where the input could end, and an ordinary parse of the text up to there has the last word.

use super::TokenKind;
use super::alloc::vec::Vec;
use super::entry::Entry;
use super::input::Input;
use super::site::{Change, Site};
use super::token::{Lexeme, is_too_long};

/// So many bytes are lexed at first. To read a whole stream for each message would take quadratic time.
const FIRST_WINDOW: usize = 256;
const WINDOW_GROWTH: usize = 4;

/// The steps that the search may take on any input, and for each token before the first misfit.
const BASE_BUDGET: usize = 20_000_000;
const STEPS_PER_TOKEN: usize = 1_000;
/// What each token of an ordinary parse counts for.
const STEPS_PER_PARSED_TOKEN: usize = 8;

pub(crate) const OUT_OF_STEPS: &str =
    "the search for the longest sentence is past its limit of steps";

/// Where a beginning ends.
#[derive(Clone, Copy)]
pub(crate) struct Cut {
    /// The start of the next token that is not skipped.
    pub end: usize,
    /// How many of the empty tokens at that offset belong to it.
    pub empty_tokens: usize,
}

pub(crate) enum Longest<T> {
    /// What the parse has given, and its end.
    Found(T, usize),
    /// A parse of all the source is to tell why.
    NotFound,
    /// The search had come back to this offset.
    OutOfSteps(usize),
}

pub(crate) fn longest<T>(
    entry: Entry<'_>,
    source: &str,
    parse: impl Fn(Cut) -> Option<T>,
) -> Longest<T> {
    if is_too_long(source) {
        return Longest::NotFound;
    }
    // A layout would take the end of a window for that of the text.
    let has_windows = entry.has_own_lexer() && !entry.has_layout();
    let mut window = if has_windows { FIRST_WINDOW } else { source.len() };
    loop {
        let is_whole = window >= source.len();
        let mut lexed = entry.lex_until(source, window.min(source.len()));
        let (tokens, has_limit) = (lexed.hand_over(), lexed.limit.is_some());
        let input = Input::new(source, entry.language, |_| lexed);
        let Some(recovery) = entry.parse(&input, tokens) else { return Longest::NotFound };

        let mut site = Site::new(&recovery, recovery.head.position);
        let seen = site.error.max(site.machine.looked).max(recovery.looked);
        // The last token before `End` is the one that stands for a limit of the lexer.
        if has_limit && seen + 2 >= site.tokens.len() {
            return Longest::NotFound;
        }
        if is_whole || seen + 1 < site.tokens.len() {
            let refused = input.lexed.errors.iter().map(|it| recovery.token_ending(&it.span));
            let furthest = refused.chain(recovery.first_reported()).fold(site.error, usize::min);
            return search(&mut site, furthest, parse);
        }
        window = window.saturating_mul(WINDOW_GROWTH);
    }
}

/// Tries to end the input before each token, from the one at `furthest` backwards.
fn search<T>(site: &mut Site<'_>, furthest: usize, parse: impl Fn(Cut) -> Option<T>) -> Longest<T> {
    let budget = furthest.saturating_mul(STEPS_PER_TOKEN).saturating_add(BASE_BUDGET);
    let (tokens, blocks) = (site.tokens, site.language.blocks);
    let depth_change = |token: &Lexeme| match blocks {
        Some(blocks) if token.kind == blocks.indent => 1,
        Some(blocks) if token.kind == blocks.dedent => -1,
        _ => 0,
    };
    let mut depth: isize = tokens[..=furthest].iter().map(depth_change).sum();

    for index in (0..=furthest).rev() {
        depth -= depth_change(&tokens[index]);
        if index < site.error {
            site.reconsider(index);
        }
        let end = tokens[index].span().start;
        if site.can_end_before(index, depth.unsigned_abs()) {
            let earlier = tokens[..index].iter().rev();
            let empty_tokens = earlier.take_while(|token| token.span().start == end).count();
            if let Some(parsed) = parse(Cut { end, empty_tokens }) {
                return Longest::Found(parsed, end);
            }
            site.machine.steps += index * STEPS_PER_PARSED_TOKEN;
        }
        if site.machine.steps > budget {
            return Longest::OutOfSteps(end);
        }
    }
    Longest::NotFound
}

impl Site<'_> {
    /// Whether the end fits there, after the tokens with which a layout ends its line and `depth` blocks.
    fn can_end_before(&mut self, index: usize, depth: usize) -> bool {
        let mut kinds = Vec::new();
        if let Some(last) = self.tokens[..index].iter().rfind(|token| !token.is_empty()) {
            kinds.extend(self.language.newline.filter(|&newline| last.kind != newline));
        }
        if let Some(blocks) = self.language.blocks {
            kinds.resize(kinds.len() + depth, blocks.dedent);
        }
        kinds.push(TokenKind::End);

        let offset = self.token(index).span().start;
        let ending = Vec::from_iter(kinds.iter().map(|&kind| Lexeme::new(kind, offset, offset)));
        let frames = self.machine.frames.count();
        let change = Change { at: index, deleted: self.tokens.len() - index, inserted: &ending };
        let fits = self.ways_before(index + ending.len(), change).is_some();
        self.machine.frames.truncate(frames);
        fits
    }
}
