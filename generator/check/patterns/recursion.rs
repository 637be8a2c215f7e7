//! Finds a pattern that comes back to itself before it has matched a character.
//!
//! `fragment List = /(?&List),x|x/;` does, and no matcher could tell how often.

use regex_syntax::hir::{Hir, HirKind};

use crate::grammar::Recursion;
use crate::sorted::SortedSet;

pub(super) fn is_left_recursive(hir: &Hir) -> bool {
    // Whether a call can be empty depends on its body, which may hold other calls.
    let mut search = Search::default();
    loop {
        let known = search.empty_bodies.len();
        search.start_of(hir);
        if search.is_left_recursive || search.empty_bodies.len() == known {
            return search.is_left_recursive;
        }
    }
}

#[derive(Default)]
struct Search {
    /// The fragments that are known to match the empty string.
    empty_bodies: SortedSet<usize>,
    is_left_recursive: bool,
}

/// How a part of a pattern can begin.
#[derive(Default)]
struct Start {
    can_be_empty: bool,
    /// The fragments that it can call before it matches a character.
    calls: SortedSet<usize>,
}

impl Search {
    fn start_of(&mut self, hir: &Hir) -> Start {
        match hir.kind() {
            HirKind::Empty | HirKind::Look(_) => Start { can_be_empty: true, ..Start::default() },
            HirKind::Literal(_) | HirKind::Class(_) => Start::default(),
            HirKind::Repetition(repetition) => {
                let once = self.start_of(&repetition.sub);
                Start { can_be_empty: once.can_be_empty || repetition.min == 0, ..once }
            }
            HirKind::Capture(group) => match Recursion::of_group(group.name.as_deref()) {
                None => self.start_of(&group.sub),
                Some(Recursion::Body(fragment)) => self.start_of_body(fragment, &group.sub),
                Some(Recursion::Call(fragment)) => Start {
                    can_be_empty: self.empty_bodies.contains(&fragment),
                    calls: SortedSet::from_iter([fragment]),
                },
            },
            HirKind::Concat(parts) => {
                let mut whole = Start { can_be_empty: true, ..Start::default() };
                for part in parts {
                    let start = self.start_of(part);
                    if whole.can_be_empty {
                        whole.calls.extend(start.calls);
                        whole.can_be_empty = start.can_be_empty;
                    }
                }
                whole
            }
            HirKind::Alternation(choices) => {
                let mut whole = Start::default();
                for choice in choices {
                    let start = self.start_of(choice);
                    whole.calls.extend(start.calls);
                    whole.can_be_empty |= start.can_be_empty;
                }
                whole
            }
        }
    }

    fn start_of_body(&mut self, fragment: usize, body: &Hir) -> Start {
        let start = self.start_of(body);
        self.is_left_recursive |= start.calls.contains(&fragment);
        if start.can_be_empty {
            self.empty_bodies.insert(fragment);
        }
        start
    }
}
