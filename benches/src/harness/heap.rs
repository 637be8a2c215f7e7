//! Finds what a piece of work asks of the heap.
//!
//! Counting is off while rows are timed, and an allocation then pays for one untaken branch.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicIsize, AtomicUsize};

static IS_COUNTING: AtomicBool = AtomicBool::new(false);
/// Relative to the start of the work, which may free older blocks.
static LIVE: AtomicIsize = AtomicIsize::new(0);
static PEAK: AtomicIsize = AtomicIsize::new(0);
static ALLOCATIONS: AtomicUsize = AtomicUsize::new(0);

#[global_allocator]
static ALLOCATOR: Counting = Counting;

#[derive(Clone, Copy)]
pub struct Usage {
    /// In bytes requested.
    pub peak: usize,
    /// A block that grows counts again.
    pub allocations: usize,
}

pub fn used_by(work: impl FnOnce()) -> Usage {
    ALLOCATIONS.store(0, Relaxed);
    LIVE.store(0, Relaxed);
    PEAK.store(0, Relaxed);
    IS_COUNTING.store(true, Relaxed);
    work();
    IS_COUNTING.store(false, Relaxed);
    Usage { peak: PEAK.load(Relaxed).unsigned_abs(), allocations: ALLOCATIONS.load(Relaxed) }
}

/// Stops glibc from handing freed pages back to the system. When it does so depends on the sizes
/// of earlier blocks, so a row's page faults would depend on the rows that ran before it.
pub fn keep_freed_pages() {
    // SAFETY: `mallopt` only sets parameters, and no other thread runs yet.
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    unsafe {
        libc::mallopt(libc::M_MMAP_MAX, 0);
        libc::mallopt(libc::M_TRIM_THRESHOLD, libc::c_int::MAX);
    }
}

/// Counts memory that Rust's allocator does not see. `change` runs only while counting is on, and
/// what it allocates for its own books is left out.
#[cfg(feature = "peers")]
#[inline]
pub fn record_foreign(change: impl FnOnce() -> isize) {
    if IS_COUNTING.load(Relaxed) {
        IS_COUNTING.store(false, Relaxed);
        add(change());
        IS_COUNTING.store(true, Relaxed);
    }
}

#[inline]
fn record(old_size: usize, new_size: usize) {
    if IS_COUNTING.load(Relaxed) {
        add(new_size as isize - old_size as isize);
    }
}

#[cold]
fn add(change: isize) {
    ALLOCATIONS.fetch_add(usize::from(change > 0), Relaxed);
    PEAK.fetch_max(LIVE.fetch_add(change, Relaxed) + change, Relaxed);
}

struct Counting;

// SAFETY: each method passes its arguments, and so its caller's promises, on to `System`.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        record(0, layout.size());
        unsafe { System.alloc(layout) }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        record(0, layout.size());
        unsafe { System.alloc_zeroed(layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, new_size: usize) -> *mut u8 {
        record(layout.size(), new_size);
        unsafe { System.realloc(block, layout, new_size) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        record(layout.size(), 0);
        unsafe { System.dealloc(block, layout) }
    }
}
