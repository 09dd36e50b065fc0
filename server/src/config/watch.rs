//! An instrument's alarm levels, and how long trends are kept.

use super::Table;

/// An instrument's alarm levels.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Levels {}

/// How long trends are kept.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct HistoryConfig {}

pub(super) fn read_levels(_instrument: &Table<'_>) -> Levels {
    Levels {}
}

pub(super) fn read_history(_server: &Table<'_>) -> HistoryConfig {
    HistoryConfig {}
}
