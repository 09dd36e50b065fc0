//! What the rest of the server knows of another maker's Modbus device.

use rust_decimal::Decimal;
use stadera_wire::Model;

use super::driver::driver;
use super::simulation;
use crate::config::edit::{Field, Input};
use crate::config::protocol::{Framing, Labels, NoGross, Pace, Point};
use crate::config::{
    Config, InstrumentConfig, Measures, ModelSpec, OwnKeys, OwnSettings, OwnTable, Profile, ProtocolSpec, Quantity,
    Rates, UnitKeys,
};
use crate::field::descriptor::{Descriptor, Probe, Simulation, Work};
use crate::field::models::firmware;

/// The characters of a request and its reply, with so many registers.
const POLL_CHARACTERS: usize = 19;
const POLL_REGISTERS: usize = 3;
/// How alike two names must be, of 1, for one to be taken as a slip for the other.
const LIKELY_SLIP: f64 = 0.85;
const RTU: ProtocolSpec = ProtocolSpec {
    point: Point::Configured,
    tells_range: false,
    labels: Labels::Known(phrase!("profile-labels-values")),
    ..firmware::modbus_rtu(POLL_CHARACTERS)
};
const ASCII: ProtocolSpec =
    ProtocolSpec { name: "modbus-ascii", framing: Framing::ModbusAscii, needs_eight_bits: false, ..RTU };
const NET_ONLY: NoGross =
    NoGross { cause: phrase!("profile-reads-net"), cure: phrase!("profile-read-gross"), may_be_sum: false };

pub(crate) static DESCRIPTOR: Descriptor = Descriptor {
    spec: ModelSpec {
        name: Model::Modbus.name(),
        title: Model::Modbus.title(),
        measures: Measures::Weight,
        unit: "kg",
        protocols: &[RTU, firmware::modbus_tcp(RTU), ASCII],
        has_own_port: false,
        rates: Rates::Standard,
        slow_reply: None,
        takes_short_gap: false,
    },
    keys: OwnKeys {
        keys: &[("profile", phrase!("profile-only-on-modbus"))],
        table: Some(OwnTable { key: "profile", read: |table| Profile::read(table).map(OwnSettings::new) }),
        read: read_keys,
        fields: |_, config| vec![profile_field(config)],
    },
    driver,
    parameters: None,
    probe: Probe {
        turn: None,
        reads_reply: |_| false,
        overheard: &[],
        lone_calls: &[],
        formats: None,
        variants: |unit| vec![unit],
        variant_keys: |_| Vec::new(),
        seeks_decimals: false,
        recognise: |_| None,
        patience: firmware::LONG_PATIENCE,
        rare_rates: &[],
        replies_after: None,
    },
    simulation: Some(Simulation {
        work: Work::Scale,
        setup: |simulated| firmware::setup(Model::Modbus, simulated),
        load: Some(|unit, load| unit.profile.iter().flat_map(|profile| simulation::registers(profile, load)).collect()),
        calming: &[],
        has_cell: false,
        key_hint: None,
    }),
};

fn read_keys(unit: &mut InstrumentConfig, keys: &UnitKeys<'_>) {
    keys.table.require("profile", phrase!("profile-name-example"));
    let Some(mut profile) = find_profile(keys) else { return };
    if let Some(decimals) = unit.decimals {
        place_point(&mut profile, decimals, keys);
    }
    match profile.quantity {
        Quantity::Gross => {}
        Quantity::Net => unit.speaks.no_gross = Some(NET_ONLY),
        Quantity::Value => unit.measures = Measures::Value,
    }
    unit.speaks.pace = pace(&profile, unit.speaks.framing);
    unit.profile = Some(profile);
}

fn profile_field(config: &Config) -> Field {
    let names = config.ids_of("profile").chain(Profile::BUILT_IN.map(|(name, _)| name));
    Field::new("profile", Input::choice(names), phrase!("key-profile"), phrase!("key-profile-hint"))
}

/// The file's own profile of the name that is given, or else the built-in one.
fn find_profile(keys: &UnitKeys<'_>) -> Option<Profile> {
    let id = keys.table.id("profile")?;
    if !keys.defines("profile", &id) {
        if let Some(built_in) = Profile::built_in(&id) {
            return Some(built_in);
        }
        let is_slip_for = |name: &&str| strsim::jaro_winkler(name, &id.to_lowercase()) > LIKELY_SLIP;
        if let Some(name) = Profile::BUILT_IN.into_iter().map(|(name, _)| name).find(is_slip_for) {
            let cause = message!("config-no-such-id", kind = "profile", id);
            keys.table.problem("profile", cause, message!("config-suggest-id", id = name));
            return None;
        }
    }
    keys.named("profile").cloned()
}

fn pace(profile: &Profile, framing: Framing) -> Pace {
    let layout = profile.layout();
    let longest = layout.values.iter().map(ExactSizeIterator::len).max().unwrap_or_default();
    let bytes = POLL_CHARACTERS + 2 * longest.saturating_sub(POLL_REGISTERS);
    let characters = if framing == Framing::ModbusAscii { 2 * bytes } else { bytes };
    Pace::Polled { characters, exchanges: layout.exchanges() as u32 }
}

/// A register has no decimal point, so `decimals` places one, unless the profile says what a count is worth.
fn place_point(profile: &mut Profile, decimals: u8, keys: &UnitKeys<'_>) {
    if profile.decimals_register.is_some() {
        keys.table.warn("decimals", phrase!("profile-register-tells-decimals"), phrase!("profile-remove-one-of-two"));
    } else if profile.scale == Decimal::ONE && profile.decimals.is_none() {
        profile.scale = Decimal::new(1, decimals.into());
    } else {
        keys.table.warn("decimals", phrase!("profile-places-point"), phrase!("profile-remove-decimals"));
    }
}
