//! Questions about the records: searches, totals, open gaps and damage. They need no server.

pub(super) mod damage;
mod gaps;
pub(super) mod listing;
mod named;
pub(super) mod paging;
mod reference;
pub(super) mod search;
pub(super) mod totals;
