//! Another client of a broadcasting gateway, whose replies reach our master too.
//!
//! It is the worst such client: it reads the unit that our master read last, with a reply of the same length.

use std::ops::Range;
use std::time::Duration;

use stadera_core::Instant;
use stadera_wire::Protocol;

use super::{Line, Piece};
use crate::gateway::{with_crc, with_header};

const PAUSE_MS: Range<u64> = 300..1200;
const EOT: u8 = 0x04;

pub(super) struct SecondMaster {
    random: fastrand::Rng,
    pub(super) asks_at: Instant,
    /// The unit that our master read last, and its reply.
    model: Option<(usize, Vec<u8>)>,
}

impl SecondMaster {
    pub(super) fn new(seed: u64) -> Self {
        Self { random: fastrand::Rng::with_seed(seed), asks_at: Instant(0), model: None }
    }

    pub(super) fn overhear(&mut self, sender: usize, protocol: Protocol, frame: &[u8]) {
        let is_read = match protocol {
            Protocol::ModbusRtu => matches!(frame, [_, 3 | 4, ..]),
            Protocol::ModbusTcp => matches!(frame.get(7), Some(3 | 4)),
            Protocol::Slave => matches!(frame, [_, b'W' | b'N' | b'T', ..] | [b'N', _, ..]),
            _ => false,
        };
        if is_read {
            self.model = Some((sender, frame.to_vec()));
        }
    }
}

/// A sound reply like `frame`, as other registers or the other of `WN` and `WG` would give it.
fn with_other_values(protocol: Protocol, frame: &[u8]) -> Option<Vec<u8>> {
    let other = |body: &[u8]| {
        let mut body = body.to_vec();
        // The first word is often a status, and is kept, so that only the values can give the reply away.
        let kept = if body.len() > 5 { 5 } else { 3 };
        body.iter_mut().skip(kept + 1).step_by(2).for_each(|low| *low ^= 0x41);
        body
    };
    match (protocol, frame) {
        (Protocol::ModbusRtu, [body @ .., _, _]) => Some(with_crc(&other(body))),
        (Protocol::ModbusTcp, [high, low, _, _, _, _, body @ ..]) => {
            Some(with_header([high ^ 0x40, *low], &other(body)))
        }
        (_, [_, b'W', .., digit @ b'0'..=b'9', etx, high, low, EOT]) => {
            let low = char::from_digit(char::from(*low).to_digit(16)? ^ 1, 16)?.to_ascii_uppercase();
            Some([&frame[..frame.len() - 5], &[digit ^ 1, *etx, *high, low as u8, EOT]].concat())
        }
        _ => None,
    }
}

impl Line {
    /// Lets the second master have its turn, if there is one and that is due.
    pub(super) fn run_second_master(&mut self, now: Instant) {
        let Some(master) = self.second_master.as_mut().filter(|master| master.asks_at <= now) else { return };
        master.asks_at = now + Duration::from_millis(master.random.u64(PAUSE_MS));
        let Some((sender, frame)) = master.model.clone() else { return };
        if !self.units[sender].is_listening(now) {
            return;
        }
        if let Some(bytes) = with_other_values(self.units[sender].setup().protocol, &frame) {
            self.free_at = now.max(self.free_at) + self.wire_time(sender, bytes.len());
            self.frames += 1;
            self.schedule(Piece { arrives: self.free_at, bytes, awaits_next: false, frame: self.frames });
        } else if let [b'N', address, ..] | [address, b'N', ..] = frame[..] {
            // No other request has a reply of this length, so it asks the same, and the unit itself answers.
            self.offer(now, &[address, b'N', EOT], false);
        } else if let [address, b'T', ..] = frame[..] {
            self.offer(now, &[address, b'T', EOT], false);
        }
    }
}
