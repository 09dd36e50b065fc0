//! The files of a ledger, and read access to them. Any number of processes may read while one server writes.

use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, bail, ensure};
use sqlx::migrate::Migrator;
use sqlx::sqlite::{SqliteConnectOptions, SqlitePoolOptions};
use sqlx::{Executor, QueryBuilder, Sqlite, SqlitePool};

use super::Error;
use super::head::{HEAD_FILE, Head};
use super::key::{KEY_FILE, Key, fingerprint};
use super::record::{Any, Entry, Gap, Hash, Record, Table, Weighing};
use super::{catalog, damage, database};

pub(super) const DATABASE_FILE: &str = "stadera.db";
pub(super) static MIGRATIONS: Migrator = sqlx::migrate!();
const READERS: u32 = 4;
/// Long results are read in pages of this many records: a read that stays open makes the WAL grow.
pub(super) const PAGE: i64 = 1000;

/// Reads a ledger. Every record that it returns has been checked.
#[derive(Clone)]
pub struct Store {
    pub(super) dir: Arc<Path>,
    pub(super) pool: SqlitePool,
    pub(super) key: Arc<Key>,
    pub(super) catalog: Arc<catalog::Shared>,
    pub(super) damage: Arc<damage::Found>,
}

impl Store {
    /// Opens the ledger in `dir` for reading only.
    pub async fn open(dir: &Path) -> anyhow::Result<Self> {
        super::finish_restore_if_cut_short(dir)?;
        Self::open_for(dir, "").await
    }

    /// `site` counts only if neither the head nor the first record names one.
    async fn open_for(dir: &Path, site: &str) -> anyhow::Result<Self> {
        let path = dir.join(DATABASE_FILE);
        ensure!(path.exists(), "there is no ledger at {}; check data_dir, or start the server once", path.display());
        let options = SqliteConnectOptions::new().filename(&path).read_only(true).row_buffer_size(PAGE as usize);
        let pool = SqlitePoolOptions::new().max_connections(READERS).test_before_acquire(false);
        let pool = pool.connect_lazy_with(options);
        database::check_version(&pool, &MIGRATIONS, &path).await?;
        let site = match Head::load(dir) {
            Ok(head) => head.site,
            Err(_) => {
                let first = "SELECT details ->> 'site' FROM audit WHERE seq = 1";
                sqlx::query_scalar(first).fetch_one(&pool).await.unwrap_or_else(|_| site.into())
            }
        };
        let key = Arc::new(Key::load(dir, site)?);
        Ok(Self { dir: dir.into(), pool, key, catalog: Arc::default(), damage: Arc::default() })
    }

    /// Opens the ledger in `dir`, after making or upgrading it. The caller holds the [`lock`].
    pub(super) async fn prepare(dir: &Path, site: &str) -> anyhow::Result<Self> {
        let path = dir.join(DATABASE_FILE);
        // The head is made first and the database last, so a first start that was cut short is simply done again,
        // while a key that is left alone shows that there was a ledger.
        let is_new = !path.exists() && !dir.join(KEY_FILE).exists();
        if is_new && (!dir.join(HEAD_FILE).exists() || is_unused(dir)) {
            let key = Key::generate(site.into())?;
            Head::signed(&key, 0, Hash::default()).save(dir)?;
            key.save(dir)?;
        }
        database::open(&path, &MIGRATIONS).await?.close().await;
        Self::open_for(dir, site).await
    }

