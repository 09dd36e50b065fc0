//! What a panel shows.

use core::fmt::{self, Write};

use stadera_wire::Weight;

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
        const DIGITS: usize = 6;
        const COLUMNS: usize = 16;
        if display == Display::Lcd {
            self.lines = self.lines.map(|line| text(line.get(..COLUMNS).unwrap_or(&line)));
            return self;
        }
        let [line, _] = core::mem::take(&mut self.lines);
        let cells = || line.char_indices().filter(|&(_, each)| each != '.').map(|(at, _)| at);
        let hidden = cells().filter(|&at| Some(at) <= self.cursor).count().saturating_sub(DIGITS);
        let [start, end] = [hidden, hidden + DIGITS].map(|cell| cells().nth(cell).unwrap_or(line.len()));
        self.lines[0] = text(line.get(start..end).unwrap_or_default());
        self.cursor = self.cursor.map(|at| at.saturating_sub(start));
        self
    }
}
