//! The OPC UA server's own certificate, and those of the clients that an admin has trusted.

use chrono::{DateTime, Utc};
use schemars::JsonSchema;
use serde::Serialize;
use serde_json::json;

use super::database::Bound::{Bytes, Text};
use super::error::Error;
use super::handle::Access;
use crate::storage::stamp;

const MAX_TRUSTED: usize = 500;

/// An X.509 certificate.
#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct Certificate {
    /// Its SHA-1 hash in hex, which is how OPC UA programs show it.
    pub thumbprint: String,
    /// Whose it says it is.
    pub subject: String,
    /// When it stops being accepted.
    pub expires_at: DateTime<Utc>,
    /// The certificate itself.
    #[serde(skip)]
    pub der: Vec<u8>,
}

/// A client's certificate that an admin has trusted.
#[derive(Clone, Debug, Serialize, JsonSchema)]
#[schemars(rename = "TrustedCertificate")]
pub struct Trusted {
    /// The certificate.
    pub certificate: Certificate,
    /// When it was trusted.
    pub trusted_at: DateTime<Utc>,
    /// Who trusted it.
    pub trusted_by: String,
}

/// What the OPC UA server shows its clients, and the key to it.
#[derive(Clone, sqlx_macros::FromRow)]
pub struct Identity {
    /// The name of this server, which its certificate repeats.
    pub application_uri: String,
    /// The host name or address that the certificate was made for.
    pub host: String,
    /// As DER.
    pub certificate: Vec<u8>,
    /// As PEM.
    pub private_key: String,
}

impl Certificate {
    fn facts(&self) -> serde_json::Value {
        json!({ "thumbprint": self.thumbprint, "subject": self.subject, "expires_at": stamp(self.expires_at) })
    }
}

impl Access {
    /// The OPC UA server's identity, once it has one.
    pub async fn identity(&self) -> Result<Option<Identity>, Error> {
        Ok(self.database.rows("SELECT * FROM opcua_identity", &[]).await?.pop())
    }

    /// Stores a new identity, whose certificate is `made`, in place of any old one.
    pub async fn set_identity(&self, identity: &Identity, made: &Certificate, actor: &str) -> Result<(), Error> {
        let mut change = self.change().await?;
        let Identity { application_uri, host, certificate, private_key } = identity;
        let values = [Text(application_uri), Text(host), Bytes(certificate), Text(private_key)];
        change.0.execute("INSERT OR REPLACE INTO opcua_identity VALUES (1, $1, $2, $3, $4)", &values).await?;
        let message = message!("opcua-certificate-made", thumbprint = made.thumbprint);
        change.commit(actor, "opcua.certificate_made", &message, made.facts()).await
    }

    /// Every trusted certificate, by subject.
    pub async fn trusted(&self) -> Result<Vec<Trusted>, Error> {
        let sql = "SELECT * FROM opcua_clients ORDER BY subject, trusted_at";
        let rows: Vec<(String, String, String, Vec<u8>, String, String)> = self.database.rows(sql, &[]).await?;
        let time = |text: String| text.parse().unwrap_or_default();
        let trusted = |(thumbprint, subject, expires_at, der, trusted_at, trusted_by)| Trusted {
            certificate: Certificate { thumbprint, subject, expires_at: time(expires_at), der },
            trusted_at: time(trusted_at),
            trusted_by,
        };
        Ok(rows.into_iter().map(trusted).collect())
    }

    /// Whether this very certificate is trusted. Its thumbprint alone would not do, since SHA-1 has collisions.
    pub async fn trusts(&self, certificate: &Certificate) -> Result<bool, Error> {
        let sql = "SELECT certificate FROM opcua_clients WHERE thumbprint = $1";
        let found: Vec<(Vec<u8>,)> = self.database.rows(sql, &[Text(&certificate.thumbprint)]).await?;
        Ok(found.iter().any(|(der,)| *der == certificate.der))
    }

    /// Lets the client that has this certificate connect.
    pub async fn trust(&self, certificate: &Certificate, actor: &str) -> Result<(), Error> {
        let Certificate { thumbprint, subject, expires_at, der } = certificate;
        let mut change = self.change().await?;
        let all: Vec<(String,)> = change.0.rows("SELECT thumbprint FROM opcua_clients", &[]).await?;
        if all.len() >= MAX_TRUSTED {
            return Err(Error::Refused(message!("opcua-too-many-trusted", most = MAX_TRUSTED)));
        }
        let [expires_at, now] = [*expires_at, Utc::now()].map(stamp);
        let values = [Text(thumbprint), Text(subject), Text(&expires_at), Bytes(der), Text(&now), Text(actor)];
        change.0.execute("INSERT OR REPLACE INTO opcua_clients VALUES ($1, $2, $3, $4, $5, $6)", &values).await?;
        let message = message!("opcua-certificate-trusted", subject, thumbprint);
        change.commit(actor, "opcua.certificate_trusted", &message, certificate.facts()).await
    }

    /// Takes that back. False if no such certificate is trusted.
    pub async fn distrust(&self, thumbprint: &str, actor: &str) -> Result<bool, Error> {
        let mut change = self.change().await?;
        let sql = "DELETE FROM opcua_clients WHERE thumbprint = $1 RETURNING subject";
        let found: Option<(String,)> = change.0.rows(sql, &[Text(thumbprint)]).await?.pop();
        let Some((subject,)) = found else { return Ok(false) };
        let message = message!("opcua-certificate-removed", subject, thumbprint);
        let facts = json!({ "thumbprint": thumbprint, "subject": subject });
        change.commit(actor, "opcua.certificate_removed", &message, facts).await?;
        Ok(true)
    }
}
