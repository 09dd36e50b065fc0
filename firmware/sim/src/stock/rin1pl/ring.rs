//! The adder ring. The manual gives its frame but no timing, so each unit sends in a slot of its own.

use std::time::Duration;

use stadera_core::Instant;

use crate::stock::Switch;
use crate::stock::ascii::{EOT, ETX, STX, hex, xor};
use crate::stock::chassis::Chassis;
use crate::stock::scale::{Scale, State, View};

const FRAME_BYTES: usize = 22;
const NO_WEIGHT: &str = "^^^^^^^^^^^^";
const SLOW_GAP: Duration = Duration::from_millis(60);
const PROMPT_GAP: Duration = Duration::from_millis(4);
const LEAST_ROUND: Duration = Duration::from_millis(100);
/// A unit that is unheard for this many rounds is lost.
const PATIENCE: u32 = 5;

/// One unit's loads, in last digits.
#[derive(Clone, Copy, Default)]
pub(super) struct Share {
    pub(super) state: State,
    pub(super) net: i64,
    pub(super) gross: i64,
}

impl Share {
    pub(super) fn of(scale: &Scale) -> Self {
        let digits = |view| scale.weight(view).digits.into();
        Self { state: scale.state, net: digits(View::Net), gross: digits(View::Gross) }
    }
}

pub(super) struct Ring {
    /// 0 for A.
    place: usize,
    units: usize,
    round: Duration,
    pub(super) sends_at: Instant,
    heard: [Option<(Instant, Share)>; 4],
}

/// Three checksums, each over five bytes from STX to ETX.
fn seal(body: &[u8]) -> Vec<u8> {
    let head = [&[STX], body, &[ETX]].concat();
    let checksums = head.chunks(5).flat_map(|part| hex(xor(part)));
    head.iter().copied().chain(checksums).chain([EOT]).collect()
}

impl Ring {
    /// `None` unless a port is set to add, with an address from 1 to 4.
    pub(super) fn join(chassis: &Chassis) -> Option<Self> {
        let ram = &chassis.ram;
        let ports = [["com2_protocol", "com2_address"], ["com3_protocol", "com3_address"]];
        let [_, address] = ports.into_iter().find(|[protocol, _]| ram.name(protocol) == "adder")?;
        let place = usize::try_from(ram.get(address) - 1).ok().filter(|&place| place < 4)?;
        let units = (ram.get("sum_units") as usize).max(place + 1);
        let slot = chassis.wire_time(FRAME_BYTES) + if chassis.has(Switch::Prompt) { PROMPT_GAP } else { SLOW_GAP };
        let round = (slot * units as u32).max(LEAST_ROUND);
        let mut ring = Self { place, units, round, sends_at: Instant(0) + slot * place as u32, heard: [None; 4] };
        ring.skip_to(chassis.now);
        Some(ring)
    }

    /// With what it had heard before its settings changed.
    pub(super) fn knowing(self, before: Option<Self>) -> Self {
        Self { heard: before.map_or(self.heard, |ring| ring.heard), ..self }
    }

    fn skip_to(&mut self, now: Instant) {
        let round = self.round.as_micros() as u64;
        self.sends_at.0 += now.0.saturating_sub(self.sends_at.0).div_ceil(round) * round;
    }

    /// Its own frame, if its slot has come.
    pub(super) fn take_turn(&mut self, now: Instant, own: Share) -> Option<Vec<u8>> {
        if now < self.sends_at {
            return None;
        }
        self.skip_to(Instant(now.0 + 1));
        let fields = format!("{:06}{:06}", own.net, own.gross);
        let is_sound = own.state == State::Valid && fields.len() == NO_WEIGHT.len();
        Some(seal(&[&[b'A' + self.place as u8], if is_sound { &fields } else { NO_WEIGHT }.as_bytes()].concat()))
    }

    pub(super) fn hear(&mut self, now: Instant, bytes: &[u8]) {
        for frame in bytes.windows(FRAME_BYTES).filter(|frame| seal(&frame[1..14]) == *frame) {
            let number = |field| str::from_utf8(field).ok()?.parse().ok();
            let share = match [number(&frame[2..8]), number(&frame[8..14])] {
                [Some(net), Some(gross)] => Share { state: State::Valid, net, gross },
                _ => Share { state: State::Overload, ..Share::default() },
            };
            if let Some(heard) = self.heard.get_mut(usize::from(frame[1].wrapping_sub(b'A'))) {
                *heard = Some((now, share));
            }
        }
    }

    /// Each unit's share, from A on. One that is unheard has a fault.
    pub(super) fn shares(&self, now: Instant, own: Share) -> Vec<Share> {
        let share = |place: usize| {
            let fresh = self.heard[place].filter(|&(when, _)| now - when <= self.round * PATIENCE);
            if place == self.place { own } else { fresh.map(|(_, share)| share).unwrap_or_default() }
        };
        (0..self.units).map(share).collect()
    }
}

/// The sum of the valid shares, in the state of the first that is not valid.
pub(super) fn sum(shares: &[Share]) -> Share {
    let valid = || shares.iter().filter(|share| share.state == State::Valid);
    Share {
        state: shares.iter().map(|share| share.state).find(|&state| state != State::Valid).unwrap_or(State::Valid),
        net: valid().map(|share| share.net).sum(),
        gross: valid().map(|share| share.gross).sum(),
    }
}
