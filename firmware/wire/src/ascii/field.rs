//! Weight fields, the markers that take a weight's place, and the status character.

use core::fmt::Write;

use super::{Frame, FrameError, MAX_FRAME};
use crate::Weight;

/// What a weight field holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Field {
    /// A number. With no point in the text it has no decimals, which on some protocols means that they are unknown.
    Weight(Weight),
    /// `^^^`, `~~~` or `HI`.
    Overload,
    /// `___`, `---` or `LO`.
    Underload,
    /// `O-L`, `EEEE` or `ERROR`.
    Fault,
}

const MARKERS: [(&[u8], Field); 9] = [
    (b"^", Field::Overload),
    (b"~", Field::Overload),
    (b"HI", Field::Overload),
    (b"_", Field::Underload),
    (b"-", Field::Underload),
    (b"LO", Field::Underload),
    (b"O-L", Field::Fault),
    (b"E", Field::Fault),
    (b"ERROR", Field::Fault),
];

impl Field {
    /// The number, unless it is a marker.
    pub const fn weight(self) -> Option<Weight> {
        if let Self::Weight(weight) = self { Some(weight) } else { None }
    }

    /// Reads a marker of any length and padding, or a right-justified number padded with spaces or zeros. Its point
    /// may come first or last, as in `.5` and `5.`.
    pub fn parse(text: &[u8]) -> Result<Self, FrameError> {
        if let Some(marker) = Self::marker(text) {
            return Ok(marker);
        }
        let (sign, unsigned) = match unpadded(text) {
            [b'-', rest @ ..] => (-1, unpadded(rest)),
            [b'+', rest @ ..] => (1, unpadded(rest)),
            rest => (1, rest),
        };
        let Weight { digits, decimals } = magnitude(unsigned).ok_or(FrameError::Field)?;
        Ok(Self::Weight(Weight::new(sign * digits, decimals)))
    }

    /// Reads `N` fields of `width` characters. Text of another length can only be a marker, which stands for all:
    /// a number that has lost or gained a character is never read.
    pub fn parse_each<const N: usize>(text: &[u8], width: usize) -> Result<[Self; N], FrameError> {
        if text.len() != N * width {
            return Self::marker(text).map(|marker| [marker; N]).ok_or(FrameError::Layout);
        }
        let mut fields = [Self::Fault; N];
        for (at, field) in fields.iter_mut().enumerate() {
            *field = Self::parse(&text[at * width..][..width])?;
        }
        Ok(fields)
    }

    /// [`Self::parse_each`] for a reader that supplies the decimals of a field with no point. `5.` reads as 5.0, so
    /// that it cannot be taken for such a field.
    pub fn parse_each_pointed<const N: usize>(text: &[u8], width: usize) -> Result<[Self; N], FrameError> {
        let mut fields = Self::parse_each::<N>(text, width)?;
        for (field, text) in fields.iter_mut().zip(text.chunks(width.max(1))) {
            if let (Self::Weight(weight), true) = (&mut *field, text.ends_with(b".")) {
                *weight = Weight::new(weight.digits_at(1).ok_or(FrameError::Field)?, 1);
            }
        }
        Ok(fields)
    }

    fn marker(text: &[u8]) -> Option<Self> {
        let marks = || text.iter().filter(|&&byte| byte != b' ');
        let count = marks().count();
        let repeats = |mark: &[u8]| count % mark.len() == 0 && marks().eq(mark.iter().cycle().take(count));
        MARKERS.iter().find(|(mark, _)| count > 0 && repeats(mark)).map(|&(_, marker)| marker)
    }

    /// `width` characters, right-justified with spaces. A number that does not fit becomes the marker of its side.
    pub fn emit(self, width: usize) -> Frame {
        self.text(width, |text, weight| {
            write!(text, "{weight:>width$}")?;
            // The zero before a point may give up its place.
            let zero_at = usize::from(weight.digits < 0);
            if text.len() > width && text.as_bytes().get(zero_at) == Some(&b'0') {
                text.remove(zero_at);
            }
            Ok(())
        })
    }

    /// The same with leading zeros and no point: `001234`, `-01234`.
    pub fn emit_digits(self, width: usize) -> Frame {
        self.text(width, |text, weight| write!(text, "{:0width$}", weight.digits))
    }

    fn text(self, width: usize, number: impl FnOnce(&mut Text, Weight) -> core::fmt::Result) -> Frame {
        let mut text = Text::new();
        let mark = match self {
            Self::Weight(weight) if number(&mut text, weight).is_ok() && text.len() == width => {
                return text.into_bytes();
            }
            Self::Weight(Weight { digits: 0.., .. }) | Self::Overload => b'^',
            Self::Weight(_) | Self::Underload => b'_',
            Self::Fault => return b"  O-L".iter().copied().chain(core::iter::repeat(b' ')).take(width).collect(),
        };
        core::iter::repeat_n(mark, width.min(MAX_FRAME)).collect()
    }
}

type Text = heapless::String<MAX_FRAME>;

