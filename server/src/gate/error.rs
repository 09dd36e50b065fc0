//! Why a list was not read or changed.

use crate::text::{Message, Worded};

/// Why a list was not read or changed.
#[derive(Clone, Debug, thiserror::Error)]
pub enum Error {
    /// The entry or the file is wrong in itself.
    Invalid(Message),
    /// The list has no such entry.
    NotFound(Message),
    /// It does not go with what the list has already.
    Conflict(Message),
    /// The lists' file or the ledger cannot be written.
    Unavailable(Message),
}

impl Worded for Error {
    fn message(&self) -> Message {
        let (Self::Invalid(why) | Self::NotFound(why) | Self::Conflict(why) | Self::Unavailable(why)) = self;
        why.clone()
    }
}

displays_its_message!(Error);
