//! A stack for the state of the user's hooks.

use core::{fmt, iter};

use super::alloc::rc::Rc;

/// A stack whose copies share their items.
///
/// The parser copies its hooks for each action. With a `Vec` that takes longer with every level of
/// nesting, and with this stack it does not.
#[derive(Clone)]
pub struct SharedStack<T> {
    top: Option<Rc<Link<T>>>,
    length: usize,
}

#[derive(Clone)]
struct Link<T> {
    item: T,
    below: SharedStack<T>,
}

impl<T> SharedStack<T> {
    /// Puts an item on top.
    pub fn push(&mut self, item: T) {
        let below = core::mem::take(self);
        *self = Self { length: below.length + 1, top: Some(Rc::new(Link { item, below })) };
    }

    /// Takes the top item off.
    pub fn pop(&mut self) -> Option<T>
    where
        T: Clone,
    {
        let Link { item, below } = Rc::unwrap_or_clone(self.top.take()?);
        *self = below;
        Some(item)
    }

    /// The top item.
    pub fn last(&self) -> Option<&T> {
        Some(&self.top.as_ref()?.item)
    }

    /// The top item, which no copy of the stack shares from now on.
    pub fn last_mut(&mut self) -> Option<&mut T>
    where
        T: Clone,
    {
        Some(&mut Rc::make_mut(self.top.as_mut()?).item)
    }

    /// The number of items.
    pub fn len(&self) -> usize {
        self.length
    }

    /// Whether it has no item.
    pub fn is_empty(&self) -> bool {
        self.length == 0
    }

    /// The items, from the top down.
    pub fn iter(&self) -> impl Iterator<Item = &T> {
        self.links().map(|link| &link.item)
    }

    fn links(&self) -> impl Iterator<Item = &Rc<Link<T>>> {
        iter::successors(self.top.as_ref(), |link| link.below.top.as_ref())
    }
}

impl<T> Default for SharedStack<T> {
    fn default() -> Self {
        Self { top: None, length: 0 }
    }
}

impl<T: PartialEq> PartialEq for SharedStack<T> {
    fn eq(&self, other: &Self) -> bool {
        let pairs = self.links().zip(other.links());
        let mut unshared = pairs.take_while(|(own, other)| !Rc::ptr_eq(own, other));
        self.length == other.length && unshared.all(|(own, other)| own.item == other.item)
    }
}

impl<T: Eq> Eq for SharedStack<T> {}

/// It does not recurse, since a stack may be as deep as the input.
impl<T> Drop for SharedStack<T> {
    fn drop(&mut self) {
        while let Some(mut link) = self.top.take().and_then(Rc::into_inner) {
            self.top = link.below.top.take();
        }
    }
}

impl<T: fmt::Debug> fmt::Debug for SharedStack<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}
