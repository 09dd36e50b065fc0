//! Opens the SQLite files whose every commit must survive a power cut, and keeps their schemas current.

use std::path::Path;
use std::time::Duration;

use anyhow::{Context, ensure};
use sqlx::migrate::Migrator;
use sqlx::sqlite::{SqliteConnectOptions, SqliteJournalMode, SqlitePoolOptions, SqliteSynchronous};
use sqlx::{ConnectOptions, Connection, SqlitePool};

/// How long a write waits for another process's.
const BUSY_TIMEOUT: Duration = Duration::from_secs(5);
const CONNECTIONS: u32 = 4;

/// The settings of a connection that writes.
pub(crate) fn durable(path: &Path) -> SqliteConnectOptions {
    SqliteConnectOptions::new()
        .filename(path)
        .journal_mode(SqliteJournalMode::Wal)
        .synchronous(SqliteSynchronous::Full)
        .busy_timeout(BUSY_TIMEOUT)
        .pragma("journal_size_limit", "67108864")
}

/// Opens a database, making it or migrating it as needed. Only one process at a time may be in here for a file.
pub(crate) async fn open(path: &Path, migrations: &Migrator) -> anyhow::Result<SqlitePool> {
    let pool = SqlitePoolOptions::new().max_connections(CONNECTIONS).test_before_acquire(false);
    let pool = pool.connect_lazy_with(durable(path).create_if_missing(true));
    check_version(&pool, migrations, path).await?;
    migrations.run(&pool).await.with_context(|| format!("cannot bring {} up to date", path.display()))?;
    Ok(pool)
}

/// Refuses a database that a later release has migrated.
pub(crate) async fn check_version(pool: &SqlitePool, migrations: &Migrator, path: &Path) -> anyhow::Result<()> {
    let read = async {
        let migrated = "SELECT 1 FROM sqlite_schema WHERE name = '_sqlx_migrations'";
        if sqlx::query(migrated).fetch_optional(pool).await?.is_none() {
            return Ok(0);
        }
        sqlx::query_scalar("SELECT ifnull(max(version), 0) FROM _sqlx_migrations").fetch_one(pool).await
    };
    let found: i64 = read.await.with_context(|| format!("cannot read {}", path.display()))?;
    let known = migrations.iter().map(|migration| migration.version).max().unwrap_or(0);
    ensure!(
        found <= known,
        "{} was written by a newer version of Stadera (schema {found}; this one knows {known}); run that version",
        path.display()
    );
    Ok(())
}

/// Makes or empties a file that only its owner can read.
pub(crate) fn create_private(path: &Path) -> std::io::Result<std::fs::File> {
    let mut options = std::fs::File::options();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    options.write(true).create(true).truncate(true).open(path)
}

/// Durably copies a database as of one moment, while others go on writing to it.
pub(crate) async fn copy(from: &Path, to: &Path) -> anyhow::Result<()> {
    let copy = async {
        let mut source = SqliteConnectOptions::new().filename(from).read_only(true).connect().await?;
        let file = create_private(to)?;
        // An absolute path cannot be taken for a URI.
        let path = std::path::absolute(to)?;
        sqlx::query("VACUUM INTO ?").bind(path.to_str().context("the path is not UTF-8")?).execute(&mut source).await?;
        source.close().await?;
        anyhow::Ok(file.sync_all()?)
    };
    copy.await.with_context(|| format!("cannot copy {} to {}", from.display(), to.display()))
}
