//! The records as files: CSV, JSON lines, signed bundles, the contents of a period's report, and a copy of the whole ledger.

pub(super) mod attested;
mod bundle;
pub(super) mod bundle_check;
mod copy;
mod json_lines;
mod list;
pub(super) mod plain;
pub(super) mod review;
pub(super) mod spreadsheet;
pub(super) mod stream;
pub(super) mod table;
