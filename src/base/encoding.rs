//! Text from the bytes that editors save.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

const UTF8_BYTE_ORDER_MARK: &[u8] = b"\xEF\xBB\xBF";

/// Reads UTF-8 or UTF-16, else Windows-1252, which covers Latin-1. Every line ends in `\n`.
pub(crate) fn decode(bytes: &[u8]) -> Cow<'_, str> {
    let text = characters(bytes);
    if !text.contains('\r') {
        return text;
    }
    Cow::Owned(text.replace("\r\n", "\n").replace('\r', "\n"))
}

/// The text without its byte-order mark, with the line ends that it has.
fn characters(bytes: &[u8]) -> Cow<'_, str> {
    if let Some(encoding) = utf16_variant(bytes) {
        let (text, _had_errors) = encoding.decode_with_bom_removal(bytes);
        return text;
    }

    let bytes = bytes.strip_prefix(UTF8_BYTE_ORDER_MARK).unwrap_or(bytes);
    if let Ok(text) = str::from_utf8(bytes) {
        return Cow::Borrowed(text);
    }

    let (text, _had_errors) = WINDOWS_1252.decode_without_bom_handling(bytes);
    text
}

pub(super) fn is_utf16(bytes: &[u8]) -> bool {
    utf16_variant(bytes).is_some()
}

/// The variant that a byte-order mark announces, or that a leading ASCII character betrays.
fn utf16_variant(bytes: &[u8]) -> Option<&'static Encoding> {
    match bytes {
        [0xFF, 0xFE, ..] | [1..=0x7F, 0, ..] => Some(UTF_16LE),
        [0xFE, 0xFF, ..] | [0, 1..=0x7F, ..] => Some(UTF_16BE),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::decode;

    fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
        text.encode_utf16().flat_map(to_bytes).collect()
    }

    #[test]
    fn every_encoding_gives_the_same_text() {
        let utf8 = "\u{feff}café\n".as_bytes();
        let latin1 = b"caf\xE9\n";
        let little_endian = utf16("café\r\n", u16::to_le_bytes);
        let big_endian = utf16("\u{feff}café\r", u16::to_be_bytes);

        for bytes in [utf8, latin1, &little_endian, &big_endian] {
            assert_eq!(decode(bytes), "café\n");
        }
    }
}
