//! An instrument's `check` table.

use rust_decimal::Decimal;

use super::table::Table;

const MAX_DAYS: u32 = 3660;

/// How a scale is checked with test weights.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CheckConfig {
    /// The largest error that passes, either way, in the scale's own unit.
    pub tolerance: Decimal,
    /// The days from a passed check to the next. Without it, none falls due.
    pub every_days: Option<u32>,
}

pub(super) fn read_check(instrument: &Table<'_>, capacity: Option<Decimal>) -> Option<CheckConfig> {
    let table = instrument.table_like("check", message!("scale-check-config-form"))?;
    let every_days = table.integer("every_days", 1..=MAX_DAYS);
    let tolerance = table.require("tolerance", "0.5").positive("tolerance")?;
    if let Some(capacity) = capacity.filter(|capacity| tolerance >= *capacity) {
        let cause = message!("scale-check-config-cannot-fail", tolerance, capacity);
        table.problem("tolerance", cause, phrase!("scale-check-config-use-own-unit"));
    }
    Some(CheckConfig { tolerance, every_days })
}
