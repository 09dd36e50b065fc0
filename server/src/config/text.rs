//! Turns a file's bytes into text, however an editor saved them.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::text::Message;

/// Room for 5000 units in UTF-16, many times over.
const MAX_BYTES: u64 = 16 << 20;

pub(crate) fn read(path: &Path) -> io::Result<String> {
    decode(&read_bytes(path)?).map_err(io::Error::other)
}

pub(crate) fn read_bytes(path: &Path) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    File::open(path)?.take(MAX_BYTES + 1).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > MAX_BYTES {
        return Err(io::Error::other(message!("config-text-too-large", most = MAX_BYTES >> 20)));
    }
    Ok(bytes)
}

/// What to say of an error of [`read`]: our own message if it holds one, and else the system's words.
pub(crate) fn explain(error: &io::Error) -> Message {
    let own = error.get_ref().and_then(|cause| cause.downcast_ref::<Message>());
    own.cloned().unwrap_or_else(|| error.to_string().into())
}

/// The text of bytes that are in UTF-16, or begin with a byte-order mark. Nothing else in it is changed.
pub(crate) fn marked_unicode(bytes: &[u8]) -> Option<String> {
    Some(marked_encoding(bytes)?.decode_with_bom_removal(bytes).0.into())
}

/// The encoding in which a file with these bytes is read.
pub(crate) fn encoding(bytes: &[u8]) -> Result<&'static Encoding, Message> {
    marked_encoding(bytes).map_or_else(|| single_byte_or_utf8(bytes), Ok)
}

fn marked_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    // TOML, JSON and PEM start with an ASCII character, so a zero beside it tells UTF-16 that has no mark.
    let encoding = match bytes {
        [0xEF, 0xBB, 0xBF, ..] => UTF_8,
        [0, _, ..] | [0xFE, 0xFF, ..] => UTF_16BE,
        [_, 0, ..] | [0xFF, 0xFE, ..] => UTF_16LE,
        _ => return None,
    };
    let (_, damaged) = encoding.decode_with_bom_removal(bytes);
    (!damaged).then_some(encoding)
}

pub(crate) fn decode(bytes: &[u8]) -> Result<String, Message> {
    let text = match marked_unicode(bytes) {
        Some(text) => text,
        None => single_byte_or_utf8(bytes)?.decode(bytes).0.into(),
    };
    Ok(text.trim_end_matches('\x1a').replace("\r\n", "\n").replace('\r', "\n").replace('\u{a0}', " "))
}

/// Nothing marks a code page, so the guess is never silent, and text that is partly UTF-8 is not guessed at.
fn single_byte_or_utf8(bytes: &[u8]) -> Result<&'static Encoding, Message> {
    let Err(error) = str::from_utf8(bytes) else { return Ok(UTF_8) };
    let line = 1 + bytes[..error.valid_up_to()].iter().filter(|byte| **byte == b'\n').count();
    if bytes.utf8_chunks().any(|chunk| !chunk.valid().is_ascii()) {
        return Err(message!("config-text-mixed-encodings", line));
    }
    tracing::warn!(
        "line {line} is not UTF-8, so the file is read as Windows-1252; if names look wrong, save it as UTF-8"
    );
    Ok(WINDOWS_1252)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_usual_encoding_reads_the_same() {
        let text = "name = \"Caffè €\"\n";
        let little: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let big: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
        for bytes in [
            [b"\xEF\xBB\xBF", text.as_bytes()].concat(),
            [b"\xFF\xFE", &little[..]].concat(),
            [b"\xFE\xFF", &big[..]].concat(),
            little,
            big,
            b"name = \"Caff\xE8 \x80\"\r\n".to_vec(),
            text.replace('\n', "\r").into_bytes(),
        ] {
            assert_eq!(decode(&bytes).unwrap(), text);
        }
    }

    #[test]
    fn mixed_encodings_are_refused_by_line() {
        assert!(decode(b"a = 'Caff\xC3\xA8'\nb = 'Caff\xE8'").unwrap_err().starts_with("line 2 "));
    }
}
