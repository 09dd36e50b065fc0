//! How `check` and `scan` show a unit's reading.

use crate::config::InstrumentConfig;
use crate::field::{Reading, State};
pub(super) use crate::survey::may_lack_point;

/// The value, or the state that stands in its place.
pub(super) fn shown(reading: &Reading, unit: &InstrumentConfig) -> String {
    match reading.main().filter(|_| reading.state == State::Ok) {
        Some(value) => format!("{value} {}", reading.unit.unwrap_or(&unit.unit)).trim_end().into(),
        None => reading.state.name().into(),
    }
}
