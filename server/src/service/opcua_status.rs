//! What the OPC UA server tells its page, and the page asks of the server.

use std::collections::BTreeMap;
use std::net::IpAddr;

use chrono::{DateTime, Utc};
use parking_lot::Mutex;
use schemars::JsonSchema;
use serde::Serialize;
use tokio::sync::watch;

use crate::access::Certificate;
use crate::text::Message;

/// What the server and the pages share.
#[derive(Default)]
pub struct Shared {
    /// The server keeps this up to date.
    pub status: Mutex<Status>,
    /// Who has last asked for a new certificate.
    pub renewals: watch::Sender<String>,
}

/// How the OPC UA server stands.
#[derive(Clone, Default)]
pub struct Status {
    /// Where clients reach it, while it runs.
    pub url: Option<String>,
    /// Its own certificate, and when that will be replaced.
    pub certificate: Option<(Certificate, DateTime<Utc>)>,
    /// Why its alarm stands, if it does.
    pub trouble: Option<Message>,
    /// Newest first.
    pub waiting: Vec<Waiting>,
    /// By the number of their connection.
    pub clients: BTreeMap<u64, Client>,
}

/// A certificate that was refused because nobody has trusted it.
#[derive(Clone, Serialize, JsonSchema)]
#[schemars(rename = "WaitingCertificate")]
pub struct Waiting {
    /// The certificate.
    pub certificate: Certificate,
    /// Where it last came from.
    pub address: IpAddr,
    /// When it last came.
    pub seen_at: DateTime<Utc>,
}

/// A connection with a session.
#[derive(Clone, Serialize, JsonSchema)]
#[schemars(rename = "OpcuaClient")]
pub struct Client {
    /// Where it comes from.
    pub address: IpAddr,
    /// Who has signed in, as the audit log names them.
    pub actor: String,
    /// The subject of its certificate; null if the connection is not encrypted.
    pub subject: Option<String>,
    /// When it signed in.
    pub since: DateTime<Utc>,
}
