//! Slows down those who guess passwords. Failures are stored too, so that a restart does not lift the throttle.

use std::time::Duration;

use serde_json::json;

use super::database::Bound::{Number, Text};
use super::database::{Database, Transaction};
use super::error::Error;
use super::throttle::Throttle;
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

impl Attempts {
    /// Counts an attempt as failed, or refuses it. This comes before the password is checked, or many attempts at once
    /// would all get through.
    pub(super) fn admit(&self, name: &str, from: &str) -> Result<(), Error> {
        self.by_address.admit(from).map_err(Error::Throttled)?;
        self.by_name.admit(&key(name, from)).map_err(Error::Throttled)
    }

    /// After the right password: forgets that name's failures from that address.
    pub(super) async fn forgive(&self, database: &Database, name: &str, from: &str) -> Result<(), Error> {
        let attempt = key(name, from);
        self.by_name.forgive(&attempt, u32::MAX);
        self.by_address.forgive(from, 1);
        database.execute("DELETE FROM failures WHERE attempt = $1", &[Text(&attempt)]).await?;
        Ok(())
    }

    /// Takes up the count where the server before this one left it.
    pub(super) async fn recall(&self, database: &Database) -> Result<(), Error> {
        for (attempt, age) in prune_failures(database).await? {
            self.by_name.recall(&attempt, age);
        }
        Ok(())
    }
}

fn key(name: &str, from: &str) -> String {
    format!("{from} {}", name.to_lowercase())
}

pub(super) async fn store_failure(change: &mut Transaction, name: &str, from: &str) -> Result<(), Error> {
    let mark = json!(Mark::now()).to_string();
    change.execute("INSERT INTO failures VALUES ($1, $2)", &[Text(&key(name, from)), Text(&mark)]).await?;
    Ok(())
}

/// Drops the stored failures that no longer count, and gives the others with their ages, oldest first.
pub(super) async fn prune_failures(database: &Database) -> Result<Vec<(String, Duration)>, Error> {
    let all = "SELECT rowid, attempt, mark FROM failures ORDER BY rowid";
    let stored: Vec<(i64, String, String)> = database.rows(all, &[]).await?;
    let mut recent = Vec::new();
    let mut last_ended = None;
    for (row, attempt, mark) in stored {
        match serde_json::from_str::<Mark>(&mark).map(|mark| mark.elapsed()) {
            Ok(age) if age < NAME_WINDOW => recent.push((attempt, age)),
            _ => last_ended = Some(row),
        }
    }
    if let Some(row) = last_ended {
        database.execute("DELETE FROM failures WHERE rowid <= $1", &[Number(row)]).await?;
    }
    Ok(recent)
}
