//! What the rest of the server knows of a W2X.

use std::time::Duration;

use stadera_sim::Setup;
use stadera_wire::Model;
use stadera_wire::w2x::{P, TABLE};

use super::driver::driver;
use crate::config::{Measures, ModelSpec, OwnKeys, ProtocolSpec, Rates};
use crate::field::descriptor::{Descriptor, Probe, Simulated, Simulation, Work};
use crate::field::models::firmware;

const RTU: ProtocolSpec = firmware::modbus_rtu(42);

pub(crate) static DESCRIPTOR: Descriptor = Descriptor {
    spec: ModelSpec {
        name: Model::W2x.name(),
        title: Model::W2x.title(),
        measures: Measures::Value,
        unit: "V",
        protocols: &[RTU, firmware::modbus_tcp(RTU)],
        has_own_port: false,
        rates: Rates::Parameter(|| P::Baud.param()),
        slow_reply: Some(Duration::from_millis(500)),
        takes_short_gap: false,
    },
    keys: OwnKeys { keys: &[], table: None, read: |_, _| {}, fields: |_, _| Vec::new() },
    driver,
    parameters: Some(&TABLE),
    probe: Probe {
        // A register names the model.
        turn: Some(0),
        reads_reply: |_| false,
        overheard: &[],
        lone_calls: &[],
        formats: None,
        variants: |unit| vec![unit],
        variant_keys: |_| Vec::new(),
        seeks_decimals: false,
        recognise: |_| None,
        patience: firmware::LONG_PATIENCE,
        // It leaves the factory at 300 baud.
        rare_rates: &[300, 600],
        replies_after: None,
    },
    simulation: Some(Simulation {
        work: Work::Meter,
        setup,
        load: None,
        calming: &[],
        has_cell: false,
        key_hint: Some(phrase!("w2x-key-hint")),
    }),
};

fn setup(simulated: &Simulated<'_>) -> Setup {
    let level = simulated.percent_of(88, simulated.capacity);
    let setup = firmware::with_setpoint(firmware::setup(Model::W2x, simulated), 1, level);
    firmware::with_setpoint(setup, 2, level)
}
