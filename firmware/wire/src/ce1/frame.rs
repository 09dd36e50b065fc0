//! The counter's frames. Its check byte is raw and can equal STX or CR, so frames are found by their length.

use core::ops::Range;

use crate::ascii::{CR, Frame, FrameError, STX, join, xor};

/// The lowest count that the display holds.
pub const MIN_COUNT: i32 = -99_999;
/// The highest.
pub const MAX_COUNT: i32 = 999_999;

/// Which of the display's six places travel on the wire.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Digits {
    /// All but the first. A minus sign takes the place of the second.
    FiveLow,
    /// All but the last.
    FiveHigh,
    /// All.
    #[default]
    Six,
}

impl Digits {
    /// Every form.
    pub const ALL: [Self; 3] = [Self::FiveLow, Self::FiveHigh, Self::Six];

    /// The name that users write.
    pub const fn name(self) -> &'static str {
        match self {
            Self::FiveLow => "five-low",
            Self::FiveHigh => "five-high",
            Self::Six => "six",
        }
    }

    /// How many characters carry a number.
    pub const fn width(self) -> usize {
        if matches!(self, Self::Six) { 6 } else { 5 }
    }

    /// The counts that one unit on the wire stands for.
    pub const fn step(self) -> i32 {
        if matches!(self, Self::FiveHigh) { 10 } else { 1 }
    }

    /// Whether a command can carry `count` exactly.
    pub const fn carries(self, count: i32) -> bool {
        count >= 0 && count % self.step() == 0 && count / self.step() < 10_i32.pow(self.width() as u32)
    }

    fn emit(self, count: i32) -> Frame {
        let magnitude = count.unsigned_abs() / self.step().unsigned_abs();
        let digit = |place: usize| b'0' + (magnitude / 10_u32.pow(place as u32) % 10) as u8;
        let mut text: Frame = (0..self.width()).rev().map(digit).collect();
        if count < 0 {
            text[0] = b'-';
        }
        text
    }

    fn parse(self, text: &[u8]) -> Result<i32, FrameError> {
        let (sign, digits) = text.strip_prefix(b"-").map_or((1, text), |rest| (-1, rest));
        if text.len() != self.width() || !digits.iter().all(u8::is_ascii_digit) {
            return Err(FrameError::Field);
        }
        Ok(sign * self.step() * digits.iter().fold(0, |sum, digit| sum * 10 + i32::from(digit - b'0')))
    }
}

/// A count, in units of the last displayed digit. Places that the wire leaves out read as zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Count(pub i32);

impl Count {
    /// Where the first frame of either length lies in `bytes`, so that a unit set to the other one can be told from a
    /// silent one. All that comes before it is noise.
    pub fn find(bytes: &[u8]) -> Option<Range<usize>> {
        (0..bytes.len()).find_map(|start| {
            let [STX, b'-' | b'0'..=b'9', rest @ ..] = &bytes[start..] else { return None };
            // A six-digit frame cannot pass for five: a last digit that checked the others would make its own sum 0.
            let five = matches!(rest, [a, b, c, d, lrc, CR, ..] if xor(&[bytes[start + 1], *a, *b, *c, *d]) == *lrc);
            let six = matches!(rest, [_, _, _, _, _, _, CR, ..]);
            (five || six).then(|| start..start + if five { 8 } else { 9 })
        })
    }

    /// Reads one frame.
    pub fn parse(frame: &[u8], digits: Digits) -> Result<Self, FrameError> {
        match frame {
            [STX, text @ .., _, CR] if text.len() != digits.width() => Err(FrameError::Layout),
            [STX, text @ .., lrc, CR] if xor(text) == *lrc => digits.parse(text).map(Self),
            [STX, .., _, CR] => Err(FrameError::Checksum),
            _ => Err(FrameError::Layout),
        }
    }

    /// The frame.
    pub fn emit(self, digits: Digits) -> Frame {
        let text = digits.emit(self.0);
        join(&[&[STX], &text, &[xor(&text), CR]])
    }
}

/// What a master can send. Only [`Command::Read`] gets a reply.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    /// `M`: send the count.
    Read,
    /// `A`: reset.
    Reset,
    /// `A` with digits: reset, and take this as the stop preset.
    ResetAndStopAt(i32),
    /// `B`: slow down and stop this much further on.
    StopAfter(i32),
    /// `C`: take this as the count.
    SetCount(i32),
    /// `S` and `R`: energise or release the stop relay.
    StopRelay(bool),
}

impl Command {
    /// Reads a letter and its digits, if it has any.
    pub fn parse_bare(bytes: &[u8], digits: Digits) -> Result<Self, FrameError> {
        let number = |text: &[u8]| if text.starts_with(b"-") { Err(FrameError::Field) } else { digits.parse(text) };
        match bytes {
            b"M" => Ok(Self::Read),
            b"A" => Ok(Self::Reset),
            b"S" => Ok(Self::StopRelay(true)),
            b"R" => Ok(Self::StopRelay(false)),
            [b'A', text @ ..] => number(text).map(Self::ResetAndStopAt),
            [b'B', text @ ..] => number(text).map(Self::StopAfter),
            [b'C', text @ ..] => number(text).map(Self::SetCount),
            _ => Err(FrameError::Layout),
        }
    }

