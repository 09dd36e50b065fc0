//! Finds one slave's requests in a byte stream, and frames their replies.
//!
//! USB adapters and ptys blur RTU's silences, so a silence only marks where a frame *may* start, as does the end of
//! another unit's frame. Length and CRC say where it ends. Nothing inside a frame is ever taken for a request.

use core::time::Duration;

use heapless::Vec;

use super::{Frame, MAX_FRAME, Registers, crc, serve};

/// 3.5 characters at 115200 baud: the shortest silence between RTU frames at any speed.
const RTU_SILENCE: Duration = Duration::from_micros(300);
/// After this long, half a TCP frame is taken to belong to a connection that has gone.
const TCP_PATIENCE: Duration = Duration::from_millis(500);
/// How many possible starts of an RTU frame are followed at once.
const MAX_STARTS: usize = 16;
/// The unit identifier of a device that is itself on the network.
const TCP_UNIT: u8 = 0xFF;
const BROADCAST: u8 = 0;
const MBAP_HEADER: usize = 7;

/// How frames are delimited.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Framing {
    /// Address and CRC.
    Rtu,
    /// MBAP header. The slave answers to FFh, to 0, which is no broadcast here, and to its own address.
    Tcp,
}

impl Framing {
    /// The silence that must part two frames: 3.5 characters of 11 bits, and 1.75 ms at any speed above 19200 baud.
    pub fn silence(self, baud: u32) -> Duration {
        match self {
            Self::Rtu => Duration::from_micros(38_500_000_u32.div_ceil(baud.max(1)).max(1750).into()),
            Self::Tcp => Duration::ZERO,
        }
    }
}

/// A whole, checked request for this slave.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Request {
    framing: Framing,
    frame: Frame,
}

impl Request {
    /// Carries out the request, and gives the frame to send back; a broadcast gets none.
    pub fn answer(&self, map: &mut dyn Registers) -> Option<Frame> {
        let (header, trailer) = if self.framing == Framing::Rtu { (1, 2) } else { (MBAP_HEADER, 0) };
        let mut reply = Frame::from_slice(self.frame.get(..header)?).ok()?;
        serve::serve(self.frame.get(header..self.frame.len() - trailer)?, map, &mut reply);
        match self.framing {
            Framing::Rtu if reply[0] == BROADCAST => return None,
            Framing::Rtu => reply.extend_from_slice(&crc(&reply).to_le_bytes()).ok()?,
            Framing::Tcp => reply[5] = (reply.len() - 6) as u8,
        }
        Some(reply)
    }
}

/// Gathers bytes into requests.
#[derive(Clone, Debug, Default)]
pub struct Receiver {
    bytes: Frame,
    /// Where in `bytes` an RTU frame may start, oldest first.
    starts: Vec<u16, MAX_STARTS>,
}

impl Receiver {
    /// Takes a byte that came `gap` after the one before it.
    pub fn push(&mut self, framing: Framing, address: u8, byte: u8, gap: Duration) -> Option<Request> {
        let frame = match framing {
            Framing::Rtu => self.push_rtu(address, byte, gap),
            Framing::Tcp => self.push_tcp(address, byte, gap),
        }?;
        Some(Request { framing, frame })
    }

    fn push_tcp(&mut self, address: u8, byte: u8, gap: Duration) -> Option<Frame> {
        if gap >= TCP_PATIENCE {
            self.bytes.clear();
        }
        self.bytes.push(byte).ok();
        match self.bytes[..] {
            [_, _, 0, 0, 0, length @ 2..=254, unit, ..] if self.bytes.len() == 6 + usize::from(length) => {
                return Some(core::mem::take(&mut self.bytes)).filter(|_| [TCP_UNIT, 0, address].contains(&unit));
            }
            [_, _, 0, 0, 0, 2..=254, ..] => {}
            [_, _, _, _, _, _, ..] => _ = self.bytes.remove(0),
            _ => {}
        }
        None
    }

    fn push_rtu(&mut self, address: u8, byte: u8, gap: Duration) -> Option<Frame> {
        if gap >= RTU_SILENCE || self.starts.is_empty() {
            self.mark_start(address);
        }
        self.forget_stale();
        self.bytes.push(byte).ok();
        let mut boundary = false;
        for start in &self.starts {
            let frame = self.bytes.get(usize::from(*start)..)?;
            let [unit, function, _, _, ..] = *frame else { continue };
            let ours = unit == address || unit == BROADCAST;
            let request = request_length(frame).map_or(unit == address && function < 0x80, |n| n == frame.len());
            if (request || reply_length(frame) == Some(frame.len())) && crc(frame) == 0 {
                if request && ours {
                    let frame = Frame::from_slice(frame).ok();
                    *self = Self::default();
                    return frame;
                }
                boundary = true;
            }
        }
        if boundary {
            self.mark_start(address);
        }
        None
    }

