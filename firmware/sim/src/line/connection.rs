//! The way from the wire to the master, through a gateway's habits. With none, bytes pass as they are.

use std::mem::take;
use std::ops::Range;
use std::time::Duration;

use stadera_core::Instant;

use crate::Habit;

/// The most bytes that wait for the master in any one place.
const MAX_WAITING: usize = 1 << 16;
const MAX_BUFFERED: usize = 2048;
/// How long a joining gateway holds a reply, and a frame that nobody asked for.
const REPLY_HOLD: Duration = Duration::from_millis(20);
const STREAM_HOLD: Duration = Duration::from_millis(250);
/// How long a connection works before it lags, hangs or is closed.
const SOUND_MS: Range<u64> = 3000..20_000;
/// How long a hang-up waits for the request or the reply that it is to strike.
const MAX_AMBUSH: Duration = Duration::from_secs(1);

const IAC: u8 = 0xFF;
const WILL: u8 = 0xFB;
const DO: u8 = 0xFD;
const DONT: u8 = 0xFE;
/// It will echo, will suppress go-ahead, and asks for binary transmission.
const NEGOTIATION: [u8; 9] = [IAC, WILL, 1, IAC, WILL, 3, IAC, DO, 0];

#[derive(Clone, Copy, PartialEq)]
enum State {
    Sound,
    Lagging,
    Hung,
    ClosesAfterRequest,
    ClosesWithinReply,
    Closed,
}

/// Where the client's bytes stand in a telnet command.
#[derive(Clone, Copy)]
enum Escape {
    Data,
    Command,
    Option,
}

pub(super) struct Connection {
    habits: Vec<Habit>,
    random: fastrand::Rng,
    state: State,
    /// When the state changes by itself.
    changes_at: Option<Instant>,
    hung_up: bool,
    escape: Escape,
    hold: Duration,
    joined: Vec<u8>,
    joined_until: Option<Instant>,
    buffered: Vec<u8>,
    /// While lagging: the latest request's reply, and those before it.
    withheld: Vec<u8>,
    owed: Vec<u8>,
    output: Vec<u8>,
}

fn append(waiting: &mut Vec<u8>, bytes: &[u8]) {
    if waiting.len() < MAX_WAITING {
        waiting.extend_from_slice(bytes);
    }
}

impl Connection {
    pub(super) fn new(seed: u64, is_polled: bool) -> Self {
        Self {
            habits: Vec::new(),
            random: fastrand::Rng::with_seed(seed),
            state: State::Sound,
            changes_at: None,
            hung_up: false,
            escape: Escape::Data,
            hold: if is_polled { REPLY_HOLD } else { STREAM_HOLD },
            joined: Vec::new(),
            joined_until: None,
            buffered: Vec::new(),
            withheld: Vec::new(),
            owed: Vec::new(),
            output: Vec::new(),
        }
    }

    pub(super) fn add(&mut self, habit: Habit) {
        self.habits.push(habit);
        self.plan_trouble(Instant(0));
    }

    pub(super) fn has(&self, habit: Habit) -> bool {
        self.habits.contains(&habit)
    }

    pub(super) fn open(&mut self, now: Instant) {
        self.close();
        self.state = State::Sound;
        self.hung_up = false;
        self.plan_trouble(now);
        if self.has(Habit::Telnet) {
            self.output.extend(NEGOTIATION);
        }
        let buffered = take(&mut self.buffered);
        self.deliver(&buffered);
    }

    pub(super) fn close(&mut self) {
        self.state = State::Closed;
        self.changes_at = None;
        self.escape = Escape::Data;
        for waiting in [&mut self.joined, &mut self.withheld, &mut self.owed, &mut self.output] {
            waiting.clear();
        }
    }

    pub(super) fn take_hang_up(&mut self) -> bool {
        take(&mut self.hung_up)
    }

    pub(super) fn take_output(&mut self) -> Vec<u8> {
        take(&mut self.output)
    }

    /// Brings the next lag, hang or hang-up forward, and says whether it has such a habit.
    pub(super) fn provoke(&mut self, now: Instant) -> bool {
        self.changes_at = self.changes_at.map(|_| now);
        self.poll(now);
        !self.troubles().is_empty()
    }

