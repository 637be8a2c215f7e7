//! Stable sorts. They sort the indices of the items, and then swap each item into its place.

use std::cmp::Ordering;

pub(crate) fn sort<T: Ord>(items: &mut [T]) {
    let order = sorted_indices(items.len(), &|left, right| items[left].cmp(&items[right]));
    permute(order, &mut |left, right| items.swap(left, right));
}

pub(crate) fn sort_by_key<T, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K) {
    let compare = |left: usize, right: usize| key(&items[left]).cmp(&key(&items[right]));
    let order = sorted_indices(items.len(), &compare);
    permute(order, &mut |left, right| items.swap(left, right));
}

/// For a key that is costly to work out.
pub(crate) fn sort_by_cached_key<T, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K) {
    let keys: Vec<K> = items.iter().map(key).collect();
    let order = sorted_indices(keys.len(), &|left, right| keys[left].cmp(&keys[right]));
    permute(order, &mut |left, right| items.swap(left, right));
}

/// Empty if the items are in order already, as short lists often are.
fn sorted_indices(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    if (1..count).all(|index| compare(index - 1, index).is_le()) {
        return Vec::new();
    }
    let mut indices = Vec::from_iter(0..count);
    indices.sort_by(|&left, &right| compare(left, right));
    indices
}

/// Brings the item at `sources[place]` to `place`, for each place.
pub(super) fn permute(mut sources: Vec<usize>, swap: &mut dyn FnMut(usize, usize)) {
    for start in 0..sources.len() {
        // The item from `start` travels round its cycle. A finished place becomes its own source.
        let mut place = start;
        while sources[place] != start {
            let source = sources[place];
            swap(place, source);
            sources[place] = place;
            place = source;
        }
        sources[place] = place;
    }
}
