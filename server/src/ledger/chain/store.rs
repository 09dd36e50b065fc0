//! The files of a ledger, and read access to them. Any number of processes may read while one server writes.

use std::collections::{BTreeSet, HashMap};
use std::path::Path;
use std::sync::Arc;

use anyhow::ensure;
use parking_lot::Mutex;
use sqlx::{Executor, QueryBuilder, Sqlite, SqlitePool};

use super::catalog::contents::SharedCatalog;
use super::head::Head;
use super::key::{Key, fingerprint};
use super::record::{Any, Entry, Gap, Hash, Record, Table, Weighing};
use crate::ledger::Error;
use crate::storage::{self, Database, names};

pub(in crate::ledger) static DATABASE: Database = Database {
    name: names::LEDGER,
    migrations: sqlx_macros::migrate!(),
    connections: 4,
    tune: |options| options.pragma("cache_size", "-512").pragma("temp_store", "MEMORY"),
};
/// The most damaged records that are remembered by their numbers.
const MAX_DAMAGED: usize = 10_000;
/// Long results are read in pages of this many records: a read that stays open makes the WAL grow.
pub(in crate::ledger) const PAGE: i64 = 1000;

/// Reads a ledger. Every record that it returns has been checked.
#[derive(Clone)]
pub struct Store {
    pub(in crate::ledger) dir: Arc<Path>,
    pub(in crate::ledger) pool: SqlitePool,
    pub(in crate::ledger) key: Arc<Key>,
    pub(in crate::ledger) catalog: Arc<SharedCatalog>,
    /// The sequence numbers of the records that a read has found damaged or missing.
    pub(in crate::ledger) damaged: Arc<Mutex<BTreeSet<i64>>>,
}

impl Store {
    /// Opens the ledger in `dir` for reading only.
    pub async fn open(dir: &Path) -> anyhow::Result<Self> {
        storage::finish_restore_if_cut_short(dir)?;
        Self::open_for(dir, "").await
    }

    /// The site's name is read from the head, or else from the first record. Only failing both is it `site`.
    async fn open_for(dir: &Path, site: &str) -> anyhow::Result<Self> {
        let path = dir.join(names::LEDGER);
        ensure!(path.exists(), message!("ledger-not-found", path = path.display()));
        let pool = DATABASE.open_read_only(dir).await?;
        let site = match Head::load(dir) {
            Ok(head) => head.site,
            Err(_) => {
                let first = "SELECT details ->> 'site' FROM audit WHERE seq = 1";
                sqlx::query_scalar(first).fetch_one(&pool).await.unwrap_or_else(|_| site.into())
            }
        };
        let key = Arc::new(Key::load(dir, site)?);
        Ok(Self { dir: dir.into(), pool, key, catalog: Arc::default(), damaged: Arc::default() })
    }

    /// Opens the ledger in `dir`, after making or upgrading it. The caller holds the [`storage::lock`].
    pub(crate) async fn prepare(dir: &Path, site: &str) -> anyhow::Result<Self> {
        let path = dir.join(names::LEDGER);
        // The head is made first and the database last, so a first start that was cut short is simply done again,
        // while a key that is left alone shows that there was a ledger.
        let is_new = !path.exists() && !dir.join(names::KEY).exists();
        let nothing_was_signed = || !dir.join(names::HEAD).exists() || is_unused(dir);
        if is_new && nothing_was_signed() {
            let key = Key::generate(site.into())?;
            Head::signed(&key, 0, Hash::default()).save(dir)?;
            key.save(dir)?;
        }
        DATABASE.open(dir).await?.close().await;
        Self::open_for(dir, site).await
    }

    /// Fails unless the database holds the record that the signed head names.
    pub async fn check_head(&self) -> anyhow::Result<Head> {
        let head = Head::load(&self.dir)?;
        ensure!(
            head.key == self.key.public(),
            message!("ledger-head-of-other-key", head = names::HEAD, key = names::KEY)
        );
        let last = self.last_seq().await?;
        ensure!(last >= head.seq, message!("ledger-tail-cut-off", missing = last + 1, last, signed = head.seq));
        let signed = self.record(head.seq).await?.map(|record| record.hash).unwrap_or_default();
        ensure!(signed == head.hash, message!("ledger-not-the-signed-record", seq = head.seq));
        Ok(head)
    }

    /// The site that the chain names: the one configured when the ledger was made.
    pub fn site(&self) -> &str {
        &self.key.site
    }

    /// The SHA-256 of the public key, in hex.
    pub fn fingerprint(&self) -> String {
        fingerprint(&self.key.public())
    }

    /// The fingerprint of the key file in `dir`, if that can be read. The rest of the ledger may be gone.
    pub(crate) fn fingerprint_in(dir: &Path) -> Option<String> {
        Key::load(dir, String::new()).ok().map(|key| fingerprint(&key.public()))
    }

    /// The folder that holds its files.
    pub(crate) fn dir(&self) -> &Path {
        &self.dir
    }

    /// The sequence number of the last record in the database; 0 if there is none.
    pub(crate) async fn last_seq(&self) -> Result<i64, Error> {
        Ok(tip(&self.pool).await?.0)
    }

    /// The newest signed head.
    pub fn head(&self) -> anyhow::Result<Head> {
        Head::load(&self.dir)
    }

    /// A head at any record that passed its check.
    pub fn sign(&self, record: &Record<Any>) -> Option<Head> {
        record.intact.then(|| Head::signed(&self.key, record.seq, record.hash))
    }

    /// The record with that sequence number, of whichever kind.
    pub async fn record(&self, seq: i64) -> Result<Option<Record<Any>>, Error> {
        Ok(self.between(seq, seq).await?.pop())
    }

