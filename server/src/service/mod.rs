//! What all ways out share: the live view, commands with their roles and audit, the ledger with a cursor, and reload.
//!
//! Pages, API and MQTT hold a [`Service`] and import nothing beneath it. Each module here gives one subject's
//! operations, and the types that they take and return. Whatever changes something takes the caller, and is audited
//! here, so that a new way out cannot forget to.

pub mod accounts;
mod alarm_history;
pub mod alarms;
pub mod backups;
pub mod bench;
mod channel;
pub mod checks;
pub mod commands;
mod config_log;
pub mod cursor;
pub mod lists;
pub mod live;
pub mod notifications;
pub mod opcua;
mod opcua_status;
mod parts;
pub mod plant_file;
pub mod plc;
mod plc_clients;
pub mod printing;
pub mod records;
mod refusal;
pub mod reload;
pub mod scans;
pub mod settings;
mod shift_report;
pub mod shifts;
pub mod tickets;
pub mod verification;

pub(crate) use config_log::{started as audit_start, warn as raise_config_warnings};
pub(crate) use parts::Parts;
pub use parts::{Progress, Service};
pub use refusal::Refusal;
