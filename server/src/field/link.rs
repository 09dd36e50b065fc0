//! A driver's way to its unit, and back to the plant.

use std::future::pending;
use std::sync::Arc;
use std::time::Duration;

use stadera_wire::Protocol;
use tokio::sync::broadcast::{self, error::RecvError};
use tokio::time::{Instant, sleep, sleep_until, timeout};
use tokio_modbus::Request as Pdu;

use super::bus::{Outcome, Priority, Request};
use super::expect::Expect;
use super::master::{Master, Owed, Shape};
use super::{BusHandle, Driver, Fault, FieldError, Finding, Framer, Heard, Read, Reading};
use crate::config::InstrumentConfig;

const WRITE_REGISTERS: u8 = 16;
/// A unit answers in order, but a radio link or a gateway on the way might not.
const QUARANTINE_TIMEOUTS: u32 = 2;

/// One unit's end of a bus.
pub struct Link {
    port: Port,
    framer: Framer,
    probes: [Read; 2],
    master: Option<Master>,
    modbus: Expect,
    owed: Owed,
    /// Until when a lost RTU reply is waited for even if later ones have overtaken it.
    quarantine: Option<Instant>,
    frames: Option<broadcast::Receiver<Heard>>,
    show: Box<dyn FnMut(Instant, Reading)>,
    findings: Vec<Finding>,
}

struct Port {
    bus: BusHandle,
    unit: Arc<str>,
    urgent: bool,
    /// Whether the last exchange went unanswered.
    failed: bool,
    /// Whether its reply came damaged.
    spent: bool,
    heard_at: Instant,
}

impl Port {
    async fn exchange(&mut self, bytes: Vec<u8>, expect: Expect, patience: Duration) -> Result<Vec<u8>, FieldError> {
        let priority = match (self.failed, self.urgent) {
            (true, _) => Priority::Retry,
            (false, true) => Priority::Command,
            (false, false) => Priority::Poll,
        };
        let Outcome { reply, spent } =
            self.bus.exchange(Request { unit: Arc::clone(&self.unit), bytes, expect, priority, patience }).await;
        (self.failed, self.spent) = (reply.is_err(), spent);
        let (at, frame) = reply?;
        self.heard_at = at;
        Ok(frame)
    }
}

impl Link {
    /// The link of `unit`, whose readings go to `show` with the time of their frame.
    pub fn new(
        bus: BusHandle,
        unit: &InstrumentConfig,
        driver: &dyn Driver,
        show: impl FnMut(Instant, Reading) + 'static,
    ) -> Self {
        let tcp = unit.protocol == Protocol::ModbusTcp;
        Self {
            framer: driver.framer(),
            probes: driver.probes(),
            master: unit.protocol.is_modbus().then(|| Master::new(unit.address, tcp)),
            modbus: if tcp { Expect::Tcp } else { Expect::Rtu },
            owed: Owed::default(),
            quarantine: None,
            frames: bus.listeners.as_ref().filter(|_| !unit.protocol.is_polled()).map(broadcast::Sender::subscribe),
            show: Box::new(show),
            findings: Vec::new(),
            port: Port {
                bus,
                unit: unit.id.as_str().into(),
                urgent: false,
                failed: false,
                spent: false,
                heard_at: Instant::now(),
            },
        }
    }

    /// Puts a reading, made from the latest frame, in the live view at once.
    pub fn show(&mut self, reading: Reading) {
        self.show_from(self.heard_at(), reading);
    }

    /// When the latest frame arrived.
    pub fn heard_at(&self) -> Instant {
        self.port.heard_at
    }

    /// Shows a reading whose value came `at` an earlier frame. The reads that checked it do not make it any younger.
    pub fn show_from(&mut self, at: Instant, reading: Reading) {
        let value = reading.main().filter(|_| reading.state == super::State::Ok);
        self.port.bus.traffic.lock().explain(at, &self.port.unit, (reading.state, value));
        (self.show)(at, reading);
    }

    /// Hands a finding to the instrument's actor, which takes it when the driver returns.
    pub fn report(&mut self, finding: Finding) {
        self.findings.push(finding);
    }

    /// The findings since the last call.
    pub fn take_findings(&mut self) -> Vec<Finding> {
        std::mem::take(&mut self.findings)
    }

    /// While set, its exchanges go before other units' polls.
    pub fn set_urgent(&mut self, urgent: bool) {
        self.port.urgent = urgent;
    }

    /// Counts a fault that only the driver could see.
    pub fn count(&self, fault: Fault, frame: &[u8]) {
        self.port.bus.traffic.lock().fault(fault, Some(&self.port.unit), frame);
    }

    /// Reads `N` holding registers from a wire address.
    pub async fn read<const N: usize>(&mut self, address: u16) -> Result<[u16; N], FieldError> {
        self.read_any(Read::holding(address, N as u16)).await?.try_into().map_err(|_| FieldError::Internal)
    }

    /// Reads exactly the registers asked for.
    pub async fn read_any(&mut self, read: Read) -> Result<Vec<u16>, FieldError> {
        if !self.owed.is_settled() || self.quarantine.is_some() {
            // Boxed, or every poll's future would carry room for it.
            Box::pin(self.settle()).await?;
        }
        self.call(read.request(), read.shape(), Duration::ZERO).await
    }