    /// Runs its timers, and says when the next is due.
    pub(super) fn poll(&mut self, now: Instant) -> Option<Instant> {
        if self.joined_until.take_if(|until| *until <= now).is_some() {
            let joined = take(&mut self.joined);
            self.deliver(&joined);
        }
        if self.changes_at.take_if(|at| *at <= now).is_some() {
            let next = self.random.choice(self.troubles()).filter(|_| self.state == State::Sound);
            match next {
                Some(Habit::Lagging) => self.state = State::Lagging,
                Some(Habit::Hanging) => self.state = State::Hung,
                Some(_) if self.random.u8(..3) > 0 => {
                    self.state = if self.random.bool() { State::ClosesAfterRequest } else { State::ClosesWithinReply };
                    self.changes_at = Some(now + MAX_AMBUSH);
                }
                _ => self.hang_up(),
            }
        }
        self.joined_until.into_iter().chain(self.changes_at).min()
    }

    /// What reaches the wire of the bytes that the master sent.
    pub(super) fn inward(&mut self, now: Instant, bytes: &[u8]) -> Vec<u8> {
        self.poll(now);
        if matches!(self.state, State::Hung | State::Closed) {
            return Vec::new();
        }
        let is_telnet = self.has(Habit::Telnet);
        let request = bytes.iter().copied().filter(|&byte| !is_telnet || self.is_data(byte)).collect();
        append(&mut self.owed, &take(&mut self.withheld));
        if self.state == State::ClosesAfterRequest {
            self.hang_up();
        }
        request
    }

    /// Takes bytes that have come off the wire.
    pub(super) fn outward(&mut self, now: Instant, bytes: &[u8]) {
        self.poll(now);
        if self.has(Habit::Joining) && self.state != State::Closed {
            self.joined_until.get_or_insert(now + self.hold);
            append(&mut self.joined, bytes);
        } else {
            self.deliver(bytes);
        }
    }

    fn deliver(&mut self, bytes: &[u8]) {
        match self.state {
            _ if bytes.is_empty() => {}
            State::Sound | State::ClosesAfterRequest => self.send(bytes),
            State::Lagging => {
                let owed = take(&mut self.owed);
                self.send(&owed);
                append(&mut self.withheld, bytes);
            }
            State::ClosesWithinReply => {
                self.send(&bytes[..bytes.len() / 2]);
                self.hang_up();
            }
            State::Closed if self.has(Habit::Buffering) && self.buffered.len() + bytes.len() <= MAX_BUFFERED => {
                self.buffered.extend_from_slice(bytes);
            }
            State::Hung | State::Closed => {}
        }
    }

    fn send(&mut self, bytes: &[u8]) {
        if !self.has(Habit::Telnet) {
            return append(&mut self.output, bytes);
        }
        let escaped = bytes.iter().flat_map(|&byte| std::iter::repeat_n(byte, 1 + usize::from(byte == IAC)));
        append(&mut self.output, &escaped.collect::<Vec<_>>());
    }

    fn is_data(&mut self, byte: u8) -> bool {
        let is_data = match self.escape {
            Escape::Data => byte != IAC,
            Escape::Command => byte == IAC,
            Escape::Option => false,
        };
        self.escape = match (self.escape, byte) {
            (Escape::Data, IAC) => Escape::Command,
            (Escape::Command, WILL..=DONT) => Escape::Option,
            _ => Escape::Data,
        };
        is_data
    }

    /// What was sent before the hang-up still reaches the master.
    fn hang_up(&mut self) {
        let sent = take(&mut self.output);
        self.close();
        self.output = sent;
        self.hung_up = true;
    }

    fn troubles(&self) -> Vec<Habit> {
        [Habit::Lagging, Habit::Hanging, Habit::HangingUp].into_iter().filter(|&habit| self.has(habit)).collect()
    }

    fn plan_trouble(&mut self, now: Instant) {
        let has_trouble = !self.troubles().is_empty();
        self.changes_at = has_trouble.then(|| now + Duration::from_millis(self.random.u64(SOUND_MS)));
    }
}
