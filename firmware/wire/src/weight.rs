//! Exact quantities: a weight as the instrument displays it, and the ID of a stored weighing.

use core::fmt;
use core::str::FromStr;

/// A displayed value: `digits` × 10^−`decimals`. 1.0 and 1.00 differ, as they do on a display.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Weight {
    /// The value in units of the last displayed digit.
    pub digits: i32,
    /// How many of the digits follow the point.
    pub decimals: u8,
}

impl Weight {
    /// The most decimals that 32-bit digits can hold.
    pub const MAX_DECIMALS: u8 = 9;

    /// `digits` × 10^−`decimals`.
    pub const fn new(digits: i32, decimals: u8) -> Self {
        Self { digits, decimals }
    }

    /// The same value in digits of another precision, if that is exact and fits.
    pub fn digits_at(self, decimals: u8) -> Option<i32> {
        let factor = 10_i32.checked_pow(u32::from(decimals.abs_diff(self.decimals)))?;
        if decimals >= self.decimals {
            self.digits.checked_mul(factor)
        } else {
            (self.digits % factor == 0).then_some(self.digits / factor)
        }
    }
}

/// Honours a width, as in `{:>8}`.
impl fmt::Display for Weight {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        use fmt::Write;
        let scale = 10_u32.checked_pow(u32::from(self.decimals)).ok_or(fmt::Error)?;
        let magnitude = self.digits.unsigned_abs();
        let mut text = heapless::String::<12>::new();
        write!(text, "{}{}", if self.digits < 0 { "-" } else { "" }, magnitude / scale)?;
        if self.decimals > 0 {
            write!(text, ".{:01$}", magnitude % scale, usize::from(self.decimals))?;
        }
        f.pad(&text)
    }
}

/// Text that is not an optional minus sign and digits with at most one point between them, or that is too long.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("not a decimal number of at most nine digits, such as 756.8")]
pub struct NotANumber;

impl FromStr for Weight {
    type Err = NotANumber;

    fn from_str(text: &str) -> Result<Self, NotANumber> {
        let (sign, unsigned) = text.strip_prefix('-').map_or((1, text), |rest| (-1, rest));
        let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
        if whole.is_empty() || unsigned.ends_with('.') || fraction.len() > usize::from(Self::MAX_DECIMALS) {
            return Err(NotANumber);
        }
        let digits = whole.bytes().chain(fraction.bytes()).try_fold(0_i32, |sum, byte| {
            byte.is_ascii_digit().then(|| sum.checked_mul(10)?.checked_add(i32::from(byte - b'0')))?
        });
        Ok(Self::new(sign * digits.ok_or(NotANumber)?, fraction.len() as u8))
    }
}

/// The number that an instrument gives a weighing in its alibi memory. 0 follows 959999.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct AlibiId(u32);

impl AlibiId {
    /// How many IDs there are before they wrap.
    pub const COUNT: u32 = 960_000;

    /// `None` past 959999.
    pub const fn new(id: u32) -> Option<Self> {
        if id < Self::COUNT { Some(Self(id)) } else { None }
    }

    /// The number as printed.
    pub const fn get(self) -> u32 {
        self.0
    }

    /// The ID that comes `steps` weighings later.
    pub const fn plus(self, steps: u32) -> Self {
        Self((self.0 + steps % Self::COUNT) % Self::COUNT)
    }

    /// How many weighings lead from `earlier` to this ID, counting across the wrap.
    pub const fn since(self, earlier: Self) -> u32 {
        (self.0 + Self::COUNT - earlier.0) % Self::COUNT
    }
}

impl fmt::Display for AlibiId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::format;

    #[test]
    fn text_keeps_sign_and_decimals() {
        for (text, digits, decimals) in [("756.8", 7568, 1), ("-0.05", -5, 2), ("0", 0, 0), ("12.000", 12000, 3)] {
            assert_eq!(text.parse(), Ok(Weight::new(digits, decimals)));
            assert_eq!(format!("{}", Weight::new(digits, decimals)), text);
        }
        assert_eq!(format!("{:>13}", Weight::new(i32::MIN, 9)), " -2.147483648");
    }

    #[test]
    fn other_text_is_no_number() {
        for text in ["", "-", ".", "1.", ".5", "1.2.3", "1 2", "+1", "--1", "1e3", "9999999999", "0.0000000001"] {
            assert_eq!(text.parse::<Weight>(), Err(NotANumber), "{text}");
        }
    }

    #[test]
    fn precision_changes_only_when_exact() {
        assert_eq!(Weight::new(150, 1).digits_at(3), Some(15000));
        assert_eq!(Weight::new(150, 1).digits_at(0), Some(15));
        assert_eq!(Weight::new(151, 1).digits_at(0), None);
        assert_eq!(Weight::new(i32::MAX, 0).digits_at(1), None);
    }

    #[test]
    fn alibi_ids_wrap() {
        let last = AlibiId::new(959_999).unwrap();
        assert_eq!(last.plus(1).get(), 0);
        assert_eq!(last.plus(3).since(last), 3);
        assert_eq!(AlibiId::new(960_000), None);
    }
}
