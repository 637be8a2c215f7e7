//! A hash table from three numbers to one, since `alloc` has none.

use super::alloc::vec::Vec;

pub(crate) type Key = [u32; 3];

const NO_ENTRY: u32 = u32::MAX;
const FEWEST_BUCKETS: usize = 32;
/// Odd, and with well mixed bits: 2^64 divided by the golden ratio.
pub(crate) const HASH_FACTOR: u64 = 0x9E37_79B9_7F4A_7C15;

#[derive(Default)]
pub(crate) struct Map {
    entries: Vec<Entry>,
    /// The latest entry of each bucket. Their number is a power of two.
    buckets: Vec<u32>,
}

struct Entry {
    key: Key,
    value: u32,
    /// The entry before it in its bucket.
    earlier: u32,
}

impl Map {
    #[inline]
    pub fn get(&self, key: Key) -> Option<u32> {
        Some(self.entries[self.find(key)?].value)
    }

    /// Adds an entry, unless the key has one. Then it returns that value, and keeps it.
    pub fn add(&mut self, key: Key, value: u32) -> Option<u32> {
        let known = self.get(key);
        if known.is_none() {
            self.push(key, value);
        }
        known
    }

    /// The value of a key, which is zero at first.
    #[inline]
    pub fn entry(&mut self, key: Key) -> &mut u32 {
        let index = self.find(key).unwrap_or_else(|| self.push(key, 0));
        &mut self.entries[index].value
    }

    pub fn iter(&self) -> impl Iterator<Item = (Key, u32)> + '_ {
        self.entries.iter().map(|entry| (entry.key, entry.value))
    }

    /// Takes time only for the entries, however large the table has once been.
    #[inline]
    pub fn clear(&mut self) {
        while let Some(entry) = self.entries.pop() {
            let bucket = self.bucket(entry.key);
            self.buckets[bucket] = NO_ENTRY;
        }
    }

    #[inline]
    fn find(&self, key: Key) -> Option<usize> {
        let mut index = *self.buckets.get(self.bucket(key))? as usize;
        loop {
            let entry = self.entries.get(index)?;
            if entry.key == key {
                return Some(index);
            }
            index = entry.earlier as usize;
        }
    }

    /// Returns the index of the entry.
    fn push(&mut self, key: Key, value: u32) -> usize {
        if self.entries.len() == self.buckets.len() {
            self.grow();
        }
        self.entries.push(Entry { key, value, earlier: NO_ENTRY });
        self.link(self.entries.len() - 1);
        self.entries.len() - 1
    }

    #[cold]
    fn grow(&mut self) {
        let count = FEWEST_BUCKETS.max(2 * self.buckets.len());
        self.entries.reserve_exact(count - self.entries.len());
        self.buckets.clear();
        self.buckets.resize(count, NO_ENTRY);
        for index in 0..self.entries.len() {
            self.link(index);
        }
    }

    #[inline]
    fn link(&mut self, index: usize) {
        let bucket = self.bucket(self.entries[index].key);
        self.entries[index].earlier = core::mem::replace(&mut self.buckets[bucket], index as u32);
    }

    /// Keys that differ only in their third part get buckets side by side, which the cache likes.
    #[inline]
    fn bucket(&self, [first, second, third]: Key) -> usize {
        let pair = (u64::from(first) << u32::BITS) | u64::from(second);
        let mixed = pair.wrapping_mul(HASH_FACTOR);
        let hash = (mixed ^ (mixed >> u32::BITS)).wrapping_mul(HASH_FACTOR) >> u32::BITS;
        (hash as u32).wrapping_add(third) as usize & self.buckets.len().wrapping_sub(1)
    }
}
