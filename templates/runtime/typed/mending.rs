//! Keeps what recovery has invented from the actions.
//!
//! The evaluator goes through a repaired tree twice. The first time it runs nothing, and notes which
//! matches of rules with a fallback are broken. The second time it runs nothing inside those.

use core::ops::Range;

use super::alloc::vec::Vec;
use super::tree::Tree;
use super::walk::Walk;

/// Is told by the evaluator of all that depends on repairs. By default there are none.
pub(crate) trait Mending {
    /// Whether the tree may have nodes of error productions.
    #[inline(always)]
    fn expects_errors(&self) -> bool {
        false
    }

    /// Whether actions run here, and their arguments are gathered.
    #[inline(always)]
    fn is_live(&self) -> bool {
        true
    }

    /// An action depends on the child that was last passed.
    #[inline(always)]
    fn show(&mut self, _walk: Walk<'_, '_>) {}

    /// A value is needed here, and there can be none.
    #[inline(always)]
    fn spoil(&mut self) {}

    /// A rule with a fallback begins.
    #[inline(always)]
    fn begin(&mut self, _walk: Walk<'_, '_>) {}

    /// It ends. Returns its span if the fallback is due.
    #[inline(always)]
    fn end(&mut self, _walk: Walk<'_, '_>) -> Option<Range<usize>> {
        None
    }
}

/// For the tree of valid input.
pub(crate) struct Sound;

impl Mending for Sound {}

pub(crate) struct Repairs {
    /// The records of the invented tokens, in order.
    invented: Vec<usize>,
    /// For each match of a rule with a fallback, in the order in which they begin.
    is_broken: Vec<bool>,
    /// Something is broken outside all of them.
    is_spoiled: bool,
    begun: usize,
    open: Vec<Match>,
    /// Nothing runs while at least this many are open.
    muted_from: Option<usize>,
}

struct Match {
    number: usize,
    first_child: usize,
}

impl Repairs {
    /// Lets `survey` go through the tree. None if no fallback covers something that is broken.
    pub fn find(tree: &Tree<'_>, survey: impl FnOnce(&mut Self)) -> Option<Self> {
        let records = &tree.syntax.records;
        let invented = records.token_indices().filter(|&index| records.all[index].is_missing());
        let mut repairs = Self {
            invented: invented.collect(),
            is_broken: Vec::new(),
            is_spoiled: false,
            begun: 0,
            open: Vec::new(),
            muted_from: Some(0),
        };
        survey(&mut repairs);
        (!repairs.is_spoiled).then_some(Self { begun: 0, muted_from: None, ..repairs })
    }
}

impl Mending for Repairs {
    fn expects_errors(&self) -> bool {
        true
    }

    fn is_live(&self) -> bool {
        self.muted_from.is_none()
    }

    fn show(&mut self, walk: Walk<'_, '_>) {
        let first = walk.records().first_leaf(walk.last);
        let next = self.invented.get(self.invented.partition_point(|&index| index < first));
        if next.is_some_and(|&index| index <= walk.last) {
            self.spoil();
        }
    }

    fn spoil(&mut self) {
        match self.open.last() {
            Some(innermost) => self.is_broken[innermost.number] = true,
            None => self.is_spoiled = true,
        }
    }

    fn begin(&mut self, walk: Walk<'_, '_>) {
        let number = self.begun;
        self.begun += 1;
        self.is_broken.resize(self.is_broken.len().max(self.begun), false);
        self.open.push(Match { number, first_child: walk.next });
        if self.is_live() && self.is_broken[number] {
            self.muted_from = Some(self.open.len());
        }
    }

    fn end(&mut self, walk: Walk<'_, '_>) -> Option<Range<usize>> {
        let Match { number, first_child } = self.open.pop()?;
        self.is_broken[number] |= walk.are_invented(first_child);
        self.muted_from.take_if(|depth| *depth > self.open.len())?;
        Some(walk.span_from(first_child))
    }
}
