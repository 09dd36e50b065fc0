//! Runs the firmware core on a PC, with simulated loads, shared lines and their faults.
//!
//! A [`Setup`] describes a [`Unit`]. A [`Line`] holds units and is a pure state machine, which can run in virtual
//! time. A [`Host`] runs a line in real time, behind a pty, a serial device or a TCP listener.

mod bank;
mod cell;
mod command;
mod decimal;
mod error;
mod fault;
mod firmware;
mod flash;
mod gateway;
mod habit;
mod host;
mod indicator;
mod keypad;
mod line;
#[cfg(target_os = "linux")]
pub mod profinet;
mod program;
mod recording;
mod setup;
mod slcan;
mod stock;
mod truth;
mod unit;
mod updates;

pub use command::{COMMANDS, Command};
pub use error::Error;
pub use fault::{Fault, Injection};
pub use habit::Habit;
pub use host::{Host, LinkedPty, Quirks};
pub use line::Line;
pub use recording::Recording;
pub use setup::{Personality, Setup};
pub use stadera_core::{Instant, panel};
pub use stadera_fieldbus::{Bus, Identity};
pub use stock::Switch;
pub use truth::{Effects, Truth};
pub use unit::Unit;
