//! Why no ticket was made or changed.

use crate::ledger;
use crate::plant::Failure;
use crate::text::{Message, Worded};

/// Why no ticket was made or changed.
#[derive(Clone, Debug, thiserror::Error)]
pub enum Error {
    /// The request is wrong in itself.
    Invalid(Message),
    /// There is no such ticket or instrument.
    NotFound(Message),
    /// An interlock or the scale stands against it.
    Refused(Message),
    /// The idempotency key belongs to another request.
    KeyReused,
    /// The ledger cannot be read or written.
    Ledger(#[from] ledger::Error),
}

impl Worded for Error {
    fn message(&self) -> Message {
        match self {
            Self::Invalid(why) | Self::NotFound(why) | Self::Refused(why) => why.clone(),
            Self::KeyReused => message!("ticket-key-reused"),
            Self::Ledger(cause) => cause.message(),
        }
    }
}

displays_its_message!(Error);

/// Whatever became of the weighing, it is certain that there is no ticket.
impl From<Failure> for Error {
    fn from(failure: Failure) -> Self {
        match failure {
            Failure::Ledger(cause) => Self::Ledger(cause),
            cause => Self::Refused(message!("ticket-not-weighed", cause)),
        }
    }
}
