//! munu as a WebAssembly module, for `worker.js`.
//!
//! The worker asks for `room`, writes a request there, calls `answer`, and reads the `reply`. A
//! request is its path below `api/`, a line break, and its body.
//!
//! `no_mangle` counts as unsafe since two symbols could clash. These three are the only exports.

use std::cell::RefCell;
use std::panic::{self, PanicHookInfo};

thread_local! {
    static REQUEST: RefCell<Vec<u8>> = RefCell::default();
    static REPLY: RefCell<String> = RefCell::default();
}

/// The address of so many bytes for the next request.
#[unsafe(no_mangle)]
pub extern "C" fn room(bytes: usize) -> *mut u8 {
    REQUEST.set(vec![0; bytes]);
    REQUEST.with_borrow_mut(|request| request.as_mut_ptr())
}

/// Answers the request. If it traps, the reply is the text of a panic, or empty for want of memory.
#[unsafe(no_mangle)]
pub extern "C" fn answer() {
    REPLY.take();
    panic::set_hook(Box::new(keep_panic));

    let request = REQUEST.take();
    let mut parts = request.splitn(2, |&byte| byte == b'\n');
    let path = String::from_utf8_lossy(parts.next().unwrap_or_default());
    REPLY.set(munu::answer_page(&path, parts.next().unwrap_or_default()));
}

/// The length of the reply in the upper half, and its address in the lower.
#[unsafe(no_mangle)]
pub extern "C" fn reply() -> u64 {
    REPLY.with_borrow(|reply| (reply.len() as u64) << 32 | reply.as_ptr() as u64)
}

fn keep_panic(panic: &PanicHookInfo) {
    REPLY.set(panic.to_string());
}
