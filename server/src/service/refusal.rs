//! Why the service did not do what it was asked. Each way out turns this into its own kind of status.

use crate::ledger;
use crate::text::{Message, Worded};

/// A request that was not served. Each message names the cause and the cure.
#[derive(Clone, Debug, thiserror::Error)]
pub enum Refusal {
    /// The request is wrong in itself.
    Invalid(Message),
    /// What it names does not exist.
    NotFound(Message),
    /// The caller's role does not allow it.
    Forbidden(Message),
    /// It cannot be done as things stand.
    Conflict(Message),
    /// Its idempotency key belongs to another request.
    KeyReused(Message),
    /// The same request may work later.
    Unavailable(Message),
}

impl Worded for Refusal {
    fn message(&self) -> Message {
        let (Self::Invalid(why)
        | Self::NotFound(why)
        | Self::Forbidden(why)
        | Self::Conflict(why)
        | Self::KeyReused(why)
        | Self::Unavailable(why)) = self;
        why.clone()
    }
}

displays_its_message!(Refusal);

impl From<ledger::Error> for Refusal {
    fn from(error: ledger::Error) -> Self {
        let why = error.message();
        if matches!(error, ledger::Error::Refused(_)) { Self::Conflict(why) } else { Self::Unavailable(why) }
    }
}
