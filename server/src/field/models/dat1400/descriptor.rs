//! What the rest of the server knows of a DAT 1400.
//!
//! Not in the catalogue: its plain texts are the simulator's commands.

use std::time::Duration;

use stadera_sim::Setup;
use stadera_wire::dat1400::frames::{Reply, Report};
use stadera_wire::dat1400::{P, TABLE};
use stadera_wire::{Model, Protocol, ascii};

use super::modbus::Modbus;
use super::pushed::Pushed;
use super::slave::Slave;
use crate::config::protocol::{Alibi, Labels, Pace, Point};
use crate::config::{InstrumentConfig, Measures, ModelSpec, OwnKeys, ProtocolSpec, Rates, Sends};
use crate::field::Driver;
use crate::field::descriptor::{Descriptor, Probe, Simulated, Simulation, Work};
use crate::field::framer::frames;
use crate::field::models::firmware;
use crate::text::Message;

const RTU: ProtocolSpec = ProtocolSpec { alibi: Alibi::All, ..firmware::modbus_rtu(31) };
const SLAVE: ProtocolSpec = ProtocolSpec {
    pace: Pace::Polled { characters: 19, exchanges: 2 },
    addresses: [1, 32],
    labels: Labels::BySends,
    alibi: Alibi::Ordered,
    ..firmware::slave(19, Point::Told)
};
const CONTINUOUS: ProtocolSpec = ProtocolSpec {
    addresses: [1, 32],
    labels: Labels::BySends,
    alibi: Alibi::Impossible(phrase!("dat1400-stream-has-no-id")),
    ..firmware::stream(Protocol::Continuous, Point::Told)
};
const AUTOMATIC: ProtocolSpec =
    ProtocolSpec { name: Protocol::Automatic.name(), pace: Pace::Occasional, alibi: Alibi::All, ..CONTINUOUS };
const ON_DEMAND: ProtocolSpec = ProtocolSpec { name: Protocol::OnDemand.name(), ..AUTOMATIC };

pub(crate) static DESCRIPTOR: Descriptor = Descriptor {
    spec: ModelSpec {
        name: Model::Dat1400.name(),
        title: Model::Dat1400.title(),
        measures: Measures::Weight,
        unit: "kg",
        protocols: &[RTU, firmware::modbus_tcp(RTU), SLAVE, CONTINUOUS, AUTOMATIC, ON_DEMAND],
        has_own_port: true,
        rates: Rates::Parameter(|| P::Com2Baud.param()),
        slow_reply: None,
        takes_short_gap: true,
    },
    keys: OwnKeys { keys: &[], table: None, read: |_, _| {}, fields: |_, _| Vec::new() },
    driver,
    parameters: Some(&TABLE),
    probe: Probe {
        turn: Some(2),
        reads_reply: |frame| Reply::parse(frame).is_ok(),
        overheard: &[CONTINUOUS, ON_DEMAND, AUTOMATIC],
        lone_calls: &[],
        formats: None,
        variants: |unit| vec![unit],
        variant_keys: |_| Vec::new(),
        seeks_decimals: false,
        recognise,
        patience: firmware::USUAL_PATIENCE,
        rare_rates: &[],
        replies_after: Some(Duration::from_millis(4)),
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

fn driver(unit: &InstrumentConfig) -> Box<dyn Driver> {
    match unit.speaks.pace {
        Pace::Polled { .. } if unit.speaks.is_modbus() => Box::new(Modbus::new(unit)),
        Pace::Polled { .. } => Box::new(Slave::new(unit)),
        Pace::Streamed | Pace::Ring { .. } | Pace::Occasional => Box::new(Pushed::new(unit)),
    }
}

fn recognise(bytes: &[u8]) -> Option<Message> {
    frames(|rest| ascii::find(rest, ascii::EOT), bytes).find(|frame| Report::parse(frame).is_ok())?;
    Some(message!("dat1400-or-limiter", settings = firmware::settings(Model::Dat1400, Protocol::Continuous)))
}

fn setup(simulated: &Simulated<'_>) -> Setup {
    let unit = simulated.unit;
    let mut setup = if unit.is_on_own_port() {
        firmware::with_range(Setup::new(Model::Dat1400, firmware::protocol(unit)).ethernet(), simulated)
    } else {
        firmware::setup(Model::Dat1400, simulated)
    };
    setup = firmware::with_noise(setup, simulated);
    setup = if unit.trade {
        setup.trade()
    } else {
        firmware::with_setpoint(setup, 1, simulated.percent_of(80, simulated.capacity))
    };
    let sends = match unit.sends {
        Sends::Net => return setup,
        Sends::Peak => "peak",
        Sends::Gross | Sends::Total => "gross",
    };
    setup.with("set peak gross").with(format!("set com2_sends {sends}"))
}
