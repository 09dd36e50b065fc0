//! The records as files: CSV, JSON lines, signed bundles, and a copy of the whole ledger.

pub(super) mod bundle;
mod copy;
mod json_lines;
pub(super) mod spreadsheet;
pub(super) mod stream;
pub(super) mod table;
