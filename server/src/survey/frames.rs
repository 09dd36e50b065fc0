//! The harmless requests by which a unit is found, and whose each frame on a line is, whoever asked for it.

use stadera_wire::Protocol::{self, ModbusRtu, ModbusTcp, Slave};
use stadera_wire::ascii::{self, EOT, NAK, Sealed};
use stadera_wire::modbus::crc;
use stadera_wire::{ce1, dat400};

use crate::config::OWN_PORT;

/// Where a unit may be: a protocol and an address.
pub(super) type Place = (Protocol, u8);

/// What a counter in one-character mode obeys, wherever in a frame it stands.
const COUNTER_COMMANDS: &[u8] = b"ABCRS";
/// Some devices ignore a read of half a value, so one length does not suit all.
const REGISTER_COUNTS: [u8; 6] = [1, 3, 2, 5, 7, 9];
const TCP_HEADER: usize = 6;

/// What a sound frame is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Request,
    Reply(Place),
    /// A gateway's word that the unit did not answer.
    Absence,
}

/// Some bytes, sorted.
#[derive(Debug, Default)]
pub(super) struct Sorted {
    pub(super) frames: Vec<(Kind, Vec<u8>)>,
    /// How many bytes are neither in a frame nor the glitch of a driver that turns on or off.
    pub(super) unexplained: usize,
}

/// A read for the unit at `place`. Each `attempt` words it differently, since no wording is answered by all.
pub(super) fn request((protocol, address): Place, attempt: usize) -> Vec<u8> {
    let framed = |count| match protocol {
        ModbusTcp => vec![0, 1, 0, 0, 0, 6, address, 3, 0, 0, 0, count],
        _ => [&[address, 3, 0, 0, 0, count][..], &crc(&[address, 3, 0, 0, 0, count]).to_le_bytes()].concat(),
    };
    match protocol {
        Slave => vec![ascii::address_byte(address), if attempt.is_multiple_of(2) { b'N' } else { b'T' }, EOT],
        ModbusRtu | ModbusTcp => {
            let is_harmless = |frame: &Vec<u8>| !frame[1..].iter().any(|byte| COUNTER_COMMANDS.contains(byte));
            let harmless = REGISTER_COUNTS.into_iter().map(framed).filter(is_harmless);
            harmless.take(3).cycle().nth(attempt).unwrap_or_default()
        }
        _ => ce1::Command::Read.emit(ce1::Digits::Six, protocol == Protocol::Request3).to_vec(),
    }
}

pub(super) fn sort(mut bytes: &[u8]) -> Sorted {
    let mut sorted = Sorted::default();
    while let [first, rest @ ..] = bytes {
        match tcp_frame(bytes).or_else(|| rtu_frame(bytes)).or_else(|| ascii_frame(bytes)) {
            Some((kind, len)) => {
                sorted.frames.push((kind, bytes[..len].to_vec()));
                bytes = &bytes[len..];
            }
            None => {
                sorted.unexplained += usize::from(!matches!(first, 0x00 | 0xFF));
                bytes = rest;
            }
        }
    }
    sorted
}

/// What a Modbus frame that begins with `body` can be, each with the length of its address and PDU.
fn modbus_forms(protocol: Protocol, body: &[u8]) -> Vec<(Kind, usize)> {
    let reply = |address: u8| Kind::Reply((protocol, address));
    let written = body.get(6).map_or(0, |count| usize::from(*count));
    match *body {
        [_, 0x81..=0x90, 10 | 11, ..] => vec![(Kind::Absence, 3)],
        [address, 0x81..=0x90, _, ..] => vec![(reply(address), 3)],
        [address, 1..=4, count, ..] => vec![(reply(address), 3 + usize::from(count)), (Kind::Request, 6)],
        [_, 5 | 6, ..] => vec![(Kind::Request, 6)],
        [address, 15 | 16, ..] => vec![(reply(address), 6), (Kind::Request, 7 + written)],
        _ => Vec::new(),
    }
}

fn tcp_frame(bytes: &[u8]) -> Option<(Kind, usize)> {
    let [_, _, 0, 0, 0, len, ref rest @ ..] = *bytes else { return None };
    let body = rest.get(..len.into())?;
    let (kind, len) = modbus_forms(ModbusTcp, body).into_iter().find(|(_, len)| *len == body.len())?;
    Some((kind, TCP_HEADER + len))
}

fn rtu_frame(bytes: &[u8]) -> Option<(Kind, usize)> {
    let mut forms = modbus_forms(ModbusRtu, bytes).into_iter().map(|(kind, len)| (kind, len + 2));
    forms.find(|(_, len)| bytes.get(..*len).is_some_and(|frame| crc(frame) == 0))
}

fn ascii_frame(bytes: &[u8]) -> Option<(Kind, usize)> {
    let [opener @ 0x80..=0xFF, NAK | b'A'..=b'Z', ..] = *bytes else { return None };
    let frame = &bytes[ascii::find(bytes, EOT).filter(|range| range.start == 0)?];
    let reply = Kind::Reply((Slave, if opener == OWN_PORT { OWN_PORT } else { opener & 0x7F }));
    match frame {
        [_, b'A'..=b'Z', EOT] | [_, b'A'..=b'Z', b'A'..=b'Z', EOT] => Some((Kind::Request, frame.len())),
        _ if Sealed::open(frame).is_ok() || dat400::frames::Reply::parse(frame).is_ok() => Some((reply, frame.len())),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_request_holds_a_command_for_a_counter_or_an_ascii_unit() {
        for (address, attempt) in (1..=247).flat_map(|address| (0..3).map(move |attempt| (address, attempt))) {
            let frame = request((ModbusRtu, address), attempt);
            assert_eq!(sort(&frame).frames, [(Kind::Request, frame.clone())]);
            assert!(!frame[1..].iter().any(|byte| COUNTER_COMMANDS.contains(byte)), "{frame:02X?}");
            assert!(!frame.windows(3).any(|part| matches!(part, [0x80..=0xFF, b'A'..=b'Z', EOT])), "{frame:02X?}");
        }
    }

    #[test]
    fn frames_are_told_apart_among_echoes_glitches_and_damage() {
        let parts: [&[u8]; 8] = [
            b"\x83N\x04",
            b"\xFF\x83\x15\x04",
            b"\x05\x03\x06\x00\x00\x09\x00\x00\x02\x91\xE8\x00",
            b"\x05\x03\x00\x26\x00\x03\xE5\x84",
            b"\x00\x07\x00\x00\x00\x05\xFF\x03\x02\x12\x34",
            b"\x00\x07\x00\x00\x00\x03\x09\x83\x0B",
            b"\x00\x07\x00\x00\x00\x03\x09\x83\x02",
            b"\x05\x03\x06\x00\x00\x08\x00\x00\x02\x91\xE8",
        ];
        let sorted = sort(&parts.concat());
        let reply = |protocol, address| Kind::Reply((protocol, address));
        let kinds: Vec<_> = sorted.frames.iter().map(|(kind, _)| *kind).collect();
        assert_eq!(kinds[..4], [Kind::Request, reply(Slave, 3), reply(ModbusRtu, 5), Kind::Request]);
        assert_eq!(kinds[4..], [reply(ModbusTcp, 0xFF), Kind::Absence, reply(ModbusTcp, 9)]);
        assert_eq!(sorted.unexplained, 7);
    }
}
