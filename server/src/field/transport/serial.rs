//! A serial port of this machine.

use super::notices;
use crate::config::{BusConfig, Endpoint, Parity};
use crate::platform::serial::{self, Port, Settings};
use crate::text::Message;

pub(super) fn open(path: &str, bus: &BusConfig) -> Result<Port, Message> {
    // The port is opened exclusively, so its RS485 mode must be set before that.
    let rs485 = bus.rs485.then(|| serial::enable_rs485(path));
    let port = serial::open(path, &settings(bus))?;
    if let Some(why) = bus.shorten_latency() {
        tracing::info!(bus = bus.id, "{why}");
    }
    match rs485 {
        // Most adapters turn the line round by themselves, so the port is used all the same.
        Some(Err(cause)) => notices::post(&bus.endpoint, message!("transport-no-rs485", path, cause)),
        Some(Ok(_)) | None => notices::withdraw(&bus.endpoint),
    }
    Ok(port)
}

impl BusConfig {
    /// Asks a serial adapter to pass bytes on at once. If it is known not to, gives the cause and the cure.
    pub(crate) fn shorten_latency(&self) -> Option<Message> {
        let Endpoint::Serial(path) = &self.endpoint else { return None };
        serial::shorten_latency(path)
    }
}

fn settings(bus: &BusConfig) -> Settings {
    let parity = match bus.frame.parity {
        Parity::None => serial::Parity::None,
        Parity::Even => serial::Parity::Even,
        Parity::Odd => serial::Parity::Odd,
    };
    Settings { baud: bus.baud, data_bits: bus.frame.data_bits, parity, stop_bits: bus.frame.stop_bits }
}
