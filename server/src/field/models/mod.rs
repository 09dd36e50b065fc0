//! The models: one folder each, with its descriptor, and the list of them all.
//!
//! Only the code in here may branch on a model or a protocol. `calls`, `firmware` and `transmitter` hold what several
//! models share.

pub(crate) mod calls;
mod firmware;
mod transmitter;

mod ce1;
mod dat1400;
mod dat400;
mod indicator;
mod modbus;
mod rin1pl;
mod w2x;

use std::path::Path;

use stadera_wire::param::Table;
use stadera_wire::{Model, Protocol};

use super::descriptor::Descriptor;
use super::driver::Driver;
use crate::config::edit::{Field, Input, instrument_fields};
use crate::config::{Config, ConfigError, InstrumentConfig, ModelSpec, OwnKeys, ProtocolSpec};

/// Every model, in the order in which they are offered, and tried on frames that come unasked.
pub(crate) static MODELS: &[&Descriptor] = &[
    &dat1400::DESCRIPTOR,
    &dat400::DESCRIPTOR,
    &rin1pl::DESCRIPTOR,
    &ce1::DESCRIPTOR,
    &w2x::DESCRIPTOR,
    &modbus::DESCRIPTOR,
    &indicator::DESCRIPTOR,
];

/// The descriptor of `unit`'s model.
pub(crate) fn descriptor(unit: &InstrumentConfig) -> &'static Descriptor {
    named(unit.spec.name)
}

/// The driver for `unit`'s model and protocol.
pub fn driver(unit: &InstrumentConfig) -> Box<dyn Driver> {
    (descriptor(unit).driver)(unit)
}

/// The parameters of `unit`'s model, if the server can reach them on some protocol.
pub fn parameters(unit: &InstrumentConfig) -> Option<&'static Table> {
    descriptor(unit).parameters
}

/// The keys that a form may set in an instrument: its model and protocol and, once those are known, all the others.
pub(crate) fn form(config: &Config, model: &str, protocol: &str) -> Vec<Field> {
    let mut fields = vec![
        Field::new("model", Input::Text, phrase!("key-model"), phrase!("key-make-hint")),
        Field::new("protocol", Input::Text, phrase!("key-protocol"), phrase!("key-make-hint")),
    ];
    if let Some(model) = MODELS.iter().find(|each| each.spec.name.eq_ignore_ascii_case(model))
        && let Some(mut speaks) = model.spec.protocol(&protocol.to_lowercase()).copied()
    {
        let own = (model.keys.fields)(&mut speaks, config);
        fields.extend(instrument_fields(config, &model.spec, &speaks));
        fields.extend(own);
    }
    fields
}

// Not in the catalogue: only a programmer can see it.
#[expect(clippy::expect_used, reason = "names come from the list or from `Model`, and a test finds each of those")]
fn named(name: &str) -> &'static Descriptor {
    MODELS.iter().find(|model| model.spec.name == name).expect("the model is missing from the list")
}

fn config_parts() -> Vec<(&'static ModelSpec, &'static OwnKeys)> {
    MODELS.iter().map(|model| (&model.spec, &model.keys)).collect()
}

impl Config {
    /// Reads and checks a plant file.
    pub fn load(path: &Path) -> Result<Self, ConfigError> {
        Self::load_for(&config_parts(), path)
    }

    /// Checks `text` as if it were the file at `path`, to which its own paths are relative.
    pub fn parse(text: &str, path: &Path) -> Result<Self, ConfigError> {
        Self::parse_for(&config_parts(), text, path)
    }
}

impl InstrumentConfig {
    /// A unit of one of our firmware's models, with every optional key at its default. The pair is not checked: a
    /// protocol that the model lacks has the facts of the first model that speaks it.
    pub fn new(id: String, model: Model, protocol: Protocol, bus: String, address: u8) -> Self {
        let spec = &named(model.name()).spec;
        let others = || MODELS.iter().find_map(|other| other.spec.protocol(protocol.name()));
        let speaks: ProtocolSpec = spec.protocol(protocol.name()).or_else(others).copied().unwrap_or(spec.protocols[0]);
        Self::of(id, spec, speaks, bus, address)
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    #[test]
    fn each_of_our_firmwares_models_is_listed_with_every_protocol_that_it_speaks() {
        for model in Model::ALL {
            for protocol in model.protocols() {
                let speaks = named(model.name()).spec.protocol(protocol.name()).unwrap();
                assert_eq!(speaks.is_modbus(), protocol.is_modbus(), "{model} on {protocol}");
                assert_eq!(speaks.is_polled(), protocol.is_polled(), "{model} on {protocol}");
                assert_eq!(speaks.is_occasional(), protocol.is_occasional(), "{model} on {protocol}");
            }
        }
    }

    #[test]
    fn the_catalogue_has_every_label_of_every_table() {
        let params = MODELS.iter().filter_map(|model| model.parameters).flat_map(|table| table.params);
        let labels = params.flat_map(|param| [param.label, param.group]);
        let missing: HashSet<_> = labels.filter(|label| crate::text::Message::label(label).is_none()).collect();
        assert!(missing.is_empty(), "add these to text/en/labels.ftl: {missing:?}");
    }

    #[test]
    fn no_name_or_key_belongs_to_two_models() {
        let mut taken = HashSet::new();
        for model in MODELS {
            assert!(taken.insert(model.spec.name), "{}", model.spec);
            assert!(model.keys.keys.iter().all(|(key, _)| taken.insert(key)), "{}", model.spec);
            assert!(!model.spec.protocols.is_empty(), "{}", model.spec);
        }
    }
}
