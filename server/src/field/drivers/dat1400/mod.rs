//! The DAT 1400 transmitter.

mod commands;
mod modbus;
mod pushed;
mod slave;
mod weighings;

use stadera_wire::Protocol;
use stadera_wire::ascii::Field;

use crate::config::InstrumentConfig;
use crate::field::{Driver, Reading, State};

pub(super) fn driver(unit: &InstrumentConfig) -> Box<dyn Driver> {
    match unit.protocol {
        Protocol::ModbusRtu | Protocol::ModbusTcp => Box::new(modbus::Modbus::new(unit)),
        Protocol::Slave => Box::new(slave::Slave::new(unit)),
        _ => Box::new(pushed::Pushed::new(unit)),
    }
}

/// The reading of a field that holds a marker instead of a weight.
fn marker(field: Field) -> Option<Reading> {
    match field {
        Field::Weight(_) => None,
        Field::Overload => Some(Reading::invalid(State::Overload, None)),
        Field::Underload => Some(Reading::invalid(State::Underload, None)),
        Field::Fault => Some(Reading::invalid(State::Fault, Some("no signal from the load cells, or no calibration"))),
    }
}
