//! What a panel shows.

use core::fmt::{self, Write};

use stadera_wire::Weight;
use stadera_wire::param::Kind;

use crate::Signal;

/// One line, with room for a point after each of a display's digits.
pub type Text = heapless::String<20>;

/// As much of `content` as fits a line.
pub(super) fn text(content: impl fmt::Display) -> Text {
    struct Cut(Text);

    impl Write for Cut {
        fn write_str(&mut self, part: &str) -> fmt::Result {
            part.chars().try_for_each(|each| self.0.push(each)).map_err(|_| fmt::Error)
        }
    }

    let mut cut = Cut(Text::new());
    write!(cut, "{content}").ok();
    cut.0
}

/// A value in at most `room` characters. Choices that would look alike once cut end in their codes.
pub(super) fn value(kind: Kind, value: i32, division: Weight, room: usize) -> Text {
    let whole = text(kind.show(value, division));
    let (Kind::Choice(names), Some(cut)) = (kind, whole.get(..room)) else { return whole };
    if names.iter().filter(|name| name.starts_with(cut)).count() < 2 {
        return whole;
    }
    let code = text(value);
    text(format_args!("{cut:.0$}{code}", room.saturating_sub(code.len())))
}

/// A signal in mV/V, cut to `decimals`.
pub(super) fn millivolts(signal: Signal, decimals: u8) -> Weight {
    Weight::new(signal.0 / (Signal::PER_MV_V / 10_i32.pow(decimals.into())), decimals)
}

/// A kind of display.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Display {
    /// Six seven-segment digits, filled from the right. A point lights beside the digit before it.
    Digits,
    /// Two lines of sixteen characters.
    Lcd,
}

impl Display {
    /// The characters of a line.
    pub(super) fn width(self) -> usize {
        if self == Self::Lcd { 16 } else { 6 }
    }
}

/// The display and the lamps at one moment.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Screen {
    /// A display of digits has the first line only.
    pub lines: [Text; 2],
    /// The place in the first line of the character that blinks.
    pub cursor: Option<usize>,
    /// Bit *n* lights lamp *n* of the layout.
    pub lamps: u8,
    /// It is in stand-by.
    pub dim: bool,
}

impl Screen {
    pub(super) fn of(content: impl fmt::Display) -> Self {
        Self { lines: [text(content), Text::new()], ..Self::default() }
    }

    pub(super) fn lcd(upper: impl fmt::Display, lower: impl fmt::Display) -> Self {
        Self { lines: [text(upper), text(lower)], ..Self::default() }
    }

    /// Cuts the lines to the display. Digits scroll to keep the cursor in sight.
    pub(super) fn fitted(mut self, display: Display) -> Self {
        let width = display.width();
        if display == Display::Lcd {
            self.lines = self.lines.map(|line| text(line.get(..width).unwrap_or(&line)));
            return self;
        }
        let [line, _] = core::mem::take(&mut self.lines);
        let cells = || line.char_indices().filter(|&(_, each)| each != '.').map(|(at, _)| at);
        let hidden = cells().filter(|&at| Some(at) <= self.cursor).count().saturating_sub(width);
        let [start, end] = [hidden, hidden + width].map(|cell| cells().nth(cell).unwrap_or(line.len()));
        self.lines[0] = text(line.get(start..end).unwrap_or_default());
        self.cursor = self.cursor.map(|at| at.saturating_sub(start));
        self
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use stadera_wire::{ce1, dat400, dat1400, rin1pl, w2x};

    use super::*;

    #[test]
    fn no_two_choices_look_alike() {
        let tables =
            [(&dat1400::TABLE, 6), (&dat400::TABLE, 6), (&ce1::TABLE, 6), (&w2x::TABLE, 6), (&rin1pl::TABLE, 10)];
        for (param, room) in tables.iter().flat_map(|(table, room)| table.params.iter().map(|param| (param, *room))) {
            let Kind::Choice(names) = param.kind else { continue };
            let shown =
                |code| text(format_args!("{:.room$}", value(param.kind, code, Weight::default(), room).as_str()));
            assert_eq!((0..names.len() as i32).map(shown).collect::<BTreeSet<_>>().len(), names.len(), "{}", param.key);
        }
    }
}
