//! An indicator's own keys in the plant file, and what follows from them.

use std::time::Duration;

use stadera_indicators::{Dialect, Format, Mode, Order, PROTOCOLS};

use crate::config::edit::{Field, Input};
use crate::config::protocol::{AddressUse, Alibi, Framing, Labels, NoGross, Overload, Pace, Point, Requests};
use crate::config::{Config, InstrumentConfig, OwnSettings, ProtocolSpec, Sends, UnitKeys};

const CUSTOM: &str = "custom";
/// Some units ignore a request that follows another within 100 ms, and few displays change faster than this.
const USUAL_POLL: Duration = Duration::from_millis(200);
/// The length of a usual reply.
const REPLY_CHARACTERS: usize = 22;
const UNLABELLED: NoGross =
    NoGross { cause: phrase!("indicator-unlabelled"), cure: phrase!("indicator-say-gross"), may_be_sum: false };

/// A stream with no address and no commands. [`speak`] fills in the rest, once a unit's keys are known.
const PLAIN: ProtocolSpec = ProtocolSpec {
    name: CUSTOM,
    framing: Framing::Own,
    pace: Pace::Streamed,
    requests: Requests::Never,
    address: AddressUse::Unused,
    addresses: [0, u8::MAX],
    needs_eight_bits: false,
    point: Point::Told,
    tells_range: false,
    labels: Labels::BySends,
    alibi: Alibi::Impossible(phrase!("indicator-no-alibi")),
    no_gross: None,
    overload: Overload::Range,
};

/// Every built-in protocol, and then `custom`.
pub(super) static PROTOCOL_SPECS: [ProtocolSpec; PROTOCOLS.len() + 1] = {
    let mut specs = [PLAIN; PROTOCOLS.len() + 1];
    let mut at = 0;
    while at < PROTOCOLS.len() {
        specs[at].name = PROTOCOLS[at].name;
        at += 1;
    }
    specs
};

/// What an indicator's driver needs beyond the common keys.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Settings {
    pub(super) dialect: Dialect,
    /// Whether `unit` is in the plant file.
    pub(super) is_unit_given: bool,
    /// Whether it has a `plc_unit`. A PLC is not told the unit, so that must not change.
    pub(super) is_read_by_plc: bool,
}

impl Settings {
    /// Those of `unit`, or its protocol's usual ones if it has not come from a plant file.
    #[expect(clippy::expect_used, reason = "a custom unit always has its own, and a test compiles every protocol")]
    pub(super) fn of(unit: &InstrumentConfig) -> Self {
        let usual = || {
            Some(Self {
                dialect: Dialect::new(unit.speaks.name, None).ok()?,
                is_unit_given: false,
                is_read_by_plc: false,
            })
        };
        // Not in the catalogue: no user can cause it.
        unit.own.get().cloned().or_else(usual).expect("the indicator has no format")
    }
}

pub(super) fn read(unit: &mut InstrumentConfig, keys: &UnitKeys<'_>) {
    let table = keys.table;
    let Some(mut dialect) = read_dialect(unit.speaks.name, keys).filter(|_| table.is_sound("protocol")) else { return };
    let protocol = dialect.name();
    if table.choice("mode", &Mode::NAMES).is_some_and(|mode| dialect.set_mode(mode).is_err()) {
        let cure = if protocol == CUSTOM { phrase!("indicator-add-request") } else { phrase!("indicator-listen") };
        table.problem("mode", message!("indicator-cannot-poll", protocol), cure);
    }
    let has_addresses = dialect.format.carries(1);
    if has_addresses && protocol == CUSTOM {
        table.require("address", phrase!("indicator-address-example"));
    }
    if has_addresses && table.has("address") && dialect.set_address(unit.address).is_err() {
        let cause = message!("indicator-address-too-large", protocol, address = unit.address);
        table.problem("address", cause, phrase!("indicator-write-address"));
    }
    if dialect.variant == Some("keli") {
        table.require("unit", phrase!("indicator-keli-unit-example"));
    }
    if table.has("plc_unit") && !table.has("unit") && dialect.format.tells_unit() {
        table.warn("plc_unit", phrase!("plc-unit-may-change"), phrase!("plc-give-unit"));
    }
    if !table.has("poll_ms") {
        unit.poll = USUAL_POLL;
    }
    speak(unit, dialect);
    unit.own = OwnSettings::new(Settings {
        is_unit_given: table.has("unit"),
        is_read_by_plc: table.has("plc_unit"),
        ..Settings::of(unit)
    });
}

