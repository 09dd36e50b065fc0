//! Weighbridge tickets: two passes or a stored tare make a net weight, under interlocks, with gapless numbers.
//!
//! A ticket exists only as audit entries in the chain, each written whole in one commit. The `book` is an index in
//! memory, folded from those entries at each start. It finds tickets; what is shown is read from the chain again.

mod amending;
mod book;
mod deck;
mod entries;
mod error;
mod filter;
mod handle;
mod interlocks;
mod issuing;
mod names;
mod orders;
mod reading;
mod reports;
mod request;
mod sheet;
mod sums;
mod tares;
mod ticket;
mod weighing;

pub use amending::Printed;
pub use entries::{CLOSED, OPENED, PRINTED, VOIDED};
pub use error::Error;
pub use filter::TicketFilter;
pub use handle::Tickets;
pub use names::{By, vehicle_key};
pub(crate) use names::{MAX_NAME_CHARS, one_line};
pub use orders::{Correction, Deduct, Order, SecondPass};
pub use reports::{TicketTotal, TicketTotals, Unticketed};
pub use request::Sender;
pub use sheet::{Deduction, Flag, Kind, Line, Mark, Marks, Pass, Sheet, StoredTare};
pub use ticket::{State, Ticket, Void};

/// What the demo writes its past week with.
pub(crate) mod past {
    pub(crate) use crate::tickets::entries::{Left, Voided, load_left, tare_stored, voided, written};
    pub(crate) use crate::tickets::weighing::pass_from;
}
