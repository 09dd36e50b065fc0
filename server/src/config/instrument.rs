//! `[[instrument]]`: one field unit.

use std::ops::RangeInclusive;
use std::time::Duration;

use rust_decimal::Decimal;
use stadera_wire::ce1::Digits;
use stadera_wire::{Model, Protocol};

use super::{BusConfig, Profile, Quantity, Section, Table, crane, watch};

/// The address of a DAT 1400 on its own Ethernet port.
pub const OWN_PORT: u8 = 0xFF;
const DEFAULT_POLL: Duration = Duration::from_millis(100);
pub(super) const MIN_AGE_LIMIT: Duration = Duration::from_secs(1);

/// One field instrument.
#[derive(Clone, Debug, PartialEq)]
pub struct InstrumentConfig {
    /// Its name in URLs and records.
    pub id: String,
    /// Its name on pages; the ID unless given.
    pub name: String,
    /// The part of the plant under which pages group it.
    pub area: Option<String>,
    /// The unit of its values; empty for a plain count.
    pub unit: String,
    /// What it is.
    pub model: Model,
    /// The ID of its bus.
    pub bus: String,
    /// What it speaks.
    pub protocol: Protocol,
    /// Its address on the line, or [`OWN_PORT`].
    pub address: u8,
    /// Whether it is in trade mode, and gives weighings an alibi ID.
    pub trade: bool,
    /// Its decimals, for frames that do not tell.
    pub decimals: Option<u8>,
    /// What a pushed frame holds.
    pub sends: Sends,
    /// Which digits a counter sends.
    pub digits: Digits,
    /// The most that a counter can gain or lose in a second, in units of its last digit.
    pub max_rate: u32,
    /// Its capacity, for protocols that do not tell.
    pub capacity: Option<Decimal>,
    /// A load that settles above this makes one process weighing.
    pub auto_weigh_above: Option<Decimal>,
    /// The registers of a `modbus` model.
    pub profile: Option<Profile>,
    /// The time from one poll to the next; zero is as fast as the line allows.
    pub poll: Duration,
    /// The time that its line needs to poll every unit once.
    pub line_cycle: Duration,
    /// The age past which its reading is no longer a value.
    pub age_limit: Duration,
    /// Its alarm levels.
    pub levels: watch::Levels,
    /// The hoist that it weighs, if that is described.
    pub hoist: Option<crane::HoistConfig>,
}

/// What an unlabelled weight in a frame is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sends {
    /// The net weight.
    Net,
    /// The gross weight.
    Gross,
    /// The peak.
    Peak,
    /// The net sum of a whole crane.
    Total,
}

impl InstrumentConfig {
    /// A unit with every optional key at its default.
    pub fn new(id: String, model: Model, protocol: Protocol, bus: String, address: u8) -> Self {
        let unit = match model {
            Model::Ce1 => "",
            Model::W2x => "V",
            _ => "kg",
        };
        Self {
            name: id.clone(),
            id,
            area: None,
            unit: unit.into(),
            model,
            bus,
            protocol,
            address,
            trade: false,
            decimals: None,
            sends: Sends::Net,
            digits: Digits::Six,
            max_rate: 2000,
            capacity: None,
            auto_weigh_above: None,
            profile: None,
            poll: DEFAULT_POLL,
            line_cycle: Duration::ZERO,
            age_limit: MIN_AGE_LIMIT,
            levels: watch::Levels::default(),
            hoist: None,
        }
    }

    /// Whether it gives weights, not a counter's or a meter's `value`.
    pub fn is_scale(&self) -> bool {
        let gives_value = self.profile.as_ref().is_some_and(|profile| profile.quantity == Quantity::Value);
        !matches!(self.model, Model::Ce1 | Model::W2x) && !gives_value
    }

    /// Whether its frames name it, so that it can share a line.
    pub fn is_addressed(&self) -> bool {
        self.protocol.is_modbus() || matches!(self.protocol, Protocol::Slave | Protocol::Adder | Protocol::Single)
    }

    fn addresses(&self) -> RangeInclusive<u8> {
        match (self.model, self.protocol) {
            (_, Protocol::Adder) => 1..=4,
            (_, Protocol::ModbusTcp) => 0..=255,
            (_, Protocol::ModbusRtu) => 1..=247,
            (Model::Dat1400, _) => 1..=32,
            _ => 0..=99,
        }
    }
}