/// At least one digit, with at most one point anywhere among them.
fn magnitude(text: &[u8]) -> Option<Weight> {
    let point = text.iter().position(|&byte| byte == b'.');
    let whole = &text[..point.unwrap_or(text.len())];
    let fraction = &text[point.map_or(text.len(), |point| point + 1)..];
    if whole.is_empty() && fraction.is_empty() || fraction.len() > usize::from(Weight::MAX_DECIMALS) {
        return None;
    }
    let digits = whole
        .iter()
        .chain(fraction)
        .try_fold(0_i32, |sum, &byte| sum.checked_mul(10)?.checked_add_unsigned(char::from(byte).to_digit(10)?))?;
    Some(Weight::new(digits, fraction.len() as u8))
}

fn unpadded(text: &[u8]) -> &[u8] {
    &text[text.iter().take_while(|&&byte| byte == b' ').count()..]
}

/// The status character of the DAT 1400 and the RIN1-PL: 30h and four flags.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Status {
    /// Bit 0: within a quarter of a division of zero.
    pub centre_zero: bool,
    /// Bit 1: the load is at rest.
    pub stable: bool,
    /// Bit 2: "zero band" on the DAT 1400, "minimum weighing" on the RIN1-PL.
    pub band: bool,
    /// Bit 3: a tare is in force; in the DAT 1400's replies to `WN` and `WG`, the display shows gross.
    pub tared: bool,
}

impl Status {
    /// Reads the character.
    pub const fn parse(byte: u8) -> Result<Self, FrameError> {
        if byte & 0xF0 != 0x30 {
            return Err(FrameError::Status);
        }
        Ok(Self { centre_zero: byte & 1 != 0, stable: byte & 2 != 0, band: byte & 4 != 0, tared: byte & 8 != 0 })
    }

    /// The character.
    pub const fn emit(self) -> u8 {
        0x30 | self.centre_zero as u8 | (self.stable as u8) << 1 | (self.band as u8) << 2 | (self.tared as u8) << 3
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const fn number(digits: i32, decimals: u8) -> Field {
        Field::Weight(Weight::new(digits, decimals))
    }

    #[test]
    fn numbers_are_read_in_every_padding() {
        for text in ["   -12.5", "-   12.5", "-00012.5", "-12.5"] {
            assert_eq!(Field::parse(text.as_bytes()), Ok(number(-125, 1)), "{text}");
        }
        assert_eq!(Field::parse(b"001234"), Ok(number(1234, 0)));
    }

    #[test]
    fn a_point_may_come_first_or_last() {
        for (text, digits, decimals) in [
            ("    .5", 5, 1),
            ("   -.5", -5, 1),
            ("-  .05", -5, 2),
            ("    5.", 5, 0),
            ("-0005.", -5, 0),
            ("+  1.5", 15, 1),
        ] {
            assert_eq!(Field::parse(text.as_bytes()), Ok(number(digits, decimals)), "{text}");
        }
        for text in ["     .", "    -.", "   ..5", "   .5.", "  . 5", "  +-.5", "   1,5"] {
            assert_eq!(Field::parse(text.as_bytes()), Err(FrameError::Field), "{text}");
        }
        assert_eq!(Field::parse_each_pointed(b"    5.     5", 6), Ok([number(50, 1), number(5, 0)]));
        assert_eq!(number(-1234, 4).emit(6), b"-.1234");
    }

    #[test]
    fn markers_are_read_in_every_spelling() {
        for (marker, texts) in [
            (Field::Overload, &["^^^^^^^^", "~~~~~", "  HI"][..]),
            (Field::Underload, &["_____", " _ _ _ _ _ _ _ _", "----", "LO  "]),
            (Field::Fault, &["  O-L   ", "O-L", "EEEE", "   ERROR"]),
        ] {
            for text in texts {
                assert_eq!(Field::parse(text.as_bytes()), Ok(marker), "{text}");
                assert_eq!(Field::parse_each(text.repeat(2).as_bytes(), 8), Ok([marker; 2]), "{text}");
            }
        }
    }

    #[test]
    fn damaged_text_is_no_number() {
        for text in ["", "        ", "  12 4.5", "  124.  ", "   124  ", "--12", "- -12", "^^^^12.5", "0-L", "1.2.3"] {
            assert_eq!(Field::parse(text.as_bytes()), Err(FrameError::Field), "{text}");
        }
        assert_eq!(Field::parse_each::<1>(b"   29.0", 8), Err(FrameError::Layout));
    }

    #[test]
    fn fields_are_written_at_their_width() {
        assert_eq!(number(-125, 1).emit(8), b"   -12.5");
        assert_eq!(number(-1234, 1).emit_digits(6), b"-01234");
        assert_eq!(Field::Fault.emit(8), b"  O-L   ");
        assert_eq!(number(1_000_000, 0).emit_digits(6), b"^^^^^^");
        assert_eq!(number(-100_000, 0).emit_digits(6), b"______");
    }

    #[test]
    fn status_has_four_flags() {
        assert_eq!(Status::parse(b':'), Ok(Status { stable: true, tared: true, ..Status::default() }));
        assert!((0x30..0x40).all(|byte| Status::parse(byte).unwrap().emit() == byte));
        assert_eq!(Status::parse(b'S'), Err(FrameError::Status));
    }
}
