//! What the pages and the API ask of the database. Weights come from `records` alone, which holds nothing unverified.

pub(super) mod alarms;
pub(super) mod log;
mod paging;
pub(super) mod sites;
pub(super) mod tickets;
pub(super) mod totals;
pub(super) mod weighings;
