//! Alarms: what is wrong, who has seen it, and what was set aside.
//!
//! Whoever sees a condition pushes it here at once, so the shortest overload is kept. The board lives in memory and
//! is saved to `alarms.db` once a second; what people do to an alarm also goes to the ledger.

mod alarm;
mod board;
mod contact;
mod file;
mod handle;
mod history;
mod journal;
mod kind;
mod past;
mod readings;
mod records;
mod state;
mod task;
mod trigger;
mod workload;

pub use alarm::{Action, Alarm, Listed, Note, SERVER};
pub use board::Summary;
pub use file::search::{Count, HistoryFilter};
pub use handle::Alarms;
pub use history::Occurrence;
pub use journal::{JournalEntry, Numbered, Transition};
pub use kind::{Kind, Priority};
pub(crate) use past::{PastAlarm, write_past};
pub use state::State;
pub use task::{Sources, watch};
pub use trigger::Trigger;

pub use crate::deprecated::alarms::*;
