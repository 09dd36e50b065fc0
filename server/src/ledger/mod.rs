//! The plant's evidence: weighings, gaps and audit entries in one append-only, signed chain.
//!
//! [`Ledger`] is the handle of the thread that writes it, and [`Store`] reads it, with or without a server.
//! docs/ledger-format.md gives the format. `chain` is the lowest folder; `write` builds on `alibi`, and `export` on `query`.

mod alibi;
mod chain;
mod error;
mod export;
mod query;
mod write;

pub use alibi::comparison::Comparison;
pub(crate) use alibi::inquiry::{Answer, Inquiry, Presence, PresenceHandle, Verdict, Watch};
pub use alibi::records::DOUBTED;
pub use chain::audit::Audit;
pub use chain::catalog::contents::{CONFIG_READ, VOIDED};
pub use chain::catalog::gaps::OpenGap;
pub use chain::catalog::memories::MOVED;
pub(crate) use chain::catalog::memories::{Shown, Weights};
pub use chain::head::Head;
pub use chain::period::{Period, PeriodError};
pub use chain::record::{Any, Body, Cell, Entry, Gap, Hash, Record, Weighing};
pub use chain::settings::{SettingChange, Settings};
pub use chain::store::Store;
pub use chain::verify::{RESTORED, Verified};
pub use chain::weighing::{Capture, Recorded, Source};
pub use chain::window::Place;
pub use error::Error;
pub use export::attested::Attested;
pub use export::bundle_check::verify_bundle;
pub use export::plain::Plain;
pub use export::review::{Excerpt, Review};
pub use export::spreadsheet::DecimalSign;
pub use export::stream::{Contents, EXPORTED, Export};
pub(crate) use export::table::text_cell;
pub use export::table::{Column, Datum, table};
pub use query::damage::Damage;
pub use query::listing::{Item, Selection};
pub use query::paging::{Page, Paging, SortOrder};
pub use query::search::{AuditFilter, WeighingFilter};
pub use query::totals::Total;
pub use write::commands::{Begun, Finished, Outcome, Unfinished};
pub use write::committer::Clock;
pub(crate) use write::deferred::Deferred;
pub use write::handle::{Durable, Ledger};
pub(crate) use write::past::{PastRecord, Planned, Written};
pub use write::sightings::Probe;
pub use write::weighings::{COMPARED, check_reference};

pub use crate::access::SERVER;
pub use crate::storage::stamp;

pub use crate::deprecated::ledger::*;
