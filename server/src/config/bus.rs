//! `[[bus]]`: a serial port or a place on the network, and its timing.

mod endpoint;
mod frame;
mod ports;
mod read;
mod settings;

pub use endpoint::Endpoint;
pub use frame::{Frame, Parity};
pub(super) use ports::{check_ports, overlap};
pub(super) use read::read;
pub use settings::{BAUD_RATES, BusConfig};
