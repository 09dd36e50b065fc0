//! The bytes that are hashed and signed.

use super::column::Cell;

/// Room for the encoding of most records.
pub(super) const USUAL_BYTES: usize = 512;

/// Each value as `LENGTH:TEXT,` and each null as `-,`, so that no two lists give the same bytes.
pub(in crate::ledger) fn encode<'a>(cells: impl IntoIterator<Item = Cell<'a>>) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(USUAL_BYTES);
    cells.into_iter().for_each(|cell| push_cell(&mut bytes, cell));
    bytes
}

pub(super) fn push_cell(bytes: &mut Vec<u8>, cell: Cell<'_>) {
    match cell {
        Cell::Text(Some(text)) => push_text(bytes, text.as_bytes()),
        Cell::Number(Some(number)) => push_text(bytes, itoa::Buffer::new().format(number).as_bytes()),
        Cell::Text(None) | Cell::Number(None) => bytes.extend_from_slice(b"-,"),
    }
}

/// Nearly every length has one or two digits, and writing those by hand is several times as quick.
pub(super) fn push_text(bytes: &mut Vec<u8>, text: &[u8]) {
    match text.len() {
        length @ 0..10 => bytes.push(b'0' + length as u8),
        length @ 10..100 => {
            bytes.push(b'0' + length as u8 / 10);
            bytes.push(b'0' + length as u8 % 10);
        }
        length => bytes.extend_from_slice(itoa::Buffer::new().format(length).as_bytes()),
    }
    bytes.push(b':');
    bytes.extend_from_slice(text);
    bytes.push(b',');
}

/// Bytes in JSON.
pub(in crate::ledger) mod as_hex {
    use serde::{Deserialize, Deserializer, Serializer, de};

    /// Writes `bytes` as lower-case hex at the start of `room`, which must be twice as long.
    pub(crate) fn digits<'a>(bytes: &[u8], room: &'a mut [u8]) -> &'a [u8] {
        const DIGITS: &[u8; 16] = b"0123456789abcdef";
        let room = &mut room[..bytes.len() * 2];
        for (at, byte) in bytes.iter().enumerate() {
            room[at * 2] = DIGITS[usize::from(byte >> 4)];
            room[at * 2 + 1] = DIGITS[usize::from(byte & 15)];
        }
        room
    }

    pub(crate) fn serialize<S: Serializer>(bytes: &[u8], serializer: S) -> Result<S::Ok, S::Error> {
        let mut room = vec![0; bytes.len() * 2];
        serializer.serialize_str(str::from_utf8(digits(bytes, &mut room)).unwrap_or_default())
    }

    pub(crate) fn deserialize<'de, D: Deserializer<'de>, const N: usize>(from: D) -> Result<[u8; N], D::Error> {
        let mut bytes = [0; N];
        hex::decode_to_slice(<&str>::deserialize(from)?, &mut bytes).map_err(de::Error::custom)?;
        Ok(bytes)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_encoding_counts_bytes_and_tells_null_from_empty() {
        let texts = [Some("più"), Some(""), None].map(Cell::Text);
        let numbers = [Some(0), Some(-10), Some(959_999), None].map(Cell::Number);
        assert_eq!(encode(texts.into_iter().chain(numbers)), "4:più,0:,-,1:0,3:-10,6:959999,-,".as_bytes());
        for length in [9, 10, 99, 100, 1000] {
            let text = "x".repeat(length);
            assert_eq!(encode([Cell::Text(Some(&text))]), format!("{length}:{text},").as_bytes());
        }
    }
}
