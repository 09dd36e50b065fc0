//! The DAT 400 transmitter.

mod commands;
mod modbus;
mod pushed;
mod slave;

use stadera_wire::Protocol;

use crate::config::InstrumentConfig;
use crate::field::Driver;

const NO_WEIGHT: &str = "no signal from the load cells, one out of range, or no calibration";

pub(super) fn driver(unit: &InstrumentConfig) -> Box<dyn Driver> {
    match unit.protocol {
        Protocol::ModbusRtu | Protocol::ModbusTcp => Box::new(modbus::Modbus::new(unit)),
        Protocol::Slave => Box::new(slave::Slave::new(unit)),
        _ => Box::new(pushed::Pushed::new(unit)),
    }
}
