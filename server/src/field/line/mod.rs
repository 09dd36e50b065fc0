//! One port's bytes: keeping it open, and the silence before a request. `reply` waits for the answer, and `listen`
//! takes what comes between exchanges.

mod listen;
mod reply;
mod request_log;

use std::sync::Arc;
use std::time::Duration;

use futures_util::FutureExt;
use parking_lot::Mutex;
use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::sync::Notify;
use tokio::time::{Instant, sleep, timeout_at};

use super::exchange::{Failed, Listening, Loss, Outcome, Priority, Request};
use super::expect::Expect;
use super::{Connect, Direction, Fault, FieldError, Stream, Traffic};
use crate::config::BusConfig;
use crate::platform::timer::FineTimer;
use crate::text::Message;
use request_log::{Origin, RequestLog};

const REOPEN_PAUSE: Duration = Duration::from_millis(500);
/// Twice the longest frame. Older bytes than these can be part of none.
const MAX_HELD: usize = 520;
/// How long a frame may keep coming in pieces.
const MAX_TRICKLE: Duration = Duration::from_secs(2);
/// A TCP peer can hang without closing. After this many requests in a row with no answer, it is dialled again.
const MAX_UNANSWERED: u32 = 3;
/// The same where something comes, but never a whole reply. A noisy line does not do that so often in a row.
const MAX_UNREADABLE: u32 = 8;
/// A gateway hands a new client what it has buffered. This much is drained before the first request.
const GREETING: Duration = Duration::from_millis(50);
/// A peer that has hung up on a request may do so after each reply. It is given this long to close first.
const HANG_UP_GAP: Duration = Duration::from_millis(10);
const HANG_UP_MEMORY: Duration = Duration::from_secs(60);
/// A longer wait can do with a timer that ticks in whole milliseconds.
const FINE_WAIT: Duration = Duration::from_millis(50);

pub(super) struct Line {
    config: Arc<BusConfig>,
    connect: Connect,
    traffic: Arc<Mutex<Traffic>>,
    /// Wakes the units when a reply that nobody asked for puts their values in doubt.
    doubt: Arc<Notify>,
    listening: Option<Listening>,
    stream: Option<Box<dyn Stream>>,
    opened_at: Instant,
    reopen_at: Instant,
    /// Received, and not yet part of a frame.
    held: Vec<u8>,
    /// When the line last carried a byte, in either direction.
    active_at: Instant,
    /// When this connection last delivered a byte.
    received_at: Option<Instant>,
    hung_up_at: Option<Instant>,
    /// Until when the reply to a brief request can still come.
    may_be_cut_into_until: Option<Instant>,
    /// Whether the last request on this connection was answered.
    answered: bool,
    unanswered: u32,
    echoes: bool,
    requests: RequestLog,
    /// The units whose unasked replies were discarded during this exchange.
    suspects: Vec<Arc<str>>,
    timer: FineTimer,
}

impl Line {
    pub(super) fn new(
        config: Arc<BusConfig>,
        connect: Connect,
        traffic: Arc<Mutex<Traffic>>,
        doubt: Arc<Notify>,
        listening: Option<Listening>,
    ) -> Self {
        let now = Instant::now();
        Self {
            echoes: config.echo,
            config,
            connect,
            traffic,
            doubt,
            listening,
            stream: None,
            opened_at: now,
            reopen_at: now,
            held: Vec::new(),
            active_at: now,
            received_at: None,
            hung_up_at: None,
            may_be_cut_into_until: None,
            answered: false,
            unanswered: 0,
            requests: RequestLog::default(),
            suspects: Vec::new(),
            timer: FineTimer::default(),
        }
    }

