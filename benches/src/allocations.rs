//! Counts calls to Rust's allocator. While counting is off, as it is during timing, the cost is one untaken
//! branch.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};

static IS_COUNTING: AtomicBool = AtomicBool::new(false);
static COUNT: AtomicUsize = AtomicUsize::new(0);
static BYTES: AtomicUsize = AtomicUsize::new(0);

pub fn count(work: impl FnOnce()) -> usize {
    IS_COUNTING.store(true, Relaxed);
    work();
    IS_COUNTING.store(false, Relaxed);
    COUNT.swap(0, Relaxed)
}

/// The bytes that some work leaves in use.
#[cfg(rules)]
pub fn kept(work: impl FnOnce()) -> usize {
    BYTES.store(0, Relaxed);
    count(work);
    BYTES.load(Relaxed)
}

fn record(taken: usize, freed: usize) {
    if IS_COUNTING.load(Relaxed) {
        COUNT.fetch_add(usize::from(taken > 0), Relaxed);
        BYTES.fetch_add(taken.wrapping_sub(freed), Relaxed);
    }
}

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

// SAFETY: each method passes its arguments unchanged to `System`, which has the same contract.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        record(layout.size(), 0);
        unsafe { System.alloc(layout) }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        record(layout.size(), 0);
        unsafe { System.alloc_zeroed(layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, new_size: usize) -> *mut u8 {
        record(new_size, layout.size());
        unsafe { System.realloc(block, layout, new_size) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        record(0, layout.size());
        unsafe { System.dealloc(block, layout) }
    }
}
