//! The CE1's serial modes: a stream, or requests of one or three characters, with five or six digits.

use std::time::Duration;

use stadera_core::Instant;

use super::{Ce1, PER_DIGIT};
use crate::stock::Switch;
use crate::stock::ascii::{CR, STX, xor};

/// The manual gives none, so this is the DAT 400's.
const REPLY_TIME: Duration = Duration::from_millis(20);
const PRESET_TIME: Duration = Duration::from_millis(600);

/// What setting 3B says.
struct Mode {
    streams: bool,
    takes_bare: bool,
    takes_framed: bool,
    width: usize,
    /// The five digits are the display's first, not its last.
    is_high: bool,
}

impl Ce1 {
    fn mode(&self) -> Mode {
        let code = self.chassis.ram.get("serial_mode");
        Mode {
            streams: matches!(code, 0 | 4 | 8),
            takes_bare: matches!(code, 1 | 3 | 5),
            takes_framed: !matches!(code, 1 | 5),
            width: if matches!(code, 3 | 8) { 6 } else { 5 },
            is_high: matches!(code, 4..=6),
        }
    }

    pub(super) fn stream(&mut self) {
        if self.mode().streams {
            self.chassis.stream(self.count_frame());
        }
    }

    /// A minus sign takes the place of the first digit that is sent.
    fn count_frame(&self) -> Vec<u8> {
        let preset = self.volatile.preset.filter(|&(_, until)| self.chassis.now < until);
        let shown = preset.map_or(self.digits(), |(preset, _)| preset);
        let mode = self.mode();
        let display = format!("{:06}", shown.abs()).into_bytes();
        let mut digits = display[if mode.is_high { 0 } else { 6 - mode.width }..][..mode.width].to_vec();
        if shown < 0 {
            digits[0] = b'-';
        }
        [&[STX], &digits[..], &[xor(&digits), CR]].concat()
    }

    /// An `A` that silence follows is a reset. Says when that will be known of one that has just come.
    pub(super) fn end_lone_reset(&mut self) -> Option<Instant> {
        let silent_at = Some(self.chassis.silent_at()).filter(|_| self.chassis.port.heard == b"A")?;
        if self.chassis.now < silent_at {
            return Some(silent_at);
        }
        self.chassis.port.heard.clear();
        self.reset();
        None
    }

    pub(super) fn hear_byte(&mut self, byte: u8) {
        self.chassis.listen();
        let mode = self.mode();
        let mut heard = std::mem::take(&mut self.chassis.port.heard);
        heard.push(byte);
        let is_numeric = |digits: &[u8]| digits.iter().all(u8::is_ascii_digit);
        let is_unfinished = match heard[..] {
            [STX, ..] if !mode.takes_framed => false,
            [STX, letter, CR] => return self.obey(letter, &[]),
            [STX, letter, ref digits @ .., check, CR] if digits.len() == mode.width => {
                if is_numeric(digits) && xor(digits) == check {
                    self.obey(letter, digits);
                }
                false
            }
            [STX, ..] => heard.len() < mode.width + 4,
            _ if !mode.takes_bare => false,
            [b'M' | b'S' | b'R'] => return self.obey(byte, &[]),
            [letter @ b'A'..=b'C', ref digits @ ..] if is_numeric(digits) && digits.len() == mode.width => {
                return self.obey(letter, digits);
            }
            [b'A'..=b'C', ref digits @ ..] => is_numeric(digits),
            _ => false,
        };
        if is_unfinished {
            self.chassis.port.heard = heard;
        }
    }

    fn obey(&mut self, letter: u8, digits: &[u8]) {
        let number = digits.iter().fold(0, |number, digit| number * 10 + i64::from(digit - b'0'));
        let value = (!digits.is_empty()).then_some(if self.mode().is_high { number * 10 } else { number });
        match (letter, value) {
            (b'M', None) if !self.mode().streams && !self.chassis.is_deaf() => {
                self.chassis.reply(REPLY_TIME, self.count_frame());
            }
            (b'S' | b'R', None) => self.volatile.forced = letter == b'S',
            (b'A', None) => self.reset(),
            (b'A', Some(preset)) => {
                self.chassis.ram.put("stop", preset);
                self.reset();
                self.show_preset(preset);
            }
            (b'B', Some(preset)) => {
                self.volatile.extra_stop = Some(self.digits() + preset);
                self.show_preset(preset);
            }
            (b'C', Some(count)) => self.counted = count * PER_DIGIT,
            _ => {}
        }
    }

    fn show_preset(&mut self, preset: i64) {
        let until = self.chassis.now + PRESET_TIME;
        self.volatile.preset = self.chassis.has(Switch::PresetShown).then_some((preset, until));
    }
}
