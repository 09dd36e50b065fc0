//! What a weight drives: setpoint relays, the analogue output and the printer.

mod analog;
mod setpoint;
mod ticket;

pub use analog::{Analog, AnalogRange};
pub use setpoint::{Polarity, Rule, Setpoint};
pub use ticket::ticket;
