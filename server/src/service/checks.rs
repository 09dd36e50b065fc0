//! Checks of scales with test weights.

pub use crate::checks::{Check, Doubt, Measurement, State, Status, TestLoad};

use super::accounts::Caller;
use super::live::Mirror;
use super::records::{Error, Page, Paging, SortOrder};
use super::tickets::{Ticket, TicketFilter};
use super::{Refusal, Service};
use crate::checks::CheckError;
use crate::text::Worded;

impl Service {
    /// Reads the test load on `scale` at rest, and records the verdict. A request that repeats an idempotency `key` gets
    /// the first one's check.
    pub async fn check_scale(
        &self,
        caller: &Caller,
        scale: &Mirror,
        load: TestLoad,
        key: Option<&str>,
    ) -> Result<Check, Refusal> {
        self.parts.checks.make(scale, load, &caller.actor(), key).await.map_err(|error| match error {
            CheckError::Refused(why) => Refusal::Conflict(why),
            CheckError::KeyReused => Refusal::KeyReused(error.message()),
            CheckError::Ledger(error) => error.into(),
        })
    }

    /// The status of every scale that has a `check` key, in the config's order.
    pub async fn check_statuses(&self) -> Result<Vec<Status>, Error> {
        self.parts.checks.statuses(self.config().instruments.iter().map(|unit| &**unit)).await
    }

    /// One scale's status, if it has a `check` key.
    pub async fn check_status(&self, scale: &Mirror) -> Result<Option<Status>, Error> {
        Ok(self.parts.checks.statuses([&*scale.config]).await?.pop())
    }

    /// The check with this sequence number, and what it puts in doubt unless it passed.
    pub async fn scale_check(&self, seq: i64) -> Result<(Check, Option<Doubt>), Refusal> {
        let check = Check::numbered(self.records(), seq).await?;
        let check = check.ok_or_else(|| Refusal::NotFound(message!("scale-check-not-found", seq)))?;
        let doubt = if check.passed() { None } else { Some(Doubt::around(self.records(), &check).await?) };
        Ok((check, doubt))
    }

    /// One page of the tickets that rest on a weighing in doubt, as a pass or as their stored tare, oldest first.
    pub async fn tickets_in_doubt(
        &self,
        doubt: &Doubt,
        after: Option<i64>,
        limit: usize,
    ) -> Result<Page<Ticket>, Refusal> {
        let instrument = Some(doubt.instrument.clone());
        let filter = TicketFilter { instrument, seqs: Some(doubt.seqs()), ..TicketFilter::default() };
        self.tickets(&filter, Paging { after, limit: limit as i64, order: SortOrder::Oldest }).await
    }
}
