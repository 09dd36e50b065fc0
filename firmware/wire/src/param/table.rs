//! A whole table: look-ups by key and by register, and the reference page.

use core::fmt;

use super::{BadValue, Kind, Param};
use crate::Weight;
use crate::modbus::Exception;

/// A model's parameters. Wherever a method takes `values`, they are in the table's order.
#[derive(Debug)]
pub struct Table {
    /// The rows, in an order in which they can be written one by one: whatever scales or resets another comes first.
    pub params: &'static [Param],
    /// One step of the display under the given values, such as 0.2.
    pub division: fn(&[i32]) -> Weight,
}

impl Table {
    /// The place and row of the parameter with this key.
    pub fn find(&self, key: &str) -> Option<(usize, &'static Param)> {
        self.params.iter().enumerate().find(|(_, param)| param.key == key)
    }

    /// Sets one of `values` from text, and nothing else. Set the division first, since it scales the weights.
    pub fn assign(&self, values: &mut [i32], key: &str, text: &str) -> Result<(), BadValue> {
        let (index, param) = self.find(key).ok_or(BadValue::Unreadable)?;
        let value = param.kind.parse(text, (self.division)(values))?;
        *values.get_mut(index).ok_or(BadValue::Unreadable)? = value;
        Ok(())
    }

    /// The place and row of the parameter that a register belongs to, and which of its words that is.
    pub fn locate(&self, address: u16) -> Option<(usize, &'static Param, usize)> {
        self.params.iter().enumerate().find_map(|(index, param)| {
            let word = address.checked_sub(param.register?)?;
            (word < u16::from(param.words)).then_some((index, param, usize::from(word)))
        })
    }

    /// What a holding register reads as.
    pub fn read(&self, values: &[i32], address: u16) -> Result<u16, Exception> {
        let word = |(index, param, word): (usize, &Param, usize)| param.encode(*values.get(index)?).get(word).copied();
        self.locate(address).and_then(word).ok_or(Exception::IllegalAddress)
    }

    /// Applies a write of registers to `values`, which should be a copy: after an error it is partly changed.
    /// Half of a wide parameter joins the half that it has.
    pub fn write(&self, values: &mut [i32], start: u16, words: &[u16]) -> Result<(), Exception> {
        let mut outcome = Ok(());
        for (offset, new) in words.iter().enumerate() {
            let address = start.checked_add(offset as u16);
            let found = address.and_then(|address| self.locate(address)).filter(|(_, param, _)| !param.read_only);
            let (index, param, word) = found.ok_or(Exception::IllegalAddress)?;
            let value = values.get_mut(index).ok_or(Exception::IllegalAddress)?;
            let mut held = param.encode(*value);
            held[word] = *new;
            *value = param.decode(&held).ok_or(Exception::IllegalValue)?;
            let whole = word + 1 == held.len() || offset + 1 == words.len();
            if whole && !param.kind.allows(*value) {
                outcome = Err(Exception::IllegalValue);
            }
        }
        outcome
    }

    /// Whether there is a value for every parameter, each within its range.
    pub fn allows(&self, values: &[i32]) -> bool {
        values.len() == self.params.len() && self.params.iter().zip(values).all(|(p, value)| p.kind.allows(*value))
    }

    /// Whether a sealed parameter differs between two sets of values.
    pub fn breaks_seal(&self, old: &[i32], new: &[i32]) -> bool {
        self.params.iter().zip(old.iter().zip(new)).any(|(param, (old, new))| param.sealed && old != new)
    }

    /// A checksum of the keys and their order, so that values stored under another table are never taken for ours.
    pub fn layout(&self) -> u16 {
        self.params.iter().fold(0, |sum: u16, param| sum.rotate_left(3) ^ crate::modbus::crc(param.key.as_bytes()))
    }

    /// The table as it stands in the model's page under `docs/instruments`.
    pub fn reference(&self) -> Reference<'_> {
        Reference(self)
    }
}

/// A parameter table in Markdown.
pub struct Reference<'a>(&'a Table);

impl fmt::Display for Reference<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const DIGIT: Weight = Weight::new(1, 0);
        writeln!(f, "| group | key | meaning | number | wire address | values | default | notes |")?;
        writeln!(f, "| --- | --- | --- | --- | --- | --- | --- | --- |")?;
        for param in self.0.params {
            write!(f, "| {} | `{}` | {} | ", param.group, param.key, param.label)?;
            param.number.iter().try_for_each(|number| write!(f, "{number} "))?;
            match (param.register, param.words) {
                (Some(address), 1) => write!(f, "| {address} | ")?,
                (Some(address), _) => write!(f, "| {address}–{} | ", address + 1)?,
                (None, _) => write!(f, "| | ")?,
            }
            param.kind.describe(DIGIT, f)?;
            f.write_str(match param.kind {
                Kind::Weight(..) => " digits",
                Kind::Divisions(..) => " d",
                _ => "",
            })?;
            write!(f, " | {} | ", param.kind.show(param.default, DIGIT))?;
            let notes = [
                (param.sealed, "sealed"),
                (param.secret, "secret"),
                (param.read_only, "read-only"),
                (param.link, "link"),
            ];
            notes.iter().filter(|(applies, _)| *applies).try_for_each(|(_, note)| write!(f, "{note} "))?;
            writeln!(f, "|")?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    static TABLE: Table = Table {
        params: &[
            Param::new("span", "Span", Kind::Weight(70_000, 200_000)).at(11).wide(),
            Param::new("trim", "Trim", Kind::whole(-9, 9, "")).at(13),
            Param::new("model", "Model", Kind::whole(0, 9, "")).at(14).read_only(),
        ],
        division: |_| Weight::new(1, 0),
    };

    #[test]
    fn registers_hold_values_high_word_first() {
        let mut values = [70_000, 0, 4];
        assert_eq!(TABLE.write(&mut values, 10, &[3, 0x0D40, 0xFFFE]), Ok(()));
        assert_eq!(values, [200_000, -2, 4]);
        assert_eq!([10, 11, 12, 13].map(|address| TABLE.read(&values, address)), [3, 0x0D40, 0xFFFE, 4].map(Ok));
    }

    #[test]
    fn holes_and_bad_values_are_told_apart() {
        let write = |start, words: &[u16]| TABLE.write(&mut [70_000, 0, 4], start, words);
        assert_eq!(write(12, &[10]), Err(Exception::IllegalValue));
        assert_eq!(write(10, &[9]), Err(Exception::IllegalValue));
        assert_eq!(write(12, &[10, 1]), Err(Exception::IllegalAddress));
        assert_eq!(write(u16::MAX, &[0, 0]), Err(Exception::IllegalAddress));
    }
}
