//! What users and tokens have in common, and the names under which the audit log lists those who act.

use chrono::{DateTime, Utc};

use super::database::Database;
use super::error::Error;
use super::role::Role;

/// The actor of whatever the server does or notices by itself. No user or token can have this name.
pub const SERVER: &str = "server";
/// The actor of a failed sign-in.
pub const ANONYMOUS: &str = "anonymous";
const MAX_NAME_CHARS: usize = 64;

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

/// The rows that `sql` selects of `users` or `tokens`.
pub(super) async fn list(database: &Database, sql: &'static str) -> Result<Vec<Account>, Error> {
    let rows: Vec<(String, String, String, String)> = database.rows(sql, &[]).await?;
    let account = |(name, role, created_at, created_by): (String, String, String, String)| {
        Ok(Account { name, role: role.parse()?, created_at: created_at.parse().unwrap_or_default(), created_by })
    };
    rows.into_iter().map(account).collect()
}

/// The actor of what is done on the command line: the account of the operating system, as far as it says.
pub fn console() -> String {
    let account = ["SUDO_USER", "USER", "USERNAME"].into_iter().find_map(|name| std::env::var(name).ok());
    format!("console:{}", account.unwrap_or("unknown".into()))
}

/// A name has no colon, so that no user can pass for `token:…` or `console:…` in the audit log.
pub(super) fn check_name(name: &str) -> Result<&str, Error> {
    let name = name.trim();
    let plain = name.chars().all(|each| each.is_alphanumeric() || "-_.@".contains(each));
    let starts_well = name.starts_with(char::is_alphanumeric);
    let is_short = name.chars().count() <= MAX_NAME_CHARS;
    if !(plain && starts_well && is_short) {
        return Err(Error::Refused(message!("access-name-rule", most = MAX_NAME_CHARS)));
    }
    if [SERVER, ANONYMOUS].iter().any(|reserved| reserved.eq_ignore_ascii_case(name)) {
        return Err(Error::Refused(message!("access-name-reserved", name)));
    }
    Ok(name)
}
