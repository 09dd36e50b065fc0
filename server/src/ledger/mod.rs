//! The plant's evidence: weighings, gaps and audit entries in one append-only, signed chain.
//!
//! [`Ledger`] is the handle of the actor that writes it, and [`Store`] reads it, with or without a server.
//! docs/ledger.md gives the format.

mod actor;
mod alibi;
mod audit;
mod backup;
mod bundle;
mod calendar;
mod catalog;
mod commands;
mod comparison;
mod damage;
pub(crate) mod database;
mod export;
mod gaps;
mod handle;
mod head;
mod in_flight;
mod inserts;
mod key;
mod listing;
mod record;
mod reference;
mod reserve;
mod schema;
mod search;
mod settings;
mod spreadsheet;
mod store;
mod totals;
mod verify;
mod weighings;
mod window;
mod writer;

pub(crate) use alibi::{Answer, Attendance, Inquiry, Presence, Shown, Verdict, Watch, Weights};
pub use alibi::{DOUBTED, MOVED, Probe};
pub use audit::{Audit, SERVER};
pub use backup::{BACKED_UP, Beside, Draft, RESTORED, Restore, Restored, Step, copy_other_databases, restore};
pub(crate) use backup::{damaged_beside_ledger, finish_restore_if_cut_short};
pub use bundle::verify_bundle;
pub use calendar::{Period, PeriodError};
pub use catalog::CONFIG_READ;
pub use commands::{Begun, Finished, Outcome, Unfinished};
pub use comparison::{COMPARED, Comparison};
pub use damage::Damage;
pub use export::{Contents, EXPORTED, Export};
pub use gaps::OpenGap;
pub use handle::{Clock, Durable, Ledger};
pub use head::Head;
pub use listing::{Item, Selection};
pub use record::{Any, Body, Cell, Entry, Gap, Hash, Record, Weighing, stamp};
pub(crate) use reserve::Deferred;
pub use search::{AuditFilter, Order, Page, Paging, WeighingFilter};
pub use settings::{Change, Settings};
pub use spreadsheet::DecimalSign;
pub use store::Store;
pub use totals::Total;
pub use verify::Verified;
pub use weighings::{Capture, Recorded, Source, VOIDED, check_reference};
pub use window::Place;

/// Why the ledger did not do what was asked.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    /// The queue is full. Nothing was recorded.
    #[error("the ledger has too many records waiting; try again in a moment")]
    Busy,
    /// The disk is full or failing.
    #[error("the ledger's storage failed ({0}); check the free space and the disk under data_dir")]
    Storage(String),
    /// The server is shutting down. Nothing was recorded.
    #[error("the ledger is closed, because the server is stopping")]
    Closed,
    /// The request itself is wrong, and would be refused again.
    #[error("{0}")]
    Refused(String),
}

impl Error {
    /// Whether the same call may succeed later.
    pub fn try_again(&self) -> bool {
        matches!(self, Self::Busy | Self::Storage(_))
    }
}

impl From<sqlx::Error> for Error {
    fn from(error: sqlx::Error) -> Self {
        Self::Storage(error.as_database_error().map_or_else(|| error.to_string(), |cause| cause.message().into()))
    }
}
