//! The files of a data folder that a backup holds.

use std::io;
use std::path::Path;

use super::files::names_in;

/// The ledger's records.
pub(crate) const LEDGER: &str = "stadera.db";
/// The ledger's secret key.
pub(crate) const KEY: &str = "ledger.key";
/// The ledger's newest signed head.
pub(crate) const HEAD: &str = "ledger.head";
/// Users, sessions and tokens.
pub(crate) const ACCESS: &str = "access.db";
/// Lifts, hoist life and counters' totals.
pub(crate) const USAGE: &str = "usage.db";
/// The gate's vehicles, customers and products.
pub(crate) const LISTS: &str = "lists.db";
/// Trends.
pub(crate) const HISTORY: &str = "history.db";
/// Alarms and their journal.
pub(crate) const ALARMS: &str = "alarms.db";
/// The notifications that wait to be sent.
pub(crate) const NOTIFY: &str = "notify.db";
/// The alarms, as earlier releases kept them. The next start moves them into [`ALARMS`].
pub(crate) const ALARMS_JSON: &str = "alarms.json";

/// The files in `folder` that a backup holds besides the ledger's own three.
pub(crate) fn beside_ledger(folder: &Path) -> io::Result<Vec<String>> {
    let is_other_database = |name: &str| name.ends_with(".db") && name != LEDGER;
    let mut names = names_in(folder)?;
    names.retain(|name| is_other_database(name) || name == ALARMS_JSON);
    Ok(names)
}

/// The other file in which the same things may be kept. A restore treats the two as one.
pub(crate) fn other_form(name: &str) -> Option<&'static str> {
    match name {
        ALARMS => Some(ALARMS_JSON),
        ALARMS_JSON => Some(ALARMS),
        _ => None,
    }
}
