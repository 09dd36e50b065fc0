//! Why the ledger did not do what was asked.

use crate::text::{Message, Worded};

/// Why the ledger did not do what was asked.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    /// The queue is full. Nothing was recorded.
    Busy,
    /// The disk is full or failing.
    Storage(Message),
    /// The server is shutting down. Nothing was recorded.
    Closed,
    /// The request itself is wrong, and would be refused again.
    Refused(Message),
}

impl Error {
    /// Whether the same call may succeed later.
    pub fn try_again(&self) -> bool {
        matches!(self, Self::Busy | Self::Storage(_))
    }
}

impl Worded for Error {
    fn message(&self) -> Message {
        match self {
            Self::Busy => message!("ledger-busy"),
            Self::Storage(cause) => message!("ledger-storage-failed", cause),
            Self::Closed => message!("ledger-closed"),
            Self::Refused(why) => why.clone(),
        }
    }
}

displays_its_message!(Error);

impl From<sqlx::Error> for Error {
    fn from(error: sqlx::Error) -> Self {
        let cause = error.as_database_error().map_or_else(|| error.to_string(), |cause| cause.message().into());
        Self::Storage(cause.into())
    }
}

impl From<rusqlite::Error> for Error {
    fn from(error: rusqlite::Error) -> Self {
        Self::Storage(error.to_string().into())
    }
}

impl From<serde_json::Error> for Error {
    fn from(error: serde_json::Error) -> Self {
        Self::Storage(error.to_string().into())
    }
}

impl From<csv::Error> for Error {
    fn from(error: csv::Error) -> Self {
        Self::Storage(error.to_string().into())
    }
}
