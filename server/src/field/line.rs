//! One port's bytes: keeping it open, the silence before a request, the wait for its reply, and frames that come unasked.

use std::collections::VecDeque;
use std::future::pending;
use std::sync::Arc;
use std::time::Duration;

use futures_util::FutureExt;
use parking_lot::Mutex;
use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::time::{Instant, sleep, sleep_until, timeout, timeout_at};

use super::bus::{Listening, Outcome, Reply, Request};
use super::expect::Expect;
use super::timer::FineTimer;
use super::{Connect, Direction, Fault, FieldError, Stream, Traffic};
use crate::config::BusConfig;

const REOPEN_PAUSE: Duration = Duration::from_millis(500);
/// Twice the longest frame. Older bytes than these can be part of none.
const MAX_HELD: usize = 520;
/// How long the rest of a reply is waited for: a USB adapter may deliver it in pieces 30 ms apart.
const STRAGGLER_WAIT: Duration = Duration::from_millis(60);
/// How far past its timeout a reply may keep coming in such pieces.
const MAX_TRICKLE: Duration = Duration::from_secs(2);
/// A TCP peer can die without closing. After this many requests with no byte back, the connection is made anew.
const MAX_SILENT_EXCHANGES: u32 = 3;
/// Likewise for a peer that should be sending all the time.
const MAX_STREAM_SILENCE: Duration = Duration::from_secs(3);
/// How many unanswered requests are remembered, to know a late reply for what it is.
const MAX_OVERDUE: usize = 8;

pub(super) struct Line {
    config: Arc<BusConfig>,
    connect: Connect,
    traffic: Arc<Mutex<Traffic>>,
    listening: Option<Listening>,
    stream: Option<Box<dyn Stream>>,
    reopen_at: Instant,
    /// Received, and not yet part of a frame.
    held: Vec<u8>,
    /// When the line last carried a byte, in either direction.
    active_at: Instant,
    silent_exchanges: u32,
    echoes: bool,
    reply_spent: bool,
    overdue: VecDeque<Request>,
    timer: FineTimer,
}

impl Line {
    pub(super) fn new(
        config: Arc<BusConfig>,
        connect: Connect,
        traffic: Arc<Mutex<Traffic>>,
        listening: Option<Listening>,
    ) -> Self {
        let (now, echoes) = (Instant::now(), config.echo);
        let (held, overdue) = (Vec::new(), VecDeque::new());
        let (stream, silent_exchanges) = (None, 0);
        Self {
            config,
            connect,
            traffic,
            listening,
            stream,
            reopen_at: now,
            held,
            active_at: now,
            silent_exchanges,
            echoes,
            reply_spent: false,
            overdue,
            timer: FineTimer::default(),
        }
    }

    /// Listens until `work` comes.
    pub(super) async fn idle(&mut self, work: impl Future<Output = ()>) {
        tokio::select! { biased; () = work => {}, () = self.listen() => {} }
    }

    async fn listen(&mut self) {
        loop {
            let steady = match (&self.stream, &self.listening) {
                (Some(_), listening) => listening.as_ref().is_some_and(|listening| listening.steady),
                // A polled bus opens for its next request, so a peer that closes idle connections is left in peace.
                (None, None) => pending().await,
                (None, Some(_)) => {
                    sleep_until(self.reopen_at).await;
                    if let (Err(error), Some(listening)) = (self.open().await, &self.listening) {
                        drop(listening.listeners.send(Err(error)));
                    }
                    continue;
                }
            };
            if self.holds_remains(self.held.len()) {
                if timeout(MAX_TRICKLE, self.receive()).await.is_err() {
                    self.pass_on(self.held.len());
                }
            } else if !steady || self.config.is_serial() {
                _ = self.receive().await;
            } else if timeout(MAX_STREAM_SILENCE, self.receive()).await.is_err() {
                self.close();
            }
            self.hand_out();
            // A flood must not keep the other buses, or the listeners, from their turn.
            tokio::task::yield_now().await;
        }
    }

    pub(super) async fn exchange(&mut self, request: Request) -> Outcome {
        let reply = self.converse(request).await;
        Outcome { reply, spent: std::mem::take(&mut self.reply_spent) }
    }

