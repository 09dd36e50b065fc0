//! A real serial device, reopened if it goes away.

use std::io::{self, Write};

use mio::{Interest, Registry};
use mio_serial::{Parity, SerialPortBuilderExt, SerialStream};
use stadera_core::Instant;

use super::{ANY, Port, Quirks, read_waiting};
use crate::Line;

/// What does not fit in this is lost, as on a wire that is too slow for it.
const MAX_UNSENT: usize = 512;

pub(super) struct Serial {
    device: String,
    baud: u32,
    parity: Parity,
    stream: Option<SerialStream>,
    /// Windows takes no write until the one before it has left.
    unsent: Vec<u8>,
}

impl Serial {
    pub(super) fn open(device: &str, baud: u32, parity: Parity, registry: &Registry) -> io::Result<Self> {
        let mut stream = mio_serial::new(device, baud).parity(parity).open_native_async()?;
        registry.register(&mut stream, ANY, Interest::READABLE | Interest::WRITABLE)?;
        Ok(Self { device: device.to_owned(), baud, parity, stream: Some(stream), unsent: Vec::new() })
    }
}

impl Port for Serial {
    fn exchange(&mut self, line: &mut Line, now: Instant, quirks: Quirks, registry: &Registry) -> Instant {
        if self.stream.is_none() && !quirks.unplugged {
            self.stream =
                Self::open(&self.device, self.baud, self.parity, registry).ok().and_then(|serial| serial.stream);
        }
        let (request, open) = self.stream.as_mut().map(read_waiting).unwrap_or_default();
        if !open || quirks.unplugged {
            self.stream = None;
        }
        if !request.is_empty() && !quirks.silent {
            line.receive(now, &request);
        }
        let deadline = line.poll(now);
        let bytes = line.transmit();
        if self.unsent.is_empty() || self.unsent.len() + bytes.len() <= MAX_UNSENT {
            self.unsent.extend(bytes);
        }
        match self.stream.as_mut().filter(|_| !quirks.silent && !self.unsent.is_empty()) {
            Some(stream) => drop(self.unsent.drain(..stream.write(&self.unsent).unwrap_or(0))),
            None => self.unsent.clear(),
        }
        deadline
    }
}