    /// Writes registers once, allowing the reply `patience` beyond the bus's timeout. It always uses function 16,
    /// whose acknowledgement differs from its echo.
    pub async fn write(&mut self, address: u16, words: &[u16], patience: Duration) -> Result<(), FieldError> {
        self.settle().await.map_err(|error| FieldError::Closed(error.to_string().into()))?;
        let shape = Shape { function: WRITE_REGISTERS, count: words.len() as u16 };
        self.call(Pdu::WriteMultipleRegisters(address, words.into()), shape, patience).await.map(drop)
    }

    /// Probes until the unit can owe no reply that might be taken for the next one.
    async fn settle(&mut self) -> Result<(), FieldError> {
        while let Some(probe) = self.owed.next_probe(self.probes) {
            let reply = self.call(probe.request(), probe.shape(), Duration::ZERO).await;
            if is_unanswered(&reply) {
                return reply.map(drop);
            }
            if !self.owed.answered(probe.shape(), reply.is_err()) {
                // An exception has no length to go by, and some devices refuse every probe. So only time can settle it.
                self.owed = Owed::default();
                self.start_quarantine();
            }
        }
        if let Some(end) = self.quarantine.take() {
            sleep_until(end).await;
        }
        Ok(())
    }

    fn start_quarantine(&mut self) {
        self.quarantine = Some(Instant::now() + self.port.bus.config.timeout * QUARANTINE_TIMEOUTS);
    }

    async fn call(&mut self, pdu: Pdu<'_>, shape: Shape, patience: Duration) -> Result<Vec<u16>, FieldError> {
        let master = self.master.as_mut().ok_or(FieldError::Internal)?;
        let reply =
            master.call(pdu, async |bytes| self.port.exchange(bytes, self.modbus.clone(), patience).await).await;
        if is_unanswered(&reply) && !matches!(reply, Err(FieldError::Closed(_))) {
            self.owed.unanswered(shape);
            self.port.failed = true;
            // A damaged reply has been and gone, and on TCP the transaction ID gives a late one away.
            if matches!(self.modbus, Expect::Rtu) && !self.port.spent {
                self.start_quarantine();
            }
        }
        reply
    }

    /// Sends an ASCII request that changes nothing, and gives what `parse` makes of the first frame that it accepts.
    ///
    /// Such a reply does not tell which request it answers. So after a lost one the request goes out once in vain,
    /// and all that comes for a while after its answer is dropped.
    pub async fn ask<T>(
        &mut self,
        request: &[u8],
        parse: impl Fn(&[u8]) -> Result<T, Fault> + Clone + Send + Sync + 'static,
    ) -> Result<T, FieldError> {
        if self.port.failed {
            self.order(request, Duration::ZERO, parse.clone()).await?;
            sleep(self.port.bus.config.timeout * QUARANTINE_TIMEOUTS).await;
        }
        self.order(request, Duration::ZERO, parse).await
    }

    /// Sends an ASCII command once, allowing the reply `patience` beyond the bus's timeout. `parse` should accept a
    /// refusal too, and name what is wrong with any other frame.
    pub async fn order<T>(
        &mut self,
        request: &[u8],
        patience: Duration,
        parse: impl Fn(&[u8]) -> Result<T, Fault> + Clone + Send + Sync + 'static,
    ) -> Result<T, FieldError> {
        let judge = parse.clone();
        let expect = Expect::Ascii(self.framer, Arc::new(move |frame| judge(frame).map(drop)));
        Ok(parse(&self.port.exchange(request.to_vec(), expect, patience).await?)?)
    }

    /// Sends bytes that get no reply.
    pub async fn send(&mut self, bytes: &[u8]) -> Result<(), FieldError> {
        self.port.exchange(bytes.to_vec(), Expect::Nothing, Duration::ZERO).await.map(drop)
    }

    /// The next frame that comes unasked within `limit`.
    pub async fn next_frame(&mut self, limit: Duration) -> Result<Arc<[u8]>, FieldError> {
        timeout(limit, self.heard()).await.map_err(|_| Fault::Timeout)?
    }

    /// The next frame that comes unasked; on a polled protocol, none ever does. Safe to cancel.
    pub async fn heard(&mut self) -> Result<Arc<[u8]>, FieldError> {
        loop {
            let Some(frames) = &mut self.frames else { return pending().await };
            match frames.recv().await {
                Ok(heard) => {
                    let (at, frame) = heard?;
                    self.port.heard_at = at;
                    return Ok(frame);
                }
                Err(RecvError::Lagged(_)) => self.count(Fault::Overrun, &[]),
                Err(RecvError::Closed) => self.frames = None,
            }
        }
    }
}

/// Exceptions 10 and 11 are a gateway's way to say that the unit did not answer.
fn is_unanswered<T>(reply: &Result<T, FieldError>) -> bool {
    !matches!(reply, Ok(_) | Err(FieldError::Exception { code: 0..=9 | 12.. }))
}
