//! The RIN1-PL crane load limiter: its frames, its parameters, and a register map of our own.

mod alarm;
mod frame;
mod params;
mod registers;

pub use alarm::{Alarm, Alarms};
pub use frame::{Message, RING_UNITS, Request};
pub use params::{MAX_DIGITS, P, PortSettings, RelaySettings, Settings, TABLE};
pub use registers::{COMMAND, Counters, Identity, LAST_OPERATION, LOCKED_OUT, Live, Operation, PASSWORD, SIGNAL};
