//! The system allocator, with a limit and with a clean end when memory runs out.
//!
//! Safe Rust aborts when an allocation fails, with no chance to close the output. A global
//! allocator is the one place from which that can be seen, and it cannot be written without
//! `unsafe`.

use std::alloc::{GlobalAlloc, Layout, System};

use crate::output::report;
use crate::{exit, stop};

#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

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
    if stop::count_memory(change).is_break() {
        give_up();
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
    if !stop::run_out_of_memory() {
        std::thread::sleep(super::GRACE);
        std::process::exit(exit::STOPPED);
    }
    report::abandon()
}
