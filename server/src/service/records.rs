//! The ledger: reading it, and what people may do with its weighings.

use serde_json::Value;

pub use crate::ledger::{
    Any, AuditFilter, COMPARED, Comparison, Contents, Damage, DecimalSign, Entry, Error, Export, Head, Item, OpenGap,
    Page, Paging, Period, PeriodError, Place, RESTORED, Record, SERVER, Selection, SortOrder, Store, Total, VOIDED,
    Weighing, WeighingFilter, stamp,
};

pub use crate::ledger::{Plain, Review};

use super::accounts::Caller;
use super::{Refusal, Service};
use crate::field::Recalled;
use crate::ledger::{Audit, EXPORTED};

impl Service {
    /// Searches, single records and totals. It cannot write.
    pub fn records(&self) -> &Store {
        self.parts.ledger.store()
    }

    /// The number of the last durable record.
    pub fn last_seq(&self) -> i64 {
        self.parts.ledger.last_seq()
    }

    /// How many writes wait for a commit.
    pub fn waiting_writes(&self) -> usize {
        self.parts.ledger.waiting()
    }

    /// Whether records can be written now.
    pub fn health(&self) -> Result<(), Error> {
        self.parts.ledger.health()
    }

    /// The weighing with this sequence number.
    pub async fn weighing(&self, seq: i64) -> Result<Record<Weighing>, Refusal> {
        let found = self.records().weighing(seq).await?;
        found.ok_or_else(|| Refusal::NotFound(message!("service-no-such-weighing", seq)))
    }

    /// Takes a weighing out of the totals. It stays on record, with the reason.
    pub async fn void(&self, caller: &Caller, seq: i64, reason: &str) -> Result<(), Refusal> {
        self.parts.tickets.void_weighing(seq, &caller.actor(), reason).await?;
        Ok(())
    }

    /// Asks the instrument for its own copy of a weighing, and audits the answer.
    pub async fn compare(&self, caller: &Caller, seq: i64) -> Result<Comparison, Refusal> {
        let record = self.weighing(seq).await?;
        let id = record.id().ok_or_else(|| Refusal::Conflict(message!("service-process-weighing-not-stored")))?;
        let recalled = match self.parts.ledger.holder(&record) {
            Some(holder) => self.parts.plant.recall(&holder, id).await,
            None => Ok(Recalled::Absent),
        };
        let comparison = match recalled {
            Ok(Recalled::Found(held)) => Comparison::of(&record, held.net, held.gross, held.tare),
            Ok(Recalled::Absent) => Comparison::Absent,
            Ok(Recalled::Damaged) => Comparison::Damaged,
            Ok(Recalled::Unsupported) => Comparison::Unsupported,
            Err(cause) => return Err(Refusal::Unavailable(message!("service-cannot-ask-instrument", cause))),
        };
        self.parts.ledger.compared(&record, &caller.actor(), &comparison).await?;
        Ok(comparison)
    }

    /// Begins an export, and audits it with the `filters` that the caller gave.
    pub async fn export(&self, caller: &Caller, contents: Contents, filters: Value) -> Result<Export, Refusal> {
        let name = contents.file_name();
        let export = Export::begin(self.records(), contents).await;
        let export = export.map_err(|error| Refusal::Conflict(format!("{error:#}").into()))?;
        let audit = Audit::new(caller.actor(), EXPORTED, message!("service-exported", name));
        self.parts.ledger.audit(audit.details(filters)).await?;
        Ok(export)
    }
}
