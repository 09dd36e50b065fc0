//! The reference frames of `tests/vectors.tsv`, for the tests of every crate. They were worked out from the manuals,
//! not by this code.

/// The bytes of one row.
pub type Bytes = heapless::Vec<u8, 64>;

/// A model's rows for one protocol, in the file's order. `None` unless there are exactly `N`, so that a test written
/// as `let [request, reply] = rows("w2x", "modbus-rtu").unwrap()` fails when a row is added that it does not cover.
pub fn rows<const N: usize>(model: &str, protocol: &str) -> Option<[Bytes; N]> {
    let mut found = heapless::Vec::<Bytes, N>::new();
    for line in include_str!("../tests/vectors.tsv").lines() {
        let mut columns = line.split('\t');
        if columns.next() == Some(model) && columns.next() == Some(protocol) {
            let bytes = columns.nth(1)?.split(' ').map(|pair| u8::from_str_radix(pair, 16).ok());
            found.push(bytes.collect::<Option<_>>()?).ok()?;
        }
    }
    found.into_array().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_count_of_rows_must_match() {
        let [preset] = rows("ce1", "request1").unwrap();
        assert_eq!(preset, b"B00100");
        assert_eq!(rows::<0>("ce1", "request1"), None);
        assert_eq!(rows::<2>("ce1", "request1"), None);
    }
}
