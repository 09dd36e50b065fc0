//! The one-time key with which a new server's first admin is made. It is kept in memory alone, so a restart ends it.

use super::account::SERVER;
use super::error::Error;
use super::handle::Access;
use super::role::Role;
use super::secret::{hashed, new_secret};

impl Access {
    /// Makes the key, unless somebody has a way in already.
    pub async fn invite_first_admin(&self) -> Result<Option<String>, Error> {
        if !self.users().await?.is_empty() || !self.tokens().await?.is_empty() {
            return Ok(None);
        }
        let key = new_secret()?;
        *self.first_admin_key.lock().await = Some(hashed(&key));
        Ok(Some(key))
    }

    /// Whether a key is waiting to be used.
    pub async fn awaits_first_admin(&self) -> bool {
        self.first_admin_key.lock().await.is_some()
    }

    /// Whether `key` would make the first admin.
    pub async fn is_first_admin_key(&self, key: &str) -> Result<bool, Error> {
        let is_known = *self.first_admin_key.lock().await == Some(hashed(key));
        Ok(is_known && self.users().await?.is_empty())
    }

    /// Adds the first admin, and spends the key. Gives false if the key is wrong or spent. A name or a password that
    /// is refused leaves the key as it was.
    pub async fn add_first_admin(&self, key: &str, name: &str, password: &str) -> Result<bool, Error> {
        // Held to the end, so that of two requests with the key only one gets past the check.
        let mut known = self.first_admin_key.lock().await;
        if *known != Some(hashed(key)) || !self.users().await?.is_empty() {
            return Ok(false);
        }
        self.add_user(name, Role::Admin, password, SERVER).await?;
        *known = None;
        Ok(true)
    }
}
