//! What the rest of the server knows of a RIN1-PL.
//!
//! Not in the catalogue: its plain texts are the simulator's commands.

use std::time::Duration;

use rust_decimal::Decimal;
use stadera_sim::Setup;
use stadera_wire::rin1pl::{Message as Frame, P, RING_UNITS, TABLE};
use stadera_wire::{Model, Protocol};

use super::modbus::Modbus;
use super::pendant::Pendant;
use super::ring::Ring;
use super::slave::Slave;
use super::stream::Stream;
use crate::config::protocol::{AddressUse, Labels, NoGross, Overload, Pace, Point};
use crate::config::{InstrumentConfig, Measures, ModelSpec, OwnKeys, ProtocolSpec, Rates, Sends, UnitKeys};
use crate::field::Driver;
use crate::field::descriptor::{Descriptor, Probe, Simulated, Simulation, Work};
use crate::field::models::firmware;
use crate::text::Message;

const RTU: ProtocolSpec = firmware::modbus_rtu(53);
const SLAVE: ProtocolSpec = firmware::slave(27, Point::Optional);
const SINGLE: ProtocolSpec =
    ProtocolSpec { name: Protocol::Single.name(), pace: Pace::Occasional, labels: Labels::BySends, ..SLAVE };
const ADDER: ProtocolSpec = ProtocolSpec {
    pace: Pace::Ring { characters: 22, pause: Duration::from_millis(60), units: RING_UNITS as u8 },
    address: AddressUse::NamesUnit,
    addresses: [1, RING_UNITS as u8],
    overload: Overload::RangeOrFailure,
    ..firmware::stream(Protocol::Adder, Point::Required)
};
const CONTINUOUS: ProtocolSpec =
    ProtocolSpec { labels: Labels::BySends, ..firmware::stream(Protocol::Continuous, Point::Optional) };
const DIN105: ProtocolSpec = ProtocolSpec { name: Protocol::Din105.name(), ..CONTINUOUS };
const NET_OR_SUM: NoGross =
    NoGross { cause: phrase!("rin1pl-net-or-sum"), cure: phrase!("rin1pl-read-gross"), may_be_sum: true };
const PUSHBUTTON: ProtocolSpec = ProtocolSpec {
    name: Protocol::Pushbutton.name(),
    labels: Labels::BySendsOrTotal,
    no_gross: Some(NET_OR_SUM),
    ..CONTINUOUS
};
const PUSHBUTTON2: ProtocolSpec = ProtocolSpec {
    name: Protocol::Pushbutton2.name(),
    address: AddressUse::PicksValue,
    no_gross: Some(NoGross { cause: phrase!("rin1pl-net-only"), may_be_sum: false, ..NET_OR_SUM }),
    ..PUSHBUTTON
};
const REPEATER: ProtocolSpec = ProtocolSpec {
    name: Protocol::Repeater.name(),
    address: AddressUse::PicksValue,
    overload: Overload::RangeOrDigits,
    ..PUSHBUTTON
};

pub(crate) static DESCRIPTOR: Descriptor = Descriptor {
    spec: ModelSpec {
        name: Model::Rin1pl.name(),
        title: Model::Rin1pl.title(),
        measures: Measures::Weight,
        unit: "kg",
        protocols: &[
            SLAVE,
            ADDER,
            RTU,
            firmware::modbus_tcp(RTU),
            CONTINUOUS,
            DIN105,
            SINGLE,
            PUSHBUTTON,
            PUSHBUTTON2,
            REPEATER,
        ],
        has_own_port: false,
        rates: Rates::Parameter(|| P::Com2Baud.param()),
        slow_reply: None,
        takes_short_gap: false,
    },
    keys: OwnKeys { keys: &[], table: None, read: read_keys, fields: |_, _| Vec::new() },
    driver,
    parameters: Some(&TABLE),
    probe: Probe {
        // An ASCII refusal fits every model, but only a limiter may refuse the first call. So it precedes the DATs.
        turn: Some(1),
        reads_reply: |frame| Frame::parse(Protocol::Slave, frame).is_ok(),
        overheard: &[ADDER, CONTINUOUS, DIN105, PUSHBUTTON, PUSHBUTTON2, REPEATER],
        lone_calls: &[],
        formats: None,
        variants: |unit| vec![unit],
        variant_keys: |_| Vec::new(),
        seeks_decimals: false,
        recognise,
        patience: firmware::USUAL_PATIENCE,
        rare_rates: &[],
        replies_after: None,
    },
    simulation: Some(Simulation {
        work: Work::Hoist,
        setup,
        load: None,
        calming: &["swing 0", "input 2 off"],
        has_cell: true,
        key_hint: Some(phrase!("rin1pl-key-hint")),
    }),
};

fn read_keys(unit: &mut InstrumentConfig, keys: &UnitKeys<'_>) {
    if matches!(unit.sends, Sends::Gross | Sends::Peak) {
        keys.refuse("sends", phrase!("rin1pl-sends-net"));
    }
    if unit.speaks.point == Point::Required {
        keys.table.require("decimals", phrase!("rin1pl-decimals-example"));
    }
    let picks_hoist = unit.speaks == PUSHBUTTON2 && unit.sends != Sends::Total;
    if picks_hoist && !matches!(unit.address, 1 | 2) {
        let cause = message!("rin1pl-no-such-hoist", address = unit.address);
        keys.table.warn("address", cause, phrase!("rin1pl-choose-hoist"));
    }
}

fn driver(unit: &InstrumentConfig) -> Box<dyn Driver> {
    match unit.speaks.pace {
        Pace::Polled { .. } if unit.speaks.is_modbus() => Box::new(Modbus::default()),
        Pace::Polled { .. } | Pace::Occasional => Box::new(Slave::new(unit)),
        Pace::Ring { .. } => Box::new(Ring::new(unit)),
        Pace::Streamed if unit.speaks.labels == Labels::BySendsOrTotal => Box::new(Pendant::new(unit)),
        Pace::Streamed => Box::new(Stream::new(unit)),
    }
}

fn recognise(bytes: &[u8]) -> Option<Message> {
    let distinct = [Protocol::Adder, Protocol::Din105, Protocol::Single, Protocol::Pushbutton2, Protocol::Repeater];
    let is_read = |protocol: &Protocol| {
        Frame::find(*protocol, bytes).is_some_and(|range| Frame::parse(*protocol, &bytes[range]).is_ok())
    };
    Some(firmware::settings(Model::Rin1pl, distinct.into_iter().find(is_read)?))
}

fn setup(simulated: &Simulated<'_>) -> Setup {
    let mut setup = firmware::with_noise(firmware::setup(Model::Rin1pl, simulated), simulated);
    let Some(rated) = simulated.rated_load else { return setup };
    let share = |percent| simulated.percent_of(percent, rated);
    setup = setup.with("set version two-channel").with("set safety on").with("set input_2 motor");
    setup = setup.with(format!("set system_capacity {}", share(100)));
    for (number, percent) in [(2, 80), (3, 90), (4, 100)] {
        setup = firmware::with_setpoint(setup, number, share(percent));
    }
    if !simulated.unit.speaks.is_ring() {
        return setup;
    }
    // On a ring relay 4 watches the sum too, so setpoint 3 blocks for the hoist alone.
    let crane_limit = simulated.crane_limit.unwrap_or(rated * Decimal::from(simulated.addresses.len()));
    setup = setup.ring(simulated.addresses.iter().copied().fold(2, u8::max));
    setup = firmware::with_setpoint(setup, 3, share(100)).with("set blocks_3 on");
    firmware::with_setpoint(setup, 4, simulated.percent_of(100, crane_limit))
}
