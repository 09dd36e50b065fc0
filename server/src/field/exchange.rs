//! One request on a line and what came of it: the terms in which a link, its bus and the line speak.

use std::sync::Arc;
use std::time::Duration;

use tokio::sync::broadcast;
use tokio::time::Instant;

use super::expect::Expect;
use super::{FieldError, SharedFramer};

/// A frame that came unasked and its time, or why none can come.
pub type Heard = Result<(Instant, Arc<[u8]>), FieldError>;
/// A reply and its time.
pub(super) type Outcome = Result<(Instant, Vec<u8>), Failed>;

/// An exchange that gave no reply.
pub(super) struct Failed {
    pub(super) error: FieldError,
    pub(super) loss: Loss,
}

impl Loss {
    pub(super) fn by(self, error: impl Into<FieldError>) -> Failed {
        Failed { error: error.into(), loss: self }
    }
}

/// What became of a reply, which decides whether it may still come and be taken for the next one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Loss {
    /// Its request never left.
    Unsent,
    /// It came damaged, and cannot come again.
    Damaged,
    /// Something came that most likely was the reply, or the connection closed.
    Garbled,
    /// Nothing came that could be the reply.
    Silent,
}

/// Who goes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Priority {
    Command,
    Poll,
    /// A request to a unit that did not answer the last one, and will likely cost a whole timeout.
    Retry,
}

pub(super) struct Request {
    pub(super) unit: Arc<str>,
    pub(super) bytes: Vec<u8>,
    pub(super) expect: Expect,
    pub(super) priority: Priority,
    /// How much longer than the bus's timeout the reply may take.
    pub(super) patience: Duration,
    /// Whether it will be sent again if its reply is damaged, so that one which breaks off is not waited for.
    pub(super) will_retry: bool,
    /// Whether its unit has long been silent, and is given only the time that its neighbours take.
    pub(super) is_brief: bool,
}

/// How a bus treats frames that nobody asked for.
#[derive(Clone)]
pub(super) struct Listening {
    pub(super) framer: SharedFramer,
    pub(super) listeners: broadcast::Sender<Heard>,
    /// Whether frames come all the time, so that silence means a dead connection.
    pub(super) steady: bool,
}
