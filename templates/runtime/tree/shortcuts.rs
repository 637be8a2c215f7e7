//! Finds a node's parent, which is stored right after its last child, without passing all siblings.
//!
//! The records are divided into blocks. If a run of siblings goes right through a block, nothing
//! else in that block lies higher in the tree, so at most one run does. The first search that follows
//! such a run notes its last sibling for each of those blocks, and later ones go straight there.

use core::borrow::{Borrow, BorrowMut};
use core::panic::{RefUnwindSafe, UnwindSafe};
use core::sync::atomic::AtomicU32;
use core::sync::atomic::Ordering::Relaxed;

use super::alloc::boxed::Box;
use super::alloc::vec::Vec;
use super::records::Records;

/// A search passes the siblings in at most two blocks of this many records.
const BLOCK: usize = 64;
const UNKNOWN: u32 = 0;

/// One for each block. A tree is shared among threads, and `no_std` has no lock that could add
/// them later. All threads note the same values, so their order does not matter.
#[derive(Default)]
pub(crate) struct Shortcuts(Option<Box<dyn Opaque>>);

/// Hides the atomics from Clippy, which would else warn of each map whose keys are nodes.
trait Opaque: BorrowMut<Vec<AtomicU32>> + Send + Sync + UnwindSafe + RefUnwindSafe {}

impl Opaque for Vec<AtomicU32> {}

/// A copy finds its shortcuts anew.
impl Clone for Shortcuts {
    fn clone(&self) -> Self {
        Self::for_blocks(self.all().len())
    }
}

impl Shortcuts {
    #[inline]
    pub fn for_records(records: &Records) -> Self {
        Self::for_blocks(records.count() / BLOCK)
    }

    /// Inlined into a parse, it would cost the driver's loop a register.
    #[inline(never)]
    fn for_blocks(count: usize) -> Self {
        if count == 0 {
            return Self(None);
        }
        Self(Some(Box::new(Vec::from_iter((0..count).map(|_| AtomicU32::new(UNKNOWN))))))
    }

    /// Follows records that have been added or cut off.
    #[inline]
    pub fn fit(&mut self, records: &Records) {
        match self.0.as_deref_mut() {
            Some(all) => {
                let all: &mut Vec<AtomicU32> = BorrowMut::borrow_mut(all);
                all.resize_with(records.count() / BLOCK, || AtomicU32::new(UNKNOWN));
            }
            None => *self = Self::for_records(records),
        }
    }

    fn all(&self) -> &[AtomicU32] {
        self.0.as_deref().map_or(&[], |all| Borrow::<Vec<AtomicU32>>::borrow(all))
    }

    pub fn last_sibling(&self, records: &Records, child: usize) -> usize {
        let mut last = child;
        while let Some((next, _)) = self.step(records, child, last) {
            last = next;
        }

        let mut sibling = child;
        while sibling / BLOCK < last / BLOCK {
            let Some((next, passed)) = self.step(records, child, sibling) else { break };
            if let Some(shortcut) = passed {
                shortcut.store(last as u32, Relaxed);
            }
            sibling = next;
        }
        last
    }

    /// A later sibling, and the shortcut of the block that the run from `first` has thus gone through.
    #[inline]
    fn step(
        &self,
        records: &Records,
        first: usize,
        sibling: usize,
    ) -> Option<(usize, Option<&AtomicU32>)> {
        let next = records.next_sibling(sibling)?;
        let block = sibling / BLOCK;
        if block == first / BLOCK || block == next / BLOCK {
            return Some((next, None));
        }
        let shortcut = self.all().get(block);
        let last = shortcut.map_or(UNKNOWN, |last| last.load(Relaxed));
        Some(if last == UNKNOWN { (next, shortcut) } else { (last as usize, None) })
    }
}