    fn mark_start(&mut self, address: u8) {
        let end = self.bytes.len() as u16;
        if self.starts.last() == Some(&end) {
            return;
        }
        if self.starts.is_full() {
            let foreign = |start: &u16| self.bytes.get(usize::from(*start)) != Some(&address);
            self.starts.remove(self.starts.iter().position(foreign).unwrap_or(0));
        }
        self.starts.push(end).ok();
    }

    /// Drops the starts whose frame should have ended by now, and the bytes that only they needed.
    fn forget_stale(&mut self) {
        let bytes = &self.bytes;
        self.starts.retain(|start| {
            let frame = bytes.get(usize::from(*start)..).unwrap_or_default();
            let longest = request_length(frame).max(reply_length(frame)).unwrap_or(MAX_FRAME);
            frame.len() < longest.min(MAX_FRAME)
        });
        let oldest = self.starts.first().map_or(self.bytes.len(), |start| usize::from(*start)).min(self.bytes.len());
        if oldest > 0 {
            self.bytes.drain(..oldest);
            self.starts.iter_mut().for_each(|start| *start -= oldest as u16);
        }
    }
}

/// `None` for a function that is not known here; the most possible while the byte count is still to come.
fn request_length(frame: &[u8]) -> Option<usize> {
    match frame.get(1)? {
        1..=6 => Some(8),
        15 | 16 => Some(frame.get(6).map_or(MAX_FRAME, |count| 9 + usize::from(*count))),
        _ => None,
    }
}

fn reply_length(frame: &[u8]) -> Option<usize> {
    match frame.get(1)? {
        1..=4 => Some(5 + usize::from(*frame.get(2)?)),
        5 | 6 | 15 | 16 => Some(8),
        0x80.. => Some(5),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::vec::Vec;

    const READ: [u8; 8] = [1, 3, 0, 0, 0, 9, 0x85, 0xCC];
    const SPAN: [u8; 15] = [1, 0x10, 1, 0xF4, 0, 3, 6, 0, 0, 4, 0xE8, 0, 5, 0xE7, 0x6D];
    const TCP_READ: [u8; 12] = [0, 7, 0, 0, 0, 6, 0xFF, 3, 0, 0, 0, 9];

    /// The requests for unit 1 in bursts of bytes with a silence before each.
    fn heard<'a>(framing: Framing, bursts: impl IntoIterator<Item = &'a [u8]>) -> Vec<Vec<u8>> {
        let mut receiver = Receiver::default();
        let gap = |place| if place == 0 { Duration::from_millis(5) } else { Duration::ZERO };
        let bytes = bursts.into_iter().flat_map(|burst| burst.iter().enumerate());
        bytes
            .filter_map(|(place, byte)| receiver.push(framing, 1, *byte, gap(place)))
            .map(|r| r.frame.to_vec())
            .collect()
    }

    fn with_crc(body: &[u8]) -> Vec<u8> {
        [body, &crc(body).to_le_bytes()].concat()
    }

    #[test]
    fn frames_come_whole_in_pieces_or_joined() {
        for (framing, frame) in [(Framing::Rtu, &READ[..]), (Framing::Rtu, &SPAN), (Framing::Tcp, &TCP_READ)] {
            assert_eq!(heard(framing, [frame]), [frame]);
            assert_eq!(heard(framing, frame.chunks(1)), [frame]);
            assert_eq!(heard(framing, [&frame.repeat(2)[..]]), [frame, frame]);
        }
    }

    #[test]
    fn a_damaged_frame_is_dropped_and_the_next_is_heard() {
        for bit in 0..SPAN.len() * 8 {
            let mut damaged = SPAN;
            damaged[bit / 8] ^= 1 << (bit % 8);
            assert_eq!(heard(Framing::Rtu, [&damaged[..], &READ]), [READ], "bit {bit}");
        }
        assert_eq!(heard(Framing::Tcp, [&[0xAA; 40][..], &TCP_READ]), [TCP_READ]);
    }

    #[test]
    fn other_units_are_overheard_with_no_silence() {
        let reply_holding_a_request = with_crc(&[&[2, 3, 8][..], &READ].concat());
        let line = [with_crc(&[2, 3, 0, 0, 0, 4]), reply_holding_a_request, SPAN.to_vec()].concat();
        assert_eq!(heard(Framing::Rtu, [&line[..]]), [SPAN]);
    }

    #[test]
    fn on_tcp_unit_0_is_this_unit_and_unit_2_is_not() {
        for (unit, requests) in [(0, 1), (1, 1), (2, 0)] {
            let mut frame = TCP_READ;
            frame[6] = unit;
            assert_eq!(heard(Framing::Tcp, [&frame[..]]).len(), requests);
        }
    }

    #[test]
    fn an_unknown_function_is_passed_on_for_its_exception() {
        let identify = with_crc(&[1, 0x2B, 0x0E, 1, 0]);
        assert_eq!(heard(Framing::Rtu, [&identify[..]]), [identify]);
    }
}
