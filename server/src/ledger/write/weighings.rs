//! Records process weighings, voids weighings, and audits their comparison with an instrument's memory.

use serde_json::json;

use super::handle::{Durable, Ledger};
use crate::ledger::Error;
use crate::ledger::alibi::comparison::Comparison;
use crate::ledger::chain::audit::Audit;
use crate::ledger::chain::catalog::contents::VOIDED;
use crate::ledger::chain::record::{Any, Entry, Record, Weighing};
use crate::ledger::chain::weighing::{Capture, Recorded};
use crate::ledger::chain::writer::Writer;

/// The action of a comparison's audit entry.
pub const COMPARED: &str = "weighing.compared";
const MAX_REFERENCE_CHARS: usize = 100;
const MAX_REASON_CHARS: usize = 500;

/// Trims a reference as typed, or says what is wrong with it. Do this before the instrument is asked to weigh.
pub fn check_reference(text: &str) -> Result<Option<String>, Error> {
    let too_long = || Error::Refused(message!("ledger-reference-is-one-line", most = MAX_REFERENCE_CHARS));
    let text = one_line(text, MAX_REFERENCE_CHARS).ok_or_else(too_long)?;
    Ok(Some(text).filter(|text| !text.is_empty()))
}

/// The text, trimmed, unless it is too long or has a line break or another control character.
fn one_line(text: &str, max_chars: usize) -> Option<String> {
    let text = text.trim();
    let fits = text.chars().count() <= max_chars && !text.contains(char::is_control);
    fits.then(|| text.into())
}

impl Ledger {
    /// Records a weighing that no instrument stored, marked as not for trade. Repeating the instrument's last one
    /// records nothing.
    pub fn process_weighing(&self, capture: Capture) -> Durable<Recorded> {
        self.write(async |writer| writer.process_weighing(capture).await)
    }

    /// The weighing with that sequence number, once all earlier calls are done.
    pub fn weighing(&self, seq: i64) -> Durable<Option<Record<Weighing>>> {
        self.write(async move |writer| writer.weighing(seq).await)
    }

    /// Marks a weighing as a mistake, by a later audit entry, whose sequence number it gives.
    pub fn void(&self, seq: i64, actor: &str, reason: &str) -> Durable<i64> {
        let actor = actor.to_owned();
        let reason = one_line(reason, MAX_REASON_CHARS);
        self.write(async move |writer| {
            let Some(reason) = reason else {
                return Err(Error::Refused(message!("ledger-reason-is-one-line", most = MAX_REASON_CHARS)));
            };
            if !reason.contains(|each: char| each.is_alphanumeric() || each.is_ascii_graphic()) {
                return Err(Error::Refused(message!("ledger-void-needs-reason")));
            }
            let Some(weighing) = writer.weighing(seq).await? else {
                return Err(Error::Refused(message!("ledger-not-a-weighing", seq)));
            };
            if !weighing.intact {
                return Err(Error::Refused(message!("ledger-void-of-damaged", seq)));
            }
            if let Some(earlier) = void_of(writer, seq) {
                return Err(Error::Refused(message!("ledger-already-voided", seq, earlier)));
            }
            let audit = Audit::new(actor, VOIDED, message!("ledger-weighing-voided", seq, reason));
            let audit = audit.subject(&weighing.instrument).details(json!({ "reason": reason }));
            Ok(writer.audit(audit.refers(seq)).seq)
        })
    }

    /// Whether the weighing's alibi ID still means that weighing to the instrument that it is recorded under.
    pub async fn id_is_current(&self, weighing: &Record<Weighing>) -> Result<bool, Error> {
        Ok(self.holder(weighing).as_ref() == Some(&weighing.instrument))
    }

    /// Audits a comparison, so that the weighing's page and ticket can show it.
    pub async fn compared(
        &self,
        weighing: &Record<Weighing>,
        actor: &str,
        comparison: &Comparison,
    ) -> Result<i64, Error> {
        let audit = Audit::new(actor, COMPARED, comparison.message()).subject(&weighing.instrument);
        self.audit(audit.details(json!(comparison)).refers(weighing.seq)).await
    }
}

/// The entry that voids the weighing `seq`, in this transaction or an earlier one.
fn void_of(writer: &Writer, seq: i64) -> Option<i64> {
    let voids_it = |entry: &Entry| entry.action == VOIDED && entry.refers_seq == Some(seq);
    let uncommitted =
        writer.appended.iter().find(|record| matches!(&record.body, Any::Entry(entry) if voids_it(entry)));
    uncommitted.map(|void| void.seq).or_else(|| writer.store.catalog().voids.get(&seq).copied())
}
