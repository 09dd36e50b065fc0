//! Reads an `[[instrument]]`: the keys that every model has, and then, through the model's [`OwnKeys`], its own.

use std::any::Any;

use super::bus::BusConfig;
use super::edit::Field;
use super::file::Config;
use super::instrument::{InstrumentConfig, OWN_PORT, Sends};
use super::model::{ModelSpec, OwnSettings};
use super::protocol::{Alibi, Framing, Labels, ProtocolSpec};
use super::section::Section;
use super::table::Table;
use super::{crane, watch};
use crate::text::Phrase;

/// The part of the plant file that belongs to one model.
pub(crate) struct OwnKeys {
    /// The keys of an `[[instrument]]` that no other model takes, each with the reason to give on another.
    pub(crate) keys: &'static [(&'static str, Phrase)],
    /// Its top-level table, if it has one.
    pub(crate) table: Option<OwnTable>,
    /// Reads those keys into the unit, whose common keys are filled in, and objects to what the model cannot do.
    pub(crate) read: fn(&mut InstrumentConfig, &UnitKeys<'_>),
    /// Those keys as a form asks for them on one protocol. None may name a file or hold a secret. Where they can change
    /// the protocol's facts, it widens those, so that the form has every common key that may come to apply.
    pub(crate) fields: fn(&mut ProtocolSpec, &Config) -> Vec<Field>,
}

/// A kind of top-level table, like `[[profile]]`. An instrument names one under the key of the same name.
pub(crate) struct OwnTable {
    pub(crate) key: &'static str,
    /// Reads one such table, all but its `id`. It gives `None` only after it has reported a mistake.
    pub(crate) read: fn(&Table<'_>) -> Option<OwnSettings>,
}

/// The models that a plant file may name. The list is handed in, since the models lie in a higher layer.
pub(crate) type Models<'a> = &'a [(&'static ModelSpec, &'static OwnKeys)];

/// Every model's own top-level tables, under their key.
pub(super) type OwnTables<'t> = [(&'static str, Section<'t, OwnSettings>)];

/// What a model reads its own keys from.
pub(crate) struct UnitKeys<'a> {
    /// The `[[instrument]]`.
    pub(crate) table: &'a Table<'a>,
    own_tables: &'a OwnTables<'a>,
}

impl UnitKeys<'_> {
    /// The `[[key]]` that the instrument names under `key`. A name that no such table has is reported.
    pub(crate) fn named<T: Any>(&self, key: &'static str) -> Option<&T> {
        let id = self.table.id(key)?;
        let (_, section) = self.own_tables.iter().find(|(kind, _)| *kind == key)?;
        section.find(key, &id, self.table, key)?.get()
    }

    /// Whether the file has a `[[kind]]` with this ID.
    pub(crate) fn defines(&self, kind: &str, id: &str) -> bool {
        let mut sections = self.own_tables.iter().filter(|(key, _)| *key == kind);
        sections.any(|(_, section)| section.entries.iter().any(|entry| entry.id == id))
    }

    /// Refuses `key` if it is there, since it shows a misunderstanding.
    pub(crate) fn refuse(&self, key: &'static str, why: Phrase) {
        if self.table.has(key) {
            self.table.problem(key, message!("instrument-key-misplaced", key, why), phrase!("instrument-remove-key"));
        }
    }
}

pub(super) fn read(
    id: String,
    table: &Table<'_>,
    models: Models<'_>,
    buses: &Section<'_, BusConfig>,
    own_tables: &OwnTables<'_>,
) -> Option<InstrumentConfig> {
    let names: Vec<_> = models.iter().map(|model| (model.0.name, *model)).collect();
    let model = table.require("model", "\"dat1400\"").choice("model", &names);
    let protocol = table.require("protocol", "\"modbus-rtu\"").choice("protocol", &protocol_names(models));
    let bus_id = table.require("bus", "\"line-1\"").id("bus");
    let bus = bus_id.as_ref().and_then(|id| buses.find("bus", id, table, "bus"));
    let spoken = model.zip(protocol).and_then(|((spec, _), name)| find_protocol(spec, name, table));

    // After a mistake in the model or the protocol, a stand-in lets the remaining keys be checked too.
    let (spec, own_keys) = model.or(models.first().copied())?;
    let stand_in = ProtocolSpec { addresses: [0, u8::MAX], ..*spec.protocols.first()? };
    let mut unit = InstrumentConfig::of(id, spec, spoken.unwrap_or(stand_in), bus_id.unwrap_or_default(), 1);
    read_common_keys(&mut unit, bus, table);
    let foreign_keys = models.iter().filter(|(other, _)| *other != spec).flat_map(|(_, other)| other.keys);
    own_keys.keys.iter().chain(foreign_keys.clone()).for_each(|(key, _)| table.allow(key));
    model?;

    let keys = UnitKeys { table, own_tables };
    foreign_keys.for_each(|(key, why)| keys.refuse(key, *why));
    (own_keys.read)(&mut unit, &keys);
    spoken?;
    check_bus(&unit, bus?, table);
    check_common_keys(&unit, &keys);
    (table.is_sound("protocol") && table.is_sound("address")).then_some(unit)
}

