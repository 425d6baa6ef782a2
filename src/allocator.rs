//! The system's allocator, with two additions for the command. The library does not use it.
//!
//! - Running out of memory ends with a message and status 3 rather than an abort.
//! - Page faults are a fifth of a short run, so on Linux the heap keeps what is freed and lies in
//!   huge pages. `docs/performance.md` has the gain.
//!
//! It is `unsafe` because every allocator is.

#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};

/// [`System`], with a look at each block that it grants.
pub struct Allocator;

/// The heap grows by this much, and larger blocks are mapped on their own.
#[cfg(target_os = "linux")]
const HEAP_STEP: usize = 8 << 20;

/// Makes glibc's heap grow in large steps and keep what is freed. Call it before a second thread
/// starts.
pub fn tune() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    {
        // Two threads to a heap reuse each other's memory, and seldom wait.
        let cores = std::thread::available_parallelism().map_or(1, |cores| cores.get());
        let heaps = cores.div_ceil(2);

        let settings = [
            (libc::M_TOP_PAD, HEAP_STEP),
            (libc::M_MMAP_THRESHOLD, HEAP_STEP),
            (libc::M_TRIM_THRESHOLD, 8 * HEAP_STEP),
            (libc::M_ARENA_MAX, heaps),
        ];
        for (setting, value) in settings {
            // SAFETY: these settings change only where later blocks are placed.
            unsafe { libc::mallopt(setting, value as libc::c_int) };
        }
    }
}

/// Hands on the system's answer to a request for `size` bytes, or ends the process if it refused.
fn granted(block: *mut u8, size: usize) -> *mut u8 {
    if block.is_null() {
        munu::out_of_memory();
    }
    advise_huge_pages(block, size);
    block
}

/// Asks for huge pages under a large block.
#[cfg(target_os = "linux")]
#[inline]
fn advise_huge_pages(block: *mut u8, size: usize) {
    const LARGE_BLOCK: usize = 128 << 10;
    const PAGE: usize = 4096;

    if size < LARGE_BLOCK {
        return;
    }

    let offset = block.addr() % PAGE;
    let first_page = block.wrapping_sub(offset);
    let mut length = offset + size;
    if size < HEAP_STEP {
        // The advice must reach the heap's next pages before they are first touched.
        length += HEAP_STEP;
    }

    // SAFETY: the advice changes no contents, and passes over pages that are not mapped.
    unsafe { libc::madvise(first_page.cast(), length, libc::MADV_HUGEPAGE) };
}

#[cfg(not(target_os = "linux"))]
fn advise_huge_pages(_block: *mut u8, _size: usize) {}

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
