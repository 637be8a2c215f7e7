//! What a parse makes: a tree, or the values of the actions.

use super::TokenKind;
use super::records::Records;
use super::token::Lexeme;

/// Is told of each token, and of each alternative when it has ended.
pub(crate) trait Output {
    /// A place in the input where an alternative may turn out to begin.
    type Mark: Copy;

    fn mark(&self, next: Lexeme) -> Self::Mark;

    fn token(&mut self, lexeme: Lexeme);

    /// Ends an alternative.
    fn close(&mut self, mark: Self::Mark, alternative: u16);

    /// Ends an alternative that has a value, and makes no node.
    fn act(&mut self, mark: Self::Mark, alternative: u16);

    /// No action will want the children since the mark.
    fn sweep(&mut self, mark: Self::Mark);

    /// Makes one token of the last few.
    fn merge(&mut self, kind: TokenKind, count: u16);
}

impl Output for Records {
    type Mark = u32;

    #[inline(always)]
    fn mark(&self, _next: Lexeme) -> u32 {
        self.count() as u32
    }

    #[inline(always)]
    fn token(&mut self, lexeme: Lexeme) {
        self.push_token(lexeme);
    }

    #[inline(always)]
    fn close(&mut self, mark: u32, alternative: u16) {
        self.push_node(mark as usize, alternative);
    }

    #[inline(always)]
    fn act(&mut self, _mark: u32, _alternative: u16) {}

    #[inline(always)]
    fn sweep(&mut self, _mark: u32) {}

    #[inline(always)]
    fn merge(&mut self, kind: TokenKind, count: u16) {
        self.merge_tokens(kind, count);
    }
}

/// One engine lends its output to another.
impl<O: Output> Output for &mut O {
    type Mark = O::Mark;

    #[inline(always)]
    fn mark(&self, next: Lexeme) -> O::Mark {
        O::mark(self, next)
    }

    #[inline(always)]
    fn token(&mut self, lexeme: Lexeme) {
        O::token(self, lexeme);
    }

    #[inline(always)]
    fn close(&mut self, mark: O::Mark, alternative: u16) {
        O::close(self, mark, alternative);
    }

    #[inline(always)]
    fn act(&mut self, mark: O::Mark, alternative: u16) {
        O::act(self, mark, alternative);
    }

    #[inline(always)]
    fn sweep(&mut self, mark: O::Mark) {
        O::sweep(self, mark);
    }

    #[inline(always)]
    fn merge(&mut self, kind: TokenKind, count: u16) {
        O::merge(self, kind, count);
    }
}
