//! A sorted map, a sorted set and a stable sort that are quick to compile.
//!
//! Every build script compiles this crate. The standard `BTreeMap` and `sort` are compiled anew for
//! each type that they are used with, which came to two fifths of the crate's machine code. Here the
//! algorithms work on indices and are compiled once, and only a thin layer is generic.
//!
//! The standard `sort_unstable` is faster, so it still sorts the few types that hot loops need.

mod map;
mod order;
mod set;
mod sort;

pub(crate) use map::SortedMap;
pub(crate) use set::SortedSet;
pub(crate) use sort::{sort, sort_by_cached_key, sort_by_key};

#[cfg(test)]
mod tests {
    use std::collections::{BTreeMap, BTreeSet};

    use fastrand::Rng;

    use super::*;

    /// The most keys fill many pages.
    const KEY_COUNTS: [usize; 4] = [1, 5, 100, 5_000];

    #[test]
    fn a_map_does_what_the_standard_one_does() {
        let mut rng = Rng::with_seed(1);
        for count in KEY_COUNTS {
            let mut ours = SortedMap::new();
            let mut standard = BTreeMap::new();
            for value in 0..10 * count {
                let key = rng.usize(..count);
                match rng.usize(..4) {
                    0 => assert_eq!(ours.remove(&key), standard.remove(&key)),
                    1 => assert_eq!(ours.insert(key, value), standard.insert(key, value)),
                    2 => assert_eq!(ours.entry(key).or_default(), standard.entry(key).or_default()),
                    _ => assert_eq!(ours.get(&key), standard.get(&key)),
                }
                let next = ours.first_from(&key).map(|(key, value)| (key, value));
                assert_eq!(next, standard.range(key..).next());
            }
            assert!(ours.iter().eq(&standard));
            assert!(ours.clone().into_iter().eq(standard.clone()));

            while !ours.is_empty() {
                assert_eq!(ours.pop_first(), standard.pop_first());
            }
            assert_eq!(ours.pop_first(), standard.pop_first());
        }
    }

    #[test]
    fn sets_are_equal_whatever_the_order_of_insertion() {
        let members = [3, 1, 2, 1];
        let set = SortedSet::from_iter(members);
        assert_eq!(set, SortedSet::from_iter([1, 2, 3]));
        assert_ne!(set, SortedSet::from_iter([1, 2, 4]));
        assert!(set.into_iter().eq(BTreeSet::from(members)));
    }

    #[test]
    fn the_sorts_are_stable() {
        let mut rng = Rng::with_seed(1);
        for count in (0..20).chain(KEY_COUNTS) {
            let mut ours = Vec::from_iter((0..count).map(|place| (rng.u8(..10), place)));
            let mut by_key = ours.clone();
            let mut by_cached_key = ours.clone();
            let mut standard = ours.clone();
            sort(&mut ours);
            sort_by_key(&mut by_key, |item| item.0);
            sort_by_cached_key(&mut by_cached_key, |item| item.0);
            standard.sort();
            assert_eq!([ours, by_key, by_cached_key], [standard.as_slice(); 3]);
        }
    }
}
