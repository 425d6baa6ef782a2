//! The system's allocator, with two additions for the command. The library does not use it.
//!
//! It is `unsafe` because every allocator is. Running out of memory ends with a message and status 3 rather
//! than an abort, and large blocks ask for huge pages; `docs/performance.md` has the gain.

#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::io::Write;

pub struct Allocator;

fn granted(block: *mut u8, size: usize) -> *mut u8 {
    if block.is_null() {
        _ = std::io::stderr().write_all(
            b"error: out of memory before an answer\n  = help: reduce the model, or lower --max-states\n",
        );
        munu::abandon_outputs();
        std::process::exit(3);
    }
    #[cfg(target_os = "linux")]
    if size >= 4 << 20 {
        let offset = block.addr() % 4096;
        // SAFETY: the advice changes no contents, and the pages are those that hold this live block.
        unsafe { libc::madvise(block.wrapping_sub(offset).cast(), size + offset, libc::MADV_HUGEPAGE) };
    }
    block
}

// SAFETY: every call goes to `System` unchanged, and its result comes back unchanged.
unsafe impl GlobalAlloc for Allocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        granted(unsafe { System.alloc(layout) }, layout.size())
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        granted(unsafe { System.alloc_zeroed(layout) }, layout.size())
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        granted(unsafe { System.realloc(block, layout, size) }, size)
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { System.dealloc(block, layout) }
    }
}
