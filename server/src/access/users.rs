//! Users and their passwords.

use argon2::password_hash::SaltString;
use argon2::{Argon2, PasswordHash, PasswordHasher, PasswordVerifier};
use serde_json::json;
use tokio::sync::Semaphore;

use super::outbox::Change;
use super::{Access, Account, Error, Role, check_name, new_secret, now};

/// The shortest password.
pub const MIN_PASSWORD_CHARS: usize = 10;
const MAX_PASSWORD_CHARS: usize = 256;

/// Each hash takes 19 MiB and a core for some tens of milliseconds, which the polls must not miss.
static HASHING: Semaphore = Semaphore::const_new(1);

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
        let insert = sqlx::query("INSERT OR IGNORE INTO users VALUES (?, ?, ?, ?, ?)");
        let insert = insert.bind(name).bind(role.name()).bind(hash).bind(now()).bind(actor);
        if insert.execute(&mut *change.0).await?.rows_affected() == 0 {
            return Err(Error::Refused(format!("there is already a user named {name}; choose another name")));
        }
        let message = format!("User {name} added with the role {role}");
        change.commit(actor, "user.added", &message, json!({ "name": name, "role": role.name() })).await
    }

    /// Sets a user's password, and signs them out everywhere.
    pub async fn set_password(&self, name: &str, password: &str, actor: &str) -> Result<(), Error> {
        let hash = hash_password(password).await?;
        let (mut change, _) = self.change_user(name).await?;
        sqlx::query("UPDATE users SET password = ? WHERE name = ?")
            .bind(hash)
            .bind(name)
            .execute(&mut *change.0)
            .await?;
        sqlx::query("DELETE FROM sessions WHERE user = ?").bind(name).execute(&mut *change.0).await?;
        change.commit(actor, "user.password_set", &format!("Password of {name} changed"), json!({ "name": name })).await
    }

    /// Gives a user another role, from their next request on.
    pub async fn set_role(&self, name: &str, role: Role, actor: &str) -> Result<(), Error> {
        let (mut change, old) = self.change_user(name).await?;
        sqlx::query("UPDATE users SET role = ? WHERE name = ?")
            .bind(role.name())
            .bind(name)
            .execute(&mut *change.0)
            .await?;
        let message = format!("Role of {name} changed from {old} to {role}");
        change.commit(actor, "user.role_set", &message, json!({ "name": name, "old": old, "new": role.name() })).await
    }

    /// Removes a user, with their sessions.
    pub async fn remove_user(&self, name: &str, actor: &str) -> Result<(), Error> {
        let (mut change, _) = self.change_user(name).await?;
        sqlx::query("DELETE FROM users WHERE name = ?").bind(name).execute(&mut *change.0).await?;
        change.commit(actor, "user.removed", &format!("User {name} removed"), json!({ "name": name })).await
    }

    /// Every user, by name.
    pub async fn users(&self) -> Result<Vec<Account>, Error> {
        self.accounts("users").await
    }

    /// Begins a change to a user who must exist, and gives their present role.
    async fn change_user(&self, name: &str) -> Result<(Change, String), Error> {
        let mut change = self.change().await?;
        let role = sqlx::query_scalar("SELECT role FROM users WHERE name = ?")
            .bind(name)
            .fetch_optional(&mut *change.0)
            .await?;
        Ok((change, role.ok_or_else(|| Error::Refused(format!("there is no user named {name}")))?))
    }
}

async fn hash_password(password: &str) -> Result<String, Error> {
    if !(MIN_PASSWORD_CHARS..=MAX_PASSWORD_CHARS).contains(&password.chars().count()) {
        let rule =
            format!("a password has {MIN_PASSWORD_CHARS} to {MAX_PASSWORD_CHARS} characters; a few words do well");
        return Err(Error::Refused(rule));
    }
    let (password, salt) = (password.to_owned(), new_secret()?);
    let hash = off_thread(move || {
        let salt = SaltString::encode_b64(&salt.as_bytes()[..32])?;
        Argon2::default().hash_password(password.as_bytes(), &salt).map(|hash| hash.to_string())
    });
    hash.await?.map_err(|error| Error::System(error.to_string()))
}

/// With no hash it does the same work and fails, so that the time taken does not tell whether a name exists.
pub(super) async fn password_matches(password: &str, hash: Option<String>) -> Result<bool, Error> {
    let password = password.to_owned();
    off_thread(move || match hash.as_deref().map(PasswordHash::new) {
        Some(Ok(hash)) => Argon2::default().verify_password(password.as_bytes(), &hash).is_ok(),
        _ => {
            std::hint::black_box(
                Argon2::default().hash_password_into(password.as_bytes(), &[0; 32], &mut [0; 32]).ok(),
            );
            false
        }
    })
    .await
}

async fn off_thread<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> Result<T, Error> {
    let _turn = HASHING.acquire().await;
    tokio::task::spawn_blocking(work).await.map_err(|error| Error::System(error.to_string()))
}
