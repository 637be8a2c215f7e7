//! Typed indices, so that a rule's number cannot be used as a token's.

/// Defines an index type for the vector `$owner.$field`, and lets `$owner` be indexed by it.
macro_rules! define_index {
    ($(#[$doc:meta])* $id:ident => $owner:ident.$field:ident: $item:ty) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub(crate) struct $id(pub(crate) u32);

        impl $id {
            pub(crate) const fn new(index: usize) -> Self {
                Self(index as u32)
            }

            pub(crate) const fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl std::ops::Index<$id> for $owner {
            type Output = $item;

            fn index(&self, id: $id) -> &$item {
                &self.$field[id.index()]
            }
        }

        impl std::ops::IndexMut<$id> for $owner {
            fn index_mut(&mut self, id: $id) -> &mut $item {
                &mut self.$field[id.index()]
            }
        }
    };
}

/// The same, and a method `$field` that walks the vector with its indices.
macro_rules! define_id {
    ($(#[$doc:meta])* $id:ident => $owner:ident.$field:ident: $item:ty) => {
        $crate::id::define_index!($(#[$doc])* $id => $owner.$field: $item);

        impl $owner {
            pub(crate) fn $field(&self) -> impl DoubleEndedIterator<Item = ($id, &$item)> + Clone {
                self.$field.iter().enumerate().map(|(index, item)| ($id::new(index), item))
            }
        }
    };
}

pub(crate) use {define_id, define_index};
