//! The ledger: every weighing exactly once, and nothing changed unseen.

mod alibi;
mod auditor;
mod backups;
pub mod books;
mod changes;
mod exports;
mod faults;
mod long_reads;
mod memories;
#[cfg(target_os = "linux")]
mod reserve;
mod scale;
mod searches;
mod tampering;
mod totals;
