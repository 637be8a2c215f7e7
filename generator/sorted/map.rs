//! A map that is walked in the order of its keys. Its methods mean what those of `BTreeMap` do.

use std::borrow::Borrow;
use std::hash::{Hash, Hasher};
use std::ops::Index;
use std::{fmt, mem, vec};

use super::order::{Indices, Order, Place};
use super::sort::permute;

#[derive(Clone)]
pub(crate) struct SortedMap<K, V> {
    /// In no particular order.
    entries: Vec<(K, V)>,
    order: Order,
}

/// A key that has been looked up, and may be missing.
pub(crate) struct Entry<'a, K, V> {
    map: &'a mut SortedMap<K, V>,
    key: K,
    found: Result<Place, Place>,
}

pub(crate) struct Iter<'a, K, V> {
    entries: &'a [(K, V)],
    indices: Indices<'a>,
}

impl<K, V> SortedMap<K, V> {
    pub(crate) const fn new() -> Self {
        Self { entries: Vec::new(), order: Order::new() }
    }

    pub(crate) fn len(&self) -> usize {
        self.entries.len()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    pub(crate) fn iter(&self) -> Iter<'_, K, V> {
        Iter { entries: &self.entries, indices: self.order.indices() }
    }

    pub(crate) fn keys(&self) -> impl Iterator<Item = &K> {
        self.iter().map(|(key, _)| key)
    }

    pub(crate) fn values(&self) -> impl Iterator<Item = &V> {
        self.iter().map(|(_, value)| value)
    }

    /// In no particular order.
    pub(crate) fn change_each(&mut self, change: fn(&mut V)) {
        for (_, value) in &mut self.entries {
            change(value);
        }
    }

    pub(crate) fn into_keys(self) -> impl Iterator<Item = K> {
        self.into_iter().map(|(key, _)| key)
    }

    pub(crate) fn into_values(self) -> impl Iterator<Item = V> {
        self.into_iter().map(|(_, value)| value)
    }
}

impl<K: Ord, V> SortedMap<K, V> {
    pub(crate) fn get<Q: Ord + ?Sized>(&self, key: &Q) -> Option<&V>
    where
        K: Borrow<Q>,
    {
        let Ok(place) = self.search(key) else { return None };
        Some(&self.entries[self.order.at(place)].1)
    }

    pub(crate) fn get_mut(&mut self, key: &K) -> Option<&mut V> {
        let Ok(place) = self.search(key) else { return None };
        Some(&mut self.entries[self.order.at(place)].1)
    }

    pub(crate) fn contains_key<Q: Ord + ?Sized>(&self, key: &Q) -> bool
    where
        K: Borrow<Q>,
    {
        self.search(key).is_ok()
    }

    pub(crate) fn entry(&mut self, key: K) -> Entry<'_, K, V> {
        Entry { found: self.search(&key), map: self, key }
    }

    pub(crate) fn insert(&mut self, key: K, value: V) -> Option<V> {
        match self.search(&key) {
            Ok(place) => Some(mem::replace(&mut self.entries[self.order.at(place)].1, value)),
            Err(place) => {
                self.order.insert(place, self.entries.len());
                self.entries.push((key, value));
                None
            }
        }
    }

    pub(crate) fn retain(&mut self, keep: impl Fn(&K, &V) -> bool) {
        let all = mem::take(self);
        *self = all.into_iter().filter(|(key, value)| keep(key, value)).collect();
    }

    pub(crate) fn remove(&mut self, key: &K) -> Option<V> {
        let place = self.search(key).ok()?;
        Some(self.remove_at(place)?.1)
    }

    pub(super) fn pop_first(&mut self) -> Option<(K, V)> {
        self.remove_at(Place::FIRST)
    }

    /// The entry with the least key that is not less than `key`.
    pub(crate) fn first_from(&self, key: &K) -> Option<&(K, V)> {
        let (Ok(place) | Err(place)) = self.search(key);
        Some(&self.entries[self.order.get(place)?])
    }

    fn remove_at(&mut self, place: Place) -> Option<(K, V)> {
        let index = self.order.get(place)?;
        // The last entry fills the gap, so its index changes.
        let place_of_last = self.search(&self.entries.last()?.0).ok()?;
        self.order.replace(place_of_last, index);
        self.order.remove(place);
        Some(self.entries.swap_remove(index))
    }

    fn search<Q: Ord + ?Sized>(&self, key: &Q) -> Result<Place, Place>
    where
        K: Borrow<Q>,
    {
        self.order.search(&|index| self.entries[index].0.borrow().cmp(key))
    }
}

impl<'a, K, V> Entry<'a, K, V> {
    pub(crate) fn or_insert(self, value: V) -> &'a mut V {
        self.or_insert_with(|| value)
    }

    pub(crate) fn or_default(self) -> &'a mut V
    where
        V: Default,
    {
        self.or_insert_with(V::default)
    }

    pub(crate) fn or_insert_with(self, make: impl FnOnce() -> V) -> &'a mut V {
        let SortedMap { entries, order } = self.map;
        let index = match self.found {
            Ok(place) => order.at(place),
            Err(place) => {
                order.insert(place, entries.len());
                entries.push((self.key, make()));
                entries.len() - 1
            }
        };
        &mut entries[index].1
    }
}

impl<'a, K, V> Iterator for Iter<'a, K, V> {
    type Item = (&'a K, &'a V);

    fn next(&mut self) -> Option<Self::Item> {
        let (key, value) = &self.entries[*self.indices.next()?];
        Some((key, value))
    }
}

impl<K, V> Default for SortedMap<K, V> {
    fn default() -> Self {
        Self::new()
    }
}

impl<K: Ord + Borrow<Q>, Q: Ord + ?Sized, V> Index<&Q> for SortedMap<K, V> {
    type Output = V;

    fn index(&self, key: &Q) -> &V {
        self.get(key).expect("the key is in the map")
    }
}

impl<K: Ord, V> FromIterator<(K, V)> for SortedMap<K, V> {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(entries: I) -> Self {
        let mut map = Self::new();
        for (key, value) in entries {
            map.insert(key, value);
        }
        map
    }
}

impl<K, V> IntoIterator for SortedMap<K, V> {
    type Item = (K, V);
    type IntoIter = vec::IntoIter<(K, V)>;

    fn into_iter(mut self) -> Self::IntoIter {
        permute(self.order.into_indices(), &mut |left, right| self.entries.swap(left, right));
        self.entries.into_iter()
    }
}

impl<'a, K, V> IntoIterator for &'a SortedMap<K, V> {
    type Item = (&'a K, &'a V);
    type IntoIter = Iter<'a, K, V>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<K: PartialEq, V: PartialEq> PartialEq for SortedMap<K, V> {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len() && self.iter().eq(other)
    }
}

impl<K: Hash, V: Hash> Hash for SortedMap<K, V> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.len().hash(state);
        for entry in self {
            entry.hash(state);
        }
    }
}

impl<K: fmt::Debug, V: fmt::Debug> fmt::Debug for SortedMap<K, V> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_map().entries(self).finish()
    }
}
