//! The ending `ETX <checksum> EOT`, in both forms that the manuals can be read to mean.

use super::{EOT, ETX, Frame, FrameError, STX, join};

/// Whether a frame's address byte counts towards its checksum. STX never does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Checksum {
    /// Only the bytes between the address and ETX.
    #[default]
    WithoutAddress,
    /// The address too.
    WithAddress,
}

/// The exclusive OR of `bytes`.
pub fn xor(bytes: &[u8]) -> u8 {
    bytes.iter().fold(0, |sum, byte| sum ^ byte)
}

/// Two upper-case hexadecimal digits.
pub fn hex(byte: u8) -> [u8; 2] {
    [byte >> 4, byte & 0xF].map(|nibble| b"0123456789ABCDEF"[usize::from(nibble)])
}

/// `<start> <body> ETX <checksum> EOT`, where `start` is STX or an address byte.
pub fn seal(start: u8, body: &[&[u8]], form: Checksum) -> Frame {
    let body = join(body);
    let address = if form == Checksum::WithAddress && start != STX { start } else { 0 };
    join(&[&[start], &body, &[ETX], &hex(xor(&body) ^ address), &[EOT]])
}

/// A frame that ends in a checksum, taken apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sealed<'a> {
    /// STX or an address byte.
    pub start: u8,
    /// What stands between `start` and ETX.
    pub body: &'a [u8],
    /// The checksum as received.
    pub sum: u8,
}

impl<'a> Sealed<'a> {
    /// Takes `frame` apart and checks its sum in either form. A reader must hold each unit to one [`Self::form`].
    pub fn open(frame: &'a [u8]) -> Result<Self, FrameError> {
        let sealed = Self::split(frame)?;
        sealed.form().map(|_| sealed)
    }

    /// Takes `frame` apart without checking its sum.
    pub fn split(frame: &'a [u8]) -> Result<Self, FrameError> {
        let &[start @ (STX | 0x80..), ref body @ .., ETX, high, low, EOT] = frame else {
            return Err(FrameError::Layout);
        };
        let nibble = |digit: u8| char::from(digit).to_digit(16).ok_or(FrameError::Checksum);
        Ok(Self { start, body, sum: (nibble(high)? << 4 | nibble(low)?) as u8 })
    }

    /// The form in which the sum is right. The two differ in bit 7, so it is never both.
    pub fn form(&self) -> Result<Checksum, FrameError> {
        match self.sum ^ xor(self.body) {
            _ if !self.body.is_ascii() => Err(FrameError::Layout),
            0 => Ok(Checksum::WithoutAddress),
            rest if rest == self.start && self.start != STX => Ok(Checksum::WithAddress),
            _ => Err(FrameError::Checksum),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const WITHOUT: &[u8] = b"\x83N:   209.0\x0371\x04";
    const WITH: &[u8] = b"\x83N:   209.0\x03F2\x04";

    #[test]
    fn both_forms_are_written_and_told_apart() {
        for (frame, form) in [(WITHOUT, Checksum::WithoutAddress), (WITH, Checksum::WithAddress)] {
            assert_eq!(seal(0x83, &[b"N:", b"   209.0"], form), frame);
            let sealed = Sealed::open(frame).unwrap();
            assert_eq!((sealed.start, sealed.body, sealed.form()), (0x83, &b"N:   209.0"[..], Ok(form)));
        }
    }

    #[test]
    fn stx_is_never_summed() {
        assert_eq!(seal(STX, &[b"0   -12.5"], Checksum::WithAddress), b"\x020   -12.5\x0325\x04");
        assert_eq!(Sealed::open(b"\x020   -12.5\x0327\x04"), Err(FrameError::Checksum));
    }

    #[test]
    fn no_flipped_bit_changes_the_body_unnoticed() {
        for frame in [WITHOUT, WITH] {
            for bit in 0..frame.len() * 8 {
                let mut damaged = join(&[frame]);
                damaged[bit / 8] ^= 1 << (bit % 8);
                assert!(Sealed::open(&damaged).ok().is_none_or(|sealed| sealed.body == b"N:   209.0"), "bit {bit}");
            }
        }
    }
}
