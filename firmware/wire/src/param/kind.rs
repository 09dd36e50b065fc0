//! What a parameter may hold, and its value as people write it.

use core::fmt;

use crate::Weight;

/// The values of a parameter. Methods take the display's `division`, such as 0.2, which scales weights.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A number with a fixed point: 20007 with four decimals is 2.0007.
    Number {
        /// The least value.
        min: i32,
        /// The greatest value.
        max: i32,
        /// How many of its digits follow the point.
        decimals: u8,
        /// Its unit, or nothing.
        unit: &'static str,
    },
    /// A displayed value, from least to greatest, in units of the last displayed digit.
    Weight(i32, i32),
    /// A weight, from least to greatest, held as a number of divisions.
    Divisions(i32, i32),
    /// The place of a name in this list.
    Choice(&'static [&'static str]),
    /// One of these numbers, which rise.
    OneOf(&'static [i32]),
    /// An IPv4 address, first byte highest.
    Ipv4,
}

/// Why text is not a value of a parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum BadValue {
    /// It is neither a number nor one of the choices.
    #[error("is not understood")]
    Unreadable,
    /// It falls between two values that can be held.
    #[error("is finer than the instrument can hold")]
    TooFine,
    /// It is outside the range.
    #[error("is out of range")]
    OutOfRange,
}

impl Kind {
    /// Off or on.
    pub const SWITCH: Self = Self::Choice(&["off", "on"]);

    /// A whole number.
    pub const fn whole(min: i32, max: i32, unit: &'static str) -> Self {
        Self::fixed(min, max, 0, unit)
    }

    /// A number with a fixed point.
    pub const fn fixed(min: i32, max: i32, decimals: u8, unit: &'static str) -> Self {
        Self::Number { min, max, decimals, unit }
    }

    /// The least and the greatest value.
    pub fn bounds(self) -> (i32, i32) {
        match self {
            Self::Number { min, max, .. } | Self::Weight(min, max) | Self::Divisions(min, max) => (min, max),
            Self::Choice(names) => (0, names.len() as i32 - 1),
            Self::OneOf(values) => (values.first().copied().unwrap_or(0), values.last().copied().unwrap_or(0)),
            Self::Ipv4 => (i32::MIN, i32::MAX),
        }
    }

    /// Whether `value` can be held.
    pub fn allows(self, value: i32) -> bool {
        let (min, max) = self.bounds();
        (min..=max).contains(&value) && !matches!(self, Self::OneOf(values) if !values.contains(&value))
    }

    /// `value` as people write it, without its unit.
    pub fn show(self, value: i32, division: Weight) -> Shown {
        match self {
            Self::Choice(names) => match usize::try_from(value).ok().and_then(|place| names.get(place)) {
                Some(name) => Shown::Name(name),
                None => Shown::Number(Weight::new(value, 0)),
            },
            Self::Ipv4 => Shown::Ipv4(value.to_be_bytes()),
            _ => {
                let step = self.step(division);
                Shown::Number(Weight::new(value.saturating_mul(step.digits), step.decimals))
            }
        }
    }

    /// The inverse of [`Kind::show`]. Names match in any letter case.
    pub fn parse(self, text: &str, division: Weight) -> Result<i32, BadValue> {
        let value = match self {
            Self::Choice(names) => {
                let same = |name: &&str| name.eq_ignore_ascii_case(text) || same_number(name, text);
                names.iter().position(same).ok_or(BadValue::Unreadable)? as i32
            }
            Self::Ipv4 => text.parse::<core::net::Ipv4Addr>().map_err(|_| BadValue::Unreadable)?.to_bits() as i32,
            _ => {
                let number: Weight = text.parse().map_err(|_| BadValue::Unreadable)?;
                let step = self.step(division);
                let inexact = if number.decimals > step.decimals { BadValue::TooFine } else { BadValue::OutOfRange };
                let digits = number.digits_at(step.decimals).ok_or(inexact)?;
                digits.checked_rem(step.digits).filter(|rest| *rest == 0).ok_or(BadValue::TooFine)?;
                digits / step.digits
            }
        };
        if self.allows(value) { Ok(value) } else { Err(BadValue::OutOfRange) }
    }

    /// Writes what may be held, as in `0 to 99.9 s` or `net, gross, peak`.
    pub fn describe(self, division: Weight, out: &mut dyn fmt::Write) -> fmt::Result {
        let (min, max) = self.bounds();
        let comma = |value| if value == min { "" } else { ", " };
        let mut item = |value| write!(out, "{}{}", comma(value), self.show(value, division));
        match self {
            Self::Choice(_) => (min..=max).try_for_each(item),
            Self::OneOf(values) => values.iter().try_for_each(|value| item(*value)),
            Self::Ipv4 => out.write_str("an IPv4 address"),
            Self::Number { unit, .. } if !unit.is_empty() => {
                write!(out, "{} to {} {unit}", self.show(min, division), self.show(max, division))
            }
            _ => write!(out, "{} to {}", self.show(min, division), self.show(max, division)),
        }
    }

    fn step(self, division: Weight) -> Weight {
        match self {
            Self::Number { decimals, .. } => Weight::new(1, decimals),
            Self::Weight(..) => Weight::new(1, division.decimals),
            Self::Divisions(..) => division,
            _ => Weight::new(1, 0),
        }
    }
}

fn same_number(name: &str, text: &str) -> bool {
    let both = name.parse::<Weight>().ok().zip(text.parse::<Weight>().ok());
    both.is_some_and(|(name, text)| text.digits_at(name.decimals) == Some(name.digits))
}

/// A parameter's value, ready to print.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shown {
    /// A number, or a code that has no name.
    Number(Weight),
    /// One of the choices.
    Name(&'static str),
    /// A network address.
    Ipv4([u8; 4]),
}

impl fmt::Display for Shown {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(f),
            Self::Name(name) => f.pad(name),
            Self::Ipv4([a, b, c, d]) => write!(f, "{a}.{b}.{c}.{d}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::string::ToString;

    const DIVISION: Weight = Weight::new(2, 1);

    #[test]
    fn text_and_value_agree() {
        for (kind, text, value) in [
            (Kind::fixed(0, 40_000, 4, "mV/V"), "2.0007", 20_007),
            (Kind::Weight(-999, 9999), "-4.9", -49),
            (Kind::Divisions(0, 60_000), "789.8", 3949),
            (Kind::SWITCH, "on", 1),
            (Kind::OneOf(&[1, 2, 5]), "5", 5),
            (Kind::Ipv4, "192.168.0.201", 0xC0A8_00C9_u32 as i32),
        ] {
            assert_eq!(kind.parse(text, DIVISION), Ok(value));
            assert_eq!(kind.show(value, DIVISION).to_string(), text);
        }
        assert_eq!(Kind::Choice(&["0.2", "0.5"]).parse("0.50", DIVISION), Ok(1));
    }

    #[test]
    fn nothing_is_rounded_or_clamped() {
        for (kind, text, why) in [
            (Kind::Weight(0, 9999), "1.25", BadValue::TooFine),
            (Kind::Divisions(0, 9999), "1.3", BadValue::TooFine),
            (Kind::Weight(0, 9999), "1000", BadValue::OutOfRange),
            (Kind::Weight(0, 9999), "999999999", BadValue::OutOfRange),
            (Kind::OneOf(&[1, 2, 5]), "3", BadValue::OutOfRange),
            (Kind::SWITCH, "1", BadValue::Unreadable),
        ] {
            assert_eq!(kind.parse(text, DIVISION), Err(why), "{text}");
        }
    }
}
