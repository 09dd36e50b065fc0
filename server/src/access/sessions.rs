//! Signing in and out. A session ends at a fixed time, however much it is used: live pages never go idle.
//!
//! Its end is stored with the mark at which it was set, so that it holds whatever is done to the clock.

use std::time::Duration;

use chrono::{DateTime, Utc};
use serde_json::json;

use super::account::SERVER;
use super::attempts::prune_failures;
use super::database::Bound::{Bytes, MaybeText, Number, Text};
use super::database::Database;
use super::error::Error;
use super::handle::Access;
use super::role::{Caller, Role};
use super::secret::{hashed, new_secret};
use crate::steady::Mark;
use crate::storage::stamp;

const GUEST: &str = "demo";
/// One more ends the user's oldest.
const MAX_SESSIONS_A_USER: i64 = 200;

/// A session's `expires_at` and `mark`.
type End = (String, Option<String>);

/// How long a session has to go, unless it has ended. One from before there were marks goes by the wall clock.
fn time_left((expires_at, mark): &End) -> Option<Duration> {
    let mark = mark.as_deref().and_then(|mark| serde_json::from_str::<Mark>(mark).ok());
    let now = mark.map_or_else(Utc::now, |mark| mark.reckon());
    (expires_at.parse::<DateTime<Utc>>().ok()? - now).to_std().ok()
}

impl Access {
    /// A mark means nothing on another machine, so sessions that several processes share go by the wall clock.
    fn end_after(&self, time: Duration) -> End {
        let mark = Mark::now();
        let is_own = matches!(self.database, Database::Own(_));
        (stamp(mark.at + time), serde_json::to_string(&mark).ok().filter(|_| is_own))
    }

    /// Checks a password and starts a session, whose secret it gives. `from` is the caller's address.
    pub async fn sign_in(&self, name: &str, password: &str, from: &str, lifetime: Duration) -> Result<String, Error> {
        let name = self.check_password(name, password, from).await?;
        self.start_session(&name, from, lifetime).await
    }

    async fn start_session(&self, name: &str, from: &str, lifetime: Duration) -> Result<String, Error> {
        let secret = new_secret()?;
        let hash = hashed(&secret);
        let (expires_at, mark) = self.end_after(lifetime);
        let mut change = self.change().await?;
        let prune = r#"DELETE FROM sessions WHERE "user" = $1 AND rowid NOT IN
                       (SELECT rowid FROM sessions WHERE "user" = $1 ORDER BY rowid DESC LIMIT $2)"#;
        change.0.execute(prune, &[Text(name), Number(MAX_SESSIONS_A_USER - 1)]).await?;
        let values = [Bytes(&hash), Text(name), Text(&expires_at), MaybeText(mark.as_deref())];
        change.0.execute("INSERT INTO sessions VALUES ($1, $2, $3, $4)", &values).await?;
        change
            .commit(name, "session.started", &message!("access-signed-in", address = from), json!({ "address": from }))
            .await?;
        Ok(secret)
    }

    /// Whose session this is, if it has not ended.
    pub async fn session(&self, secret: &str) -> Result<Option<Caller>, Error> {
        let credential = hashed(secret);
        let sql = r#"SELECT name, role, expires_at, mark FROM sessions JOIN users ON name = "user" WHERE hash = $1"#;
        let found: Option<(String, String, String, Option<String>)> =
            self.database.rows(sql, &[Bytes(&credential)]).await?.pop();
        let Some((name, role, expires_at, mark)) = found else { return Ok(None) };
        if time_left(&(expires_at, mark)).is_none() {
            return Ok(None);
        }
        let csrf = Some(hex::encode(hashed(&format!("csrf {secret}"))));
        Ok(Some(Caller { name, role: role.parse()?, csrf, credential }))
    }

    /// Whether the caller's token or session is still good, for a response that goes on for long.
    pub async fn still_valid(&self, caller: &Caller) -> Result<bool, Error> {
        let credential = [Bytes(&caller.credential)];
        let tokens: Vec<(String,)> = self.database.rows("SELECT name FROM tokens WHERE hash = $1", &credential).await?;
        if !tokens.is_empty() {
            return Ok(true);
        }
        let session = "SELECT expires_at, mark FROM sessions WHERE hash = $1";
        let end: Option<End> = self.database.rows(session, &credential).await?.pop();
        Ok(end.as_ref().and_then(time_left).is_some())
    }

    /// Drops the sessions and failures that have ended, and stores the other sessions' ends by the clock as it is now
    /// set. None is left with more than `lifetime`.
    pub(crate) async fn renew_sessions(&self, lifetime: Duration) -> Result<(), Error> {
        let mut change = self.change().await?;
        let all = "SELECT hash, expires_at, mark FROM sessions";
        let sessions: Vec<(Vec<u8>, String, Option<String>)> = change.0.rows(all, &[]).await?;
        for (hash, expires_at, mark) in sessions {
            match time_left(&(expires_at, mark)).map(|left| self.end_after(left.min(lifetime))) {
                Some((expires_at, mark)) => {
                    let update = "UPDATE sessions SET expires_at = $1, mark = $2 WHERE hash = $3";
                    change.0.execute(update, &[Text(&expires_at), MaybeText(mark.as_deref()), Bytes(&hash)]).await?
                }
                None => change.0.execute("DELETE FROM sessions WHERE hash = $1", &[Bytes(&hash)]).await?,
            };
        }
        change.0.commit().await?;
        prune_failures(&self.database).await.map(drop)
    }

    /// Ends the caller's session.
    pub async fn sign_out(&self, caller: &Caller) -> Result<(), Error> {
        let mut change = self.change().await?;
        if change.0.execute("DELETE FROM sessions WHERE hash = $1", &[Bytes(&caller.credential)]).await? == 0 {
            return Ok(());
        }
        change.commit(&caller.actor(), "session.ended", &message!("access-signed-out"), json!({})).await
    }

    /// For the demo alone: adds an admin with no password, and gives the path of a link that signs in as them for as
    /// long as this process runs. From then on a browser on the same machine is signed in as them without it.
    pub async fn invite_guest(&self) -> Result<String, Error> {
        self.insert_user(GUEST, Role::Admin, None, SERVER).await?;
        let key = new_secret()?;
        Ok(format!("/sign-in/{}", self.guest_key.get_or_init(|| key)))
    }

    /// The key in the guest's link, once there is one.
    pub fn guest_key(&self) -> Option<&str> {
        self.guest_key.get().map(String::as_str)
    }

    /// Starts a session as the guest for whoever has the key.
    pub async fn sign_in_guest(&self, key: &str, from: &str, lifetime: Duration) -> Result<String, Error> {
        if self.guest_key().map(hashed) != Some(hashed(key)) {
            return Err(Error::Refused(message!("access-guest-link-invalid")));
        }
        self.start_session(GUEST, from, lifetime).await
    }
}
