//! Programs that sign in once and stay connected. Their rights are looked up anew whenever they are needed.

use serde_json::json;

use super::database::Bound::Text;
use super::error::Error;
use super::handle::Access;
use super::role::Caller;
use super::secret::hashed;

/// A sign-in that holds until its user is removed or given another password, or its token is revoked.
#[derive(Clone)]
pub struct Login {
    /// How the audit log names it.
    pub actor: String,
    proof: Proof,
}

#[derive(Clone)]
enum Proof {
    PasswordHash(String),
    Token(String),
}

impl Login {
    /// The same for all sign-ins with the same credentials, and no secret.
    pub fn key(&self) -> String {
        let (Proof::PasswordHash(proof) | Proof::Token(proof)) = &self.proof;
        hex::encode(hashed(&format!("login:{proof}")))
    }
}

impl Access {
    /// Checks a user's name and password, or a token given as the password. It is throttled and audited like a sign-in
    /// on the pages. `way` names the protocol.
    pub async fn log_in(&self, name: &str, password: &str, from: &str, way: &str) -> Result<Login, Error> {
        let login = match self.bearer(password).await? {
            Some(token) => Login { actor: token.actor(), proof: Proof::Token(password.into()) },
            None => {
                // The hash is read first, so that a password which is changed meanwhile ends this sign-in too.
                let sql = "SELECT password FROM users WHERE lower(name) = lower($1)";
                let found: Option<(Option<String>,)> = self.database.rows(sql, &[Text(name.trim())]).await?.pop();
                let actor = self.check_password(name, password, from).await?;
                Login { actor, proof: Proof::PasswordHash(found.and_then(|(hash,)| hash).ok_or(Error::WrongPassword)?) }
            }
        };
        let message = message!("access-signed-in-over", address = from, way);
        self.audit(&login.actor, "session.started", &message, json!({ "address": from, "way": way })).await?;
        Ok(login)
    }

    /// Who is behind a sign-in, with the role that they have now. `None` once it has ended.
    pub async fn caller(&self, login: &Login) -> Result<Option<Caller>, Error> {
        let hash = match &login.proof {
            Proof::Token(token) => return self.bearer(token).await,
            Proof::PasswordHash(hash) => hash,
        };
        let sql = "SELECT role FROM users WHERE name = $1 AND password = $2";
        let found: Option<(String,)> = self.database.rows(sql, &[Text(&login.actor), Text(hash)]).await?.pop();
        let Some((role,)) = found else { return Ok(None) };
        // A person is told from a token by having a CSRF token, though this one will never send a form.
        let csrf = Some(login.key());
        Ok(Some(Caller { name: login.actor.clone(), role: role.parse()?, csrf, credential: hashed(hash) }))
    }
}
