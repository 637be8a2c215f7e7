//! Remembers long runs of returns that have ended in a failure.
//!
//! In `if a then if b then … x else`, each `if` is first tried without an `else`. The thread then
//! returns through all its callers, none of which takes the token. That depends only on the kind of
//! the token, so the frames remember it, and the next such thread stops at the first of them.

use super::TokenKind;
use super::calls::Frame;

/// A shorter run is cheaper to repeat, since a thread that stops early leaves its callers partial.
const LONG: usize = 32;

/// The returns that a thread has made since it last took a token or asked a test.
#[derive(Clone, Copy, Default)]
pub(crate) struct Retreat {
    /// The first and the last frame that it has left and that a choice keeps.
    frames: Option<(u32, u32)>,
    length: usize,
}

impl Retreat {
    /// The thread leaves a frame that is kept. An independent one must learn of each of its ends,
    /// so no thread may stop before it.
    #[inline]
    pub fn leave(&mut self, index: u32, frame: &Frame) {
        let first = self.frames.filter(|_| !frame.is_independent).map_or(index, |(first, _)| first);
        self.frames = Some((first, index));
        self.length += 1;
    }

    pub fn leave_parsers_frame(&mut self) {
        self.length += 1;
    }

    /// The thread has stopped where an earlier one has gone on for long.
    pub fn stop_early(&mut self) {
        self.length += LONG;
    }

    /// The token, which has this kind, does not fit.
    #[inline]
    pub fn fail(self, kind: TokenKind, frames: &mut [Frame]) {
        let Some((mut index, last)) = self.frames.filter(|_| self.length >= LONG) else { return };
        while let Some(frame) = frames.get_mut(index as usize).filter(|_| index >= last) {
            frame.refused = Some(kind);
            index = frame.caller.frame;
        }
    }
}
