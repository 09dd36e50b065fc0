//! The wait for a reply, and what is known of one that failed.

use std::time::Duration;

use tokio::time::{Instant, timeout_at};

use super::{Line, MAX_HELD, MAX_TRICKLE, is_idle_glitch};
use crate::field::diagnosis::undoubled;
use crate::field::exchange::{Loss, Outcome, Request};
use crate::field::expect::{Expect, Likeness};
use crate::field::{Direction, Fault};

/// How long the rest of a reply is waited for: a USB adapter may deliver it in pieces 30 ms apart.
const STRAGGLER_WAIT: Duration = Duration::from_millis(60);
/// The same for a damaged ASCII reply, whose end may be false.
const TAIL_WAIT: Duration = Duration::from_millis(20);
/// A reply that has broken off for this long is asked for again, if its request may be sent again.
const BREAK_WAIT: Duration = Duration::from_millis(200);
/// What a brief request allows for a unit that is a little slower than its neighbours.
const BRIEF_MARGIN: Duration = Duration::from_millis(3);
/// For this many timeouts after a lost reply, damaged bytes may be that reply rather than the awaited one.
const LATE_TIMEOUTS: u32 = 3;

/// What has come while a reply is awaited.
struct Wait {
    /// The fault to report if no reply comes.
    worst: Fault,
    echoed: bool,
    /// How many of the held bytes are known to be no sound frame.
    damaged: usize,
    /// Whether an ASCII reply has come with one bit of its address flipped, which its checksum may not cover.
    misaddressed: bool,
}

impl Line {
    pub(super) async fn await_reply(&mut self, request: &Request) -> Outcome {
        let due = self.active_at + self.time_allowed(request) + request.patience;
        let mut wait = Wait { worst: Fault::Timeout, echoed: false, damaged: 0, misaddressed: false };
        let mut received = 0;
        let mut refusal = None;
        loop {
            let deadline = self.deadline(request, &wait, due, received);
            let before = self.held.len();
            match timeout_at(deadline, self.receive()).await {
                Err(_) => break,
                Ok(Err(fault)) => {
                    self.hung_up_at = Some(Instant::now());
                    return Err(Loss::Garbled.by(fault));
                }
                Ok(Ok(())) => received += self.held.len().saturating_sub(before),
            }
            while let Some(reply) = self.sift(request, &mut wait) {
                self.echoes = wait.echoed || self.config.echo;
                if !self.requests.may_be_provoked(request, &reply) {
                    return Ok((self.active_at, reply));
                }
                // It stands only if no other reply follows it.
                refusal = Some((self.active_at, reply));
            }
            if self.active_at > deadline {
                break;
            }
        }
        if let Some(refusal) = refusal.filter(|_| self.held.is_empty()) {
            return Ok(refusal);
        }
        if wait.misaddressed {
            self.suspects.clear();
        }
        if self.held.iter().copied().all(is_idle_glitch) {
            if wait.worst == Fault::Timeout {
                self.traffic.lock().fault(wait.worst, Some(&request.unit), &[]);
            }
            return Err(if wait.misaddressed { Loss::Damaged } else { Loss::Silent }.by(wait.worst));
        }
        let loss = match self.likeness(request, &wait) {
            Likeness::Part | Likeness::Whole => Loss::Damaged,
            Likeness::None if self.may_hold_a_late_reply() => Loss::Silent,
            Likeness::None if matches!(request.expect, Expect::Ascii(..)) => Loss::Silent,
            Likeness::None => Loss::Garbled,
        };
        Err(loss.by(self.discard(self.held.len(), Fault::Corrupt, Some(&request.unit))))
    }

    /// How long the reply may take to begin. For a brief request that is how long the slowest recent one took to end.
    fn time_allowed(&mut self, request: &Request) -> Duration {
        let timeout = self.config.timeout;
        let Some((_, slowest)) = request.is_brief.then(|| self.traffic.lock().latency()).flatten() else {
            return timeout;
        };
        self.may_be_cut_into_until = Some(self.active_at + timeout);
        (slowest + BRIEF_MARGIN).min(timeout)
    }

    /// How long to wait for more, going by what is held.
    fn deadline(&self, request: &Request, wait: &Wait, due: Instant, received: usize) -> Instant {
        let usual = due + self.wire_time(received.min(MAX_HELD / 2));
        let after = |pause: Duration| self.active_at + pause + self.wire_time(2);
        if self.held.is_empty() {
            return if wait.misaddressed { usual.min(after(STRAGGLER_WAIT)) } else { usual };
        }
        let reply_len = request.expect.reply_len(&request.bytes);
        let has_its_size = reply_len.is_some_and(|len| self.held.len() >= len) && !self.may_hold_a_late_reply();
        match self.likeness(request, wait) {
            Likeness::Whole if reply_len.is_some() => usual.min(after(Duration::ZERO)),
            Likeness::Whole => usual.min(after(TAIL_WAIT)),
            Likeness::Part if request.will_retry && after(BREAK_WAIT) < usual => after(BREAK_WAIT),
            Likeness::None if has_its_size => usual.min(after(STRAGGLER_WAIT)),
            _ if received < MAX_HELD / 2 => usual.max(after(STRAGGLER_WAIT).min(due + MAX_TRICKLE)),
            _ => usual,
        }
    }

