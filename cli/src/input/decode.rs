//! From the bytes of a file to its text.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// The bytes are not text. This is where the first zero stands.
#[derive(PartialEq, Eq, Debug)]
#[non_exhaustive]
pub struct Binary {
    /// From 1.
    pub line: usize,
    /// In characters, from 1.
    pub column: usize,
}

/// Reads UTF-16 if the first two bytes say so, and otherwise UTF-8, where each byte that is not
/// valid stands for its character in Windows-1252. That code page contains Latin-1.
pub fn decode(bytes: Vec<u8>) -> Result<String, Binary> {
    let text = match utf16(&bytes) {
        Some(encoding) => encoding.decode_with_bom_removal(&bytes).0.into_owned(),
        None => String::from_utf8(bytes).unwrap_or_else(|error| mend(error.as_bytes())),
    };
    let Some(zero) = text.find('\0') else { return Ok(text) };
    let line = text[..zero].rsplit('\n').next().unwrap_or_default();
    Err(Binary { line: text[..zero].matches('\n').count() + 1, column: line.chars().count() + 1 })
}

/// Without a byte-order mark, UTF-16 shows in the zero beside a program's first character.
fn utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    match (Encoding::for_bom(bytes), bytes) {
        (Some((encoding, _)), _) => (encoding != UTF_8).then_some(encoding),
        (None, [1..128, 0, ..]) => Some(UTF_16LE),
        (None, [0, 1..128, ..]) => Some(UTF_16BE),
        _ => None,
    }
}

fn mend(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str = "p(\"café €\").\n";

    #[test]
    fn utf16_reads_in_both_orders_with_or_without_a_mark() {
        for text in [TEXT.to_owned(), format!("\u{feff}{TEXT}")] {
            for order in [u16::to_le_bytes, u16::to_be_bytes] {
                assert_eq!(decode(text.encode_utf16().flat_map(order).collect()).unwrap(), TEXT);
            }
        }
    }

    #[test]
    fn invalid_bytes_are_windows_1252_and_leave_valid_ones_alone() {
        assert_eq!(decode(b"p(\"caf\xe9 \x80\").\n".to_vec()).unwrap(), TEXT);
        assert_eq!(decode(b"p(\"caf\xc3\xa9 \x80\").\n".to_vec()).unwrap(), TEXT);
    }

    #[test]
    fn a_zero_is_located() {
        assert_eq!(decode(b"a.\nb\xe9\0".to_vec()), Err(Binary { line: 2, column: 3 }));
    }
}