    async fn converse(&mut self, request: Request) -> Reply {
        let start = self.send(&request).await?;
        let reply = match request.expect {
            Expect::Nothing => Ok((start, Vec::new())),
            _ => self.await_reply(&request).await,
        };
        let end = reply.as_ref().map_or_else(|_| Instant::now(), |(at, _)| *at);
        self.traffic.lock().spend(end, end - start + self.config.gap, reply.is_ok());
        if reply.is_ok() {
            self.overdue.retain(|earlier| earlier.unit != request.unit);
        } else {
            self.overdue.truncate(MAX_OVERDUE - 1);
            self.overdue.push_front(request);
        }
        self.silent_exchanges = if reply == Err(Fault::Timeout.into()) { self.silent_exchanges + 1 } else { 0 };
        if self.silent_exchanges >= MAX_SILENT_EXCHANGES && !self.config.is_serial() {
            self.close();
        }
        reply
    }

    async fn open(&mut self) -> Result<(), FieldError> {
        let earlier = self.traffic.lock().closed.clone();
        if let Some(why) = earlier.clone().filter(|_| Instant::now() < self.reopen_at) {
            return Err(FieldError::Closed(why));
        }
        let opened = (self.connect)().await.map_err(Arc::<str>::from);
        self.reopen_at = Instant::now() + REOPEN_PAUSE;
        match (&opened, earlier) {
            (Err(why), None) => tracing::warn!(bus = self.config.id, "{why}"),
            (Ok(_), Some(_)) => tracing::info!(bus = self.config.id, "{} is open", self.config.endpoint),
            _ => {}
        }
        self.traffic.lock().closed = opened.as_ref().err().cloned();
        self.stream = Some(opened.map_err(FieldError::Closed)?);
        Ok(())
    }

    /// Serial ports open exclusively, so the old handle must go before a new one can come.
    fn close(&mut self) {
        self.stream = None;
        self.silent_exchanges = 0;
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
        Ok(())
    }

    /// Drops the first `len` held bytes, counting them as `fault` unless they hold the reply to an earlier request.
    fn discard(&mut self, len: usize, fault: Fault, unit: Option<&Arc<str>>) -> Fault {
        let bytes = &self.held[..len];
        let (fault, unit) = self.late(bytes).map_or((fault, unit), |late| (Fault::Late, Some(&late.unit)));
        if len > 0 {
            self.traffic.lock().fault(fault, unit, bytes);
        }
        self.held.drain(..len);
        fault
    }

    /// The unanswered request whose reply is among `bytes`.
    fn late(&self, bytes: &[u8]) -> Option<&Request> {
        self.overdue.iter().find(|earlier| matches!(earlier.expect.find(&earlier.bytes, bytes), Some((_, Ok(())))))
    }

    /// Whether the first `len` held bytes may be what is left of a weighing, which its instrument must own up to.
    fn holds_remains(&self, len: usize) -> bool {
        let (bytes, occasional) = (&self.held[..len], self.listening.as_ref().is_some_and(|heard| !heard.steady));
        occasional && !bytes.iter().copied().all(is_idle_glitch) && self.late(bytes).is_none()
    }

    /// Lets go of the first `len` held bytes, which are no frame.
    fn give_up(&mut self, len: usize, fault: Fault) {
        if self.holds_remains(len) {
            self.pass_on(len);
        } else {
            self.discard(len, fault, None);
        }
    }

    /// Gives the listeners every whole frame that is held.
    fn hand_out(&mut self) {
        let Some(&Listening { framer, .. }) = self.listening.as_ref() else { return };
        while let Some(range) = framer(&self.held).filter(|range| !range.is_empty()) {
            self.give_up(range.start, Fault::Stray);
            self.pass_on(range.len());
        }
    }

    fn pass_on(&mut self, len: usize) {
        let frame: Arc<[u8]> = self.held.drain(..len).collect();
        let mut traffic = self.traffic.lock();
        traffic.sound(self.active_at, Direction::Received, None, &frame);
        traffic.spend(self.active_at, self.config.wire_time(len), false);
        if let Some(listening) = &self.listening {
            drop(listening.listeners.send(Ok((self.active_at, frame))));
        }
    }

    /// Opens the port if need be, and drains it until it has been silent for the gap.
    async fn await_silence(&mut self) -> Result<(), FieldError> {
        let give_up = Instant::now() + self.config.timeout + self.config.gap;
        loop {
            if self.stream.is_none() {
                // Boxed, or every exchange's future would carry room for it.
                Box::pin(self.open()).await?;
            }
            let arrived = self.receive().now_or_never();
            self.hand_out();
            let now = Instant::now();
            let wait = (self.active_at + self.config.gap).saturating_duration_since(now);
            match arrived {
                Some(outcome) if now > give_up => return Err(outcome.err().unwrap_or(Fault::Busy).into()),
                Some(Err(fault)) if now < self.reopen_at => return Err(fault.into()),
                Some(_) => {}
                None if wait.is_zero() => return Ok(()),
                None if self.config.is_serial() => self.timer.sleep(wait).await,
                None => sleep(wait).await,
            }
        }
    }

