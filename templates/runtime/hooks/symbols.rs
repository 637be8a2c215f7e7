//! A table of names for the state of the user's hooks.

use core::fmt;

use super::alloc::rc::Rc;
use super::map::HASH_FACTOR;

/// Each entry has a branch for each value of so many bits of a name's hash.
const BITS_PER_LEVEL: u32 = 2;
const BRANCHES: usize = 1 << BITS_PER_LEVEL;

/// A map from names to values whose copies share their entries.
///
/// The parser copies its hooks for each action. With a `HashMap` that takes longer with every name,
/// and with this map it does not. Two maps are equal if they got the same entries in the same order.
#[derive(Clone)]
pub struct Symbols<V> {
    root: Option<Rc<Entry<V>>>,
}

#[derive(Clone, PartialEq)]
struct Entry<V> {
    name: Rc<str>,
    value: V,
    branches: [Symbols<V>; BRANCHES],
}

impl<V> Symbols<V> {
    /// The value of a name.
    pub fn get(&self, name: &str) -> Option<&V> {
        let mut entry = self.root.as_deref()?;
        let mut path = hash(name);
        while *entry.name != *name {
            entry = entry.branches[next_branch(&mut path)].root.as_deref()?;
        }
        Some(&entry.value)
    }

    /// Gives a name a value, in the place of any that it had.
    pub fn insert(&mut self, name: &str, value: V)
    where
        V: Clone,
    {
        let mut link = &mut self.root;
        let mut path = hash(name);
        while let Some(shared) = link {
            let entry = Rc::make_mut(shared);
            if *entry.name == *name {
                entry.value = value;
                return;
            }
            link = &mut entry.branches[next_branch(&mut path)].root;
        }
        *link = Some(Rc::new(Entry { name: name.into(), value, branches: Default::default() }));
    }

    fn list(&self, map: &mut fmt::DebugMap<'_, '_>)
    where
        V: fmt::Debug,
    {
        if let Some(entry) = &self.root {
            map.entry(&entry.name, &entry.value);
            entry.branches.iter().for_each(|branch| branch.list(map));
        }
    }
}

impl<V> Default for Symbols<V> {
    fn default() -> Self {
        Self { root: None }
    }
}

impl<V: PartialEq> PartialEq for Symbols<V> {
    fn eq(&self, other: &Self) -> bool {
        match (&self.root, &other.root) {
            (Some(own), Some(other)) => Rc::ptr_eq(own, other) || own == other,
            (own, other) => own.is_none() && other.is_none(),
        }
    }
}

impl<V: Eq> Eq for Symbols<V> {}

impl<V: fmt::Debug> fmt::Debug for Symbols<V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut map = f.debug_map();
        self.list(&mut map);
        map.finish()
    }
}

fn next_branch(path: &mut u64) -> usize {
    *path = path.rotate_left(BITS_PER_LEVEL);
    *path as usize % BRANCHES
}

/// Its high bits are the best mixed, so they are used first.
fn hash(name: &str) -> u64 {
    let mix = |hash: u64, byte| (hash.rotate_left(23) ^ u64::from(byte)).wrapping_mul(HASH_FACTOR);
    name.bytes().fold(0, mix)
}
