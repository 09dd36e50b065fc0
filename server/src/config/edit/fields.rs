//! The keys that the pages may set. This is an allow-list: no key here holds a secret, and only `serial` names a file.

use crate::config::bus::BAUD_RATES;
use crate::config::crane::group_names;
use crate::config::file::Config;
use crate::config::model::{Measures, ModelSpec};
use crate::config::protocol::{AddressUse, Labels, Point, ProtocolSpec};
use crate::text::Phrase;

/// One key, as a form asks for it.
#[derive(Clone, Debug)]
pub struct Field {
    /// Its name in the file. That of a key in an inner table has a dot: `hoist.limit`.
    pub key: &'static str,
    /// Its name for people.
    pub label: Phrase,
    /// What it means, and what holds if it is left empty.
    pub hint: Phrase,
    /// What it takes.
    pub input: Input,
    /// The part of the form in which it stands.
    pub group: Group,
    /// Whether it has an effect here. If not, a form shows it only while it has a value.
    pub applies: bool,
}

/// What a key takes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Input {
    /// One line of text.
    Text,
    /// A whole number.
    Whole,
    /// An exact decimal number.
    Number,
    /// Yes or no.
    Flag,
    /// One of these names.
    Choice(Vec<String>),
    /// One of these whole numbers.
    WholeChoice(Vec<String>),
    /// Any of these IDs.
    Several(Vec<String>),
    /// A serial port of this machine.
    Port,
}

/// A part of a form.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Group {
    /// What nearly every table has.
    Main,
    /// Alarm levels.
    Levels,
    /// A hoist's plate.
    Hoist,
    /// Checks with test weights.
    Check,
    /// What few tables need.
    Rare,
}

impl Field {
    pub(crate) fn new(key: &'static str, input: Input, label: Phrase, hint: Phrase) -> Self {
        Self { key, label, hint, input, group: Group::Main, applies: true }
    }

    pub(crate) fn only_if(self, applies: bool) -> Self {
        Self { applies: self.applies && applies, ..self }
    }
}

impl Input {
    pub(crate) fn choice<T: ToString>(names: impl IntoIterator<Item = T>) -> Self {
        Self::Choice(texts(names))
    }
}

fn texts<T: ToString>(names: impl IntoIterator<Item = T>) -> Vec<String> {
    names.into_iter().map(|name| name.to_string()).collect()
}

fn grouped<const N: usize>(group: Group, fields: [Field; N]) -> [Field; N] {
    fields.map(|field| Field { group, ..field })
}

fn name() -> Field {
    Field::new("name", Input::Text, phrase!("key-name"), phrase!("key-name-hint"))
}

fn area() -> Field {
    Field::new("area", Input::Text, phrase!("key-area"), phrase!("key-area-hint"))
}

fn plc_unit(config: &Config) -> Field {
    let field = Field::new("plc_unit", Input::Whole, phrase!("key-plc-unit"), phrase!("key-plc-unit-hint"));
    field.only_if(config.modbus_server.is_some())
}

pub(crate) fn of_bus() -> Vec<Field> {
    let mut rates = [&BAUD_RATES[..], &[300, 600]].concat();
    rates.sort_unstable();
    let frames = Input::choice(["8N1", "8E1", "8O1", "8N2", "7E1", "7O1", "7E2", "7N2"]);
    let main = [
        Field::new("serial", Input::Port, phrase!("key-serial"), phrase!("key-serial-hint")),
        Field::new("tcp", Input::Text, phrase!("key-tcp"), phrase!("key-tcp-hint")),
        Field::new("baud", Input::WholeChoice(texts(rates)), phrase!("key-baud"), phrase!("key-baud-hint")),
        Field::new("frame", frames, phrase!("key-frame"), phrase!("key-frame-hint")),
    ];
    let rare = [
        Field::new("timeout_ms", Input::Whole, phrase!("key-timeout"), phrase!("key-timeout-hint")),
        Field::new("gap_us", Input::Whole, phrase!("key-gap"), phrase!("key-gap-hint")),
        Field::new("udp", Input::Text, phrase!("key-udp"), phrase!("key-udp-hint")),
        Field::new("listen", Input::Text, phrase!("key-listen"), phrase!("key-listen-hint")),
        Field::new("peer", Input::Text, phrase!("key-peer"), phrase!("key-peer-hint")),
        Field::new("telnet", Input::Flag, phrase!("key-telnet"), phrase!("key-telnet-hint")),
        Field::new("rs485", Input::Flag, phrase!("key-rs485"), phrase!("key-rs485-hint")),
        Field::new("echo", Input::Flag, phrase!("key-echo"), phrase!("key-echo-hint")),
    ];
    main.into_iter().chain(grouped(Group::Rare, rare)).collect()
}

