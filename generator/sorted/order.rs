//! The indices of a map's entries, in the order of their keys.
//!
//! ```text
//! entries: c a d b      pages: [1 3] [0 2]
//! ```
//!
//! The list is cut into pages, so that an insertion moves only a bounded number of indices.

use std::cmp::Ordering;
use std::iter::Flatten;
use std::slice;

/// A page that grows past this is cut in two.
const MAX_PAGE: usize = 512;

#[derive(Clone)]
pub(super) struct Order {
    /// None is empty.
    pages: Vec<Vec<usize>>,
}

#[derive(Clone, Copy)]
pub(super) struct Place {
    page: usize,
    offset: usize,
}

pub(super) type Indices<'a> = Flatten<slice::Iter<'a, Vec<usize>>>;

impl Place {
    pub(super) const FIRST: Self = Self { page: 0, offset: 0 };
}

impl Order {
    pub(super) const fn new() -> Self {
        Self { pages: Vec::new() }
    }

    pub(super) fn indices(&self) -> Indices<'_> {
        self.pages.iter().flatten()
    }

    pub(super) fn into_indices(mut self) -> Vec<usize> {
        // Most maps have one page, which needs no copy.
        if self.pages.len() == 1 { self.pages.remove(0) } else { self.pages.concat() }
    }

    /// The place of the wanted key, or else where it belongs. `compare` says how the key of the
    /// entry at an index compares with the wanted one.
    pub(super) fn search(&self, compare: &dyn Fn(usize) -> Ordering) -> Result<Place, Place> {
        let Some((_, earlier)) = self.pages.split_last() else { return Err(Place::FIRST) };
        let page = earlier.partition_point(|page| compare(page[page.len() - 1]).is_lt());
        match self.pages[page].binary_search_by(|&index| compare(index)) {
            Ok(offset) => Ok(Place { page, offset }),
            Err(offset) => Err(Place { page, offset }),
        }
    }

    /// The index at the place of a key that was found.
    pub(super) fn at(&self, place: Place) -> usize {
        self.pages[place.page][place.offset]
    }

    /// The index at any place. There is none after the last key.
    pub(super) fn get(&self, place: Place) -> Option<usize> {
        self.pages.get(place.page)?.get(place.offset).copied()
    }

    pub(super) fn replace(&mut self, place: Place, index: usize) {
        self.pages[place.page][place.offset] = index;
    }

    pub(super) fn insert(&mut self, place: Place, index: usize) {
        if self.pages.is_empty() {
            self.pages.push(Vec::new());
        }
        let page = &mut self.pages[place.page];
        page.insert(place.offset, index);
        if page.len() > MAX_PAGE {
            let second_half = page.split_off(MAX_PAGE / 2);
            self.pages.insert(place.page + 1, second_half);
        }
    }

    pub(super) fn remove(&mut self, place: Place) {
        let page = &mut self.pages[place.page];
        page.remove(place.offset);
        if page.is_empty() {
            self.pages.remove(place.page);
        }
    }
}
