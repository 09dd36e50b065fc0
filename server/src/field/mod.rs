//! The way to the instruments: buses that own the wires, and drivers that know the models.
//!
//! A [`Driver`] talks through its unit's [`Link`], which queues each exchange on the [`BusHandle`]'s actor. The bus
//! lets only whole, checked frames through, and counts the rest as a [`Fault`].

mod bus;
mod command;
mod diagnosis;
mod driver;
pub mod drivers;
mod error;
mod expect;
mod line;
mod link;
mod master;
mod reading;
mod second_master;
mod timer;
mod traffic;
mod transport;

pub use bus::{BusHandle, Heard};
pub use command::{Action, Clearance, Command, CommandError, Done};
pub use diagnosis::{describe_unreadable, diagnose};
pub use driver::{Driver, Recalled};
pub use error::{Fault, FieldError};
pub use expect::Framer;
pub use link::Link;
pub use master::Read;
pub use reading::{Finding, Lamps, Reading, Scale, State, Weighed, decimal};
pub use second_master::Doubt;
pub use traffic::{Direction, LoggedFrame, Traffic};
pub use transport::{Connect, Stream, connect};
