//! The server's key and certificate: made at the first start, and replaced before they expire.
//!
//! They are stored in `access.db`, and so in every backup. The stack reads them from files, which are written anew at
//! each start.

use std::path::PathBuf;

use anyhow::anyhow;
use chrono::{DateTime, TimeDelta, Utc};
use opcua::crypto::{X509, X509Data};

use crate::service::Service;
use crate::service::opcua::{Certificate, Identity, OpcuaConfig};
use crate::service::records::SERVER;
use crate::storage::files::{make_private_folder, write_private};

pub(super) const CERTIFICATE_FILE: &str = "certificate.der";
pub(super) const KEY_FILE: &str = "private.pem";
const FOLDER: &str = "opcua";
const KEY_BITS: u32 = 2048;
/// Long, because each encrypted client must be told to trust the next one.
const VALID_DAYS: u32 = 5 * 365;
const RENEW_BEFORE: TimeDelta = TimeDelta::days(30);
const MAX_SUBJECT_CHARS: usize = 200;

/// The identity in use.
pub(super) struct Own {
    pub(super) application_uri: String,
    /// As clients are told it in the endpoint's URL.
    pub(super) host: String,
    pub(super) certificate: Certificate,
    pub(super) renews_at: DateTime<Utc>,
    /// Where the stack finds its files.
    pub(super) folder: PathBuf,
}

/// The stored identity; or a new one, if there is none that will do or an admin has asked for it.
pub(super) async fn load(service: &Service, config: &OpcuaConfig, renew_for: Option<String>) -> anyhow::Result<Own> {
    let server = service.config().server.clone();
    let named = config.host.clone().or_else(|| {
        let address = config.listen.ip();
        (!address.is_unspecified() && !address.is_loopback()).then(|| address.to_string())
    });
    // The machine's own name may change unasked, as a container's does, which is no reason to lock out every client.
    let machine = || X509Data::computer_hostnames().pop().filter(|name| name.is_ascii());
    let host = named.clone().or_else(machine).unwrap_or_else(|| "localhost".into());
    let will_do = |identity: &Identity| {
        let lasts = describe(&identity.certificate).is_some_and(|made| Utc::now() + RENEW_BEFORE < made.expires_at);
        lasts && renew_for.is_none() && named.as_ref().is_none_or(|named| *named == identity.host)
    };
    let stored = service.accounts().identity().await?;
    let kept = stored.clone().filter(will_do);
    let identity = match kept.clone() {
        Some(identity) => identity,
        None => {
            let fresh_uri = || format!("urn:{}:stadera:{}", uri_part(&host), uri_part(&server.site));
            let uri = stored.map_or_else(fresh_uri, |old| old.application_uri);
            let host = host.clone();
            tokio::task::spawn_blocking(move || make(uri, host)).await??
        }
    };
    let certificate = describe(&identity.certificate).ok_or_else(|| anyhow!(opcua::crypto::X509Error))?;
    if kept.is_none() {
        service.accounts().set_identity(&identity, &certificate, renew_for.as_deref().unwrap_or(SERVER)).await?;
    }
    let folder = server.data_dir.join(FOLDER);
    make_private_folder(&folder)?;
    write_private(&folder.join(KEY_FILE), identity.private_key.as_bytes())?;
    write_private(&folder.join(CERTIFICATE_FILE), &identity.certificate)?;
    let is_local = config.host.is_none() && config.listen.ip().is_loopback();
    Ok(Own {
        application_uri: identity.application_uri,
        host: if is_local { config.listen.ip().to_string() } else { host },
        renews_at: certificate.expires_at - RENEW_BEFORE,
        certificate,
        folder,
    })
}

fn make(application_uri: String, host: String) -> anyhow::Result<Identity> {
    // The machine's addresses are not looked up, because a name server that is down would hold up the start.
    let hosts = [host.as_str(), "127.0.0.1", "::1"].map(String::from).into();
    let (certificate, key) = X509::cert_and_pkey(&X509Data {
        key_size: KEY_BITS,
        common_name: "Stadera".into(),
        organization: "Stadera".into(),
        organizational_unit: uri_part(&host).chars().take(64).collect(),
        country: String::new(),
        state: String::new(),
        alt_host_names: X509Data::alt_host_names(&application_uri, Some(hosts), true, false, false),
        certificate_duration_days: VALID_DAYS,
    })
    .map_err(anyhow::Error::msg)?;
    // Not in the catalogue: the label of a PEM file.
    let key = key.to_der().map_err(anyhow::Error::msg)?.to_pem("PRIVATE KEY", Default::default());

    let private_key = key.map_err(anyhow::Error::msg)?.to_string();
    Ok(Identity { application_uri, host, certificate: certificate.to_der()?, private_key })
}

/// What pages and the audit log say of a certificate, if it is one.
pub(super) fn describe(der: &[u8]) -> Option<Certificate> {
    let parsed = X509::from_der(der).ok()?;
    Some(Certificate {
        thumbprint: parsed.thumbprint().as_hex_string(),
        subject: parsed.subject_name().chars().filter(|each| !each.is_control()).take(MAX_SUBJECT_CHARS).collect(),
        expires_at: parsed.not_after().ok()?,
        der: der.into(),
    })
}

/// `text`, with a hyphen for whatever a URN cannot hold.
pub(super) fn uri_part(text: &str) -> String {
    text.replace(|each: char| !each.is_ascii_alphanumeric() && each != '.', "-")
}
