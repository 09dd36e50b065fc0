//! Who may come in: users with passwords and sessions, tokens for programs, and their roles.
//!
//! These live in `access.db`, which the server and the command line may both change at any time. Each change leaves
//! its audit entry in an outbox there, and the server carries it to the ledger.

mod attempts;
mod outbox;
mod role;
mod sessions;
mod throttle;
mod tokens;
mod users;

use std::fs::{self, File};
use std::path::Path;
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use anyhow::Context;
use chrono::{DateTime, Utc};
use sha2::{Digest, Sha256};
use sqlx::migrate::Migrator;
use sqlx::sqlite::SqliteConnectOptions;
use sqlx::{ConnectOptions, Connection, SqlitePool};

use crate::ledger::{SERVER, database};
pub use role::{Caller, Role};
pub use throttle::Throttle;
pub use users::MIN_PASSWORD_CHARS;

const DATABASE_FILE: &str = "access.db";
/// The actor of a failed sign-in.
pub const ANONYMOUS: &str = "anonymous";
const MAX_NAME_CHARS: usize = 64;

static MIGRATIONS: Migrator = sqlx::migrate!("migrations/access");

/// Why a change or a sign-in was not made.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// The text gives the cause and the cure.
    #[error("{0}")]
    Refused(String),
    /// It does not say which, so that nobody can find out names by trying.
    #[error("the name or the password is wrong")]
    WrongPassword,
    /// The password was not looked at.
    #[error("too many failed sign-ins; try again in {} s", .0.as_secs() + 1)]
    Throttled(Duration),
    /// The disk or the system failed.
    #[error("users and tokens cannot be read or changed ({0}); check the free space and the disk under data_dir")]
    System(String),
}

impl From<sqlx::Error> for Error {
    fn from(error: sqlx::Error) -> Self {
        Self::System(error.to_string())
    }
}

/// A user or a token, as listed.
#[derive(Clone, Debug)]
pub struct Account {
    /// Unique among its kind, in any letter case.
    pub name: String,
    /// What it may do.
    pub role: Role,
    /// When it was made.
    pub created_at: DateTime<Utc>,
    /// Who made it.
    pub created_by: String,
}

/// The handle on `access.db`.
#[derive(Clone)]
pub struct Access {
    pool: SqlitePool,
    attempts: Arc<attempts::Attempts>,
    guest_key: Arc<OnceLock<String>>,
}

impl Access {
    /// Opens the users and tokens in `data_dir`. At first there are none.
    pub async fn open(data_dir: &Path) -> anyhow::Result<Self> {
        crate::ledger::finish_restore_if_cut_short(data_dir)?;
        let path = data_dir.join(DATABASE_FILE);
        // The server and a command may start together, and only one of them can make the tables.
        let take_turn = || {
            fs::create_dir_all(data_dir)?;
            let turn = File::options().create(true).append(true).open(data_dir.join("access.lock"))?;
            turn.lock()?;
            if !path.exists() {
                database::create_private(&path)?;
            }
            std::io::Result::Ok(turn)
        };
        let _turn = take_turn()
            .with_context(|| format!("cannot write in {}; check data_dir and its owner", data_dir.display()))?;
        let pool = database::open(&path, &MIGRATIONS).await?;
        let access = Self { pool, attempts: Arc::default(), guest_key: Arc::default() };
        if let Err(error) = access.recall_failures().await {
            tracing::warn!(%error, "failed sign-ins from before this start are not counted");
        }
        Ok(access)
    }

    /// Closes the connections.
    pub async fn close(&self) {
        self.pool.close().await;
    }

    /// Whether the caller's token or session is still good, for a response that goes on for long.
    pub async fn still_valid(&self, caller: &Caller) -> Result<bool, Error> {
        let credential = &caller.credential[..];
        let token =
            sqlx::query("SELECT 1 FROM tokens WHERE hash = ?").bind(credential).fetch_optional(&self.pool).await?;
        let session = sqlx::query_as("SELECT expires_at, mark FROM sessions WHERE hash = ?").bind(credential);
        Ok(token.is_some()
            || session.fetch_optional(&self.pool).await?.as_ref().and_then(sessions::time_left).is_some())
    }

    async fn accounts(&self, table: &str) -> Result<Vec<Account>, Error> {
        let sql = format!("SELECT name, role, created_at, created_by FROM {table} ORDER BY name");
        let rows: Vec<(String, String, String, String)> =
            sqlx::query_as(sqlx::AssertSqlSafe(sql)).fetch_all(&self.pool).await?;
        let account = |(name, role, created_at, created_by): (String, String, String, String)| {
            Ok(Account { name, role: role.parse()?, created_at: created_at.parse().unwrap_or_default(), created_by })
        };
        rows.into_iter().map(account).collect()
    }
}

/// Ends the sessions in a restore's copy of `access.db`, if it has one. Their users may have signed out since.
pub(crate) async fn end_all_sessions(folder: &Path) -> anyhow::Result<()> {
    let path = folder.join(DATABASE_FILE);
    if path.exists() {
        let mut connection = SqliteConnectOptions::new().filename(path).connect().await?;
        sqlx::query("DELETE FROM sessions").execute(&mut connection).await?;
        connection.close().await?;
    }
    Ok(())
}

/// The actor of what is done on the command line: the account of the operating system, as far as it says.
pub fn console() -> String {
    let account = ["SUDO_USER", "USER", "USERNAME"].into_iter().find_map(|name| std::env::var(name).ok());
    format!("console:{}", account.unwrap_or("unknown".into()))
}

/// 256 random bits, in hex.
pub fn new_secret() -> Result<String, Error> {
    let mut bytes = [0; 32];
    getrandom::fill(&mut bytes).map_err(|error| Error::System(error.to_string()))?;
    Ok(hex::encode(bytes))
}

/// Secrets are random and long, so a fast hash is enough to store them.
fn hashed(secret: &str) -> [u8; 32] {
    Sha256::digest(secret).into()
}

fn now() -> String {
    crate::ledger::stamp(Utc::now())
}

/// A name has no colon, so that no user can pass for `token:…` or `console:…` in the audit log.
fn check_name(name: &str) -> Result<&str, Error> {
    let name = name.trim();
    let plain = name.chars().all(|each| each.is_alphanumeric() || "-_.@".contains(each));
    if !plain || !name.starts_with(char::is_alphanumeric) || name.chars().count() > MAX_NAME_CHARS {
        let rule = format!("up to {MAX_NAME_CHARS} letters, digits and - _ . @, and starts with a letter or a digit");
        return Err(Error::Refused(format!("a name has {rule}")));
    }
    if [SERVER, ANONYMOUS].iter().any(|reserved| reserved.eq_ignore_ascii_case(name)) {
        return Err(Error::Refused(format!("the audit log keeps the name {name} for itself; choose another")));
    }
    Ok(name)
}
