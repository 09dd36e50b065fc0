//! Alarms: what is wrong, who has seen it, and what was set aside.
//!
//! Whoever sees a condition pushes it here at once, so the shortest overload is kept. The board lives in memory and
//! is saved to `alarms.db` once a second; what people do to an alarm also goes to the ledger.

mod alarm;
mod board;
mod contact;
mod file;
mod handle;
mod journal;
mod kind;
mod past;
mod readings;
mod records;
mod task;
mod trigger;

pub use alarm::{Action, Alarm, Listed, Note, SERVER, State};
pub use board::Summary;
pub use handle::Alarms;
pub use journal::{JournalEntry, Transition};
pub use kind::{Kind, Priority};
pub(crate) use past::{PastAlarm, write_past};
pub use task::{Sources, watch};
pub use trigger::Trigger;

pub use crate::deprecated::alarms::*;
