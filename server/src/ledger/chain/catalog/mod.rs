//! What the chain says as a whole: which weighings are void, which IDs are missing, where each hour's weighings lie,
//! and what each alibi memory last held.
//!
//! A query finds records by their columns, so it misses one whose columns were edited. The catalog is made only from
//! records that passed their check, in the chain's order, and it names records by their sequence numbers. Whoever
//! reads those again sees every edit and every removal.

pub(in crate::ledger) mod contents;
mod file;
pub(in crate::ledger) mod gaps;
pub(in crate::ledger) mod hours;
pub(in crate::ledger) mod keys;
pub(in crate::ledger) mod memories;
mod tickets;
mod upkeep;
