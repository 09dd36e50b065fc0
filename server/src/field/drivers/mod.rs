//! One driver a model.

pub mod ce1;
pub mod dat1400;
pub mod dat400;
mod generic;
pub mod rin1pl;
pub mod setup;
mod transmitter;
pub mod w2x;

use stadera_wire::Model;

pub use transmitter::SIGNAL;

use super::Driver;
use crate::config::InstrumentConfig;

/// The driver for `unit`'s model and protocol.
pub fn driver(unit: &InstrumentConfig) -> Box<dyn Driver> {
    match unit.model {
        Model::Dat1400 => dat1400::driver(unit),
        Model::Dat400 => dat400::driver(unit),
        Model::Rin1pl => rin1pl::driver(unit),
        Model::Ce1 => ce1::driver(unit),
        Model::W2x => w2x::driver(unit),
        Model::Modbus => generic::driver(unit),
    }
}
