//! One communication port: bytes in become requests, and frames out wait their turn.

use core::time::Duration;

use heapless::Deque;
use stadera_wire::ascii::{self, EOT};
use stadera_wire::modbus::{self, Framing, Request};

use crate::Instant;

/// Room for the longest Modbus reply and a short frame behind it.
const QUEUE_BYTES: usize = 288;

/// What a transmitter's port is set to do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Speech {
    Silent,
    Continuous,
    OnDemand,
    Automatic,
    Slave,
    Print,
    Modbus(Framing),
}

/// A port's buffers. Which protocol it speaks is the model's business.
#[derive(Clone, Debug, Default)]
pub struct Port {
    modbus: modbus::Receiver,
    ascii: ascii::Framer,
    last_byte: Instant,
    queue: Deque<u8, QUEUE_BYTES>,
    held_until: Option<Instant>,
    busy_until: Instant,
}

impl Port {
    /// Takes a byte of Modbus. Pass the request's `answer` to [`Port::send_at`], for after [`Framing::silence`].
    pub fn modbus(&mut self, now: Instant, framing: Framing, address: u8, byte: u8) -> Option<Request> {
        let gap = now - core::mem::replace(&mut self.last_byte, now);
        self.modbus.push(framing, address, byte, gap)
    }

    /// Takes a byte of a protocol whose frames end with EOT.
    pub fn ascii(&mut self, byte: u8) -> Option<ascii::Frame> {
        self.ascii.push(byte, EOT)
    }

    /// Queues the whole of `frame`, or says that there is no room for it.
    pub fn send(&mut self, frame: &[u8]) -> bool {
        let fits = self.queue.len() + frame.len() <= QUEUE_BYTES;
        if fits {
            self.queue.extend(frame.iter().copied());
        }
        fits
    }

    /// Queues a reply that must wait until `when`; [`Port::poll`] lets it go.
    pub fn send_at(&mut self, when: Instant, frame: &[u8]) {
        self.held_until = Some(when).filter(|when| *when > self.last_byte);
        self.send(frame);
    }

    /// Queues a frame of a stream, unless the last one would still be on a line of this speed: a stream must carry
    /// the present weight, never a backlog.
    pub fn stream(&mut self, now: Instant, baud: u32, frame: &[u8]) -> bool {
        let free = self.is_idle() && now >= self.busy_until;
        if free {
            self.busy_until = now + Duration::from_micros((frame.len() as u32 * 10_000_000 / baud.max(1)).into());
        }
        free && self.send(frame)
    }

    /// Whether nothing waits to be sent.
    pub fn is_idle(&self) -> bool {
        self.queue.is_empty()
    }

    /// Lets a delayed reply go, or says when it is due.
    pub fn poll(&mut self, now: Instant) -> Option<Instant> {
        self.held_until.take_if(|when| now >= *when);
        self.held_until
    }

    /// See [`crate::Device::transmit`].
    pub fn transmit(&mut self, buffer: &mut [u8]) -> usize {
        let count = if self.held_until.is_some() { 0 } else { buffer.len().min(self.queue.len()) };
        buffer[..count].fill_with(|| self.queue.pop_front().unwrap_or(0));
        count
    }
}
