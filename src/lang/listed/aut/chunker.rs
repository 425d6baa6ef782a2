//! Cutting the input into chunks of whole lines.

use super::header::Header;
use crate::base::limits::{LINE_BYTES, Progress};
use crate::base::{Error, Input, Result, decode};

/// A file of fewer chunks is not worth a second thread.
const FEW_CHUNKS: u64 = 4;

/// Hands out the header, and then the other lines in numbered chunks.
pub(super) struct Chunker {
    input: Input,
    chunk_bytes: usize,
    /// What was read but not handed out: mostly the start of a line that the last chunk cut.
    carried: Vec<u8>,
    bytes_read: u64,
    chunks_handed_out: usize,
    has_ended: bool,
    /// Why the input ended early.
    failure: Option<Error>,
}

impl Chunker {
    pub fn new(input: Input, chunk_bytes: usize) -> Self {
        Chunker {
            input,
            chunk_bytes,
            carried: Vec::new(),
            bytes_read: 0,
            chunks_handed_out: 0,
            has_ended: false,
            failure: None,
        }
    }

    /// Reads the first line that is not blank.
    pub fn header(&mut self) -> Result<Header> {
        let mut text = Vec::new();
        let mut line_number = 0;
        loop {
            self.read_lines(&mut text)?;
            if text.is_empty() {
                return Err(Error::input(format!("{} is empty", self.input.name)));
            }

            let mut line_end = 0;
            for bytes in text.split_inclusive(|&byte| byte == b'\n') {
                line_number += 1;
                line_end += bytes.len();
                let line = decode(bytes);
                if !line.trim().is_empty() {
                    self.put_back(&text[line_end..]);
                    return Header::parse(&self.input.name, line_number, &line);
                }
            }
        }
    }

    /// Makes `lines` the start of the next chunk.
    fn put_back(&mut self, lines: &[u8]) {
        self.carried.splice(..0, lines.iter().copied());
    }

    /// Whether little is left to read.
    pub fn is_small(&self) -> bool {
        let few_bytes = FEW_CHUNKS * self.chunk_bytes as u64;
        self.has_ended || self.input.size.is_some_and(|size| size < few_bytes)
    }

    pub fn progress(&self) -> Progress {
        Progress::Reading {
            bytes: self.bytes_read,
            total: self.input.size,
        }
    }

    /// Reads the next chunk into `text` and returns its number, counted from 0.
    ///
    /// A failure ends the input at once, since no other thread may go on from the middle of a line.
    /// [`finish`](Self::finish) reports it.
    pub fn next_chunk(&mut self, text: &mut Vec<u8>) -> Option<usize> {
        if let Err(error) = self.read_lines(text) {
            self.failure = Some(error);
            self.stop();
            return None;
        }
        if text.is_empty() {
            return None;
        }

        let number = self.chunks_handed_out;
        self.chunks_handed_out += 1;
        Some(number)
    }

    /// Hands out nothing more.
    pub fn stop(&mut self) {
        self.has_ended = true;
        self.carried.clear();
    }

    /// Fails if the input could not be read to its end.
    pub fn finish(self) -> Result<()> {
        match self.failure {
            Some(error) => Err(error),
            None => Ok(()),
        }
    }

    /// Replaces `text` by the next whole lines. It is left empty at the end of the input.
    fn read_lines(&mut self, text: &mut Vec<u8>) -> Result<()> {
        // The old bytes are overwritten and not cleared, which saves zeroing the buffer each time.
        let mut length = self.carried.len();
        text.resize(text.len().max(length), 0);
        text[..length].copy_from_slice(&self.carried);
        self.carried.clear();

        while !self.has_ended {
            let fresh = length;
            length += self.read_at(text, fresh)?;

            if !self.has_ended
                && let Some(last_break) = memchr::memrchr(b'\n', &text[fresh..length])
            {
                let cut = fresh + last_break + 1;
                self.carried.extend_from_slice(&text[cut..length]);
                length = cut;
                break;
            }
            if length > LINE_BYTES {
                return Err(self.line_too_long());
            }
        }

        text.truncate(length);
        Ok(())
    }

    /// Reads up to a chunk of bytes into `text` from `start` on, and returns how many there were.
    fn read_at(&mut self, text: &mut Vec<u8>, start: usize) -> Result<usize> {
        // A small file needs only a small buffer, with room to see that it has ended.
        let wanted = match self.input.size {
            Some(size) => self.chunk_bytes.min(size as usize + 4096),
            None => self.chunk_bytes,
        };
        text.resize(start + wanted, 0);

        let read = self.input.fill(&mut text[start..])?;
        self.bytes_read += read as u64;
        self.has_ended = read < wanted;
        Ok(read)
    }

    fn line_too_long(&self) -> Error {
        let name = &self.input.name;
        let megabytes = LINE_BYTES >> 20;
        let message = format!("{name} has a line longer than the limit of {megabytes} MB");
        Error::limit(message)
    }
}
