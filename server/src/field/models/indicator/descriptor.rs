//! What the rest of the server knows of another maker's indicator.

use stadera_indicators::{Message as Said, recognise};
use stadera_sim::Setup;

use super::settings::{self, PROTOCOL_SPECS, Settings};
use super::{driver, format, scan};
use crate::config::{Measures, ModelSpec, OwnKeys, OwnSettings, OwnTable, Rates};
use crate::field::descriptor::{Descriptor, Formats, Probe, Simulated, Simulation, Work};
use crate::field::models::firmware;
use crate::text::Message;

const NAME: &str = "indicator";
/// The units that the simulator has in every protocol.
const SIMULATED_UNITS: [&str; 5] = ["kg", "g", "t", "lb", "oz"];

pub(crate) static DESCRIPTOR: Descriptor = Descriptor {
    spec: ModelSpec {
        name: NAME,
        title: "Indicator",
        measures: Measures::Weight,
        unit: "kg",
        protocols: &PROTOCOL_SPECS,
        has_own_port: false,
        rates: Rates::Standard,
        slow_reply: None,
        takes_short_gap: false,
    },
    keys: OwnKeys {
        keys: &[
            ("variant", phrase!("indicator-only-key")),
            ("mode", phrase!("indicator-only-key")),
            ("format", phrase!("indicator-only-key")),
        ],
        table: Some(OwnTable { key: "format", read: |table| format::read(table).map(OwnSettings::new) }),
        read: settings::read,
        fields: settings::fields,
    },
    driver: driver::driver,
    parameters: None,
    probe: Probe {
        turn: None,
        reads_reply: |_| false,
        overheard: &[],
        lone_calls: &[],
        formats: Some(Formats {
            requests: scan::requests,
            recognise: |bytes, occasion, bus| scan::recognise(&DESCRIPTOR.spec, bytes, occasion, bus),
        }),
        variants: |unit| vec![unit],
        variant_keys: scan::keys,
        seeks_decimals: false,
        recognise: likely_settings,
        patience: firmware::LONG_PATIENCE,
        rare_rates: &[],
        replies_after: None,
    },
    simulation: Some(Simulation {
        work: Work::Scale,
        setup,
        load: None,
        calming: &["swing 0"],
        has_cell: true,
        key_hint: None,
    }),
};

/// The likeliest protocol that finds a weight in `bytes`. Those with parity bits are left to the general diagnosis,
/// which names the bus's `frame` too.
fn likely_settings(bytes: &[u8]) -> Option<Message> {
    let fits = recognise(bytes);
    let fit = fits.iter().find(|fit| fit.parity.is_none() && matches!(fit.frame.message, Said::Live(_)))?;
    let settings = message!("model-settings", model = NAME, protocol = fit.dialect.name());
    let settings = match fit.dialect.variant {
        _ if stadera_indicators::needs_display(&fits) => message!("indicator-settings-undecided", model = NAME),
        Some(variant) => message!("indicator-settings-variant", settings, variant),
        None => settings,
    };
    Some(message!("indicator-foreign-text", settings))
}

fn setup(simulated: &Simulated<'_>) -> Setup {
    let unit = simulated.unit;
    let setup = Setup::indicator(Settings::of(unit).dialect).baud(simulated.bus.baud);
    let setup = firmware::with_range(setup, simulated);
    if SIMULATED_UNITS.contains(&unit.unit.as_str()) { setup.unit(&unit.unit) } else { setup }
}