    pub(super) async fn exchange(&mut self, request: Request) -> Outcome {
        let start = self.send(&request).await.map_err(|error| Loss::Unsent.by(error))?;
        if matches!(request.expect, Expect::Nothing) {
            return Ok((start, Vec::new()));
        }
        let outcome = self.await_reply(&request).await;
        let end = outcome.as_ref().map_or_else(|_| Instant::now(), |(at, _)| *at);
        self.traffic.lock().spend(end, end - start + self.config.gap, outcome.is_ok());
        match &outcome {
            Ok((_, reply)) => {
                self.answered = true;
                self.unanswered = 0;
                let unit = Arc::clone(&request.unit);
                self.requests.answered(request, reply);
                // With two replies to one request, there is no telling which is ours.
                if self.sweep() && self.traffic.lock().second_master.doubts(&unit) {
                    return Err(Loss::Silent.by(Fault::Unasked));
                }
            }
            Err(failed) => {
                // Its own unit's frame may have come in place of the reply, and is then no surplus. Modbus TCP has no
                // checksum, so there a reply with a damaged header can look like any unit's.
                self.suspects.retain(|suspect| *suspect != request.unit && !matches!(request.expect, Expect::Tcp));
                self.sweep();
                self.redial_if_stuck(&request, failed);
                self.requests.unanswered(request, failed.loss);
            }
        }
        outcome
    }

    /// Closes a TCP connection that has hung, or that may have fallen a reply behind.
    fn redial_if_stuck(&mut self, request: &Request, failed: &Failed) {
        let others_answer = std::mem::take(&mut self.answered) && request.priority == Priority::Retry;
        if self.config.is_serial() || self.stream.is_none() {
            return;
        }
        self.unanswered += 1;
        if failed.loss != Loss::Silent {
            if self.unanswered >= MAX_UNREADABLE {
                self.close();
            }
            return;
        }
        let got_an_earlier_reply = failed.error == Fault::Late.into() && !others_answer;
        // ASCII requests in a row have replies that look alike, so a lag would never show.
        let may_lag_unseen = matches!(request.expect, Expect::Ascii(..)) && !others_answer && self.listening.is_none();
        if self.unanswered >= MAX_UNANSWERED || got_an_earlier_reply || may_lag_unseen {
            self.close();
        }
    }

    async fn open(&mut self) -> Result<(), FieldError> {
        let earlier = self.traffic.lock().closed.clone();
        if let Some(why) = earlier.clone().filter(|_| Instant::now() < self.reopen_at) {
            return Err(FieldError::Closed(why));
        }
        let opened = (self.connect)().await.map_err(Message::from);
        self.opened_at = Instant::now();
        self.reopen_at = self.opened_at + REOPEN_PAUSE;
        match (&opened, earlier) {
            (Err(why), None) => tracing::warn!(bus = self.config.id, "{why}"),
            (Ok(_), Some(_)) => tracing::info!(bus = self.config.id, "{} is open", self.config.endpoint),
            _ => {}
        }
        self.traffic.lock().closed = opened.as_ref().err().cloned();
        self.stream = Some(opened.map_err(FieldError::Closed)?);
        self.expect_backlog();
        Ok(())
    }

    /// Serial ports open exclusively, so the old handle must go before a new one can come.
    fn close(&mut self) {
        if self.holds_remains(self.held.len()) {
            self.pass_on(self.held.len());
        }
        self.stream = None;
        self.received_at = None;
        self.answered = false;
        self.unanswered = 0;
        self.traffic.lock().fault(Fault::Disconnect, None, &self.held);
        self.held.clear();
    }

    /// Waits for more bytes. An unplugged port reads as ended, like a closed connection.
    async fn receive(&mut self) -> Result<(), Fault> {
        if self.held.len() > MAX_HELD {
            self.give_up(self.held.len() - MAX_HELD / 2, Fault::Corrupt);
        }
        self.held.reserve(MAX_HELD / 2);
        let stream = self.stream.as_mut().ok_or(Fault::Disconnect)?;
        if !matches!(stream.read_buf(&mut self.held).await, Ok(1..)) {
            self.close();
            return Err(Fault::Disconnect);
        }
        self.active_at = Instant::now();
        let before = self.received_at.replace(self.active_at);
        self.notice_backlog(before);
        Ok(())
    }

    /// Drops the first `len` held bytes, counting them as `fault` unless they hold a reply that was not awaited.
    fn discard(&mut self, len: usize, fault: Fault, unit: Option<&Arc<str>>) -> Fault {
        if len == 0 {
            return fault;
        }
        let bytes = &self.held[..len];
        let mut traffic = self.traffic.lock();
        let mut counted = fault;
        match self.requests.explain(bytes) {
            Origin::Late(late) => {
                counted = Fault::Late;
                traffic.fault(counted, Some(&late), bytes);
            }
            Origin::Unasked(units) => {
                traffic.fault(fault, unit, bytes);
                self.suspects.extend(units);
            }
            Origin::Other => traffic.fault(fault, unit, bytes),
        }
        self.held.drain(..len);
        counted
    }

