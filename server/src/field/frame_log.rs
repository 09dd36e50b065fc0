//! A bus's latest sound frames. Every poll writes here and every bus has one, so they are packed: a [`LoggedFrame`] each
//! would take twice the memory.

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::Duration;

use rust_decimal::Decimal;
use tokio::time::Instant;

use super::{Fault, State};

const FRAMES_KEPT: usize = 16;
pub(super) const BYTES_KEPT: usize = 64;

/// Which way a frame went.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// To the field.
    Sent,
    /// From the field.
    Received,
}

/// Bytes that crossed the line.
#[derive(Clone, Debug)]
pub struct LoggedFrame {
    /// When.
    pub at: Instant,
    /// Which way.
    pub direction: Direction,
    /// The instrument that was being asked, or that took the frame.
    pub unit: Option<Arc<str>>,
    /// Its first bytes.
    pub bytes: heapless::Vec<u8, BYTES_KEPT>,
    /// What was wrong with it.
    pub fault: Option<Fault>,
    /// The state and value that its driver read from it.
    pub reading: Option<(State, Option<Decimal>)>,
}

#[derive(Clone, Debug)]
pub(super) struct FrameLog {
    began: Instant,
    /// Oldest first.
    frames: VecDeque<Packed>,
    /// The frames' bytes, end to end.
    bytes: VecDeque<u8>,
    /// Every unit that has had a frame, which is at most those on the bus.
    units: Vec<Arc<str>>,
}

#[derive(Clone, Copy, Debug)]
struct Packed {
    /// Counted from when the log began.
    at_ns: u64,
    direction: Direction,
    /// Its place among the log's units.
    unit: Option<u8>,
    len: u8,
    state: Option<State>,
    has_value: bool,
    value: Decimal,
}

impl FrameLog {
    pub(super) fn new() -> Self {
        Self { began: Instant::now(), frames: VecDeque::new(), bytes: VecDeque::new(), units: Vec::new() }
    }

    pub(super) fn push(&mut self, at: Instant, direction: Direction, unit: Option<&Arc<str>>, bytes: &[u8]) {
        if self.frames.len() == FRAMES_KEPT
            && let Some(oldest) = self.frames.pop_front()
        {
            self.bytes.drain(..usize::from(oldest.len));
        }
        let bytes = &bytes[..bytes.len().min(BYTES_KEPT)];
        self.bytes.reserve_exact(bytes.len().next_multiple_of(BYTES_KEPT));
        self.bytes.extend(bytes);
        let unit = unit.and_then(|unit| self.place(unit));
        let len = bytes.len() as u8;
        let at_ns = self.nanoseconds(at);
        self.frames.reserve_exact(FRAMES_KEPT - self.frames.len());
        self.frames.push_back(Packed {
            at_ns,
            direction,
            unit,
            len,
            state: None,
            has_value: false,
            value: Decimal::ZERO,
        });
    }

    /// Notes what `unit` read from the frame that came at `at`.
    pub(super) fn explain(&mut self, at: Instant, unit: &Arc<str>, (state, value): (State, Option<Decimal>)) {
        let at_ns = self.nanoseconds(at);
        let unit = self.place(unit);
        let mut received = self.frames.iter_mut().rev().filter(|frame| frame.direction == Direction::Received);
        if let Some(frame) = received.find(|frame| frame.at_ns == at_ns && frame.state.is_none()) {
            frame.unit = frame.unit.or(unit);
            frame.state = Some(state);
            frame.has_value = value.is_some();
            frame.value = value.unwrap_or_default();
        }
    }

    /// Oldest first.
    pub(super) fn frames(&self) -> VecDeque<LoggedFrame> {
        let mut bytes = self.bytes.iter().copied();
        let unpack = |frame: &Packed| LoggedFrame {
            at: self.began + Duration::from_nanos(frame.at_ns),
            direction: frame.direction,
            unit: frame.unit.and_then(|place| self.units.get(usize::from(place))).cloned(),
            bytes: bytes.by_ref().take(frame.len.into()).collect(),
            fault: None,
            reading: frame.state.map(|state| (state, frame.has_value.then_some(frame.value))),
        };
        self.frames.iter().map(unpack).collect()
    }

    fn nanoseconds(&self, at: Instant) -> u64 {
        (at - self.began).as_nanos() as u64
    }

    /// A unit's frames go unnamed if 256 others came before it.
    fn place(&mut self, unit: &Arc<str>) -> Option<u8> {
        let place =
            self.units.iter().position(|known| Arc::ptr_eq(known, unit) || known == unit).unwrap_or_else(|| {
                self.units.reserve_exact(1);
                self.units.push(Arc::clone(unit));
                self.units.len() - 1
            });
        place.try_into().ok()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_latest_frames_come_back_with_their_own_bytes_units_and_readings() {
        let mut log = FrameLog::new();
        let start = Instant::now();
        let at = |number: u8| start + Duration::from_nanos(number.into());
        let units: [Arc<str>; 2] = ["silo".into(), "tank".into()];
        for number in 0..=70 {
            let unit = units.get(usize::from(number % 3));
            log.push(at(number), Direction::Received, unit, &vec![number; number.into()]);
        }
        log.explain(at(68), &units[1], (State::Ok, Some(Decimal::new(750, 1))));
        log.explain(at(69), &units[1], (State::Overload, None));
        let frames = log.frames();
        assert_eq!(frames.len(), FRAMES_KEPT);
        for (frame, number) in frames.iter().zip(55..) {
            assert_eq!((frame.at, frame.bytes.to_vec()), (at(number), vec![number; number.min(64).into()]));
        }
        let told: Vec<_> = frames.iter().skip(13).map(|frame| (frame.unit.as_deref(), frame.reading)).collect();
        let value = Some((State::Ok, Some(Decimal::new(750, 1))));
        assert_eq!(told, [(Some("tank"), value), (Some("silo"), Some((State::Overload, None))), (Some("tank"), None)]);
    }
}
