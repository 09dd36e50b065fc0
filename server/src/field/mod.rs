//! The way to the instruments: buses that own the wires, and drivers that know the models.
//!
//! A [`Driver`] talks through its unit's [`Link`], which queues each exchange on the [`BusHandle`]'s task. The bus
//! lets only whole, checked frames through, and counts the rest as a [`Fault`].

mod address;
mod bus;
mod codec;
mod command;
pub(crate) mod descriptor;
mod diagnosis;
mod driver;
mod error;
mod exchange;
mod expect;
mod extras;
mod frame_log;
pub(crate) mod framer;
mod line;
mod link;
mod master;
mod modbus_ascii;
pub mod models;
mod queue;
mod range;
mod reading;
mod second_master;
pub mod setup;
mod traffic;
mod transport;

pub use bus::BusHandle;
pub use command::{Action, Clearance, Command, CommandError, Done};
pub(crate) use diagnosis::spell;
pub use diagnosis::{describe_unreadable, diagnose};
pub use driver::{Driver, Recalled};
pub use error::{Fault, FieldError};
pub use exchange::Heard;
pub(crate) use expect::modbus_body;
pub use extras::{RUNNING_TIME, SIGNAL, frames_heard, ring_letter};
pub use frame_log::{Direction, LoggedFrame};
pub use framer::{Framer, SharedFramer};
pub use link::Link;
pub use master::Read;
pub use reading::{Finding, Lamps, Reading, Scale, State, Weighed, decimal};
pub use second_master::Doubt;
pub use traffic::Traffic;
pub use transport::{Connect, HeldCall, Stream, connect};

pub use crate::deprecated::field::*;
