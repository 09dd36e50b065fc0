//! Decides what is a site's record.
//!
//! Trust runs backwards from a signature. A head that the pinned key has signed vouches for one hash, the record with
//! that hash vouches for the one before it, and so on. Whatever nobody has vouched for waits apart, where no search
//! looks. Each batch of messages is one transaction under the lock of the ledger's row, so a batch that comes twice, or
//! to two processes, changes nothing the second time.

mod appending;
mod batch;
mod pending;
mod placing;
mod review;
mod rows;
mod sent;
mod standing;
mod versions;
mod vouched;

pub(super) use batch::Batch;
pub use batch::Taken;
pub use rows::Rows;
pub(super) use rows::{folded, searchable};
pub(super) use sent::{Claim, SiteAlarms};
pub use sent::{Sent, Topic};
pub(super) use versions::lineage;
pub(super) use vouched::Vouched;
