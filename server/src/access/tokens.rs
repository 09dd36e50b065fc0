//! Bearer tokens. One is shown once, when it is made; only its hash is kept.

use chrono::Utc;
use serde_json::json;

use super::account::{self, Account, check_name};
use super::database::Bound::{Bytes, Text};
use super::error::Error;
use super::handle::Access;
use super::role::{Caller, Role};
use super::secret::{hashed, new_secret};
use crate::storage::stamp;

impl Access {
    /// Makes a token, and gives its secret.
    pub async fn create_token(&self, name: &str, role: Role, actor: &str) -> Result<String, Error> {
        let name = check_name(name)?;
        // The prefix lets people and scanners recognise one that has leaked.
        let token = format!("stadera_{}", new_secret()?);
        let hash = hashed(&token);
        let mut change = self.change().await?;
        let insert = "INSERT INTO tokens VALUES ($1, $2, $3, $4, $5) ON CONFLICT DO NOTHING";
        let now = stamp(Utc::now());
        if change.0.execute(insert, &[Text(name), Text(role.name()), Bytes(&hash), Text(&now), Text(actor)]).await? == 0
        {
            return Err(Error::Refused(message!("access-token-exists", name)));
        }
        let message = message!("access-token-created", name, role);
        change.commit(actor, "token.created", &message, json!({ "name": name, "role": role.name() })).await?;
        Ok(token)
    }

    /// Revokes a token, from the next request on.
    pub async fn revoke_token(&self, name: &str, actor: &str) -> Result<(), Error> {
        let mut change = self.change().await?;
        if change.0.execute("DELETE FROM tokens WHERE lower(name) = lower($1)", &[Text(name)]).await? == 0 {
            return Err(Error::Refused(message!("access-no-such-token", name)));
        }
        change.commit(actor, "token.revoked", &message!("access-token-revoked", name), json!({ "name": name })).await
    }

    /// Every token, by name.
    pub async fn tokens(&self) -> Result<Vec<Account>, Error> {
        account::list(&self.database, "SELECT name, role, created_at, created_by FROM tokens ORDER BY lower(name)")
            .await
    }

    /// Whose token this is, if anybody's.
    pub async fn bearer(&self, token: &str) -> Result<Option<Caller>, Error> {
        let credential = hashed(token);
        let sql = "SELECT name, role FROM tokens WHERE hash = $1";
        let found: Option<(String, String)> = self.database.rows(sql, &[Bytes(&credential)]).await?.pop();
        found.map(|(name, role)| Ok(Caller { name, role: role.parse()?, csrf: None, credential })).transpose()
    }
}