    /// The records from `first` to `last` in the chain's order. Ask for a page at a time.
    pub async fn between(&self, first: i64, last: i64) -> Result<Vec<Record<Any>>, Error> {
        let mut records = self.range_of_any::<Weighing>(first, last).await?;
        records.extend(self.range_of_any::<Gap>(first, last).await?);
        records.extend(self.range_of_any::<Entry>(first, last).await?);
        records.sort_by_key(|record| record.seq);
        Ok(records)
    }

    async fn range_of_any<T: Table>(&self, first: i64, last: i64) -> Result<Vec<Record<Any>>, Error> {
        Ok(self.range::<T>(first, last).await?.into_iter().map(Record::into_any).collect())
    }

    async fn range<T: Table>(&self, first: i64, last: i64) -> Result<Vec<Record<T>>, Error> {
        let mut query = select::<T>("seq BETWEEN ");
        query.push_bind(first).push(" AND ").push_bind(last);
        self.fetch(query).await
    }

    pub(in crate::ledger) async fn fetch<T: Table>(
        &self,
        mut query: QueryBuilder<Sqlite>,
    ) -> Result<Vec<Record<T>>, Error> {
        let records = query.build().map(|row| self.key.check(&row)).fetch_all(&self.pool).await?;
        records.iter().for_each(|record| self.note_damage(record));
        Ok(records)
    }

    /// One record for each number from `first` to `last`, at most a page of them. One that is missing, or that does
    /// not follow the one before it, is given as damaged.
    pub async fn unbroken(&self, first: i64, last: i64) -> Result<Vec<Record<Any>>, Error> {
        Ok(self.fill_in(self.between(first, last).await?, first, last))
    }

    /// What [`unbroken`](Self::unbroken) makes of the records that are stored there.
    pub(super) fn fill_in(&self, stored: Vec<Record<Any>>, first: i64, last: i64) -> Vec<Record<Any>> {
        let mut stored = stored.into_iter().peekable();
        let mut records: Vec<Record<Any>> = Vec::new();
        for seq in first..=last {
            // Of several rows under one number, only one can be intact.
            let rows = std::iter::from_fn(|| stored.next_if(|record| record.seq == seq));
            let mut record =
                rows.max_by_key(|row| row.intact).unwrap_or_else(|| Record::<Entry>::missing(seq).into_any());
            let follows = records.last().is_none_or(|before| !before.intact || before.hash == record.prev);
            record.intact &= follows;
            self.note_damage(&record);
            records.push(record);
        }
        records
    }

    /// The records that the catalog names, in that order. One that is missing is given as damaged.
    pub(in crate::ledger) async fn numbered<T: Table>(
        &self,
        seqs: impl IntoIterator<Item = i64>,
    ) -> Result<Vec<Record<T>>, Error> {
        let seqs = Vec::from_iter(seqs);
        if seqs.is_empty() {
            return Ok(Vec::new());
        }
        let mut query = select::<T>("seq IN (SELECT value FROM json_each(");
        query.push_bind(serde_json::json!(seqs).to_string()).push("))");
        let found = self.fetch::<T>(query).await?;
        let found: HashMap<_, _> = found.into_iter().map(|record| (record.seq, record)).collect();
        let each = seqs.into_iter().map(|seq| found.get(&seq).cloned().unwrap_or_else(|| Record::missing(seq)));
        Ok(each.inspect(|record| self.note_damage(record)).collect())
    }

    /// Remembers the record's number if it is damaged, for the alarm and the pages.
    pub(super) fn note_damage<T>(&self, record: &Record<T>) {
        if record.intact {
            return;
        }
        let mut damaged = self.damaged.lock();
        if damaged.len() < MAX_DAMAGED {
            damaged.insert(record.seq);
        }
    }

    /// Closes the connections.
    pub async fn close(&self) {
        self.pool.close().await;
    }
}

/// Fails if the folder has had a ledger whose database is gone. A new, empty ledger would be signed by the same key, and
/// an auditor would take it for the old one.
pub(in crate::ledger) fn refuse_if_removed(dir: &Path) -> anyhow::Result<()> {
    let had_one = dir.join(names::KEY).exists() || dir.join(names::HEAD).exists();
    ensure!(
        !had_one || dir.join(names::LEDGER).exists() || is_unused(dir),
        message!("ledger-database-gone", folder = dir.display(), file = names::LEDGER)
    );
    Ok(())
}

/// Whether the head is that of a ledger which has yet to get its first record.
fn is_unused(dir: &Path) -> bool {
    Head::load(dir).is_ok_and(|head| head.seq == 0)
}

/// The start of a query for whole records.
pub(in crate::ledger) fn select<T: Table>(condition: &str) -> QueryBuilder<Sqlite> {
    QueryBuilder::new(format!("SELECT {} FROM {} WHERE {condition}", T::PACKED, T::NAME))
}

/// The last record's sequence number and hash, from one snapshot of all three tables.
pub(in crate::ledger) async fn tip(database: impl Executor<'_, Database = Sqlite>) -> Result<(i64, Hash), Error> {
    let last = |table| format!("SELECT seq, hash FROM {table} WHERE seq = (SELECT max(seq) FROM {table})");
    let sql = [Weighing::NAME, Gap::NAME, Entry::NAME].map(last).join(" UNION ALL ") + " ORDER BY seq DESC LIMIT 1";
    let (seq, hash): (i64, Vec<u8>) =
        sqlx::query_as(sqlx::AssertSqlSafe(sql)).fetch_optional(database).await?.unwrap_or_default();
    Ok((seq, hash.try_into().unwrap_or_default()))
}
