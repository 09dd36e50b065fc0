//! What the catalog holds, and how each record changes that.

use std::collections::BTreeMap;
use std::sync::atomic::AtomicBool;

use parking_lot::RwLock;
use serde::{Deserialize, Serialize};

use super::gaps::Gaps;
use super::hours::Hours;
use super::keys::Keys;
use super::memories::Memories;
use super::tickets::TicketEntries;
use crate::ledger::chain::period::Period;
use crate::ledger::chain::record::{Any, Entry, Hash, Record};

/// The action of the entry that voids a weighing.
pub const VOIDED: &str = "weighing.voided";
/// The action of the entry that gives the whole config. Later entries of its area give what changed.
pub const CONFIG_READ: &str = "config.read";
/// The areas of the audit log in which each subject's newest entry of each action is kept track of.
const TRACKED: [&str; 3] = ["settings.", "ledger.", "check."];

#[derive(Default, Serialize, Deserialize)]
pub(in crate::ledger) struct Catalog {
    /// The last record that it covers.
    pub(in crate::ledger) seq: i64,
    pub(super) hash: Hash,
    /// The entry that voids each void weighing.
    pub(in crate::ledger) voids: BTreeMap<i64, i64>,
    pub(in crate::ledger) gaps: Gaps,
    pub(in crate::ledger) hours: Hours,
    pub(in crate::ledger) memories: Memories,
    pub(in crate::ledger) keys: Keys,
    pub(in crate::ledger) tickets: TicketEntries,
    /// By action, and then by subject.
    newest: BTreeMap<String, BTreeMap<String, i64>>,
    /// The entries that together give the config.
    pub(in crate::ledger) config: Vec<i64>,
    pub(super) unread: Vec<Unread>,
}

/// A run of records that were damaged or missing when their turn came, so that nobody knows what they said.
#[derive(Serialize, Deserialize)]
pub(super) struct Unread {
    pub(super) first: i64,
    last: i64,
    /// The time of the next sound record. They can say nothing of later weighings.
    until: Option<String>,
}

/// A store's catalog, which all its clones share.
#[derive(Default)]
pub(in crate::ledger) struct SharedCatalog {
    pub(super) catalog: RwLock<Catalog>,
    /// Whether the file has been tried. It is locked while the catalog catches up.
    pub(super) loaded: tokio::sync::Mutex<bool>,
    /// Set where this process writes the ledger, and so hands over each record itself.
    pub(super) fed: AtomicBool,
}

impl Catalog {
    /// Takes the record after its last. Any other is ignored.
    pub(super) fn take(&mut self, record: &Record<Any>) {
        if Some(record.seq) != self.seq.checked_add(1) {
            return;
        }
        self.hash = record.hash;
        self.memories.take(record);
        self.gaps.take(record);
        if let Any::Entry(entry) = &record.body {
            self.tickets.take(record.seq, entry);
        }
        if !record.intact {
            self.pass_over(record.seq);
            // It may be a void, whatever its action has become.
            if let Any::Entry(entry) = &record.body
                && let Some(weighing) = entry.refers_seq
            {
                self.voids.entry(weighing).or_insert(record.seq);
            }
            return;
        }
        self.seq = record.seq;
        if let Some(run) = self.unread.last_mut() {
            run.until.get_or_insert_with(|| record.recorded_at.clone());
        }
        match &record.body {
            Any::Weighing(weighing) => self.hours.add(record.seq, weighing.window()),
            Any::Gap(gap) => self.hours.add(record.seq, gap.window()),
            Any::Entry(entry) => self.take_entry(record.seq, entry),
        }
    }

    fn take_entry(&mut self, seq: i64, entry: &Entry) {
        let action = entry.action.as_str();
        if let (VOIDED, Some(weighing)) = (action, entry.refers_seq) {
            self.voids.insert(weighing, seq);
        }
        if let Some(key) = &entry.key {
            self.keys.add(&entry.actor, key, seq);
        }
        if TRACKED.iter().any(|area| action.starts_with(area)) {
            self.newest.entry(action.into()).or_default().insert(entry.subject.clone().unwrap_or_default(), seq);
        }
        if action == CONFIG_READ {
            self.config = vec![seq];
        } else if action.starts_with("config.") && entry.subject.is_none() && !self.config.is_empty() {
            self.config.push(seq);
        }
    }

    /// Notes that the records up to `last` could not be read.
    pub(super) fn pass_over(&mut self, last: i64) {
        match self.unread.last_mut().filter(|run| run.until.is_none()) {
            Some(run) => run.last = last,
            None => self.unread.push(Unread { first: self.seq + 1, last, until: None }),
        }
        self.seq = last;
    }

    /// Whether that record could not be read when its turn came.
    pub(in crate::ledger) fn passed_over(&self, seq: i64) -> bool {
        self.unread.iter().any(|run| (run.first..=run.last).contains(&seq))
    }

    /// How many records that could not be read may bear on the weighings of a period.
    pub(in crate::ledger) fn unread_since(&self, period: &Period) -> i64 {
        let (from, _) = period.stamps();
        let runs = self.unread.iter().filter(|run| run.until.as_ref().is_none_or(|until| *until >= from));
        runs.map(|run| run.last - run.first + 1).sum()
    }

    /// The newest entry with that action about one subject, or about none.
    pub(in crate::ledger) fn newest(&self, action: &str, subject: &str) -> Option<i64> {
        self.newest.get(action)?.get(subject).copied()
    }

    /// Each subject's newest entry with that action.
    pub(in crate::ledger) fn each_newest(&self, action: &str) -> impl Iterator<Item = (&String, &i64)> {
        self.newest.get(action).into_iter().flatten()
    }
}
