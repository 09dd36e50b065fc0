//! An instrument's alarm levels, and how long trends are kept.

use std::time::Duration;

use rust_decimal::Decimal;

use super::Table;

const DEFAULT_DELAY: Duration = Duration::from_secs(1);
/// A year, and a month to compare it with.
const DEFAULT_HISTORY_DAYS: u32 = 400;
/// Room for all the trends of about a thousand units.
pub(crate) const DEFAULT_HISTORY_MB: u32 = 2000;

/// An instrument's alarm levels. They apply to the gross weight where it is known, so a tare cannot hide a full silo.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Levels {
    /// A value above this is an alarm.
    pub high: Option<Decimal>,
    /// A value below this is an alarm.
    pub low: Option<Decimal>,
    /// How far back the value must come to clear it; 1 % of the level unless given.
    pub deadband: Option<Decimal>,
    /// How long the value must stay past the level.
    pub delay: Duration,
}

/// How long trends are kept.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct HistoryConfig {
    /// The age at which they are dropped.
    pub days: u32,
}

/// How long trends are kept, and in how much room.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct HistoryLimits {
    /// The age at which they are dropped.
    pub days: u32,
    /// The most that they may take on the disk, if the config says.
    pub megabytes: Option<u32>,
}

impl Levels {
    /// The deadband at `level`.
    pub fn deadband_at(&self, level: Decimal) -> Decimal {
        self.deadband.unwrap_or(level.abs() / Decimal::ONE_HUNDRED)
    }
}

pub(super) fn read_levels(instrument: &Table<'_>) -> Levels {
    let levels = Levels {
        high: instrument.decimal("high"),
        low: instrument.decimal("low"),
        deadband: instrument.decimal("deadband"),
        delay: instrument.millis("alarm_delay_ms", 0..=3_600_000).unwrap_or(DEFAULT_DELAY),
    };
    if let (Some(high), Some(low)) = (levels.high, levels.low)
        && low >= high
    {
        instrument.problem("low", message!("config-low-not-below-high", low, high), phrase!("config-swap-levels"));
    }
    if let Some(deadband) = levels.deadband.filter(|deadband| *deadband < Decimal::ZERO) {
        instrument.problem(
            "deadband",
            message!("config-negative-deadband", deadband),
            phrase!("config-write-zero-or-more"),
        );
    }
    if !instrument.has("high") && !instrument.has("low") {
        for key in ["deadband", "alarm_delay_ms"].into_iter().filter(|key| instrument.has(key)) {
            instrument.problem(key, message!("config-key-has-no-level", key), phrase!("config-add-level"));
        }
    }
    levels
}

pub(super) fn read_history(server: &Table<'_>) -> HistoryConfig {
    HistoryConfig { days: server.integer("history_days", 1..=3660).unwrap_or(DEFAULT_HISTORY_DAYS) }
}
