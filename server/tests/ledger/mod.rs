//! The ledger: every weighing exactly once, and nothing changed unseen.

mod alibi;
mod backups;
mod books;
mod exports;
mod faults;
mod scale;
mod searches;
mod tampering;
