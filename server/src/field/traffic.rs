//! A bus's counters and latest frames, kept for the integrator.

use std::collections::{BTreeMap, VecDeque};
use std::sync::Arc;
use std::time::Duration;

use rust_decimal::Decimal;
use tokio::time::Instant;

use super::frame_log::{BYTES_KEPT, Direction, FrameLog, LoggedFrame};
use super::second_master::SecondMaster;
use super::{Fault, State};
use crate::text::Message;

/// Faulty frames are kept apart, or a busy line would push them out before anyone could look.
const FAULTY_FRAMES_KEPT: usize = 12;
const WINDOW: Duration = Duration::from_secs(2);

/// What has happened on a bus since it was started.
#[derive(Clone, Debug)]
pub struct Traffic {
    /// Why the port is not open, while it is not.
    pub closed: Option<Message>,
    /// Requests sent.
    pub requests: u64,
    /// Replies accepted, and frames heard unasked.
    pub frames_received: u64,
    /// How often each fault occurred.
    pub faults: BTreeMap<Fault, u64>,
    /// The latest sound frames, oldest first.
    pub frames: VecDeque<LoggedFrame>,
    /// The latest faults with their bytes, oldest first.
    pub faulty_frames: VecDeque<LoggedFrame>,
    /// What a running bus keeps in place of `frames`.
    log: FrameLog,
    /// The last full window, and the one being filled.
    windows: [Window; 2],
    pub(super) second_master: SecondMaster,
    /// When bytes last came that were no sound reply to the request before them.
    pub(super) disturbed_at: Option<Instant>,
    /// Until when pushed frames are taken to have waited in a gateway.
    pub(super) backlog_until: Option<Instant>,
    /// The latest bytes of a stream, whether or not they made a frame.
    overheard: Option<(Instant, Vec<u8>)>,
}

#[derive(Clone, Copy, Debug)]
struct Window {
    start: Instant,
    busy: Duration,
    answered: u32,
    latency_sum: Duration,
    latency_max: Duration,
}

impl Window {
    fn new(start: Instant) -> Self {
        Self { start, busy: Duration::ZERO, answered: 0, latency_sum: Duration::ZERO, latency_max: Duration::ZERO }
    }
}

impl Traffic {
    pub(super) fn new() -> Self {
        Self {
            closed: None,
            requests: 0,
            frames_received: 0,
            faults: BTreeMap::new(),
            frames: VecDeque::new(),
            faulty_frames: VecDeque::new(),
            log: FrameLog::new(),
            windows: [Window::new(Instant::now()); 2],
            second_master: SecondMaster::default(),
            disturbed_at: None,
            backlog_until: None,
            overheard: None,
        }
    }

    /// A copy with its `frames` filled in.
    pub(super) fn snapshot(&self) -> Self {
        Self { frames: self.log.frames(), log: FrameLog::new(), ..self.clone() }
    }

    /// The share of the last few seconds for which the line was taken, in percent.
    pub fn load_percent(&self) -> u8 {
        let [last, current] = self.windows;
        let elapsed = last.start.elapsed().as_micros().max(1);
        ((last.busy + current.busy).as_micros() * 100 / elapsed).min(100) as u8
    }

    /// The mean and the longest time from request to reply in the last few seconds.
    pub fn latency(&self) -> Option<(Duration, Duration)> {
        let [last, current] = self.windows;
        let mean = (last.latency_sum + current.latency_sum).checked_div(last.answered + current.answered)?;
        Some((mean, last.latency_max.max(current.latency_max)))
    }

    /// Accounts for time on the line, which is a latency too if a request was answered in it.
    pub(super) fn spend(&mut self, now: Instant, time: Duration, answered: bool) {
        if now - self.windows[1].start >= WINDOW {
            self.windows = [self.windows[1], Window::new(now)];
        }
        let window = &mut self.windows[1];
        window.busy += time;
        if answered {
            window.answered += 1;
            window.latency_sum += time;
            window.latency_max = window.latency_max.max(time);
        }
    }

    pub(super) fn sound(&mut self, at: Instant, direction: Direction, unit: Option<&Arc<str>>, bytes: &[u8]) {
        match direction {
            Direction::Sent => self.requests += 1,
            Direction::Received => self.frames_received += 1,
        }
        self.log.push(at, direction, unit, bytes);
    }

    pub(super) fn fault(&mut self, fault: Fault, unit: Option<&Arc<str>>, bytes: &[u8]) {
        *self.faults.entry(fault).or_default() += 1;
        if fault != Fault::Timeout {
            self.disturbed_at = Some(Instant::now());
        }
        let frame = LoggedFrame {
            at: Instant::now(),
            direction: Direction::Received,
            unit: unit.cloned(),
            bytes: bytes.iter().copied().take(BYTES_KEPT).collect(),
            fault: Some(fault),
            reading: None,
        };
        if self.faulty_frames.len() == FAULTY_FRAMES_KEPT {
            self.faulty_frames.pop_front();
        }
        self.faulty_frames.push_back(frame);
    }

    pub(super) fn is_backlog(&self, at: Instant) -> bool {
        self.backlog_until.is_some_and(|until| at <= until)
    }

    pub(super) fn overhear(&mut self, at: Instant, held: &[u8]) {
        let (heard_at, bytes) = self.overheard.get_or_insert_with(|| (at, Vec::new()));
        *heard_at = at;
        held[held.len().saturating_sub(BYTES_KEPT)..].clone_into(bytes);
    }

    pub(super) fn unreadable(&self, unit: &str, since: Instant) -> Option<Vec<u8>> {
        let damaged = self.faulty_frames.iter().rev().find(|frame| {
            let is_its_own = frame.unit.as_deref().is_none_or(|each| each == unit);
            is_its_own && frame.at >= since && matches!(frame.fault, Some(Fault::Corrupt | Fault::Busy))
        });
        let overheard = self.overheard.as_ref().filter(|(at, _)| *at >= since).map(|(_, bytes)| bytes.as_slice());
        // The longer of the two says more: a stream's last piece may be a single byte.
        let candidates = damaged.map(|frame| frame.bytes.as_slice()).into_iter().chain(overheard);
        candidates.max_by_key(|bytes| bytes.len()).filter(|bytes| !bytes.is_empty()).map(<[u8]>::to_vec)
    }

    /// Notes what `unit` read from the frame that came at `at`.
    pub(super) fn explain(&mut self, at: Instant, unit: &Arc<str>, reading: (State, Option<Decimal>)) {
        self.log.explain(at, unit, reading);
    }
}