    /// Reads the same between STX and CR, with a check byte after any digits.
    pub fn parse_framed(frame: &[u8], digits: Digits) -> Result<Self, FrameError> {
        match frame {
            [STX, letter, CR] => Self::parse_bare(&[*letter], digits),
            [STX, _, text @ .., _, CR] if text.len() != digits.width() => Err(FrameError::Layout),
            [STX, _, text @ .., lrc, CR] if xor(text) != *lrc => Err(FrameError::Checksum),
            [STX, bare @ .., _, CR] => Self::parse_bare(bare, digits),
            _ => Err(FrameError::Layout),
        }
    }

    /// The bytes, with STX and CR if `framed`. A number must be one that `digits` [carries](Digits::carries).
    pub fn emit(self, digits: Digits, framed: bool) -> Frame {
        let (letter, number) = match self {
            Self::Read => (b'M', None),
            Self::Reset => (b'A', None),
            Self::ResetAndStopAt(count) => (b'A', Some(count)),
            Self::StopAfter(count) => (b'B', Some(count)),
            Self::SetCount(count) => (b'C', Some(count)),
            Self::StopRelay(on) => (if on { b'S' } else { b'R' }, None),
        };
        let text = number.map(|count| digits.emit(count)).unwrap_or_default();
        match number {
            _ if !framed => join(&[&[letter], &text]),
            None => join(&[&[STX, letter, CR]]),
            Some(_) => join(&[&[STX, letter], &text, &[xor(&text), CR]]),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::vectors::rows;
    use proptest::prelude::*;
    use std::vec::Vec;

    fn heard(stream: &[u8], digits: Digits, step: usize) -> Vec<i32> {
        let (mut waiting, mut counts) = (Vec::new(), Vec::new());
        for piece in stream.chunks(step) {
            waiting.extend(piece);
            while let Some(range) = Count::find(&waiting) {
                counts.extend(Count::parse(&waiting[range.clone()], digits).map(|count| count.0));
                waiting.drain(..range.end);
            }
        }
        counts
    }

    #[test]
    fn the_reference_frames_are_read_and_written() {
        let [read, plain, negative, like_cr, like_stx, preset] = rows("ce1", "request3").unwrap();
        let [further] = rows("ce1", "request1").unwrap();
        for (bytes, digits, count) in [
            (plain, Digits::FiveLow, 12345),
            (negative, Digits::FiveLow, -1234),
            (like_cr, Digits::Six, 58),
            (like_stx, Digits::Six, 20),
        ] {
            assert_eq!(Count(count).emit(digits), bytes);
            assert_eq!(heard(&bytes.repeat(2), digits, 1), [count; 2]);
        }
        for (bytes, command) in [(read, Command::Read), (preset, Command::ResetAndStopAt(2500))] {
            assert_eq!(command.emit(Digits::FiveLow, true), bytes);
            assert_eq!(Command::parse_framed(&bytes, Digits::FiveLow), Ok(command));
        }
        assert_eq!(Command::StopAfter(100).emit(Digits::FiveLow, false), further);
        assert_eq!(Command::parse_bare(&further, Digits::FiveLow), Ok(Command::StopAfter(100)));
    }

    #[test]
    fn five_digits_drop_one_end() {
        assert_eq!(Digits::FiveLow.emit(123_456), b"23456");
        assert_eq!(Digits::FiveHigh.emit(123_456), b"12345");
        assert_eq!(Digits::FiveHigh.emit(-1234), b"-0123");
        assert_eq!(Digits::FiveHigh.parse(b"12345"), Ok(123_450));
        assert!(Digits::FiveHigh.carries(999_990) && !Digits::FiveHigh.carries(15));
        assert!(Digits::FiveLow.carries(99_999) && !Digits::FiveLow.carries(100_000) && !Digits::Six.carries(-1));
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: prop::test_runner::RngSeed::Fixed(1), ..Default::default() })]

        #[test]
        fn a_stream_joined_midway_gives_the_true_count(count in -9999..100_000, cut in 1..8_usize, step in 1..30_usize) {
            for digits in [Digits::FiveLow, Digits::Six] {
                let frame = Count(count).emit(digits);
                prop_assert_eq!(heard(&[&frame[cut..], &frame, &frame].concat(), digits, step), [count; 2]);
            }
        }

        #[test]
        fn a_flipped_bit_gives_no_other_count(count in -9999..100_000, bit in 0..64_usize) {
            for digits in [Digits::FiveLow, Digits::Six] {
                let mut stream = Count(count).emit(digits).repeat(3);
                stream[bit / 8] ^= 1 << (bit % 8);
                prop_assert_eq!(heard(&stream, digits, 1), [count; 2]);
            }
        }
    }
}
