//! Settings as a text file of Motorola S-records, for carrying them from one unit to another.
//!
//! The S0 record names the parameter table, the S1 records hold the values high byte first, and S9 ends the file.

use heapless::Vec;
use stadera_wire::ascii::hex;

const VALUES_PER_LINE: usize = 4;
const MAX_LINE: usize = 44;
const MARK: &[u8; 7] = b"Stadera";

/// One line of text.
pub type Line = Vec<u8, MAX_LINE>;

/// Why a file was not taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum UploadError {
    /// A line is malformed, missing or has a wrong checksum.
    #[error("the file is damaged")]
    Damaged,
    /// It holds the settings of another model or firmware.
    #[error("the file is from another model or firmware")]
    Foreign,
    /// It would change a sealed parameter.
    #[error("the unit is sealed for trade")]
    Sealed,
}

/// Line `index` of the file of `values`, with its CR LF; `None` past the end.
pub fn line(values: &[i32], layout: u16, index: usize) -> Option<Line> {
    let Some(row) = index.checked_sub(1) else { return Some(emit(b'0', 0, header(layout))) };
    match values.chunks(VALUES_PER_LINE).nth(row) {
        Some(chunk) => Some(emit(b'1', (row * VALUES_PER_LINE * 4) as u16, chunk.iter().flat_map(|v| v.to_be_bytes()))),
        None => (row == values.len().div_ceil(VALUES_PER_LINE)).then(|| emit(b'9', 0, [])),
    }
}

fn header(layout: u16) -> impl Iterator<Item = u8> {
    MARK.iter().copied().chain(layout.to_be_bytes())
}

fn emit(kind: u8, address: u16, data: impl IntoIterator<Item = u8>) -> Line {
    let mut bytes: Vec<u8, 20> = [0].into_iter().chain(address.to_be_bytes()).chain(data).take(19).collect();
    bytes[0] = bytes.len() as u8;
    let sum = !bytes.iter().fold(0_u8, |sum, byte| sum.wrapping_add(*byte));
    [b'S', kind].into_iter().chain(bytes.into_iter().chain([sum]).flat_map(hex)).chain(*b"\r\n").collect()
}

/// The kind, address and data of a line.
fn parse(line: &[u8]) -> Option<(u8, u16, Vec<u8, MAX_LINE>)> {
    let [b'S', kind, digits @ ..] = line else { return None };
    let nibble = |digit: Option<&u8>| char::from(*digit?).to_digit(16);
    let byte = |pair: &[u8]| Some((nibble(pair.first())? << 4 | nibble(pair.get(1))?) as u8);
    let bytes: Line = digits.chunks(2).map(byte).collect::<Option<_>>()?;
    let [count, high, low, data @ .., _] = &bytes[..] else { return None };
    let sound =
        usize::from(*count) == bytes.len() - 1 && bytes.iter().fold(0_u8, |sum, b| sum.wrapping_add(*b)) == 0xFF;
    sound.then(|| (*kind, u16::from_be_bytes([*high, *low]), data.iter().copied().collect()))
}

/// Reads a file as it arrives.
#[derive(Clone, Debug, Default)]
pub struct Upload {
    line: Line,
    /// How many values have come; `None` before the header.
    filled: Option<usize>,
}

impl Upload {
    /// Takes one byte, filling `values` as lines end. Gives the outcome once there is one.
    pub fn push(&mut self, byte: u8, layout: u16, values: &mut [i32]) -> Option<Result<(), UploadError>> {
        if !matches!(byte, b'\r' | b'\n') {
            return self.line.push(byte).err().map(|_| Err(UploadError::Damaged));
        }
        let line = Some(core::mem::take(&mut self.line)).filter(|line| !line.is_empty())?;
        match (parse(&line), self.filled) {
            (Some((b'0', _, data)), None) if data.iter().copied().eq(header(layout)) => self.filled = Some(0),
            (Some(_), None) => return Some(Err(UploadError::Foreign)),
            (Some((b'1', address, data)), Some(filled))
                if usize::from(address) == filled * 4 && filled + data.len() / 4 <= values.len() =>
            {
                for (value, bytes) in values[filled..].iter_mut().zip(data.chunks_exact(4)) {
                    *value = i32::from_be_bytes([bytes[0], bytes[1], bytes[2], bytes[3]]);
                }
                self.filled = Some(filled + data.len() / 4);
            }
            (Some((b'9', ..)), Some(filled)) if filled == values.len() => return Some(Ok(())),
            _ => return Some(Err(UploadError::Damaged)),
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const VALUES: [i32; 6] = [1, -1, 20_007, 0, i32::MIN, 999_999];

    fn upload(text: &[u8]) -> Option<Result<[i32; 6], UploadError>> {
        let (mut upload, mut values) = (Upload::default(), [0; 6]);
        text.iter().find_map(|byte| upload.push(*byte, 7, &mut values)).map(|outcome| outcome.map(|()| values))
    }

    fn file(layout: u16) -> std::vec::Vec<Line> {
        (0..).map_while(|index| line(&VALUES, layout, index)).collect()
    }

    #[test]
    fn lines_are_written_as_the_manual_prints_them() {
        for printed in ["S113043DFF0139300000F252F82A00005704000081", "S113044D010000F82A0929BE2D009C5A0000050060"] {
            let (kind, address, data) = parse(printed.as_bytes()).unwrap();
            assert_eq!(emit(kind, address, data).trim_ascii_end(), printed.as_bytes());
        }
        assert_eq!(file(7).last().unwrap(), b"S9030000FC\r\n");
    }

    #[test]
    fn only_a_whole_file_of_our_own_is_taken() {
        assert_eq!(upload(&file(7).concat()), Some(Ok(VALUES)));
        assert_eq!(upload(&file(8).concat()), Some(Err(UploadError::Foreign)));
        assert_eq!(upload(b"S113043DFF0139300000F252F82A00005704000081\r\n"), Some(Err(UploadError::Foreign)));
        for lost in 1..3 {
            let mut lines = file(7);
            lines.remove(lost);
            assert_eq!(upload(&lines.concat()), Some(Err(UploadError::Damaged)));
        }
        let mut damaged = file(7).concat();
        damaged[40] ^= 1;
        assert_eq!(upload(&damaged), Some(Err(UploadError::Damaged)));
    }
}
