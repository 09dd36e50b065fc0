//! The Stadera server: it mirrors a plant's instruments, keeps their weighings as evidence, and shows both.
//!
//! This library is the inside of the `stadera` command, public for its tests and benchmarks. It is no stable API.

pub mod access;
pub mod alarms;
pub mod history;
pub mod ledger;
pub mod supervisor;
pub mod web;
