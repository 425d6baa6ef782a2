//! An open input, to be read piece by piece or whole.

use std::io::{self, BufReader, Cursor, Read};

use super::diagnostic::{Error, Result};
use super::encoding::{decode, is_utf16};
use super::gzip;
use super::limits::TEXT_BYTES;
use super::source::Source;

/// Bytes that are read ahead, to tell the compression, the encoding and the format by.
const HEAD_BYTES: usize = 4096;
/// Bytes of a gzip file that are read at a time.
const PACKED_BYTES: usize = 32 << 10;

/// A stream of bytes, unpacked if it was gzipped, in an encoding that extends ASCII.
pub(crate) struct Input {
    pub name: String,
    /// In bytes, where it is known.
    pub size: Option<u64>,
    /// The bytes that were read ahead. The stream is these and then `rest`.
    head: Cursor<Vec<u8>>,
    rest: Box<dyn Read + Send>,
}

impl Input {
    pub fn from_text(name: &str, text: &str) -> Result<Self> {
        let bytes = Cursor::new(text.as_bytes().to_vec());
        Input::new(name, bytes, Some(text.len() as u64))
    }

    /// `size` is how many bytes `reader` has, if that is known.
    pub fn new(name: &str, reader: impl Read + Send + 'static, size: Option<u64>) -> Result<Self> {
        let mut input = Input::raw(name, Box::new(reader), size)?;
        if input.is_gzipped() {
            input = input.unpacked()?;
        }
        if input.needs_recoding() {
            input = input.recoded()?;
        }
        Ok(input)
    }

    /// The bytes of `rest` as they are.
    fn raw(name: &str, mut rest: Box<dyn Read + Send>, size: Option<u64>) -> Result<Self> {
        let mut head = Vec::with_capacity(HEAD_BYTES);
        let mut ahead = rest.by_ref().take(HEAD_BYTES as u64);
        if let Err(error) = ahead.read_to_end(&mut head) {
            return Err(unreadable(name, &error));
        }

        Ok(Input {
            name: name.to_owned(),
            size,
            head: Cursor::new(head),
            rest,
        })
    }

    fn is_gzipped(&self) -> bool {
        self.head.get_ref().starts_with(&gzip::MAGIC)
    }

    fn unpacked(self) -> Result<Self> {
        let packed = BufReader::with_capacity(PACKED_BYTES, self.head.chain(self.rest));
        Input::raw(&self.name, Box::new(gzip::Members::new(packed)), None)
    }

    /// Whether the bytes cannot be cut into lines at each `\n`: they are UTF-16, or lines end in
    /// `\r` alone.
    fn needs_recoding(&self) -> bool {
        let head = self.head.get_ref();
        is_utf16(head) || (head.contains(&b'\r') && !head.contains(&b'\n'))
    }

    /// The same text in UTF-8 with `\n`. This reads all of it into memory.
    fn recoded(self) -> Result<Self> {
        let Source { name, text, .. } = self.into_source()?;
        let size = text.len() as u64;
        Input::raw(&name, Box::new(Cursor::new(text.into_bytes())), Some(size))
    }

    /// The first few kilobytes, to tell the format by.
    pub fn opening(&self) -> String {
        decode(self.head.get_ref()).into_owned()
    }

    /// Fills `buffer`, unless the input ends first. Returns how many bytes it holds.
    pub fn fill(&mut self, buffer: &mut [u8]) -> Result<usize> {
        let mut filled = 0;
        while filled < buffer.len() {
            let mut stream = self.head.by_ref().chain(&mut self.rest);
            match stream.read(&mut buffer[filled..]) {
                Ok(0) => break,
                Ok(count) => filled += count,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(unreadable(&self.name, &error)),
            }
        }
        Ok(filled)
    }

    /// Reads and decodes the whole text.
    pub fn into_source(self) -> Result<Source> {
        let name = self.name;
        let expected = self.size.unwrap_or(0);
        check_length(&name, expected)?;

        // One byte past the limit shows that a stream of unknown size is too long.
        let mut stream = self.head.chain(self.rest).take(TEXT_BYTES + 1);
        let mut bytes = Vec::with_capacity(expected as usize + 1);
        if let Err(error) = stream.read_to_end(&mut bytes) {
            return Err(unreadable(&name, &error));
        }
        check_length(&name, bytes.len() as u64)?;

        let text = decode(&bytes).into_owned();
        if text.contains('\0') {
            let help = "munu reads text; mCRL2's ltsconvert and CADP's bcg_io write .aut files";
            return Err(Error::input(format!("{name} is a binary file")).help(help));
        }
        Ok(Source::new(name, text))
    }
}

/// Fails if so many bytes are too many to read whole.
fn check_length(name: &str, bytes: u64) -> Result<()> {
    if bytes > TEXT_BYTES {
        let megabytes = TEXT_BYTES >> 20;
        let message = format!("{name} is longer than the limit of {megabytes} MB");
        return Err(Error::limit(message));
    }
    Ok(())
}

/// The system's refusal to read `name`, in a user's words.
pub(crate) fn unreadable(name: &str, error: &io::Error) -> Error {
    let reason = match error.kind() {
        io::ErrorKind::NotFound => "there is no such file".to_owned(),
        io::ErrorKind::IsADirectory => "it is a folder".to_owned(),
        _ => error.to_string(),
    };
    Error::input(format!("cannot read {name}: {reason}"))
}