/// A custom format may need any of the common keys, and so it is taken to need them all.
pub(super) fn fields(speaks: &mut ProtocolSpec, config: &Config) -> Vec<Field> {
    let dialect = Dialect::new(speaks.name, None).ok();
    let protocol = dialect.as_ref().and_then(|dialect| dialect.protocol);
    let can_poll = dialect.clone().is_none_or(|mut dialect| dialect.set_mode(Mode::Poll).is_ok());
    if can_poll {
        speaks.pace = Pace::Polled { characters: REPLY_CHARACTERS, exchanges: 1 };
    }
    if dialect.as_ref().is_none_or(|dialect| dialect.format.carries(1)) {
        speaks.address = AddressUse::NamesUnit;
    }
    if dialect.as_ref().is_some_and(|dialect| !dialect.format.may_lack_label()) {
        speaks.labels = Labels::ON_THE_WIRE;
    }
    if protocol.is_none_or(|protocol| protocol.may_omit_point) {
        speaks.point = Point::Optional;
    }
    if protocol.is_some_and(|protocol| protocol.has_alibi) {
        speaks.alibi = Alibi::All;
    }
    let variants = protocol.map_or(&[][..], |protocol| protocol.variants);
    let formats = Input::choice(config.ids_of("format"));
    let modes = Input::choice(Mode::NAMES.map(|(name, _)| name));
    let fields = [
        (protocol.is_none(), Field::new("format", formats, phrase!("key-format"), phrase!("key-format-hint"))),
        (
            !variants.is_empty(),
            Field::new("variant", Input::choice(variants), phrase!("key-variant"), phrase!("key-variant-hint")),
        ),
        (can_poll, Field::new("mode", modes, phrase!("key-mode"), phrase!("key-mode-hint"))),
    ];
    fields.into_iter().filter_map(|(applies, field)| applies.then_some(field)).collect()
}

fn read_dialect(protocol: &str, keys: &UnitKeys<'_>) -> Option<Dialect> {
    let table = keys.table;
    let variants = PROTOCOLS.iter().find(|each| each.name == protocol).map_or(&[][..], |each| each.variants);
    if variants.is_empty() {
        keys.refuse("variant", phrase!("indicator-no-variants"));
    }
    if protocol == CUSTOM {
        table.require("format", phrase!("indicator-format-example"));
        return keys.named::<Format>("format").cloned().map(Dialect::custom);
    }
    keys.refuse("format", phrase!("indicator-format-needs-custom"));
    let variants: Vec<_> = variants.iter().map(|name| (*name, *name)).collect();
    let variant = if variants.is_empty() { None } else { table.choice("variant", &variants) };
    Dialect::new(protocol, variant).ok()
}

/// Makes `unit`, whose common keys are filled in, one that speaks `dialect`.
pub(super) fn speak(unit: &mut InstrumentConfig, mut dialect: Dialect) {
    let format = &dialect.format;
    let poll = dialect.request(Order::Read).filter(|_| dialect.mode() == Mode::Poll);
    let takes_commands = [Order::Zero, Order::Tare, Order::ClearTare].into_iter().any(|order| format.takes(order));
    let may_omit_point = dialect.protocol.map_or(!format.codes_decimals(), |protocol| protocol.may_omit_point);
    let mut speaks = ProtocolSpec { name: dialect.name(), needs_eight_bits: format.needs_eight_bits(), ..PLAIN };
    if let Some(poll) = &poll {
        speaks.pace = Pace::Polled { characters: poll.len() + REPLY_CHARACTERS, exchanges: 1 };
        speaks.requests = Requests::Answered;
    } else if takes_commands {
        speaks.requests = Requests::Unanswered;
    }
    if let Some(address) = dialect.address() {
        unit.address = address;
        speaks.address = if poll.is_some() { AddressUse::NamesUnit } else { AddressUse::PicksValue };
    }
    if !format.may_lack_label() {
        speaks.labels = Labels::ON_THE_WIRE;
    } else if unit.sends == Sends::Net && !format.may_have_label() {
        speaks.no_gross = Some(UNLABELLED);
    }
    if poll.is_some() && dialect.protocol.is_some_and(|protocol| protocol.has_alibi) {
        speaks.alibi = Alibi::All;
    }
    if may_omit_point {
        speaks.point = Point::Optional;
        dialect.decimals = unit.decimals.unwrap_or(0);
    }
    unit.speaks = speaks;
    unit.own = OwnSettings::new(Settings { dialect, is_unit_given: false, is_read_by_plc: false });
}
