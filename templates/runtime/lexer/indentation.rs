//! Opens and closes blocks as the indentation changes.
//!
//! A bad line gets one error token, and joins the block where it fits best.

use core::cmp::Ordering;

use super::TokenKind;
use super::layout::{Layout, Lines};
use super::token::Lexeme;
use super::width::Width;

/// How many blocks outwards a line with doubtful tabs looks for one that it lines up with.
const TABS_REACH: usize = 8;

/// The indentation of an open block.
#[derive(Clone, Copy)]
pub(crate) struct Level {
    width: Width,
    /// After a bad line, its width and the old one both count.
    other_width: Width,
}

impl Level {
    pub fn new(width: Width) -> Self {
        Self { width, other_width: width }
    }

    fn has(&self, width: Width) -> bool {
        self.width == width || self.other_width == width
    }

    fn is_deeper_than(&self, width: Width) -> bool {
        let is_deeper = |own: Width| own.compare(width) == Some(Ordering::Greater);
        is_deeper(self.width) || is_deeper(self.other_width)
    }
}

/// The block that a line belongs to.
struct Home {
    level: usize,
    /// The token that reports the line, if it is bad.
    fault: Option<TokenKind>,
}

impl Lines<'_> {
    /// The indentation of the current statement.
    #[inline(always)]
    pub(crate) fn width(&self) -> Width {
        self.innermost().width
    }

    #[inline(always)]
    fn innermost(&self) -> Level {
        self.levels[self.levels.len() - 1]
    }

    /// Begins a line whose first token is at `start`. `rest` has its tokens, if they are known.
    pub(crate) fn change_width(
        &mut self,
        layout: &Layout<'_>,
        width: Width,
        start: u32,
        rest: &[Lexeme],
    ) {
        let Some(blocks) = layout.blocks else {
            self.levels[0] = Level::new(width);
            return;
        };
        let here = |kind| Lexeme { kind, start, end: start };
        let innermost = self.innermost();
        let before_newline = self.lexed.tokens.len().saturating_sub(1);
        let is_block_due = layout.opens_block(&self.lexed.tokens[..before_newline]);
        match width.compare(innermost.width) {
            Some(Ordering::Greater) if is_block_due || width != innermost.other_width => {
                self.lexed.tokens.push(here(blocks.indent));
                self.levels.push(Level::new(width));
            }
            None if is_block_due => {
                self.lexed.tokens.extend([here(blocks.indent), here(layout.bad_tabs)]);
                // A block whose depth is in doubt still ends where the outer one goes on.
                self.levels.push(Level { width, other_width: innermost.width.after_space() });
            }
            _ => {
                let home = self.home(layout, width, rest);
                self.dedent(layout, home.level + 1);
                if let Some(fault) = home.fault {
                    self.lexed.tokens.push(here(fault));
                    self.has_bad_line = true;
                }
                if self.width() != width {
                    self.levels[home.level] = Level { width, other_width: self.width() };
                }
            }
        }
    }

    /// The open block that a line belongs to.
    fn home(&self, layout: &Layout<'_>, width: Width, rest: &[Lexeme]) -> Home {
        let levels = &self.levels;
        let may_hold = |level: &Level| level.has(width) || !level.is_deeper_than(width);
        let outer = levels.iter().rposition(may_hold).unwrap_or(0);
        if levels[outer].has(width) {
            return Home { level: outer, fault: None };
        }

        if width.compare(levels[outer].width).is_none() {
            // A plain statement is safest in the innermost block.
            let mut level = outer;
            if layout.opens_block(layout.first_line(rest)) {
                let looks_alike = |&index: &usize| {
                    let other = levels[index].width;
                    other.wide == width.wide || other.medium == width.medium
                };
                level = (0..=outer).rev().take(TABS_REACH).find(looks_alike).unwrap_or(outer);
            }
            return Home { level, fault: Some(layout.bad_tabs) };
        }

        let inner = (outer + 1).min(levels.len() - 1);
        let is_outer =
            self.fits_outer(layout, levels[outer].width, width, levels[inner].width, rest);
        Home { level: if is_outer { outer } else { inner }, fault: Some(layout.bad_dedent) }
    }

    /// A dedent stands right after its block, so that it stretches no span over comments.
    pub(crate) fn dedent(&mut self, layout: &Layout<'_>, depth: usize) {
        let tokens = &mut self.lexed.tokens;
        let (Some(blocks), Some(&Lexeme { end, .. })) = (layout.blocks, tokens.last()) else {
            return;
        };
        for _ in self.levels.drain(depth..) {
            tokens.push(Lexeme { kind: blocks.dedent, start: end, end });
        }
    }

    /// Guesses from the next line whether a line between two levels belongs to the outer one.
    #[cold]
    fn fits_outer(
        &self,
        layout: &Layout<'_>,
        outer: Width,
        width: Width,
        inner: Width,
        rest: &[Lexeme],
    ) -> bool {
        let line = layout.first_line(rest);
        let next = self.next_width(layout, &rest[line.len()..]);
        if layout.opens_block(line) {
            return next.wide <= inner.wide;
        }
        let is_nearer_outer = 2 * width.wide < outer.wide + inner.wide;
        next.wide <= outer.wide && is_nearer_outer
    }

    /// The indentation after the line breaks that `rest` begins with.
    pub(crate) fn next_width(&self, layout: &Layout<'_>, rest: &[Lexeme]) -> Width {
        let last = rest.iter().take_while(|token| token.kind == layout.line_break).last();
        last.map_or(Width::ZERO, |line_break| Width::at(self.source, line_break.end as usize))
    }
}
