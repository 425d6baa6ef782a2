//! Unpacking a gzip file: one member or several, and then perhaps zeros that fill up a block.

use std::io::{self, BufRead, Read};

use flate2::bufread::GzDecoder;

/// The first two bytes of every member.
pub(super) const MAGIC: [u8; 2] = [0x1F, 0x8B];

/// The unpacked bytes of all members, in order.
pub(super) struct Members<R> {
    /// `None` once the last member has ended.
    current: Option<GzDecoder<R>>,
}

impl<R: BufRead> Members<R> {
    pub fn new(packed: R) -> Self {
        Members {
            current: Some(GzDecoder::new(packed)),
        }
    }
}

impl<R: BufRead> Read for Members<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.current {
            let count = member.read(buffer)?;
            if count > 0 || buffer.is_empty() {
                return Ok(count);
            }

            let packed = member.get_mut();
            let has_next_member = packed.fill_buf()?.first() == Some(&MAGIC[0]);
            if !has_next_member {
                skip_padding(packed)?;
                self.current = None;
            } else if let Some(ended) = self.current.take() {
                self.current = Some(GzDecoder::new(ended.into_inner()));
            }
        }
        Ok(0)
    }
}

/// Reads to the end, and fails on any byte but zero.
fn skip_padding(rest: &mut impl BufRead) -> io::Result<()> {
    for byte in rest.bytes() {
        if byte? != 0 {
            let message = "other bytes follow the end of its compressed data";
            return Err(io::Error::new(io::ErrorKind::InvalidData, message));
        }
    }
    Ok(())
}
