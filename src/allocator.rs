//! The system's allocator, with two additions for the command. The library does not use it.
//!
//! It is `unsafe` because every allocator is. Running out of memory ends with a message and status 3 rather
//! than an abort. And page faults are a fifth of a short run, so on Linux the heap keeps what is freed and
//! lies in huge pages; `docs/performance.md` has the gain.

#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};

pub struct Allocator;

/// The heap grows by this much, and larger blocks are mapped on their own.
#[cfg(target_os = "linux")]
const HEAP_STEP: usize = 8 << 20;

/// Call it before a second thread starts.
pub fn tune() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    for (setting, value) in [
        (libc::M_TOP_PAD, HEAP_STEP),
        (libc::M_MMAP_THRESHOLD, HEAP_STEP),
        (libc::M_TRIM_THRESHOLD, 8 * HEAP_STEP),
        // Two threads to a heap reuse each other's memory, and seldom wait.
        (
            libc::M_ARENA_MAX,
            std::thread::available_parallelism().map_or(1, |cores| cores.get().div_ceil(2)),
        ),
    ] {
        // SAFETY: these settings change only where later blocks are placed.
        unsafe { libc::mallopt(setting, value as libc::c_int) };
    }
}

fn granted(block: *mut u8, size: usize) -> *mut u8 {
    if block.is_null() {
        munu::out_of_memory();
    }
    #[cfg(target_os = "linux")]
    if size >= 128 << 10 {
        // The advice must reach the heap's next pages before they are first touched.
        let (offset, ahead) = (
            block.addr() % 4096,
            if size < HEAP_STEP { HEAP_STEP } else { 0 },
        );
        // SAFETY: the advice changes no contents, and passes over pages that are not mapped.
        unsafe {
            libc::madvise(
                block.wrapping_sub(offset).cast(),
                offset + size + ahead,
                libc::MADV_HUGEPAGE,
            )
        };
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
