//! Keeps the board in `alarms.db`, and takes over the `alarms.json` in which earlier releases kept it.

mod columns;
mod json;
mod keeper;
pub(super) mod search;
mod tables;
#[cfg(test)]
mod tests;

pub(super) use keeper::AlarmFile;
