//! What the chain says as a whole: which weighings are void, which IDs are missing, where each hour's weighings lie,
//! and what each alibi memory last held.
//!
//! A query finds records by their columns, so it misses one whose columns were edited. The catalog is made only from
//! records that passed their check, in the chain's order, and it names records by their sequence numbers. Whoever
//! reads those again sees every edit and every removal.

mod file;
mod hours;
mod keys;

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicBool, Ordering};

use parking_lot::{RwLock, RwLockReadGuard};
use serde::{Deserialize, Serialize};

use super::Error;
use super::alibi::Memories;
use super::calendar::Period;
use super::gaps::Gaps;
use super::record::{Any, Entry, Hash, Record};
use super::store::{PAGE, Store, tip};
use super::weighings::VOIDED;
use hours::Hours;
use keys::Keys;

/// The action of the entry that gives the whole config. Later entries of its area give what changed.
pub const CONFIG_READ: &str = "config.read";
/// The areas of the audit log in which each subject's newest entry of each action is kept track of.
const TRACKED: [&str; 2] = ["settings.", "ledger."];

#[derive(Default, Serialize, Deserialize)]
pub(super) struct Catalog {
    /// The last record that it covers.
    pub(super) seq: i64,
    hash: Hash,
    /// The entry that voids each void weighing.
    pub(super) voids: BTreeMap<i64, i64>,
    pub(super) gaps: Gaps,
    pub(super) hours: Hours,
    pub(super) memories: Memories,
    pub(super) keys: Keys,
    /// By action, and then by subject.
    newest: BTreeMap<String, BTreeMap<String, i64>>,
    /// The entries that together give the config.
    pub(super) config: Vec<i64>,
    unread: Vec<Unread>,
}

/// A run of records that were damaged or missing when their turn came, so that nobody knows what they said.
#[derive(Serialize, Deserialize)]
struct Unread {
    first: i64,
    last: i64,
    /// The time of the next sound record. They can say nothing of later weighings.
    until: Option<String>,
}

/// A store's catalog, which all its clones share.
#[derive(Default)]
pub(super) struct Shared {
    catalog: RwLock<Catalog>,
    /// Whether the file has been tried. It is locked while the catalog catches up.
    loaded: tokio::sync::Mutex<bool>,
    /// Set where this process writes the ledger, and so hands over each record itself.
    fed: AtomicBool,
}

impl Catalog {
    /// Takes the record after its last. Any other is ignored.
    fn take(&mut self, record: &Record<Any>) {
        if Some(record.seq) != self.seq.checked_add(1) {
            return;
        }
        self.hash = record.hash;
        self.memories.take(record);
        self.gaps.take(record);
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
    fn pass_over(&mut self, last: i64) {
        match self.unread.last_mut().filter(|run| run.until.is_none()) {
            Some(run) => run.last = last,
            None => self.unread.push(Unread { first: self.seq + 1, last, until: None }),
        }
        self.seq = last;
    }

    /// Whether that record could not be read when its turn came.
    pub(super) fn passed_over(&self, seq: i64) -> bool {
        self.unread.iter().any(|run| (run.first..=run.last).contains(&seq))
    }

    /// How many records that could not be read may bear on the weighings of a period.
    pub(super) fn unread_since(&self, period: &Period) -> i64 {
        let (from, _) = period.stamps();
        let runs = self.unread.iter().filter(|run| run.until.as_ref().is_none_or(|until| *until >= from));
        runs.map(|run| run.last - run.first + 1).sum()
    }

    /// The newest entry with that action about one subject, or about none.
    pub(super) fn newest(&self, action: &str, subject: &str) -> Option<i64> {
        self.newest.get(action)?.get(subject).copied()
    }

    /// Each subject's newest entry with that action.
    pub(super) fn each_newest(&self, action: &str) -> impl Iterator<Item = (&String, &i64)> {
        self.newest.get(action).into_iter().flatten()
    }
}

impl Store {
    /// Asks the catalog, once it covers every record.
    pub(super) async fn consult<T>(&self, ask: impl FnOnce(&Catalog) -> T) -> Result<T, Error> {
        if !self.catalog.fed.load(Ordering::Relaxed) {
            self.catch_up().await?;
        }
        Ok(ask(&self.catalog.catalog.read()))
    }

    /// The catalog as it stands, for the writer.
    pub(super) fn catalog(&self) -> RwLockReadGuard<'_, Catalog> {
        self.catalog.catalog.read()
    }

    /// Takes the records of a commit.
    pub(super) fn feed(&self, records: impl Iterator<Item = Record<Any>>) {
        let mut catalog = self.catalog.catalog.write();
        records.for_each(|record| catalog.take(&record));
    }

    /// Brings the catalog up to date for a writer, which feeds it from then on.
    pub(super) async fn begin_feeding(&self) -> Result<(), Error> {
        self.catch_up().await?;
        self.catalog.fed.store(true, Ordering::Relaxed);
        Ok(())
    }

    async fn catch_up(&self) -> Result<(), Error> {
        let mut loaded = self.catalog.loaded.lock().await;
        if !*loaded {
            *self.catalog.catalog.write() = self.saved_catalog().await?.unwrap_or_default();
            *loaded = true;
        }
        let (last, _) = tip(&self.pool).await?;
        let behind = last.saturating_sub(self.catalog().seq);
        if behind > file::SAVE_EVERY {
            tracing::info!("reading {behind} records into the ledger's catalog");
        }
        loop {
            let first = self.catalog().seq.saturating_add(1);
            let Some(present) = self.first_present(first).await?.filter(|seq| first <= last && *seq <= last) else {
                return Ok(());
            };
            if present > first {
                self.catalog.catalog.write().pass_over(present - 1);
            }
            let end = last.min(present.saturating_add(PAGE - 1));
            self.feed(self.unbroken(present, end).await?.into_iter());
            if end == last {
                return Ok(());
            }
        }
    }

    async fn first_present(&self, from: i64) -> Result<Option<i64>, Error> {
        let sql = "SELECT min(seq) FROM (SELECT min(seq) AS seq FROM weighings WHERE seq >= ?1 \
                   UNION ALL SELECT min(seq) FROM gaps WHERE seq >= ?1 \
                   UNION ALL SELECT min(seq) FROM audit WHERE seq >= ?1)";
        Ok(sqlx::query_scalar(sql).bind(from).fetch_one(&self.pool).await?)
    }

    /// The newest entry with an action of the area `ledger`, such as `ledger.restored`.
    pub async fn newest_entry(&self, action: &str) -> Result<Option<Record<Entry>>, Error> {
        let seq = self.consult(|catalog| catalog.newest(action, "")).await?;
        Ok(self.numbered(seq).await?.pop())
    }

    /// The newest [`CONFIG_READ`] entry and the entries about the config that follow it, oldest first.
    pub async fn config_entries(&self) -> Result<Vec<Record<Entry>>, Error> {
        self.numbered(self.consult(|catalog| catalog.config.clone()).await?).await
    }
}
