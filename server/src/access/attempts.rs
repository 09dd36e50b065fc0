//! Checking a password, and slowing down those who guess.

use std::time::Duration;

use serde_json::json;

use super::throttle::Throttle;
use super::users::password_matches;
use super::{ANONYMOUS, Access, Error};
use crate::steady::Mark;

const NAME_WINDOW: Duration = Duration::from_secs(300);

/// Failed sign-ins. A name is counted together with its address, so that nobody can lock out others from afar.
pub(super) struct Attempts {
    by_name: Throttle,
    by_address: Throttle,
}

impl Default for Attempts {
    fn default() -> Self {
        Self { by_name: Throttle::new(5, NAME_WINDOW), by_address: Throttle::new(30, Duration::from_secs(60)) }
    }
}

impl Access {
    /// Gives the user's name as stored if the password is theirs. Failures are throttled and audited.
    pub async fn check_password(&self, name: &str, password: &str, from: &str) -> Result<String, Error> {
        let name = name.trim();
        // An attempt counts before it is checked, or many at once would all get through.
        let attempt = format!("{from} {}", name.to_lowercase());
        self.attempts.by_address.admit(from).map_err(Error::Throttled)?;
        self.attempts.by_name.admit(&attempt).map_err(Error::Throttled)?;
        let query = sqlx::query_as("SELECT name, password FROM users WHERE name = ?").bind(name);
        let user: Option<(String, Option<String>)> = query.fetch_optional(&self.pool).await?;
        let (user, hash) = user.unzip();
        if let (true, Some(user)) = (password_matches(password, hash.flatten()).await?, &user) {
            self.attempts.by_name.forgive(&attempt, u32::MAX);
            self.attempts.by_address.forgive(from, 1);
            sqlx::query("DELETE FROM failures WHERE attempt = ?").bind(attempt).execute(&self.pool).await?;
            return Ok(user.clone());
        }
        // An unknown name is not recorded: it may be a password typed in the wrong field.
        let message = format!("Wrong password for {} from {from}", user.as_deref().unwrap_or("an unknown name"));
        let details = json!({ "name": user, "address": from });
        let mut change = self.change().await?;
        if user.is_some() {
            let failure =
                sqlx::query("INSERT INTO failures VALUES (?, ?)").bind(attempt).bind(json!(Mark::now()).to_string());
            failure.execute(&mut *change.0).await?;
        }
        change.commit(ANONYMOUS, "session.refused", &message, details).await?;
        Err(Error::WrongPassword)
    }

    /// Takes up the count where the server before this one left it.
    pub(super) async fn recall_failures(&self) -> Result<(), Error> {
        self.recent_failures().await?.iter().for_each(|(attempt, age)| self.attempts.by_name.recall(attempt, *age));
        Ok(())
    }

    /// Each stored failure that still counts, with its age, oldest first. The others are dropped.
    pub(super) async fn recent_failures(&self) -> Result<Vec<(String, Duration)>, Error> {
        let all = sqlx::query_as("SELECT rowid, attempt, mark FROM failures ORDER BY rowid");
        let stored: Vec<(i64, String, String)> = all.fetch_all(&self.pool).await?;
        let mut recent = Vec::new();
        let mut last_ended = None;
        for (row, attempt, mark) in stored {
            match serde_json::from_str::<Mark>(&mark).map(|mark| mark.elapsed()) {
                Ok(age) if age < NAME_WINDOW => recent.push((attempt, age)),
                _ => last_ended = Some(row),
            }
        }
        if let Some(row) = last_ended {
            sqlx::query("DELETE FROM failures WHERE rowid <= ?").bind(row).execute(&self.pool).await?;
        }
        Ok(recent)
    }
}