/// The keys that every model has. The facts of the protocol say which of them apply.
pub(crate) fn of_instrument(config: &Config, model: &ModelSpec, protocol: &ProtocolSpec) -> Vec<Field> {
    let weighs_all_the_time = model.measures == Measures::Weight && !protocol.is_occasional();
    let buses = Input::choice(config.buses.iter().map(|bus| &bus.id));
    let total = (protocol.labels == Labels::BySendsOrTotal).then_some("total");
    let sends = Input::choice(["net", "gross", "peak"].into_iter().chain(total));
    let main = [
        name(),
        area(),
        Field::new("bus", buses, phrase!("key-bus"), phrase!("key-bus-hint")),
        Field::new("address", Input::Whole, phrase!("key-address"), phrase!("key-address-hint"))
            .only_if(protocol.address != AddressUse::Unused),
        Field::new("unit", Input::Text, phrase!("key-unit"), phrase!("key-unit-hint")),
        Field::new("decimals", Input::WholeChoice(texts(0..=5)), phrase!("key-decimals"), phrase!("key-decimals-hint"))
            .only_if(protocol.point != Point::Told),
        Field::new("sends", sends, phrase!("key-sends"), phrase!("key-sends-hint")).only_if(protocol.is_unlabelled()),
        Field::new("capacity", Input::Number, phrase!("key-capacity"), phrase!("key-capacity-hint"))
            .only_if(!protocol.tells_range),
        Field::new("trade", Input::Flag, phrase!("key-trade"), phrase!("key-trade-hint"))
            .only_if(protocol.allows_trade()),
    ];
    let levels = [
        Field::new("high", Input::Number, phrase!("key-high"), phrase!("key-high-hint")),
        Field::new("low", Input::Number, phrase!("key-low"), phrase!("key-low-hint")),
        Field::new("deadband", Input::Number, phrase!("key-deadband"), phrase!("key-deadband-hint")),
        Field::new("alarm_delay_ms", Input::Whole, phrase!("key-delay"), phrase!("key-alarm-delay-hint")),
    ];
    let rare = [
        Field::new("ticket", Input::Flag, phrase!("key-ticket"), phrase!("key-ticket-hint"))
            .only_if(weighs_all_the_time),
        Field::new("auto_weigh_above", Input::Number, phrase!("key-auto-weigh"), phrase!("key-auto-weigh-hint"))
            .only_if(weighs_all_the_time),
        Field::new("poll_ms", Input::Whole, phrase!("key-poll"), phrase!("key-poll-hint"))
            .only_if(protocol.is_polled()),
        plc_unit(config),
    ];
    let mut fields = Vec::from(main);
    fields.extend(grouped(Group::Levels, levels));
    fields.extend(grouped(Group::Hoist, of_hoist()).map(|field| field.only_if(weighs_all_the_time)));
    fields.extend(grouped(Group::Check, of_check()).map(|field| field.only_if(weighs_all_the_time)));
    fields.extend(grouped(Group::Rare, rare));
    fields
}

fn of_check() -> [Field; 2] {
    [
        Field::new("check.tolerance", Input::Number, phrase!("key-tolerance"), phrase!("key-tolerance-hint")),
        Field::new("check.every_days", Input::Whole, phrase!("key-check-days"), phrase!("key-check-days-hint")),
    ]
}

fn of_hoist() -> [Field; 5] {
    [
        Field::new("hoist.rated_load", Input::Number, phrase!("key-rated-load"), phrase!("key-rated-load-hint")),
        Field::new("hoist.limit", Input::Number, phrase!("key-limit"), phrase!("key-hoist-limit-hint")),
        Field::new("hoist.group", Input::choice(group_names()), phrase!("key-group"), phrase!("key-group-hint")),
        Field::new("hoist.used_hours", Input::Number, phrase!("key-used-hours"), phrase!("key-used-hours-hint")),
        Field::new("hoist.overhauled", Input::Text, phrase!("key-overhauled"), phrase!("key-overhauled-hint")),
    ]
}

pub(crate) fn of_adder(config: &Config) -> Vec<Field> {
    let scales = config.instruments.iter().filter(|unit| unit.is_scale()).map(|unit| &unit.id);
    let main = [
        name(),
        area(),
        Field::new("limit", Input::Number, phrase!("key-limit"), phrase!("key-adder-limit-hint")),
        Field::new("member_limit", Input::Number, phrase!("key-member-limit"), phrase!("key-member-limit-hint")),
        Field::new("members", Input::Several(texts(scales)), phrase!("key-members"), phrase!("key-members-hint")),
    ];
    let rare = [
        Field::new("warning_percent", Input::Whole, phrase!("key-warning"), phrase!("key-warning-hint")),
        Field::new("hysteresis", Input::Number, phrase!("key-hysteresis"), phrase!("key-hysteresis-hint")),
        Field::new("delay_ms", Input::Whole, phrase!("key-delay"), phrase!("key-adder-delay-hint")),
        Field::new("imbalance_percent", Input::Whole, phrase!("key-imbalance"), phrase!("key-imbalance-hint")),
        Field::new("lift_above", Input::Number, phrase!("key-lift-above"), phrase!("key-lift-above-hint")),
        plc_unit(config),
    ];
    main.into_iter().chain(grouped(Group::Rare, rare)).collect()
}
