//! What the rest of the server knows of a DAT 400.
//!
//! Not in the catalogue: its plain texts are the simulator's commands.

use stadera_sim::Setup;
use stadera_wire::dat400::frames::{Reply, Report};
use stadera_wire::dat400::{P, TABLE};
use stadera_wire::{Model, Protocol, ascii};

use super::modbus::Modbus;
use super::pushed::Pushed;
use super::slave::Slave;
use crate::config::protocol::{Pace, Point};
use crate::config::{InstrumentConfig, Measures, ModelSpec, OwnKeys, ProtocolSpec, Rates, UnitKeys};
use crate::field::Driver;
use crate::field::descriptor::{Descriptor, Probe, Simulated, Simulation, Work};
use crate::field::framer::frames;
use crate::field::models::firmware;
use crate::text::Message;

/// Its divisions below 0.001 have no code on Modbus.
const UNCODED_DECIMALS: u8 = 4;

const RTU: ProtocolSpec = firmware::modbus_rtu(31);
const SLAVE: ProtocolSpec = firmware::slave(27, Point::Guarded);
const CONTINUOUS: ProtocolSpec = firmware::stream(Protocol::Continuous, Point::Guarded);
const AUTOMATIC: ProtocolSpec = ProtocolSpec { name: Protocol::Automatic.name(), pace: Pace::Occasional, ..CONTINUOUS };
const ON_DEMAND: ProtocolSpec = ProtocolSpec { name: Protocol::OnDemand.name(), ..AUTOMATIC };

pub(crate) static DESCRIPTOR: Descriptor = Descriptor {
    spec: ModelSpec {
        name: Model::Dat400.name(),
        title: Model::Dat400.title(),
        measures: Measures::Weight,
        unit: "kg",
        protocols: &[RTU, firmware::modbus_tcp(RTU), SLAVE, CONTINUOUS, AUTOMATIC, ON_DEMAND],
        has_own_port: false,
        rates: Rates::Parameter(|| P::Baud.param()),
        slow_reply: None,
        takes_short_gap: false,
    },
    keys: OwnKeys { keys: &[], table: None, read: read_keys, fields: |_, _| Vec::new() },
    driver,
    parameters: Some(&TABLE),
    probe: Probe {
        turn: Some(3),
        reads_reply: |frame| Reply::parse(frame).is_ok(),
        overheard: &[CONTINUOUS, ON_DEMAND, AUTOMATIC],
        lone_calls: &[],
        formats: None,
        variants: |unit| vec![unit],
        variant_keys: |_| Vec::new(),
        seeks_decimals: true,
        recognise,
        patience: firmware::USUAL_PATIENCE,
        rare_rates: &[],
        replies_after: None,
    },
    simulation: Some(Simulation {
        work: Work::Scale,
        setup,
        load: None,
        calming: &["swing 0"],
        has_cell: true,
        key_hint: Some(phrase!("transmitter-key-hint")),
    }),
};

fn read_keys(unit: &mut InstrumentConfig, keys: &UnitKeys<'_>) {
    if unit.speaks.is_modbus() && unit.decimals == Some(UNCODED_DECIMALS) {
        unit.speaks.point = Point::Configured;
    }
    if unit.speaks.point == Point::Guarded && unit.decimals.is_none() {
        keys.table.warn("protocol", phrase!("dat400-may-lack-point"), phrase!("dat400-add-decimals"));
    }
}

fn driver(unit: &InstrumentConfig) -> Box<dyn Driver> {
    match unit.speaks.pace {
        Pace::Polled { .. } if unit.speaks.is_modbus() => Box::new(Modbus::new(unit)),
        Pace::Polled { .. } => Box::new(Slave::new(unit)),
        Pace::Streamed | Pace::Ring { .. } | Pace::Occasional => Box::new(Pushed::new(unit)),
    }
}

fn recognise(bytes: &[u8]) -> Option<Message> {
    frames(|rest| ascii::find(rest, ascii::EOT), bytes).find(|frame| Report::parse(frame).is_ok())?;
    Some(firmware::settings(Model::Dat400, Protocol::Continuous))
}

fn setup(simulated: &Simulated<'_>) -> Setup {
    let setup = firmware::with_noise(firmware::setup(Model::Dat400, simulated), simulated);
    firmware::with_setpoint(setup, 1, simulated.percent_of(80, simulated.capacity))
}