    async fn send(&mut self, request: &Request) -> Result<Instant, FieldError> {
        let silence = self.await_silence().await;
        if silence == Err(Fault::Busy.into()) {
            self.traffic.lock().fault(Fault::Busy, Some(&request.unit), &self.held);
        }
        silence?;
        if self.listening.is_none() {
            self.discard(self.held.len(), Fault::Stray, None);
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

    async fn await_reply(&mut self, request: &Request) -> Reply {
        let due = self.active_at + self.config.timeout + request.patience;
        let (mut worst, mut echoed, mut received) = (Fault::Timeout, false, 0);
        loop {
            let mut deadline = due + self.wire_time(received.min(MAX_HELD / 2));
            let next_piece = self.active_at + STRAGGLER_WAIT + self.wire_time(2);
            if self.holds_damaged_reply(request) {
                // Only its tail is still waited for.
                deadline = deadline.min(next_piece);
            } else if !self.held.is_empty() && received < MAX_HELD / 2 {
                deadline = deadline.max(next_piece.min(due + MAX_TRICKLE));
            }
            let before = self.held.len();
            let Ok(outcome) = timeout_at(deadline, self.receive()).await else { break };
            outcome?;
            received += self.held.len().saturating_sub(before);
            if let Some(reply) = self.sift(request, &mut worst, &mut echoed) {
                self.echoes = echoed || self.config.echo;
                return Ok((self.active_at, reply));
            }
            if self.active_at > deadline {
                break;
            }
        }
        if self.held.iter().any(|byte| !is_idle_glitch(*byte)) {
            self.reply_spent = self.holds_damaged_reply(request);
            worst = self.discard(self.held.len(), Fault::Corrupt, Some(&request.unit));
        } else if worst == Fault::Timeout {
            self.traffic.lock().fault(worst, Some(&request.unit), &[]);
        }
        Err(worst.into())
    }

    /// What has the reply's size and is no frame was the reply, unless an earlier one is still owed.
    fn holds_damaged_reply(&self, request: &Request) -> bool {
        self.overdue.is_empty() && request.expect.reply_len(&request.bytes).is_some_and(|len| self.held.len() >= len)
    }

    /// Works through the held bytes up to the reply, noting in `worst` what else came.
    fn sift(&mut self, request: &Request, worst: &mut Fault, echoed: &mut bool) -> Option<Vec<u8>> {
        let unit = Some(&request.unit);
        loop {
            let glitches = self.held.iter().take_while(|byte| is_idle_glitch(**byte)).count();
            if let Some(start) = (0..=glitches).find(|at| !*echoed && self.held[*at..].starts_with(&request.bytes)) {
                *echoed = true;
                self.discard(start, Fault::Stray, unit);
                if !self.config.echo {
                    self.traffic.lock().fault(Fault::Echo, unit, &request.bytes);
                }
                self.held.drain(..request.bytes.len());
            }
            let (range, verdict) = request.expect.find(&request.bytes, &self.held)?;
            // Once in 65,536 writes, the first eight bytes of the echo make a sound acknowledgement.
            if self.echoes && !*echoed && request.bytes.starts_with(&self.held[range.clone()]) {
                return None;
            }
            self.discard(range.start, Fault::Stray, unit);
            // Of two different replies in one piece, the first is the answer to an earlier request.
            let (frame, rest) = self.held.split_at(range.len());
            let overtaken = matches!(request.expect.find(&request.bytes, rest), Some((next, Ok(()))) if rest[next.clone()] != *frame);
            match verdict {
                Ok(()) if overtaken => *worst = self.discard(range.len(), Fault::Late, unit),
                Ok(()) => {
                    let reply: Vec<u8> = self.held.drain(..range.len()).collect();
                    self.traffic.lock().sound(self.active_at, Direction::Received, unit, &reply);
                    return Some(reply);
                }
                Err(_) if self.listening.is_some() => self.pass_on(range.len()),
                Err(fault) => *worst = self.discard(range.len(), fault, unit),
            }
        }
    }
}

/// What a UART reads when an RS485 driver turns on or off on a line with no bias.
fn is_idle_glitch(byte: u8) -> bool {
    matches!(byte, 0x00 | 0xFF)
}
