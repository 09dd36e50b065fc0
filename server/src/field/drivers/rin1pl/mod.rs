//! The RIN1-PL load limiter.

mod modbus;
mod pendant;
mod points;
mod ring;
mod slave;
mod stream;
mod vote;

use stadera_wire::Protocol;
use stadera_wire::ascii::{Field, Status};

pub use ring::{frames_heard, ring_letter};

use crate::config::InstrumentConfig;
use crate::field::{Driver, Reading, State, decimal};

/// The label of the limiter's hour meter among a reading's extras.
pub const RUNNING_TIME: &str = "Running time, s";

pub(super) fn driver(unit: &InstrumentConfig) -> Box<dyn Driver> {
    match unit.protocol {
        Protocol::Slave | Protocol::Single => Box::new(slave::Slave::new(unit)),
        Protocol::ModbusRtu | Protocol::ModbusTcp => Box::new(modbus::Modbus::default()),
        Protocol::Adder => Box::new(ring::Ring::new(unit)),
        Protocol::Continuous | Protocol::Din105 => Box::new(stream::Stream::new(unit)),
        _ => Box::new(pendant::Pendant::new(unit)),
    }
}

/// What a field says of its instrument.
pub(super) fn state(field: Field) -> State {
    match field {
        Field::Weight(_) => State::Ok,
        Field::Overload => State::Overload,
        Field::Underload => State::Underload,
        Field::Fault => State::Fault,
    }
}

/// A marker in either field voids both.
fn reading(status: Option<Status>, net: Field, gross: Option<Field>) -> Reading {
    Reading {
        state: [Some(net), gross]
            .into_iter()
            .flatten()
            .map(state)
            .find(|state| *state != State::Ok)
            .unwrap_or_default(),
        net: net.weight().map(decimal),
        // With no tare, the net is the gross.
        gross: gross.or(status.filter(|status| !status.tared).map(|_| net)).and_then(Field::weight).map(decimal),
        stable: status.map(|status| status.stable),
        centre_zero: status.map(|status| status.centre_zero),
        tared: status.map(|status| status.tared),
        ..Reading::default()
    }
}
