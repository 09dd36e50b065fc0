//! Drives the real `stadera` binary as its users would, over ptys, sockets and HTTP.
#![cfg(unix)]
#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic, unreachable_pub)]

mod access;
mod checks;
mod cranes;
mod dashboard;
mod field;
mod gate;
mod guides;
mod harness;
mod hosts;
mod indicators;
mod ledger;
mod meters;
mod notify;
mod office;
mod operations;
mod promises;
mod setup;
mod strangers;
mod tickets;
mod transmitters;
mod uplink;