    /// Fails unless the database holds the record that the signed head names.
    pub async fn check_head(&self) -> anyhow::Result<Head> {
        let head = Head::load(&self.dir)?;
        ensure!(head.key == self.key.public(), "{HEAD_FILE} was not signed by {KEY_FILE}");
        let (last, _) = tip(&self.pool).await?;
        ensure!(
            last >= head.seq,
            "record {} is missing: the database ends at record {last}, but {} were signed; \
             its tail was cut off, or an older database was put back",
            last + 1,
            head.seq
        );
        let signed = self.record(head.seq).await?.map(|record| record.hash).unwrap_or_default();
        ensure!(signed == head.hash, "record {} is not the one that was signed", head.seq);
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

    pub(super) async fn range<T: Table>(&self, first: i64, last: i64) -> Result<Vec<Record<T>>, Error> {
        let mut query = select::<T>("seq BETWEEN ");
        query.push_bind(first).push(" AND ").push_bind(last);
        self.fetch(query).await
    }

    pub(super) async fn fetch<T: Table>(&self, mut query: QueryBuilder<Sqlite>) -> Result<Vec<Record<T>>, Error> {
        let records = query.build().map(|row| self.key.check(&row)).fetch_all(&self.pool).await?;
        records.iter().for_each(|record| self.damage.note(record));
        Ok(records)
    }

    /// Closes the connections.
    pub async fn close(&self) {
        self.pool.close().await;
    }
}

/// Fails if the folder has had a ledger whose database is gone. A new one must not pass under its fingerprint.
pub(super) fn refuse_if_removed(dir: &Path) -> anyhow::Result<()> {
    let had_one = dir.join(KEY_FILE).exists() || dir.join(HEAD_FILE).exists();
    ensure!(
        !had_one || dir.join(DATABASE_FILE).exists() || is_unused(dir),
        "the ledger in {} is not whole: its database {DATABASE_FILE} is gone. Put it back, or run `stadera restore` \
         with a backup, or without one to go on with the loss on record",
        dir.display()
    );
    Ok(())
}

/// Whether the head is that of a ledger which has yet to get its first record.
fn is_unused(dir: &Path) -> bool {
    Head::load(dir).is_ok_and(|head| head.seq == 0)
}

/// The start of a query for whole records.
pub(super) fn select<T: Table>(condition: &str) -> QueryBuilder<Sqlite> {
    QueryBuilder::new(format!("SELECT {} FROM {} WHERE {condition}", T::PACKED, T::NAME))
}

/// The last record's sequence number and hash, from one snapshot of all three tables.
pub(super) async fn tip(database: impl Executor<'_, Database = Sqlite>) -> Result<(i64, Hash), Error> {
    let last = |table| format!("SELECT seq, hash FROM {table} WHERE seq = (SELECT max(seq) FROM {table})");
    let sql = [Weighing::NAME, Gap::NAME, Entry::NAME].map(last).join(" UNION ALL ") + " ORDER BY seq DESC LIMIT 1";
    let (seq, hash): (i64, Vec<u8>) =
        sqlx::query_as(sqlx::AssertSqlSafe(sql)).fetch_optional(database).await?.unwrap_or_default();
    Ok((seq, hash.try_into().unwrap_or_default()))
}

/// The one server's hold on a data folder.
pub(super) struct Lock(File);

/// Closing the file is not enough while a child process that has just been forked still shares it.
impl Drop for Lock {
    fn drop(&mut self) {
        drop(self.0.unlock());
    }
}

/// Makes this process the only writer in `dir`, until the lock is dropped or the process dies. A restore that
/// was cut short is first finished or undone.
pub(super) fn lock(dir: &Path) -> anyhow::Result<Lock> {
    let path: PathBuf = dir.join("stadera.lock");
    let open = || {
        fs::create_dir_all(dir)?;
        File::options().create(true).append(true).open(&path)
    };
    let file = open().with_context(|| format!("cannot write in {}; check data_dir and its owner", dir.display()))?;
    match file.try_lock() {
        Ok(()) => super::backup::finish_restore(dir).map(|()| Lock(file)),
        Err(TryLockError::WouldBlock) => {
            bail!(
                "another server is already using {}; stop it first. Each server needs its own data_dir",
                dir.display()
            )
        }
        Err(TryLockError::Error(error)) => Err(error).with_context(|| format!("cannot lock {}", path.display())),
    }
}
