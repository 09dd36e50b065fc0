//! What the rest of the server knows of a CE1.
//!
//! Not in the catalogue: its plain texts are the simulator's commands.

use stadera_sim::Setup;
use stadera_wire::ce1::{Command, Count, Digits, P, Settings};
use stadera_wire::{Model, Protocol};

use super::driver::driver;
use crate::config::edit::{Field, Input};
use crate::config::protocol::{Pace, Point, Requests};
use crate::config::{InstrumentConfig, Measures, ModelSpec, OwnKeys, ProtocolSpec, Rates, UnitKeys};
use crate::field::descriptor::{Descriptor, LoneCall, Probe, Simulated, Simulation, Work};
use crate::field::models::firmware;
use crate::text::Message;

const CONTINUOUS: ProtocolSpec =
    ProtocolSpec { requests: Requests::Unanswered, ..firmware::stream(Protocol::Continuous, Point::Absent) };
const REQUEST1: ProtocolSpec = ProtocolSpec {
    name: Protocol::Request1.name(),
    pace: Pace::Polled { characters: 12, exchanges: 1 },
    requests: Requests::Answered,
    ..CONTINUOUS
};
const REQUEST3: ProtocolSpec = ProtocolSpec { name: Protocol::Request3.name(), ..REQUEST1 };

pub(crate) static DESCRIPTOR: Descriptor = Descriptor {
    spec: ModelSpec {
        name: Model::Ce1.name(),
        title: Model::Ce1.title(),
        measures: Measures::Pulses,
        unit: "",
        protocols: &[CONTINUOUS, REQUEST1, REQUEST3],
        has_own_port: false,
        rates: Rates::Parameter(|| P::Baud.param()),
        slow_reply: None,
        takes_short_gap: false,
    },
    keys: OwnKeys {
        keys: &[("digits", phrase!("ce1-only-drops-digits")), ("max_rate", phrase!("ce1-only-counts"))],
        table: None,
        read: read_keys,
        fields: |_, _| fields(),
    },
    driver,
    parameters: None,
    probe: Probe {
        turn: None,
        reads_reply: |_| false,
        overheard: &[CONTINUOUS],
        // In one-character mode a counter takes any letter of other traffic as a command. That mode is tried first,
        // since a single character at a wrong baud rate is the least likely to become such a letter.
        lone_calls: &[
            LoneCall { protocol: REQUEST1, request: || Command::Read.emit(Digits::Six, false).to_vec() },
            LoneCall { protocol: REQUEST3, request: || Command::Read.emit(Digits::Six, true).to_vec() },
        ],
        formats: None,
        variants: |unit| Digits::ALL.map(|digits| InstrumentConfig { digits, ..unit.clone() }).into(),
        variant_keys: |unit| vec![format!("digits = \"{}\"", unit.digits.name())],
        seeks_decimals: false,
        recognise,
        patience: firmware::USUAL_PATIENCE,
        rare_rates: &[],
        replies_after: None,
    },
    simulation: Some(Simulation {
        work: Work::Counter,
        setup,
        load: None,
        calming: &["speed 0"],
        has_cell: false,
        key_hint: Some(phrase!("ce1-key-hint")),
    }),
};

fn read_keys(unit: &mut InstrumentConfig, keys: &UnitKeys<'_>) {
    let choices = Digits::ALL.map(|digits| (digits.name(), digits));
    unit.digits = keys.table.choice("digits", &choices).unwrap_or(unit.digits);
    unit.max_rate = keys.table.integer("max_rate", 1..=40_000).unwrap_or(unit.max_rate);
}

fn fields() -> Vec<Field> {
    let digits = Input::choice(Digits::ALL.map(Digits::name));
    vec![
        Field::new("digits", digits, phrase!("key-digits"), phrase!("key-digits-hint")),
        Field::new("max_rate", Input::Whole, phrase!("key-max-rate"), phrase!("key-max-rate-hint")),
    ]
}

fn recognise(bytes: &[u8]) -> Option<Message> {
    let frame = &bytes[Count::find(bytes)?];
    let is_count = Digits::ALL.iter().any(|digits| Count::parse(frame, *digits).is_ok());
    is_count.then(|| firmware::settings(Model::Ce1, Protocol::Continuous))
}

fn setup(simulated: &Simulated<'_>) -> Setup {
    let protocol = firmware::protocol(simulated.unit);
    let setup = firmware::with_range(Setup::new(Model::Ce1, protocol).baud(simulated.bus.baud), simulated);
    match Settings::serial_mode(protocol, simulated.unit.digits) {
        Some(mode) => setup.with(format!("set serial_mode {mode}")),
        None => setup,
    }
}
