//! Warnings for keys that are sound in themselves, but have no effect or a doubtful one where they stand.

use std::collections::{HashMap, HashSet};

use stadera_wire::param::Param;
use stadera_wire::{Model, Protocol, Weight, ce1, dat400, dat1400, rin1pl, w2x};

use super::{BAUD_RATES, BusConfig, InstrumentConfig, OWN_PORT, Profile, Section, Sends, Table};

/// Rates that other makers' devices have, beside [`BAUD_RATES`].
const RARE_RATES: [u32; 9] = [300, 600, 7200, 14_400, 28_800, 76_800, 230_400, 460_800, 921_600];
/// The DAT 400's divisions below 0.001 have no code on Modbus.
const UNCODED_DECIMALS: u8 = 4;

pub(super) fn check(
    buses: &Section<'_, BusConfig>,
    profiles: &Section<'_, Profile>,
    units: &Section<'_, InstrumentConfig>,
) {
    let mut lines = HashMap::<&str, Vec<&InstrumentConfig>>::new();
    let mut used_profiles = HashSet::new();
    for (unit, table) in sound(units) {
        lines.entry(&unit.bus).or_default().push(unit);
        used_profiles.extend(table.id("profile"));
        check_unit(unit, table);
    }
    let mut owners = HashMap::new();
    for (bus, table) in sound(buses) {
        if let Some(owner) = owners.insert(bus.endpoint.identity(), &bus.id) {
            let cause = format!("bus \"{owner}\" already uses {} under another name", bus.endpoint);
            table.warn(if bus.is_serial() { "serial" } else { "tcp" }, cause, "put their units on one bus");
        }
        match lines.get(bus.id.as_str()) {
            Some(members) => check_bus(bus, table, members),
            None => warn_unused("bus", &bus.id, table),
        }
    }
    for profile in profiles.entries.iter().filter(|profile| !used_profiles.contains(&profile.id)) {
        warn_unused("profile", &profile.id, profile.table);
    }
}

fn sound<'s, T>(section: &'s Section<'_, T>) -> impl Iterator<Item = (&'s T, &'s Table<'s>)> {
    section.entries.iter().filter_map(|entry| Some((entry.value.as_ref()?, entry.table)))
}

fn warn_unused(kind: &str, id: &str, table: &Table<'_>) {
    let cure = format!("give an instrument {kind} = \"{id}\", or remove this [[{kind}]]");
    table.warn("id", format!("no instrument uses {kind} \"{id}\""), cure);
}

/// Each rule is a key, whether it has no effect here, and why.
fn warn_idle(table: &Table<'_>, rules: &[(&str, bool, &str)]) {
    for (key, _, why) in rules.iter().filter(|(key, idle, _)| *idle && table.has(key)) {
        table.warn(key, format!("`{key}` has no effect here: {why}"), "remove the line");
    }
}

fn check_unit(unit: &InstrumentConfig, table: &Table<'_>) {
    let InstrumentConfig { model, protocol, sends, .. } = *unit;
    let tells_settings = protocol.is_modbus() && model != Model::Modbus;
    let tells_decimals = match model {
        Model::Dat1400 => true,
        Model::Dat400 => tells_settings && unit.decimals != Some(UNCODED_DECIMALS),
        Model::Rin1pl | Model::W2x | Model::Ce1 | Model::Modbus => tells_settings,
    };
    let unlabelled = match model {
        Model::Dat1400 => !protocol.is_modbus(),
        Model::Rin1pl => !protocol.is_polled() && protocol != Protocol::Adder,
        Model::Dat400 | Model::W2x | Model::Ce1 | Model::Modbus => false,
    };
    let picks_hoist = protocol == Protocol::Pushbutton2 && sends != Sends::Total;
    let uses_address = unit.is_addressed() || matches!(protocol, Protocol::Repeater | Protocol::Pushbutton2);
    let labelled = if model == Model::Modbus { "its profile's `quantity` says" } else { "the unit itself says" };
    warn_idle(
        table,
        &[
            ("decimals", tells_decimals, "the unit tells its own decimals"),
            ("capacity", tells_settings, "the unit tells its own range"),
            ("sends", !unlabelled, &format!("{labelled} what each value is")),
            ("address", !uses_address, "the value that it sends carries no address"),
            ("poll_ms", !protocol.is_polled(), "the unit sends unasked, at its own pace"),
            ("auto_weigh_above", unlabelled && sends == Sends::Peak, "a peak is never weighed"),
        ],
    );
    if model == Model::Dat400 && !protocol.is_modbus() && unit.decimals.is_none() {
        let cause = "a DAT 400's frames may have no decimal point, and then give neither a value nor a weighing";
        table.warn("protocol", cause, "add decimals = 0 if its display is like 1234, decimals = 1 if 123.4, and so on");
    }
    if picks_hoist && !matches!(unit.address, 1 | 2) {
        let cause = format!("pushbutton2 frames hold nothing for address {}", unit.address);
        table.warn("address", cause, "write 1 for unit A or 2 for unit B, or sends = \"total\"");
    }
}

fn check_bus(bus: &BusConfig, table: &Table<'_>, members: &[&InstrumentConfig]) {
    let awaits_replies = members.iter().any(|unit| unit.protocol.is_polled() || unit.protocol == Protocol::Single);
    let sends = awaits_replies || members.iter().any(|unit| unit.model == Model::Ce1);
    let modbus_tcp = members.iter().all(|unit| unit.protocol == Protocol::ModbusTcp);
    let own_port = members.iter().all(|unit| unit.model == Model::Dat1400 && unit.address == OWN_PORT);
    let rate_unknown = !bus.is_serial() && !table.has("baud");
    let no_line = "an instrument's own Ethernet port has no serial line behind it";
    let only_listens = "the server only listens on this bus";
    warn_idle(
        table,
        &[
            ("timeout_ms", !awaits_replies, "no unit on this bus is asked for a reply"),
            ("gap_us", !sends, only_listens),
            ("echo", bus.echo && !sends, only_listens),
            ("echo", bus.echo && modbus_tcp, "a Modbus TCP peer sends no echo"),
            ("baud", own_port, no_line),
            ("frame", own_port, no_line),
            ("frame", !own_port && rate_unknown, "it does not set up a gateway, and only times its line with `baud`"),
        ],
    );
    let objection = members.iter().find_map(|unit| Some((unit, rates_instead(unit.model, bus.baud)?)));
    if let Some((unit, rates)) = objection.filter(|_| !own_port) {
        let cause = format!("\"{}\" is a {}, which has no rate of {} baud", unit.id, unit.model.title(), bus.baud);
        table.warn("baud", cause, format!("write the rate that the unit is set to: {rates}"));
    }
}

/// The rates that `model` has, unless `baud` is one of them.
fn rates_instead(model: Model, baud: u32) -> Option<String> {
    let setting: &Param = match model {
        Model::Dat1400 => dat1400::P::Com2Baud.param(),
        Model::Dat400 => dat400::P::Baud.param(),
        Model::Rin1pl => rin1pl::P::Com2Baud.param(),
        Model::Ce1 => ce1::P::Baud.param(),
        Model::W2x => w2x::P::Baud.param(),
        Model::Modbus if BAUD_RATES.contains(&baud) || RARE_RATES.contains(&baud) => return None,
        Model::Modbus => return Some("a standard one, like 9600 or 115200".into()),
    };
    setting.kind.parse(&baud.to_string(), Weight::default()).err()?;
    let mut rates = String::new();
    setting.kind.describe(Weight::default(), &mut rates).ok()?;
    Some(rates)
}
