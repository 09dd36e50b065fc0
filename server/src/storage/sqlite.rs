//! Opens, migrates, checks and copies the SQLite files. Every database of the server is opened here.

use std::path::Path;
use std::time::Duration;

use anyhow::{Context, ensure};
use chrono::{DateTime, SecondsFormat, Utc};
use sqlx::migrate::Migrator;
use sqlx::sqlite::{SqliteConnectOptions, SqliteJournalMode, SqlitePoolOptions, SqliteSynchronous};
use sqlx::{ConnectOptions, Connection, SqliteConnection, SqlitePool};

use super::files::create_private;

/// How long a write waits for another process's.
const BUSY_TIMEOUT: Duration = Duration::from_secs(5);
/// How many rows a reader fetches ahead, which is as many as the longest page has.
const READ_AHEAD_ROWS: usize = 1000;
/// Each connection's own cache, in KiB as a negative number. The system's file cache holds the same pages for all.
const CACHE_SIZE: &str = "-256";

/// One database of the data folder.
pub(crate) struct Database {
    /// Its file's name.
    pub(crate) name: &'static str,
    /// What makes its tables. A migration that has been released is never edited.
    pub(crate) migrations: Migrator,
    /// The most connections that one pool opens.
    pub(crate) connections: u32,
    /// Adjusts the settings of a connection that writes. Left as they are, every commit survives a power cut.
    pub(crate) tune: fn(SqliteConnectOptions) -> SqliteConnectOptions,
}

impl Database {
    /// Opens it in `dir`, making it or migrating it as needed. Only one process at a time may do this for a file.
    pub(crate) async fn open(&self, dir: &Path) -> anyhow::Result<SqlitePool> {
        let path = dir.join(self.name);
        let pool = self.checked_pool(self.writing(dir).create_if_missing(true), &path).await?;
        if let Err(error) = self.migrations.run(&pool).await {
            pool.close().await;
            return Err(error).with_context(|| message!("storage-cannot-migrate", path = path.display()));
        }
        Ok(pool)
    }

    /// Opens it in `dir` as it is, for reading only. Another process may be writing it.
    pub(crate) async fn open_read_only(&self, dir: &Path) -> anyhow::Result<SqlitePool> {
        let path = dir.join(self.name);
        self.checked_pool(reading(&path).row_buffer_size(READ_AHEAD_ROWS), &path).await
    }

    /// One more connection that writes to it. The file must exist, and is not migrated.
    pub(crate) async fn connect(&self, dir: &Path) -> sqlx::Result<SqliteConnection> {
        self.writing(dir).connect().await
    }

    fn writing(&self, dir: &Path) -> SqliteConnectOptions {
        let durable = SqliteConnectOptions::new()
            .filename(dir.join(self.name))
            .journal_mode(SqliteJournalMode::Wal)
            .synchronous(SqliteSynchronous::Full)
            .busy_timeout(BUSY_TIMEOUT)
            .pragma("cache_size", CACHE_SIZE)
            .pragma("journal_size_limit", "67108864");
        (self.tune)(durable)
    }

    async fn checked_pool(&self, options: SqliteConnectOptions, path: &Path) -> anyhow::Result<SqlitePool> {
        let pool = SqlitePoolOptions::new().max_connections(self.connections).test_before_acquire(false);
        let pool = pool.connect_lazy_with(options);
        if let Err(error) = self.check_version(&pool, path).await {
            pool.close().await;
            return Err(error);
        }
        Ok(pool)
    }

    /// Refuses a database that a later release has migrated.
    async fn check_version(&self, pool: &SqlitePool, path: &Path) -> anyhow::Result<()> {
        let found =
            schema_version(pool).await.with_context(|| message!("storage-cannot-read", path = path.display()))?;
        let known = self.migrations.iter().map(|migration| migration.version).max().unwrap_or(0);
        ensure!(found <= known, message!("storage-newer-schema", path = path.display(), found, known));
        Ok(())
    }
}

async fn schema_version(pool: &SqlitePool) -> sqlx::Result<i64> {
    let migrated = "SELECT 1 FROM sqlite_schema WHERE name = '_sqlx_migrations'";
    if sqlx::query(migrated).fetch_optional(pool).await?.is_none() {
        return Ok(0);
    }
    sqlx::query_scalar("SELECT ifnull(max(version), 0) FROM _sqlx_migrations").fetch_one(pool).await
}

fn reading(path: &Path) -> SqliteConnectOptions {
    SqliteConnectOptions::new().filename(path).read_only(true).pragma("cache_size", CACHE_SIZE)
}

/// A time as the databases store it: `2026-03-01T07:30:00.250Z`. Such times sort as text.
pub fn stamp(time: DateTime<Utc>) -> String {
    time.to_rfc3339_opts(SecondsFormat::Millis, true)
}

/// Whether SQLite can read every page and index of the file.
pub(crate) async fn is_sound(path: &Path) -> bool {
    let check = async {
        let mut connection = reading(path).connect().await?;
        let finding = sqlx::query_scalar::<_, String>("PRAGMA integrity_check(1)").fetch_one(&mut connection).await;
        connection.close().await?;
        finding
    };
    check.await.is_ok_and(|finding| finding == "ok")
}

/// Durably copies a database as of one moment, while others go on writing to it.
pub(crate) async fn copy(from: &Path, to: &Path) -> anyhow::Result<()> {
    let copy = async {
        let mut source = reading(from).connect().await?;
        let file = create_private(to)?;
        // An absolute path cannot be taken for a URI.
        let path = std::path::absolute(to)?;
        let path = path.to_str().context(phrase!("storage-path-not-utf8"))?;
        sqlx::query("VACUUM INTO ?").bind(path).execute(&mut source).await?;
        source.close().await?;
        anyhow::Ok(file.sync_all()?)
    };
    copy.await.with_context(|| message!("storage-cannot-copy-to", from = from.display(), to = to.display()))
}

/// A connection that writes to a file which [`copy`] made. It keeps no log, so each commit is in the file itself.
pub(crate) async fn connect_to_copy(path: &Path) -> sqlx::Result<SqliteConnection> {
    SqliteConnectOptions::new().filename(path).connect().await
}
