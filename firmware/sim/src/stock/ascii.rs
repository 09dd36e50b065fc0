//! What the ASCII frames of the DAT 1400, the DAT 400 and the RIN1-PL have in common.

use stadera_wire::Weight;

use super::Switch;
use super::chassis::Chassis;
use super::scale::State;
use super::settings::{FINE_DECIMALS, fine};
use crate::decimal::rounded;

pub(super) const STX: u8 = 0x02;
pub(super) const ETX: u8 = 0x03;
pub(super) const EOT: u8 = 0x04;
pub(super) const CR: u8 = 0x0D;
const ACK: u8 = 0x06;
const NAK: u8 = 0x15;

/// What stands in a field in place of a weight, as the manual prints it.
pub(super) struct Markers {
    pub(super) over: &'static str,
    pub(super) under: &'static str,
    pub(super) fault: &'static str,
}

pub(super) fn xor(bytes: &[u8]) -> u8 {
    bytes.iter().fold(0, |sum, byte| sum ^ byte)
}

pub(super) fn hex(byte: u8) -> [u8; 2] {
    [byte >> 4, byte & 15].map(|digit| b"0123456789ABCDEF"[usize::from(digit)])
}

/// Bit *n* is set if flag *n* is.
pub(super) fn bits<const N: usize>(flags: [bool; N]) -> u16 {
    flags.iter().rev().fold(0, |bits, &flag| bits << 1 | u16::from(flag))
}

/// A character from `0` to `?`, with four flags.
pub(super) fn status(flags: [bool; 4]) -> char {
    char::from(b'0' | bits(flags) as u8)
}

/// `start`, the body, ETX, the checksum and EOT.
pub(super) fn framed(start: u8, counts_start: bool, body: &[u8]) -> Vec<u8> {
    let checksum = xor(body) ^ if counts_start { start } else { 0 };
    [&[start], body, &[ETX], &hex(checksum), &[EOT]].concat()
}

/// The number in a field, which has a point and no spare zeros.
pub(super) fn number(chassis: &Chassis, weight: Weight) -> String {
    let text = weight.to_string();
    let is_fraction = text.trim_start_matches('-').starts_with("0.");
    if is_fraction && chassis.has(Switch::BarePoint) { text.replacen('0', "", 1) } else { text }
}

/// `number`, or the marker for `state`, right-justified.
pub(super) fn field(chassis: &Chassis, state: State, number: &str, markers: &Markers, width: usize) -> String {
    let marker = match state {
        State::Valid => return format!("{number:>width$}"),
        State::Overload => markers.over,
        State::Underload => markers.under,
        State::Fault | State::Uncalibrated => markers.fault,
    };
    match marker.get(..1) {
        _ if chassis.has(Switch::ShortMarkers) => marker.to_owned(),
        Some(stroke @ ("^" | "~" | "_" | "-")) => stroke.repeat(width),
        _ => format!("{:^width$}", marker.trim()),
    }
}

/// The load in a field of a request, in millionths. Without a point it is in last digits.
pub(super) fn load(field: &[u8], decimals: u8) -> Option<i64> {
    let text = str::from_utf8(field).ok()?.trim_start();
    match text.split_once('.') {
        _ if !text.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.') => None,
        Some((_, fraction)) if fraction.len() == usize::from(decimals) => rounded(text, FINE_DECIMALS),
        Some(_) => None,
        None => Some(fine(Weight::new(text.parse().ok()?, decimals))),
    }
}

impl Chassis {
    /// Takes one byte from the line, and gives what stood between this unit's address and EOT.
    pub(super) fn ascii_request(&mut self, byte: u8) -> Option<Vec<u8>> {
        self.listen();
        if byte >= 0x80 {
            self.port.heard.clear();
        }
        if byte != EOT {
            self.port.heard.push(byte);
            return None;
        }
        let heard = std::mem::take(&mut self.port.heard);
        heard.strip_prefix(&[self.ascii_address()]).filter(|_| !self.is_deaf()).map(<[u8]>::to_vec)
    }

    /// The body of a request that ends in ETX and the right checksum.
    pub(super) fn checked<'a>(&self, request: &'a [u8]) -> Option<&'a [u8]> {
        let body = request.get(..request.len().checked_sub(3)?)?;
        self.addressed(body)[1..].starts_with(request).then_some(body)
    }

    pub(super) fn addressed(&self, body: &[u8]) -> Vec<u8> {
        framed(self.ascii_address(), self.has(Switch::ChecksumWithAddress), body)
    }

    pub(super) fn ack(&self, letters: &[u8]) -> Vec<u8> {
        [&[self.ascii_address()], letters, &[ACK, EOT]].concat()
    }

    pub(super) fn nak(&self) -> Vec<u8> {
        vec![self.ascii_address(), NAK, EOT]
    }
}