    /// Discards the whole replies that are held while none is awaited, and says whether any unit is in doubt by it.
    fn sweep(&mut self) -> bool {
        while let Some(len) = self.requests.end_of_reply(&self.held).filter(|_| self.listening.is_none()) {
            self.discard(len, Fault::Stray, None);
        }
        let is_greeting = !self.answered && self.opened_at.elapsed() <= GREETING;
        if self.suspects.is_empty() || is_greeting {
            self.suspects.clear();
            return false;
        }
        let mut traffic = self.traffic.lock();
        traffic.fault(Fault::Unasked, self.suspects.first(), &[]);
        self.suspects.drain(..).for_each(|unit| traffic.second_master.heard(unit));
        self.doubt.notify_waiters();
        true
    }

    /// When the line will have been silent for long enough to send `request`.
    fn quiet_at(&self, request: &Request) -> Instant {
        let may_hang_up = self.hung_up_at.is_some_and(|at| at.elapsed() < HANG_UP_MEMORY);
        let quiet_at = self.active_at + if may_hang_up { self.config.gap.max(HANG_UP_GAP) } else { self.config.gap };
        // A Modbus read that such a reply cuts into is simply sent again. A command would have no known outcome.
        let is_rtu_read = matches!((&request.expect, request.bytes.get(1)), (Expect::Rtu, Some(3 | 4)));
        let quiet_at =
            self.may_be_cut_into_until.filter(|_| !is_rtu_read).map_or(quiet_at, |until| until.max(quiet_at));
        // In Modbus TCP the transaction ID gives a buffered reply away.
        let may_greet = !self.config.is_serial() && !matches!(request.expect, Expect::Tcp);
        if may_greet { quiet_at.max(self.opened_at + GREETING) } else { quiet_at }
    }

    /// Opens the port if need be, and drains it until it has been silent for the gap.
    async fn await_silence(&mut self, request: &Request) -> Result<(), FieldError> {
        let mut give_up = Instant::now() + self.config.timeout + self.config.gap;
        let mut opened = false;
        loop {
            if self.stream.is_none() {
                // Boxed, or every exchange's future would carry room for it.
                Box::pin(self.open()).await?;
                give_up = Instant::now() + self.config.timeout + self.config.gap + GREETING;
                opened = true;
            }
            let arrived = self.receive().now_or_never();
            self.hand_out();
            self.sweep();
            let now = Instant::now();
            let wait = self.quiet_at(request).saturating_duration_since(now);
            match arrived {
                Some(Err(fault)) if opened => return Err(fault.into()),
                Some(_) if now > give_up => {
                    self.traffic.lock().fault(Fault::Busy, Some(&request.unit), &self.held);
                    return Err(Fault::Busy.into());
                }
                Some(_) => {}
                None if wait.is_zero() => return Ok(()),
                None if self.config.is_serial() && wait < FINE_WAIT => self.timer.sleep(wait).await,
                None => sleep(wait).await,
            }
        }
    }

    async fn send(&mut self, request: &Request) -> Result<Instant, FieldError> {
        self.await_silence(request).await?;
        if self.listening.is_none() {
            self.discard(self.held.len(), Fault::Stray, None);
        }
        if self.traffic.lock().second_master.doubts(&request.unit) {
            return Err(Fault::Unasked.into());
        }
        let stream = self.stream.as_mut().ok_or(Fault::Disconnect)?;
        let start = Instant::now();
        if !matches!(timeout_at(start + self.config.timeout, stream.write_all(&request.bytes)).await, Ok(Ok(()))) {
            self.close();
            return Err(Fault::Disconnect.into());
        }
        self.traffic.lock().sound(start, Direction::Sent, Some(&request.unit), &request.bytes);
        self.active_at = start + self.wire_time(request.bytes.len());
        Ok(start)
    }

    /// A gateway's own time on its line is part of the timeout.
    fn wire_time(&self, characters: usize) -> Duration {
        if self.config.is_serial() { self.config.wire_time(characters) } else { Duration::ZERO }
    }
}

/// What a UART reads when an RS485 driver turns on or off on a line with no bias.
fn is_idle_glitch(byte: u8) -> bool {
    matches!(byte, 0x00 | 0xFF)
}
