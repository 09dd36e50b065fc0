//! Stands in for another maker's Modbus device: registers that hold whatever they were last set to.

use std::collections::HashMap;
use std::time::Duration;

use stadera_core::engine::Refusal;
use stadera_core::port::Port;
use stadera_core::{Device, Event, Instant, Instrument, Outputs, PortId};
use stadera_wire::Weight;
use stadera_wire::modbus::{Exception, Framing, Registers, Space};
use stadera_wire::param::Table;

static NO_PARAMETERS: Table = Table { params: &[], division: |_| Weight::new(1, 0) };

/// Holding and input registers are the same, and those never set are 0.
#[derive(Default)]
pub(crate) struct Bank {
    pub(crate) address: u8,
    pub(crate) words: HashMap<u16, u16>,
    pub(crate) port: Port,
}

impl Registers for Bank {
    fn read(&mut self, _: Space, address: u16) -> Result<u16, Exception> {
        Ok(self.words.get(&address).copied().unwrap_or(0))
    }

    fn write(&mut self, start: u16, words: &[u16]) -> Result<(), Exception> {
        self.words.extend((start..=u16::MAX).zip(words.iter().copied()));
        Ok(())
    }

    fn supports(&self, function: u8) -> bool {
        matches!(function, 3 | 4 | 6 | 16)
    }
}

impl Device for Bank {
    fn handle(&mut self, now: Instant, event: Event<'_>) {
        let Event::Received(PortId::Com2, bytes) = event else { return };
        for &byte in bytes {
            if let Some(reply) =
                self.port.modbus(now, Framing::Rtu, self.address, byte).and_then(|ask| ask.answer(self))
            {
                self.port.send(&reply);
            }
        }
    }

    fn poll(&mut self, _: Instant) -> Option<Instant> {
        None
    }

    fn transmit(&mut self, port: PortId, buffer: &mut [u8]) -> usize {
        if port == PortId::Com2 { self.port.transmit(buffer) } else { 0 }
    }

    fn outputs(&self) -> Outputs {
        Outputs::default()
    }

    fn sample_period(&self) -> Duration {
        Duration::from_secs(1)
    }
}

impl Instrument for Bank {
    fn table(&self) -> &'static Table {
        &NO_PARAMETERS
    }

    fn values(&self) -> &[i32] {
        &[]
    }

    fn commission(&mut self, _: &[i32]) -> Result<(), Refusal> {
        Err(Refusal::Invalid)
    }
}
