//! What a notification channel's task shares with the pages.

use std::collections::VecDeque;
use std::sync::Arc;

use chrono::{DateTime, Utc};
use parking_lot::Mutex;
use schemars::JsonSchema;
use serde::Serialize;
use tokio::sync::{mpsc, oneshot};

use crate::config::notify::ChannelConfig;
use crate::text::Message;

/// What comes before a channel's ID in the subject of its alarm. No instrument's ID can have a colon.
pub(super) const SUBJECT_PREFIX: &str = "notify:";

/// How a channel stands.
#[derive(Clone, Debug, Default, Serialize, JsonSchema)]
#[schemars(rename = "ChannelStatus")]
pub struct Status {
    /// How many notifications wait in its queue.
    pub waiting: usize,
    /// When it last delivered something.
    pub delivered_at: Option<DateTime<Utc>>,
    /// Why its last attempt failed, if it did.
    pub trouble: Option<Message>,
    /// The last few messages that it has delivered since the server started, newest first.
    pub recent: VecDeque<Delivered>,
}

/// A message that its receiver has accepted.
#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct Delivered {
    /// When.
    pub at: DateTime<Utc>,
    /// Its first line.
    pub headline: String,
    /// The rest of it.
    pub body: String,
}

/// Asks a channel's task to send a test.
pub(crate) struct TestRequest {
    /// Who asks.
    pub(crate) actor: String,
    /// Takes the outcome.
    pub(crate) reply: oneshot::Sender<Result<(), Message>>,
}

/// The end of a channel that the pages hold.
#[derive(Clone)]
pub(crate) struct ChannelHandle {
    pub(crate) config: ChannelConfig,
    pub(crate) status: Arc<Mutex<Status>>,
    pub(crate) tests: mpsc::Sender<TestRequest>,
}

/// The subject of the alarm that says that this channel fails.
pub fn channel_subject(id: &str) -> String {
    format!("{SUBJECT_PREFIX}{id}")
}