pub(super) fn read(
    id: String,
    table: &Table<'_>,
    buses: &Section<'_, BusConfig>,
    profiles: &Section<'_, Profile>,
) -> Option<InstrumentConfig> {
    let models: Vec<_> = Model::ALL.iter().map(|model| (model.name(), *model)).collect();
    let protocols: Vec<_> = Protocol::ALL.iter().map(|protocol| (protocol.name(), *protocol)).collect();
    let model = table.require("model", "\"dat1400\"").choice("model", &models);
    let protocol = table.require("protocol", "\"modbus-rtu\"").choice("protocol", &protocols);
    let bus_id = table.require("bus", "\"line-1\"").id("bus");
    let bus = bus_id.as_ref().and_then(|id| buses.find("bus", id, table, "bus"));

    // Stand-ins let the remaining keys be checked too.
    let (like, speaking) = (model.unwrap_or(Model::Modbus), protocol.unwrap_or(Protocol::ModbusTcp));
    let base = InstrumentConfig::new(id, like, speaking, bus_id.unwrap_or_default(), 1);
    // The Ethernet port has no RTU framing, so that protocol on a TCP bus always means a gateway.
    let own_port = like == Model::Dat1400 && speaking != Protocol::ModbusRtu && bus.is_some_and(|bus| !bus.is_serial());
    let sends = [("net", Sends::Net), ("gross", Sends::Gross), ("peak", Sends::Peak), ("total", Sends::Total)];
    let digits = Digits::ALL.map(|digits| (digits.name(), digits));
    let mut unit = InstrumentConfig {
        name: table.text("name").unwrap_or(base.name.clone()),
        area: table.text("area"),
        unit: table.text("unit").unwrap_or(base.unit.clone()),
        address: table.integer("address", base.addresses()).unwrap_or(if own_port { OWN_PORT } else { 1 }),
        trade: table.flag("trade").unwrap_or(base.trade),
        decimals: table.integer("decimals", 0..=5),
        sends: table.choice("sends", &sends).unwrap_or(base.sends),
        digits: table.choice("digits", &digits).unwrap_or(base.digits),
        max_rate: table.integer("max_rate", 1..=40_000).unwrap_or(base.max_rate),
        capacity: table.positive("capacity"),
        auto_weigh_above: table.positive("auto_weigh_above"),
        profile: table.id("profile").and_then(|id| profiles.find("profile", &id, table, "profile").cloned()),
        poll: table.millis("poll_ms", 0..=3_600_000).unwrap_or(base.poll),
        levels: watch::read_levels(table),
        hoist: crane::read_hoist(table),
        ..base
    };
    model.and(protocol)?;
    let sound = check_protocol(&unit, bus, table);
    check_keys(&unit, table);
    place_point(&mut unit, table);

    (sound && table.is_sound("address") && bus.is_some()).then_some(unit)
}

fn check_protocol(unit: &InstrumentConfig, bus: Option<&BusConfig>, table: &Table<'_>) -> bool {
    let InstrumentConfig { model, protocol, .. } = *unit;
    if !model.protocols().contains(&protocol) {
        let names: Vec<_> = model.protocols().iter().map(|each| format!("\"{each}\"")).collect();
        let cause = format!("model \"{model}\" has no protocol \"{protocol}\"");
        table.problem("protocol", cause, format!("write one of {}", names.join(", ")));
    } else if protocol == Protocol::ModbusTcp && bus.is_some_and(BusConfig::is_serial) {
        let cause = format!("\"modbus-tcp\" cannot run on the serial bus \"{}\"", unit.bus);
        table.problem("protocol", cause, "write \"modbus-rtu\", or put the unit on a bus with `tcp`");
    } else if bus.is_some_and(|bus| bus.frame.data_bits == 7) && unit.is_addressed() && protocol != Protocol::Adder {
        let cause = format!("\"{protocol}\" needs 8 data bits, and bus \"{}\" has 7", unit.bus);
        table.problem("protocol", cause, "set the units and the bus's `frame` to 8 data bits, like \"8N1\"");
    }
    table.is_sound("protocol")
}

/// A register has no decimal point, so `decimals` places one, unless the profile says what a count is worth.
fn place_point(unit: &mut InstrumentConfig, table: &Table<'_>) {
    let (Some(profile), Some(decimals)) = (&mut unit.profile, unit.decimals) else { return };
    if profile.scale == Decimal::ONE && profile.decimals.is_none() {
        profile.scale = Decimal::new(1, decimals.into());
    } else {
        let cause = "`decimals` has no effect here: its profile's `scale` or `decimals` places the point";
        table.warn("decimals", cause, "remove the line, or those keys from the profile");
    }
}

/// Keys that the model or protocol needs, or that show a misunderstanding. `effect.rs` warns of the harmless ones.
fn check_keys(unit: &InstrumentConfig, table: &Table<'_>) {
    let InstrumentConfig { model, protocol, .. } = *unit;
    let sums =
        model == Model::Rin1pl && matches!(protocol, Protocol::Pushbutton | Protocol::Pushbutton2 | Protocol::Repeater);
    let captures = unit.is_scale() && !unit.trade && !protocol.is_occasional();
    let own_load = unit.is_scale() && !protocol.is_occasional() && matches!(unit.sends, Sends::Net | Sends::Gross);
    let misplaced = [
        ("trade", unit.trade && model != Model::Dat1400, "only a dat1400 has an alibi memory"),
        ("trade", unit.trade && protocol == Protocol::Continuous, "continuous frames carry no alibi ID"),
        ("digits", model != Model::Ce1, "only a ce1 drops digits"),
        ("max_rate", model != Model::Ce1, "only a ce1 counts pulses"),
        ("profile", model != Model::Modbus, "only model \"modbus\" takes a profile"),
        ("sends", unit.sends == Sends::Total && !sums, "only a rin1pl's pushbutton and repeater frames carry a total"),
        ("sends", model == Model::Rin1pl && matches!(unit.sends, Sends::Gross | Sends::Peak), "a rin1pl sends the net"),
        ("hoist", !own_load, "it needs a unit that reports its own present load all the time"),
        ("auto_weigh_above", !captures, "it needs a scale that is not in trade mode and reports all the time"),
    ];
    for (key, _, why) in misplaced.into_iter().filter(|(key, wrong, _)| *wrong && table.has(key)) {
        let cure = "remove the line, or correct the model or protocol";
        table.problem(key, format!("`{key}` does not apply here: {why}"), cure);
    }
    if model == Model::Modbus {
        table.require("profile", "\"my-device\", naming a [[profile]]");
    }
    if protocol == Protocol::Adder {
        table.require("decimals", "1, as on the limiter's display: adder frames have no decimal point");
    }
}
