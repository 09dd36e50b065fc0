//! The requests that a line remembers, to tell where a reply comes from that is not the awaited one.

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::Duration;

use tokio::time::Instant;

use crate::field::Fault;
use crate::field::exchange::{Loss, Request};
use crate::field::expect::Expect;

/// How many unanswered requests are remembered, and for how long.
const MAX_OVERDUE: usize = 32;
const MAX_LATENESS: Duration = Duration::from_secs(15);
/// A shorter frame holds no value. An ASCII unit sends one, NAK, whenever a Modbus neighbour's bytes look like its address.
const MIN_REPLY: usize = 5;
const NAK: u8 = 0x15;

/// Where some bytes come from.
pub(super) enum Origin {
    /// They hold this unit's reply to a request that has timed out.
    Late(Arc<str>),
    /// They hold a reply that these units could have sent, and that no request of ours accounts for.
    Unasked(Vec<Arc<str>>),
    /// They are noise, the last reply once more, or from an address that is not ours.
    Other,
}

#[derive(Default)]
pub(super) struct RequestLog {
    /// Each unit's last answered request, with its last reply.
    answered: Vec<(Request, Vec<u8>)>,
    /// Newest first. Each accounts for one reply.
    overdue: VecDeque<(Instant, Loss, Request)>,
}

impl RequestLog {
    pub(super) fn answered(&mut self, request: Request, reply: &[u8]) {
        match self.answered.iter_mut().find(|(earlier, _)| earlier.unit == request.unit) {
            Some((earlier, last_reply)) => {
                *earlier = request;
                reply.clone_into(last_reply);
            }
            None => {
                self.answered.reserve_exact(1);
                self.answered.push((request, reply.to_vec()));
            }
        }
    }

    pub(super) fn unanswered(&mut self, request: Request, loss: Loss) {
        if loss != Loss::Damaged {
            self.overdue.truncate(MAX_OVERDUE - 1);
            self.overdue.push_front((Instant::now(), loss, request));
        }
    }

    /// Whether `reply` is a refusal that may be meant for a Modbus neighbour's bytes, and not for `request`.
    pub(super) fn may_be_provoked(&self, request: &Request, reply: &[u8]) -> bool {
        let is_refusal = matches!(request.expect, Expect::Ascii(..)) && reply.len() < MIN_REPLY && reply.contains(&NAK);
        is_refusal && self.answered.iter().any(|(other, _)| matches!(other.expect, Expect::Rtu))
    }

    /// Whether a request that met silence less than `time` ago still has no reply.
    pub(super) fn awaits_any_since(&self, time: Duration) -> bool {
        self.overdue.iter().any(|(at, loss, _)| *loss == Loss::Silent && at.elapsed() < time)
    }

    /// The place in `overdue` of the oldest request whose reply is among `bytes`.
    pub(super) fn late(&self, bytes: &[u8]) -> Option<usize> {
        self.overdue.iter().rposition(|(at, _, request)| {
            at.elapsed() < MAX_LATENESS && matches!(request.expect.find(&request.bytes, bytes), Some((_, Ok(()))))
        })
    }

    /// Where the first whole reply in `bytes` ends, whichever request it may answer.
    pub(super) fn end_of_reply(&self, bytes: &[u8]) -> Option<usize> {
        let requests = self.answered.iter().map(|(request, _)| request).filter(|_| !bytes.is_empty());
        let found = requests.filter_map(|request| request.expect.find(&request.bytes, bytes));
        found.filter(|(_, verdict)| *verdict != Err(Fault::Corrupt)).map(|(range, _)| range.end).min()
    }

    pub(super) fn explain(&mut self, bytes: &[u8]) -> Origin {
        if let Some((.., request)) = self.late(bytes).and_then(|at| self.overdue.remove(at)) {
            let unit = Arc::clone(&request.unit);
            let frame = request.expect.find(&request.bytes, bytes).map(|(range, _)| &bytes[range]);
            self.answered(request, frame.unwrap_or_default());
            return Origin::Late(unit);
        }
        let mut units = Vec::new();
        for (request, last_reply) in &self.answered {
            match request.expect.find(&request.bytes, bytes) {
                Some((range, _)) if bytes[range.clone()] == **last_reply => return Origin::Other,
                Some((range, _)) if range.len() < MIN_REPLY => {}
                Some((range, Err(Fault::WrongTransaction))) if is_earlier(&bytes[range.clone()], &request.bytes) => {}
                Some((_, Ok(()) | Err(Fault::WrongReply | Fault::WrongTransaction))) => {
                    units.push(Arc::clone(&request.unit));
                }
                _ => {}
            }
        }
        if units.is_empty() { Origin::Other } else { Origin::Unasked(units) }
    }
}

/// Whether a Modbus TCP frame has one of the transaction IDs that we used shortly before `request`'s.
fn is_earlier(frame: &[u8], request: &[u8]) -> bool {
    let id = |bytes: &[u8]| bytes.first_chunk().copied().map_or(0, u16::from_be_bytes);
    (1..=MAX_OVERDUE as u16).contains(&id(request).wrapping_sub(id(frame)))
}
