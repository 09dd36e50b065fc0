//! The Stadera server: it mirrors a plant's instruments, keeps their weighings as evidence, and shows both.
//!
//! This library is the inside of the `stadera` command, public for its tests and benchmarks. It is no stable API.

#[macro_use]
pub mod text;

pub mod access;
pub mod alarms;
pub mod app;
pub mod backups;
pub mod capture;
pub mod checks;
pub mod cli;
pub mod config;
pub mod counter;
pub mod crane;
pub mod demo;
mod deprecated;
pub mod field;
pub mod gate;
pub mod history;
pub mod ledger;
pub mod plant;
mod platform;
pub mod service;
mod steady;
mod storage;
pub mod supervisor;
pub mod survey;
pub mod tickets;
mod tls;
pub mod typed;
pub mod uplink;
pub mod usage;
#[macro_use]
pub mod web;
pub mod zone;

// After `web`, whose macros its templates use.
pub mod office;

/// The release, and the commit that this program was built from.
pub const VERSION: &str = concat!(env!("CARGO_PKG_VERSION"), " (", env!("STADERA_BUILT_FROM"), ")");
