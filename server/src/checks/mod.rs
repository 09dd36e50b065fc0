//! Checks of a scale with test weights: making one, each scale's status and alarms, and what a failure puts in doubt.
//!
//! A check is one audit entry, and nothing else is stored. docs/checks.md is the manual.

mod check;
mod doubt;
mod handle;
mod rest;
mod status;

pub use check::{Check, Measurement, TestLoad};
pub use doubt::Doubt;
pub use handle::{CheckError, Checks};
pub use status::{State, Status};
