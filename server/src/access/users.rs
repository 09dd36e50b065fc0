//! Users and their passwords.

use chrono::Utc;
use serde_json::json;

use super::account::{self, ANONYMOUS, Account, check_name};
use super::attempts::store_failure;
use super::database::Bound::{MaybeText, Text};
use super::error::Error;
use super::handle::Access;
use super::outbox::AuditedTransaction;
use super::passwords::{hash_password, password_matches};
use super::role::Role;
use crate::storage::stamp;

impl Access {
    /// Adds a user.
    pub async fn add_user(&self, name: &str, role: Role, password: &str, actor: &str) -> Result<(), Error> {
        let name = check_name(name)?;
        self.insert_user(name, role, Some(hash_password(password).await?), actor).await
    }

    pub(super) async fn insert_user(
        &self,
        name: &str,
        role: Role,
        hash: Option<String>,
        actor: &str,
    ) -> Result<(), Error> {
        let mut change = self.change().await?;
        let insert = "INSERT INTO users VALUES ($1, $2, $3, $4, $5) ON CONFLICT DO NOTHING";
        let now = stamp(Utc::now());
        let values = [Text(name), Text(role.name()), MaybeText(hash.as_deref()), Text(&now), Text(actor)];
        if change.0.execute(insert, &values).await? == 0 {
            return Err(Error::Refused(message!("access-user-exists", name)));
        }
        let message = message!("access-user-added", name, role);
        change.commit(actor, "user.added", &message, json!({ "name": name, "role": role.name() })).await
    }

    /// Sets a user's password, and signs them out everywhere.
    pub async fn set_password(&self, name: &str, password: &str, actor: &str) -> Result<(), Error> {
        let hash = hash_password(password).await?;
        let (mut change, _) = self.change_user(name).await?;
        let update = "UPDATE users SET password = $1 WHERE lower(name) = lower($2)";
        change.0.execute(update, &[Text(&hash), Text(name)]).await?;
        change.0.execute(r#"DELETE FROM sessions WHERE lower("user") = lower($1)"#, &[Text(name)]).await?;
        change
            .commit(actor, "user.password_set", &message!("access-password-changed", name), json!({ "name": name }))
            .await
    }

    /// Gives the user's name as stored if the password is theirs. Failures are throttled and audited.
    pub async fn check_password(&self, name: &str, password: &str, from: &str) -> Result<String, Error> {
        let name = name.trim();
        self.attempts.admit(name, from)?;
        let sql = "SELECT name, password FROM users WHERE lower(name) = lower($1)";
        let found: Option<(String, Option<String>)> = self.database.rows(sql, &[Text(name)]).await?.pop();
        let (user, hash) = found.unzip();
        let matches = password_matches(password, hash.flatten()).await?;
        if matches && let Some(user) = user {
            self.attempts.forgive(&self.database, name, from).await?;
            return Ok(user);
        }
        // An unknown name is not recorded: it may be a password typed in the wrong field.
        let message = match &user {
            Some(user) => message!("access-refused-user", name = user, address = from),
            None => message!("access-refused-unknown-name", address = from),
        };
        let mut change = self.change().await?;
        if user.is_some() {
            store_failure(&mut change.0, name, from).await?;
        }
        change.commit(ANONYMOUS, "session.refused", &message, json!({ "name": user, "address": from })).await?;
        Err(Error::WrongPassword)
    }

    /// Gives a user another role, from their next request on.
    pub async fn set_role(&self, name: &str, role: Role, actor: &str) -> Result<(), Error> {
        let (mut change, old) = self.change_user(name).await?;
        let update = "UPDATE users SET role = $1 WHERE lower(name) = lower($2)";
        change.0.execute(update, &[Text(role.name()), Text(name)]).await?;
        let message = message!("access-role-changed", name, old, new = role);
        change.commit(actor, "user.role_set", &message, json!({ "name": name, "old": old, "new": role.name() })).await
    }

    /// Removes a user, with their sessions.
    pub async fn remove_user(&self, name: &str, actor: &str) -> Result<(), Error> {
        let (mut change, _) = self.change_user(name).await?;
        change.0.execute("DELETE FROM users WHERE lower(name) = lower($1)", &[Text(name)]).await?;
        change.commit(actor, "user.removed", &message!("access-user-removed", name), json!({ "name": name })).await
    }

    /// Every user, by name.
    pub async fn users(&self) -> Result<Vec<Account>, Error> {
        account::list(&self.database, "SELECT name, role, created_at, created_by FROM users ORDER BY lower(name)").await
    }

    /// Begins a change to a user who must exist, and gives their present role.
    async fn change_user(&self, name: &str) -> Result<(AuditedTransaction, String), Error> {
        let mut change = self.change().await?;
        let mut found = change.0.rows("SELECT role FROM users WHERE lower(name) = lower($1)", &[Text(name)]).await?;
        let role = found.pop().map(|(role,): (String,)| role);
        Ok((change, role.ok_or_else(|| Error::Refused(message!("access-no-such-user", name)))?))
    }
}
