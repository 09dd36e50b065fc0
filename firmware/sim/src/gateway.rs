//! A Modbus gateway: TCP framing towards the master, RTU framing towards the units.

use std::collections::VecDeque;
use std::time::Duration;

use stadera_core::Instant;

const HEADER: usize = 6;
const MAX_BODY: usize = 254;
const MAX_QUEUED: usize = 64;
/// How long a request that came together with the one before it waits for that one's reply.
const MAX_WAIT: Duration = Duration::from_millis(200);
const CRC: crc::Crc<u16> = crc::Crc::<u16>::new(&crc::CRC_16_MODBUS);

#[derive(Default)]
pub(crate) struct Gateway {
    pending: Vec<u8>,
    /// Requests in their RTU form, each with its transaction ID.
    queue: VecDeque<([u8; 2], Vec<u8>)>,
    transaction: [u8; 2],
    free_at: Instant,
}

impl Gateway {
    /// Takes bytes from the master, and queues each request that they complete.
    pub(crate) fn take(&mut self, now: Instant, bytes: &[u8]) {
        if self.queue.is_empty() {
            self.free_at = now;
        }
        self.pending.extend_from_slice(bytes);
        while let [high, low, 0, 0, 0, length, ref rest @ ..] = self.pending[..] {
            let Some(body) = rest.get(..usize::from(length).min(MAX_BODY)) else { return };
            if self.queue.len() < MAX_QUEUED {
                self.queue.push_back(([high, low], with_crc(body)));
            }
            self.pending.drain(..HEADER + body.len());
        }
        if self.pending.len() >= HEADER {
            self.pending.clear();
        }
    }

    /// When the next request goes to the units.
    pub(crate) fn due(&self) -> Option<Instant> {
        self.queue.front().map(|_| self.free_at)
    }

    /// The next request, if it is due.
    pub(crate) fn forward(&mut self, now: Instant) -> Option<Vec<u8>> {
        let (transaction, request) = self.queue.pop_front_if(|_| self.free_at <= now)?;
        self.transaction = transaction;
        self.free_at = now + MAX_WAIT;
        Some(request)
    }

    /// The TCP form of a unit's reply to the latest request.
    pub(crate) fn reply(&mut self, now: Instant, frame: &[u8]) -> Vec<u8> {
        self.free_at = now;
        with_header(self.transaction, &frame[..frame.len().saturating_sub(2)])
    }
}

/// `body` is the unit's address, the function and its data.
pub(crate) fn with_crc(body: &[u8]) -> Vec<u8> {
    [body, &CRC.checksum(body).to_le_bytes()].concat()
}

pub(crate) fn with_header(transaction: [u8; 2], body: &[u8]) -> Vec<u8> {
    [&transaction, &[0, 0], &(body.len() as u16).to_be_bytes(), body].concat()
}