/// The name of each protocol that any model has, once.
fn protocol_names(models: Models<'_>) -> Vec<(&'static str, &'static str)> {
    let mut names = Vec::new();
    for protocol in models.iter().flat_map(|(spec, _)| spec.protocols) {
        if !names.contains(&(protocol.name, protocol.name)) {
            names.push((protocol.name, protocol.name));
        }
    }
    names
}

fn find_protocol(model: &ModelSpec, protocol: &str, table: &Table<'_>) -> Option<ProtocolSpec> {
    let found = model.protocol(protocol).copied();
    if found.is_none() {
        let names: Vec<_> = model.protocols.iter().map(|each| format!("\"{each}\"")).collect();
        let cure = message!("instrument-choose-protocol", protocols = names.join(", "));
        table.problem("protocol", message!("instrument-lacks-protocol", model, protocol), cure);
    }
    found
}

fn read_common_keys(unit: &mut InstrumentConfig, bus: Option<&BusConfig>, table: &Table<'_>) {
    const SENDS: [(&str, Sends); 4] =
        [("net", Sends::Net), ("gross", Sends::Gross), ("peak", Sends::Peak), ("total", Sends::Total)];
    // A unit's own port has no RTU framing, so that protocol on a network always means a gateway.
    let is_networked = bus.is_some_and(|bus| !bus.is_serial());
    let may_be_own_port = unit.spec.has_own_port && is_networked && unit.speaks.framing != Framing::Rtu;
    let [lowest, highest] = unit.speaks.addresses;

    unit.name = table.text("name").unwrap_or(unit.id.clone());
    unit.area = table.text("area");
    unit.unit = table.text("unit").unwrap_or(unit.spec.unit.into());
    unit.address = table.integer("address", lowest..=highest).unwrap_or(if may_be_own_port { OWN_PORT } else { 1 });
    unit.trade = table.flag("trade").unwrap_or(unit.trade);
    unit.decimals = table.integer("decimals", 0..=5);
    unit.sends = table.choice("sends", &SENDS).unwrap_or(unit.sends);
    unit.capacity = table.positive("capacity");
    unit.auto_weigh_above = table.positive("auto_weigh_above");
    unit.poll = table.millis("poll_ms", 0..=3_600_000).unwrap_or(unit.poll);
    unit.ticket = super::tickets::read_rules(table, unit.capacity);
    unit.check = super::check::read_check(table, unit.capacity);
    unit.levels = watch::read_levels(table);
    unit.hoist = crane::read_hoist(table);
}

fn check_bus(unit: &InstrumentConfig, bus: &BusConfig, table: &Table<'_>) {
    let protocol = unit.speaks;
    if protocol.is_modbus_tcp() && bus.is_serial() {
        let cause = message!("instrument-needs-network", protocol, bus = bus.id);
        table.problem("protocol", cause, phrase!("instrument-use-rtu"));
    } else if protocol.needs_eight_bits && bus.frame.data_bits == 7 {
        let cause = message!("instrument-needs-eight-bits", protocol, bus = bus.id);
        table.problem("protocol", cause, phrase!("instrument-use-eight-bits"));
    }
}

/// Refuses the common keys that show a misunderstanding. `effect.rs` warns of the harmless ones.
fn check_common_keys(unit: &InstrumentConfig, keys: &UnitKeys<'_>) {
    if let Alibi::Impossible(why) = unit.speaks.alibi
        && unit.trade
    {
        keys.refuse("trade", why);
    }
    if unit.sends == Sends::Total && unit.speaks.labels != Labels::BySendsOrTotal {
        keys.refuse("sends", phrase!("instrument-sends-no-total"));
    }
    let weighs_all_the_time = unit.is_scale() && !unit.speaks.is_occasional();
    let sends_own_load = matches!(unit.sends, Sends::Net | Sends::Gross);
    if !weighs_all_the_time || !sends_own_load {
        keys.refuse("hoist", phrase!("instrument-hoist-needs-load"));
        if unit.ticket.is_weighbridge == Some(true) {
            keys.refuse("ticket", phrase!("ticket-config-needs-live-scale"));
        }
        keys.refuse("check", phrase!("scale-check-config-needs-scale"));
    }
    if !weighs_all_the_time || unit.trade {
        keys.refuse("auto_weigh_above", phrase!("instrument-auto-needs-scale"));
    }
}
