//! What follows from units sharing a line: who may talk, whether the polls fit, and the timing that suits them all.

use std::collections::HashMap;
use std::time::Duration;

use stadera_wire::{Model, Protocol};

use super::instrument::MIN_AGE_LIMIT;
use super::{BusConfig, InstrumentConfig, OWN_PORT, Section, Table};

/// The W2X's manual allows a reply 500 ms.
const W2X_TIMEOUT: Duration = Duration::from_millis(600);
/// A unit's time to start its reply, from the DAT 1400's cycle-time formula.
const TURNAROUND: Duration = Duration::from_millis(4);
/// How many poll cycles a reading stays a value.
const CYCLES_TO_STALE: u32 = 3;

/// A limiter's frame in the adder ring, in characters, the pause that is allowed for after it, and the most units of a ring.
const RING_FRAME: usize = 22;
const RING_PAUSE: Duration = Duration::from_millis(60);
const RING_UNITS: u32 = 4;

type Member<'u, 't> = (&'u mut InstrumentConfig, &'t Table<'t>);

pub(super) fn check(buses: &mut Section<'_, BusConfig>, units: &mut Section<'_, InstrumentConfig>) {
    let mut lines = HashMap::<String, Vec<Member<'_, '_>>>::new();
    for (unit, table) in units.entries.iter_mut().filter_map(|entry| Some((entry.value.as_mut()?, entry.table))) {
        lines.entry(unit.bus.clone()).or_default().push((unit, table));
    }
    let mut owners = HashMap::new();
    for (bus, table) in buses.entries.iter_mut().filter_map(|entry| Some((entry.value.as_mut()?, entry.table))) {
        // Two spellings of one address are only a warning, which `effect` gives.
        let spelling = table.text("tcp").map(|text| text.to_ascii_lowercase());
        if let Some(owner) = owners.insert((bus.endpoint.clone(), spelling), bus.id.clone()) {
            let cause = format!("bus \"{owner}\" already uses {}", bus.endpoint);
            table.problem(if bus.is_serial() { "serial" } else { "tcp" }, cause, "put their units on one bus");
        }
        let mut members = lines.remove(&bus.id).unwrap_or_default();
        check_neighbours(&members);
        check_poll_rates(bus, table, &members);
        set_timing(bus, table, &mut members);
    }
}

fn check_neighbours(members: &[Member<'_, '_>]) {
    let mut holders = HashMap::new();
    for (at, (unit, table)) in members.iter().enumerate() {
        let (first, bus) = (&members[0].0, &unit.bus);
        if at > 0 && !can_share(first, unit) {
            let cause = format!(
                "two talkers on one line: \"{}\" ({}) cannot share bus \"{bus}\" with \"{}\" ({})",
                unit.id, unit.protocol, first.id, first.protocol
            );
            table.problem("bus", cause, "give one its own bus, or set both to an addressed protocol that is polled");
        } else if let Some(holder) = holders.insert(unit.address, &unit.id) {
            let cause = format!("duplicate address {}: \"{holder}\" has it on bus \"{bus}\" too", unit.address);
            table.problem("address", cause, "give each unit on a line its own `address`, here and on the unit");
        }
    }
}

fn can_share(one: &InstrumentConfig, other: &InstrumentConfig) -> bool {
    let exclusive = |unit: &InstrumentConfig| matches!(unit.protocol, Protocol::Adder | Protocol::ModbusTcp);
    let compatible = one.protocol == other.protocol || !(exclusive(one) || exclusive(other));
    one.is_addressed() && other.is_addressed() && compatible
}

/// One poll's time on the line: request, reply, the silence around both, and the unit's turnaround.
fn poll_time(bus: &BusConfig, unit: &InstrumentConfig) -> Duration {
    let characters = match (unit.model, unit.protocol) {
        (_, protocol) if !protocol.is_polled() || unit.address == OWN_PORT => return Duration::ZERO,
        (Model::Ce1, _) => 12,
        (Model::W2x, _) => 42,
        (Model::Rin1pl, Protocol::ModbusRtu | Protocol::ModbusTcp) => 53,
        (Model::Modbus, _) => 19,
        (Model::Dat1400, Protocol::Slave) => 19,
        (_, Protocol::Slave) => 27,
        _ => 31,
    };
    let exchanges = match (unit.model, unit.protocol, &unit.profile) {
        (Model::Dat1400, Protocol::Slave, _) => 2,
        (.., Some(profile)) if profile.status_apart().is_some() => 3,
        _ => 1,
    };
    (bus.wire_time(characters + 8) + TURNAROUND) * exchanges
}

/// Only rates that the file asks for are held to: the default one gives way to the line.
fn check_poll_rates(bus: &BusConfig, bus_table: &Table<'_>, members: &[Member<'_, '_>]) {
    let paced: Vec<_> = members.iter().filter(|(unit, table)| table.has("poll_ms") && !unit.poll.is_zero()).collect();
    let permille: u128 = paced.iter().map(|(unit, _)| poll_time(bus, unit).as_micros() / unit.poll.as_millis()).sum();
    let rate_known = bus.is_serial() || bus_table.has("baud");
    if let Some((_, table)) = paced.iter().min_by_key(|(unit, _)| unit.poll).filter(|_| rate_known && permille > 1000) {
        let needed: Duration = paced.iter().map(|(unit, _)| poll_time(bus, unit)).sum();
        let cause =
            format!("the polls of bus \"{}\" need {} % of what {} baud can carry", bus.id, permille / 10, bus.baud);
        let cure = format!(
            "raise `poll_ms` to {} or more on its units, write 0 for as fast as the line allows, or raise `baud`",
            needed.as_millis() + 1
        );
        table.problem("poll_ms", cause, cure);
    }
}

fn set_timing(bus: &mut BusConfig, table: &Table<'_>, members: &mut [Member<'_, '_>]) {
    if !table.has("timeout_ms") && members.iter().any(|(unit, _)| unit.model == Model::W2x) {
        bus.timeout = bus.timeout.max(W2X_TIMEOUT);
    }
    if bus.timeout < W2X_TIMEOUT && members.iter().any(|(unit, _)| unit.model == Model::W2x) {
        let cause = format!("a W2X may take 500 ms to reply, and bus \"{}\" does not wait for that", bus.id);
        table.warn("timeout_ms", cause, format!("write {} or more, or remove the line", W2X_TIMEOUT.as_millis()));
    }
    if !table.has("gap_us") && members.iter().all(|(unit, _)| unit.model == Model::Dat1400) {
        bus.gap = bus.gap.min(bus.short_gap());
    }
    let cycle: Duration = members.iter().map(|(unit, _)| poll_time(bus, unit) + bus.gap).sum();
    for (unit, _) in members {
        unit.line_cycle = cycle;
        if unit.protocol.is_polled() {
            unit.age_limit = (unit.poll.max(cycle) * CYCLES_TO_STALE + bus.timeout).max(MIN_AGE_LIMIT);
        } else if unit.protocol == Protocol::Adder {
            let round = (bus.wire_time(RING_FRAME) + RING_PAUSE) * RING_UNITS;
            unit.age_limit = (round * 9 / 4).max(MIN_AGE_LIMIT);
        }
    }
}
