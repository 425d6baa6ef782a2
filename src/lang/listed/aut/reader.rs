//! Reading a whole file, on several threads.
//!
//! Each thread in turn reads a chunk of lines into its own buffer, parses it while it is still in
//! that core's cache, and hands in the rows. They are filed in the order of the file, so labels are
//! numbered by first mention whatever the number of threads.

use std::sync::{Mutex, PoisonError};
use std::thread;

use super::assembly::Assembly;
use super::chunk::{Chunk, Spellings};
use super::chunker::Chunker;
use crate::base::limits::Budget;
use crate::base::{Diagnostic, Error, Input, Result, locked};
use crate::lts::Lts;

const CHUNK_BYTES: usize = 256 << 10;
/// More threads would only wait for the one that reads.
const MOST_THREADS: usize = 6;

pub(crate) fn read(input: Input, budget: &Budget, warnings: &mut Vec<Diagnostic>) -> Result<Lts> {
    read_in_chunks(input, CHUNK_BYTES, budget, warnings)
}

pub(super) fn read_in_chunks(
    input: Input,
    chunk_bytes: usize,
    budget: &Budget,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Lts> {
    let name = input.name.clone();
    let file_bytes = input.size;
    let mut chunker = Chunker::new(input, chunk_bytes);
    let header = chunker.header()?;

    let threads = if chunker.is_small() {
        1
    } else {
        rayon::current_num_threads().min(MOST_THREADS)
    };
    let reading = Reading {
        chunker: Mutex::new(chunker),
        assembly: Mutex::new(Assembly::new(name, header, file_bytes)),
        budget,
    };

    // A bad line comes first, since it lies before the place where reading failed.
    reading.run_on(threads)?;
    unlocked(reading.chunker).finish()?;
    unlocked(reading.assembly).finish(warnings)
}

fn unlocked<T>(mutex: Mutex<T>) -> T {
    mutex.into_inner().unwrap_or_else(PoisonError::into_inner)
}

/// What the threads share. No thread holds both locks, and none holds one while it parses.
struct Reading<'b> {
    chunker: Mutex<Chunker>,
    assembly: Mutex<Assembly>,
    budget: &'b Budget,
}

impl Reading<'_> {
    /// Reads all chunks, on up to `threads` threads that include this one. They are not rayon's,
    /// since they block on the input.
    fn run_on(&self, threads: usize) -> Result<()> {
        thread::scope(|scope| {
            let mut helpers = Vec::new();
            for _ in 1..threads {
                // If the system refuses a thread, the others do its share.
                if let Ok(helper) = thread::Builder::new().spawn_scoped(scope, || self.work()) {
                    helpers.push(helper);
                }
            }

            let mut outcome = self.work();
            for helper in helpers {
                let joined = helper.join();
                let theirs = joined.unwrap_or_else(|_| Err(Error::bug("a reader failed")));
                outcome = outcome.and(theirs);
            }
            outcome
        })
    }

    /// One thread's share. When it ends, even by an error, no thread takes another chunk.
    fn work(&self) -> Result<()> {
        let outcome = self.parse_chunks();
        locked(&self.chunker).stop();
        outcome
    }

    fn parse_chunks(&self) -> Result<()> {
        let mut text = Vec::new();
        let mut chunk = Chunk::default();
        let mut known = Spellings::default();

        while let Some(number) = self.take_chunk(&mut text)? {
            chunk.parse(&text, &known);

            let mut assembly = locked(&self.assembly);
            assembly.hand_in(number, chunk)?;
            assembly.teach(&mut known);
            chunk = assembly.spare_chunk();
        }
        Ok(())
    }

    /// Reads the next chunk into `text` and returns its number, unless the input has ended.
    fn take_chunk(&self, text: &mut Vec<u8>) -> Result<Option<usize>> {
        let mut chunker = locked(&self.chunker);
        let number = chunker.next_chunk(text);
        if number.is_some() {
            self.budget.report(chunker.progress())?;
        }
        Ok(number)
    }
}
