//! Adds what tree-sitter allocates in C to the peak heap.

use std::collections::BTreeMap;
use std::ffi::c_void;
use std::ptr::null_mut;
use std::sync::{Mutex, Once};

use crate::harness::heap;

/// The size of each block allocated while counting, by address, since `free` is not told it.
static SIZES: Mutex<BTreeMap<usize, isize>> = Mutex::new(BTreeMap::new());

/// Must come before any other use of tree-sitter.
pub fn install() {
    static ONCE: Once = Once::new();
    let allocator = tree_sitter::Allocator { malloc, calloc, realloc, free };
    // SAFETY: no tree-sitter object exists yet, and the functions are libc's with a count added.
    ONCE.call_once(|| unsafe { tree_sitter::set_allocator(Some(allocator)) });
}

unsafe extern "C" fn malloc(size: usize) -> *mut c_void {
    record(null_mut(), unsafe { libc::malloc(size) }, size)
}

unsafe extern "C" fn calloc(count: usize, size: usize) -> *mut c_void {
    record(null_mut(), unsafe { libc::calloc(count, size) }, count * size)
}

unsafe extern "C" fn realloc(block: *mut c_void, size: usize) -> *mut c_void {
    record(block, unsafe { libc::realloc(block, size) }, size)
}

unsafe extern "C" fn free(block: *mut c_void) {
    record(block, null_mut(), 0);
    unsafe { libc::free(block) }
}

/// Notes that the block `old` gave way to `new`. Either may be null.
#[inline]
fn record(old: *mut c_void, new: *mut c_void, size: usize) -> *mut c_void {
    heap::record_foreign(|| {
        let mut sizes = SIZES.lock().expect("nothing panics while it holds the lock");
        let freed = sizes.remove(&old.addr()).unwrap_or(0);
        sizes.insert(new.addr(), size as isize);
        size as isize - freed
    });
    new
}
