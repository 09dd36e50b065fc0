//! Puts one unit's requests on its bus, each with the priority that the unit's last reply has earned.

use std::sync::Arc;
use std::time::Duration;

use tokio::time::Instant;

use crate::field::exchange::{Loss, Priority, Request};
use crate::field::expect::Expect;
use crate::field::{BusHandle, FieldError};
use crate::text::Worded;

/// How often a request that changes nothing goes out while its replies come damaged.
pub(super) const MAX_TRIES: u32 = 4;

pub(super) struct Requester {
    pub(super) bus: BusHandle,
    pub(super) unit: Arc<str>,
    pub(super) urgent: bool,
    /// Whether this poll has had its first exchange. The rest must not each wait for a whole round of the line.
    pub(super) follows_up: bool,
    /// Whether the unit was silent to the last request, so that the next will likely cost a whole timeout.
    pub(super) silent: bool,
    /// Whether a request to a silent unit may be brief.
    pub(super) tries_briefly: bool,
    /// What became of the last reply, if it failed.
    pub(super) loss: Option<Loss>,
    /// How many times the present request has gone out in vain.
    pub(super) tries: u32,
    pub(super) heard_at: Instant,
}

impl Requester {
    pub(super) fn new(bus: BusHandle, unit: &str) -> Self {
        Self {
            bus,
            unit: unit.into(),
            urgent: false,
            follows_up: false,
            silent: false,
            tries_briefly: false,
            loss: None,
            tries: 0,
            heard_at: Instant::now(),
        }
    }

    pub(super) async fn exchange(
        &mut self,
        bytes: Vec<u8>,
        expect: Expect,
        patience: Duration,
    ) -> Result<Vec<u8>, FieldError> {
        let priority = match (self.silent, self.urgent || self.follows_up) {
            (true, _) => Priority::Retry,
            (false, true) => Priority::Command,
            (false, false) => Priority::Poll,
        };
        let will_retry = self.tries == 0 && patience.is_zero();
        let is_brief = self.tries_briefly && self.silent;
        let request = Request { unit: Arc::clone(&self.unit), bytes, expect, priority, patience, will_retry, is_brief };
        let outcome = self.bus.exchange(request).await;
        self.loss = outcome.as_ref().err().map(|failed| failed.loss);
        self.silent = matches!(self.loss, Some(Loss::Silent | Loss::Unsent));
        self.follows_up = true;
        let (at, frame) = outcome.map_err(|failed| failed.error)?;
        self.heard_at = at;
        Ok(frame)
    }

    /// Whether a request that changes nothing, and has just ended, is worth sending again at once.
    pub(super) fn tries_again(&mut self) -> bool {
        let is_alive = matches!(self.loss, Some(Loss::Damaged | Loss::Garbled));
        self.tries = if is_alive && self.tries + 1 < MAX_TRIES { self.tries + 1 } else { 0 };
        self.tries > 0
    }

    /// For a request that changes something: a caller must know whether it left at all.
    pub(super) fn mark_unsent(&self, error: FieldError) -> FieldError {
        if self.loss == Some(Loss::Unsent) { FieldError::Closed(error.message()) } else { error }
    }
}
