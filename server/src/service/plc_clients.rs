//! How the Modbus server stands, as it reports that for the pages.

use std::net::SocketAddr;

use chrono::{DateTime, Utc};
use schemars::JsonSchema;
use serde::Serialize;

use crate::text::Message;

/// The Modbus server, at most a second ago.
#[derive(Clone, Debug, Default, Serialize, JsonSchema)]
pub struct PlcStatus {
    /// Where it listens; null if it does not.
    pub listening: Option<SocketAddr>,
    /// Why it does not, though the plant file asks for it.
    pub trouble: Option<Message>,
    /// Who is connected.
    pub clients: Vec<PlcClient>,
}

/// One connection to the Modbus server.
#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct PlcClient {
    /// Where it comes from.
    pub address: SocketAddr,
    /// When it was made.
    pub connected_at: DateTime<Utc>,
    /// How many requests it has made.
    pub requests: u64,
    /// How many of them got an exception.
    pub refused: u64,
    /// Why the last of those did.
    pub last_refusal: Option<Message>,
}
