//! The audit entries from which the index of tickets is rebuilt.

use serde::{Deserialize, Serialize};

use crate::ledger::chain::record::Entry;

/// Checks are among them, because a test load has no ticket.
const AREAS: [&str; 4] = ["ticket.", "tare.", "load.", "check."];

/// Their sequence numbers, each with the `number` in its details or else 0. That number tells which ticket an entry
/// was about even after the entry is gone.
#[derive(Default, Serialize, Deserialize)]
pub(in crate::ledger) struct TicketEntries(Vec<(i64, i64)>);

impl TicketEntries {
    pub(super) fn take(&mut self, seq: i64, entry: &Entry) {
        if AREAS.iter().any(|area| entry.action.starts_with(area)) {
            self.0.push((seq, entry.facts()["number"].as_i64().unwrap_or_default()));
        }
    }

    pub(in crate::ledger) fn after(&self, seq: i64) -> &[(i64, i64)] {
        &self.0[self.0.partition_point(|(each, _)| *each <= seq)..]
    }
}
