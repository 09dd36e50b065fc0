//! `[tickets]`, and an instrument's `ticket`: the rules under which tickets are made.

use std::time::Duration;

use rust_decimal::Decimal;

use super::Table;
use super::backup::interval;

const MAX_FIRST_NUMBER: i64 = 999_999_999;

/// The rules for the whole site.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TicketsConfig {
    /// The number of a ledger's first ticket.
    pub first_number: i64,
    /// How long a stored tare may be used.
    pub tare_valid_for: Duration,
    /// A tare that is further than this from the vehicle's usual one is flagged.
    pub tare_tolerance_percent: Decimal,
}

impl Default for TicketsConfig {
    fn default() -> Self {
        Self { first_number: 1, tare_valid_for: Duration::from_secs(30 * 86_400), tare_tolerance_percent: 5.into() }
    }
}

/// The rules for one scale. Its weights are in the scale's own unit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct TicketRules {
    /// Whether the config calls it a weighbridge, or rules that out. If it does neither, a first ticket makes it one.
    pub is_weighbridge: Option<bool>,
    /// The least weight of a pass.
    pub minimum: Option<Decimal>,
    /// Below this the scale is empty.
    pub empty_below: Option<Decimal>,
}

pub(super) fn read(table: &Table<'_>) -> TicketsConfig {
    let usual = TicketsConfig::default();
    let valid_for = table.parsed("tare_valid_for", phrase!("config-form-interval"), interval);
    TicketsConfig {
        first_number: table.integer("first_number", 1..=MAX_FIRST_NUMBER).unwrap_or(usual.first_number),
        tare_valid_for: valid_for.unwrap_or(usual.tare_valid_for),
        tare_tolerance_percent: table.positive("tare_tolerance_percent").unwrap_or(usual.tare_tolerance_percent),
    }
}

pub(super) fn read_rules(instrument: &Table<'_>, capacity: Option<Decimal>) -> TicketRules {
    let form = || message!("ticket-config-form");
    if let Some(Some(flag)) = instrument.get("ticket", form(), |item| Some(item.as_bool())) {
        return TicketRules { is_weighbridge: Some(flag), ..TicketRules::default() };
    }
    let Some(table) = instrument.table_like("ticket", form()) else { return TicketRules::default() };
    let minimum = table.positive("minimum");
    let empty_below = table.positive("empty_below");
    if let Some((minimum, empty_below)) = minimum.zip(empty_below)
        && empty_below >= minimum
    {
        let cause = message!("ticket-config-empty-not-below", empty_below, minimum);
        table.problem("empty_below", cause, phrase!("ticket-config-lower-empty"));
    }
    if let Some((minimum, capacity)) = minimum.zip(capacity)
        && minimum >= capacity
    {
        let cause = message!("ticket-config-minimum-over-capacity", minimum, capacity);
        table.problem("minimum", cause, phrase!("ticket-config-use-scales-unit"));
    }
    TicketRules { is_weighbridge: Some(true), minimum, empty_below }
}
