//! Where values wait for their action.

use super::alloc::vec::Vec;

pub(crate) struct Stack<T> {
    values: Vec<T>,
    /// Where each unfinished list or option begins.
    openings: Vec<usize>,
}

// Deriving it would demand a default of `T`.
impl<T> Default for Stack<T> {
    fn default() -> Self {
        Self { values: Vec::new(), openings: Vec::new() }
    }
}

impl<T> Stack<T> {
    #[inline(always)]
    pub(crate) fn push(&mut self, value: T) {
        self.values.push(value);
    }

    /// Begins a list or an option.
    #[inline(always)]
    pub(crate) fn open(&mut self) {
        self.openings.push(self.values.len());
    }

    #[inline(always)]
    pub(crate) fn one(&mut self) -> T {
        self.values.pop().expect("each value is pushed before it is taken")
    }

    /// Ends an option.
    #[inline(always)]
    pub(crate) fn optional(&mut self) -> Option<T> {
        if self.close() < self.values.len() { self.values.pop() } else { None }
    }

    /// Ends a list.
    #[inline(always)]
    pub(crate) fn many(&mut self) -> Vec<T> {
        let start = self.close();
        self.values.split_off(start)
    }

    /// The last value, if `count` is 1 and not 0.
    #[inline(always)]
    pub(crate) fn last_if(&mut self, count: usize) -> Option<T> {
        if count > 0 { self.values.pop() } else { None }
    }

    #[inline(always)]
    pub(crate) fn last(&mut self, count: usize) -> Vec<T> {
        self.values.split_off(self.values.len() - count)
    }

    #[inline(always)]
    pub(crate) fn discard(&mut self, count: usize) {
        self.values.truncate(self.values.len() - count);
    }

    #[inline(always)]
    fn close(&mut self) -> usize {
        self.openings.pop().unwrap_or(0)
    }
}
