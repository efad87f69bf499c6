//! An allocator that counts the bytes in use.

#![allow(dead_code, reason = "each test binary uses some of this")]
#![allow(unsafe_code, reason = "`GlobalAlloc` is an unsafe trait")]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::sync::atomic::{AtomicIsize, Ordering};

static IN_PROCESS: AtomicIsize = AtomicIsize::new(0);
static PEAK_IN_PROCESS: AtomicIsize = AtomicIsize::new(0);

thread_local! {
    static IN_USE: Cell<isize> = const { Cell::new(0) };
    static ALLOCATIONS: Cell<usize> = const { Cell::new(0) };
    static PEAK: Cell<isize> = const { Cell::new(0) };
}

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn count(bytes: isize) {
    PEAK_IN_PROCESS.fetch_max(IN_PROCESS.fetch_add(bytes, Ordering::Relaxed) + bytes, Ordering::Relaxed);
    ALLOCATIONS.set(ALLOCATIONS.get() + usize::from(bytes > 0));
    IN_USE.set(IN_USE.get() + bytes);
    PEAK.set(PEAK.get().max(IN_USE.get()));
}

// SAFETY: each call goes unchanged to the system's allocator, and counting allocates nothing.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(layout.size() as isize);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        count(-(layout.size() as isize));
        unsafe { System.dealloc(block, layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        count(size as isize - layout.size() as isize);
        unsafe { System.realloc(block, layout, size) }
    }
}

/// The most bytes that `work` holds at once. It runs on a new thread, which has no buffers of earlier runs.
pub fn peak<T: Send>(work: impl FnOnce() -> T + Send) -> (T, usize) {
    std::thread::scope(|scope| scope.spawn(|| (work(), PEAK.get() as usize)).join().unwrap())
}

/// How many times this thread asks for memory while `work` runs.
pub fn allocations<T>(work: impl FnOnce() -> T) -> (T, usize) {
    let before = ALLOCATIONS.get();
    (work(), ALLOCATIONS.get() - before)
}

/// The most bytes that all threads add to those in use, while `work` runs.
pub fn peak_in_process<T>(work: impl FnOnce() -> T) -> (T, usize) {
    let before = in_process();
    PEAK_IN_PROCESS.store(before, Ordering::Relaxed);
    (work(), (PEAK_IN_PROCESS.load(Ordering::Relaxed) - before) as usize)
}

/// The bytes in use on all threads.
pub fn in_process() -> isize {
    IN_PROCESS.load(Ordering::Relaxed)
}

/// The bytes that this thread gives back while `work` runs.
pub fn freed(work: impl FnOnce()) -> isize {
    let before = IN_USE.get();
    work();
    before - IN_USE.get()
}