    /// How much the held bytes, which hold no sound reply, look like the one that is awaited.
    fn likeness(&self, request: &Request, wait: &Wait) -> Likeness {
        // A damaged echo begins just as the reply does.
        let echo = if self.echoes && !wait.echoed { request.bytes.len() } else { 0 };
        let bytes = self.held.get(echo..).unwrap_or_default();
        // Without its address, the marks of an ASCII reply could be those of another unit's late one.
        let is_anyones = matches!(request.expect, Expect::Ascii(..)) && bytes.first() != request.bytes.first();
        if is_anyones && self.may_hold_a_late_reply() {
            Likeness::None
        } else {
            request.expect.likeness(&request.bytes, bytes)
        }
    }

    fn may_hold_a_late_reply(&self) -> bool {
        self.requests.awaits_any_since(self.config.timeout * LATE_TIMEOUTS)
    }

    fn drop_echo(&mut self, request: &Request, wait: &mut Wait) {
        let glitches = self.held.iter().take_while(|byte| is_idle_glitch(**byte)).count();
        let Some(start) = (0..=glitches).find(|at| self.held[*at..].starts_with(&request.bytes)) else { return };
        self.discard(start, Fault::Stray, Some(&request.unit));
        if !self.config.echo {
            self.traffic.lock().fault(Fault::Echo, Some(&request.unit), &request.bytes);
        }
        self.held.drain(..request.bytes.len());
        wait.echoed = true;
        wait.damaged = 0;
    }

    /// Works through the held bytes up to the reply.
    fn sift(&mut self, request: &Request, wait: &mut Wait) -> Option<Vec<u8>> {
        let unit = Some(&request.unit);
        wait.damaged = 0;
        loop {
            if !wait.echoed {
                self.drop_echo(request, wait);
            }
            let (found, mut verdict) = request.expect.find(&request.bytes, &self.held[wait.damaged..])?;
            let range = wait.damaged + found.start..wait.damaged + found.end;
            // Once in 65,536 writes, the first eight bytes of the echo make a sound acknowledgement.
            if self.echoes && !wait.echoed && request.bytes.starts_with(&self.held[range.clone()]) {
                return None;
            }
            if verdict == Err(Fault::Corrupt) && self.listening.is_none() {
                // Another model's sound reply is unreadable to this request, and yet no damage.
                if self.requests.end_of_reply(&self.held[range.clone()]).is_none() {
                    wait.damaged = range.end;
                    continue;
                }
                verdict = Err(Fault::WrongUnit);
            }
            let before = if std::mem::take(&mut wait.damaged) > 0 { Fault::Corrupt } else { Fault::Stray };
            self.discard(range.start, before, unit);
            // Of two different replies in one piece, the first is the answer to another request.
            let (frame, rest) = self.held.split_at(range.len());
            let next = request.expect.find(&request.bytes, rest);
            let overtaken = next.is_some_and(|(next, verdict)| verdict.is_ok() && rest[next] != *frame);
            let is_near =
                frame.first().zip(request.bytes.first()).is_some_and(|(got, ours)| (got ^ ours).count_ones() == 1);
            // Modbus TCP has no checksum, so only its surplus shows that a telnet gateway has doubled a byte FFh.
            let has_surplus = matches!(request.expect, Expect::Tcp) && !rest.is_empty();
            let is_doubled = has_surplus && undoubled(&self.held).len() == frame.len();
            match verdict {
                Ok(()) if is_doubled => wait.worst = self.discard(self.held.len(), Fault::Corrupt, unit),
                Ok(()) if overtaken => wait.worst = self.discard(range.len(), Fault::Late, unit),
                Ok(()) => {
                    let reply: Vec<u8> = self.held.drain(..range.len()).collect();
                    self.traffic.lock().sound(self.active_at, Direction::Received, unit, &reply);
                    return Some(reply);
                }
                Err(_) if self.listening.is_some() => self.pass_on(range.len()),
                Err(fault) => {
                    wait.worst = self.discard(range.len(), fault, unit);
                    let is_ascii = matches!(request.expect, Expect::Ascii(..));
                    wait.misaddressed |= is_near && is_ascii && wait.worst == Fault::WrongUnit;
                }
            }
        }
    }
}
