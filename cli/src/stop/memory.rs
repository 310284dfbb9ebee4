//! The system allocator, with a limit and with a clean end when memory runs out.
//!
//! Safe Rust aborts when an allocation fails, with no chance to close the output. A global
//! allocator is the one place from which that can be seen, and it cannot be written without
//! `unsafe`.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicIsize};

use super::Reason;
use crate::output::report;

#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

/// The limit in bytes. While it is 0 nothing is counted, so most runs pay one load.
static LIMIT: AtomicIsize = AtomicIsize::new(0);
/// The bytes allocated since the limit was set, less those freed.
static USED: AtomicIsize = AtomicIsize::new(0);
static OVER_LIMIT: AtomicBool = AtomicBool::new(false);
static EXHAUSTED: AtomicBool = AtomicBool::new(false);

/// Above the limit, the run may take as much again, and this, to stop in good order.
const MARGIN: isize = 8 << 20;

pub(super) fn limit(bytes: usize) {
    LIMIT.store(isize::try_from(bytes).unwrap_or(isize::MAX), Relaxed);
}

pub(super) fn shortage() -> Option<Reason> {
    if OVER_LIMIT.load(Relaxed) {
        Some(Reason::MemoryLimit)
    } else {
        EXHAUSTED.load(Relaxed).then_some(Reason::OutOfMemory)
    }
}

struct Allocator;

// SAFETY: each method hands its arguments to `System` unchanged and returns its result, so it keeps
// the same contract. The rest only counts, or ends the process without allocating or unwinding.
#[allow(unsafe_code)]
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(layout.size() as isize);
        granted(unsafe { System.alloc(layout) })
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        count(layout.size() as isize);
        granted(unsafe { System.alloc_zeroed(layout) })
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, new_size: usize) -> *mut u8 {
        count(new_size as isize - layout.size() as isize);
        granted(unsafe { System.realloc(block, layout, new_size) })
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        count(-(layout.size() as isize));
        unsafe { System.dealloc(block, layout) }
    }
}

#[inline]
fn count(change: isize) {
    let limit = LIMIT.load(Relaxed);
    if limit != 0 {
        count_against(limit, change);
    }
}

#[cold]
fn count_against(limit: isize, change: isize) {
    let used = USED.fetch_add(change, Relaxed).saturating_add(change);
    if used > limit {
        OVER_LIMIT.store(true, Relaxed);
        if change > 0 && used - limit > limit.saturating_add(MARGIN) {
            give_up();
        }
    }
}

#[inline]
fn granted(block: *mut u8) -> *mut u8 {
    if block.is_null() {
        give_up();
    }
    block
}

#[cold]
fn give_up() -> ! {
    // A second failure comes from the report itself, or from another thread that is about to end.
    if EXHAUSTED.swap(true, Relaxed) {
        std::thread::sleep(super::GRACE);
        std::process::exit(crate::EXIT_STOPPED);
    }
    report::abandon()
}
