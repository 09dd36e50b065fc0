//! A mail that one recipient is still owed. It waits apart from the queue, so that the others' mail does not wait for it.

use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};

/// Past this many in one channel, the oldest is dropped.
pub(super) const MAX_DEFERRED: usize = 200;
/// These take about an hour, which outlasts the usual greylisting.
const MAX_FAILURES: u32 = 100;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct Deferred {
    pub(super) address: String,
    /// As the others got it, with its headers.
    pub(super) mail: String,
    failures: u32,
    #[serde(skip)]
    retry_at: Option<Instant>,
}

impl Deferred {
    pub(super) fn new(address: String, mail: String) -> Self {
        Self { address, mail, failures: 1, retry_at: None }
    }

    pub(super) fn is_due(&self) -> bool {
        self.retry_at.is_none_or(|at| at <= Instant::now())
    }

    /// Notes a failure, and says whether another attempt is left.
    pub(super) fn put_off(&mut self, backoff: fn(u32) -> Duration) -> bool {
        self.failures += 1;
        self.retry_at = Some(Instant::now() + backoff(self.failures));
        self.failures < MAX_FAILURES
    }
}
