//! A driver's way to its unit, and back to the plant.

mod ascii;
mod modbus;
mod requester;

use std::sync::Arc;
use std::time::Duration;

use tokio::sync::broadcast::{self, error::RecvError};
use tokio::time::{Instant, timeout};

use crate::config::InstrumentConfig;
use crate::config::protocol::Framing;
use crate::field::address::SharedDevice;
use crate::field::expect::Expect;
use crate::field::range::Range;
use crate::field::{BusHandle, Doubt, Fault, FieldError, Finding, Heard, Read, Reading, SharedFramer, State};
use requester::Requester;

/// A unit answers in order, but a radio link or a gateway on the way might not.
const QUARANTINE_TIMEOUTS: u32 = 2;

/// One unit's end of a bus.
pub struct Link {
    requester: Requester,
    framer: SharedFramer,
    probes: [Read; 2],
    /// On Modbus, its device and how that frames a reply.
    modbus: Option<(SharedDevice, Expect)>,
    range: Range,
    /// Whether an ASCII reply may still come.
    owes_frame: bool,
    frames: Option<broadcast::Receiver<Heard>>,
    show: Box<dyn FnMut(Instant, Reading)>,
    findings: Vec<Finding>,
    /// Whether its user has promised to send nothing but reads. A driver then does without what takes a write.
    pub reads_only: bool,
}

impl Link {
    pub(super) fn with_framing(
        bus: BusHandle,
        unit: &InstrumentConfig,
        framer: SharedFramer,
        probes: [Read; 2],
        show: Box<dyn FnMut(Instant, Reading)>,
    ) -> Self {
        let expect = match unit.speaks.framing {
            Framing::Rtu => Some(Expect::Rtu),
            Framing::Tcp => Some(Expect::Tcp),
            Framing::ModbusAscii => Some(Expect::ModbusAscii),
            Framing::Own => None,
        };
        Self {
            framer,
            probes,
            modbus: expect.map(|expect| (bus.devices.at(unit.address, unit.speaks.is_modbus_tcp()), expect)),
            range: Range::of(unit),
            owes_frame: false,
            frames: bus.listeners.as_ref().filter(|_| !unit.speaks.is_polled()).map(broadcast::Sender::subscribe),
            show,
            findings: Vec::new(),
            reads_only: false,
            requester: Requester::new(bus, &unit.id),
        }
    }

    /// Puts a reading, made from the latest frame, in the live view at once.
    pub fn show(&mut self, reading: Reading) {
        self.show_from(self.heard_at(), reading);
    }

    /// When the latest frame arrived.
    pub fn heard_at(&self) -> Instant {
        self.requester.heard_at
    }

    /// Shows a reading whose value came `at` an earlier frame. The reads that checked it do not make it any younger.
    pub fn show_from(&mut self, at: Instant, mut reading: Reading) {
        self.range.check(&mut reading);
        let value = reading.main().filter(|_| reading.state == State::Ok);
        let mut traffic = self.requester.bus.traffic.lock();
        traffic.explain(at, &self.requester.unit, (reading.state, value));
        let is_old = traffic.is_backlog(at);
        drop(traffic);
        if !is_old {
            (self.show)(at, reading);
        }
    }

    /// `reading` as it would be shown: with no value if that is far beyond the capacity.
    pub fn within_range(&self, mut reading: Reading) -> Reading {
        self.range.check(&mut reading);
        reading
    }

    /// Whether the latest frame came as the connection was made, so that it may have waited in a gateway.
    pub fn heard_backlog(&self) -> bool {
        self.requester.bus.traffic.lock().is_backlog(self.heard_at())
    }

    /// Why the unit's replies cannot be trusted, while they cannot.
    pub fn doubt(&self) -> Option<Doubt> {
        self.requester.bus.traffic.lock().second_master.doubt(&self.requester.unit)
    }

    /// Hands a finding to the instrument's actor, which takes it when the driver returns.
    pub fn report(&mut self, mut finding: Finding) {
        match &finding {
            Finding::Scale(scale) => self.range.learn(scale.capacity),
            // One with an alibi ID is in the unit's memory, and is recorded whatever its weight.
            Finding::Weighing(weighed) if weighed.alibi_id.is_none() && self.range.excludes_weighing(weighed) => {
                let message = message!("transmitter-no-weighing", why = phrase!("reading-weighing-beyond-range"));
                finding = Finding::Event { action: "weighing.refused", message };
            }
            _ => {}
        }
        self.findings.push(finding);
    }

    /// The findings since the last call.
    pub fn take_findings(&mut self) -> Vec<Finding> {
        std::mem::take(&mut self.findings)
    }

    /// Begins a poll, or if `urgent` a command. All of a command's exchanges go before other units' polls, and so do
    /// a poll's after its first.
    pub fn set_urgent(&mut self, urgent: bool) {
        self.requester.urgent = urgent;
        self.requester.follows_up = false;
    }

    /// From now on, a request to this unit while it is silent may wait only as long as its neighbours' replies take.
    /// Gives whether that can be done: only on a serial port is their time known, and only in Modbus RTU can a reply
    /// that comes too late neither pass for another unit's nor spoil one unnoticed.
    pub(crate) fn try_briefly(&mut self, wanted: bool) -> bool {
        let can = || self.requester.bus.config.is_serial() && matches!(self.modbus, Some((_, Expect::Rtu)));
        self.requester.tries_briefly = wanted && can();
        self.requester.tries_briefly
    }

    /// Counts a fault that only the driver could see.
    pub fn count(&self, fault: Fault, frame: &[u8]) {
        self.requester.bus.traffic.lock().fault(fault, Some(&self.requester.unit), frame);
    }

    /// The next frame that comes unasked within `limit`.
    pub async fn next_frame(&mut self, limit: Duration) -> Result<Arc<[u8]>, FieldError> {
        timeout(limit, self.heard()).await.map_err(|_| Fault::Timeout)?
    }

    /// The next frame that comes unasked. On a polled protocol that can only be [`Fault::Unasked`]. Safe to cancel.
    pub async fn heard(&mut self) -> Result<Arc<[u8]>, FieldError> {
        loop {
            let Some(frames) = &mut self.frames else {
                self.requester.bus.doubt.notified().await;
                if self.doubt().is_some() {
                    return Err(Fault::Unasked.into());
                }
                continue;
            };
            match frames.recv().await {
                Ok(heard) => {
                    let (at, frame) = heard?;
                    self.requester.heard_at = at;
                    return Ok(frame);
                }
                Err(RecvError::Lagged(_)) => self.count(Fault::Overrun, &[]),
                Err(RecvError::Closed) => self.frames = None,
            }
        }
    }
}
