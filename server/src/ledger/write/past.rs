//! Fills the demo's new ledger with its simulated past, in one transaction.

use std::path::Path;
use std::sync::Arc;

use chrono::{DateTime, Utc};
use parking_lot::Mutex;
use serde_json::json;
use stadera_wire::AlibiId;

use super::commands::{Finished, Outcome, REQUESTED};
use super::handle::Ledger;
use crate::ledger::Error;
use crate::ledger::alibi::inquiry::{Inquiry, Watch};
use crate::ledger::chain::audit::Audit;
use crate::ledger::chain::record::{Record, Weighing};
use crate::ledger::chain::weighing::Capture;
use crate::ledger::chain::writer::Writer;

/// Makes an audit entry when its turn has come, from the weighings that are on record by then.
pub(crate) type Composer = Box<dyn FnOnce(&Written) -> Audit + Send>;

/// Something that is to be on record with a past time.
pub(crate) enum PastRecord {
    /// A weighing, with its ID if an instrument stored it. If it has an actor, its command is recorded too.
    Weighing(Planned, Option<AlibiId>, Box<Capture>),
    /// A command that was done: the instrument, the command's name and the actor.
    Command(String, &'static str, &'static str),
    Entry(Composer),
}

/// Names a weighing that has no record yet.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Planned(pub(crate) usize);

/// The past weighings that have their records.
#[derive(Default)]
pub(crate) struct Written(std::collections::BTreeMap<Planned, Record<Weighing>>);

impl Written {
    /// It panics if the weighing was planned for a later time than the entry that asks for it.
    pub(crate) fn get(&self, planned: Planned) -> &Record<Weighing> {
        &self.0[&planned]
    }
}

impl Ledger {
    /// Starts a ledger at `start` with `records`, which are in order of time. A folder that holds anything is refused,
    /// so no ledger that is in use can be given a past.
    pub(crate) async fn create_with_past(
        data_dir: &Path,
        site: &str,
        start: DateTime<Utc>,
        records: Vec<(DateTime<Utc>, PastRecord)>,
    ) -> anyhow::Result<()> {
        let is_taken = data_dir.read_dir().is_ok_and(|mut files| files.next().is_some());
        anyhow::ensure!(!is_taken, message!("demo-folder-not-empty", folder = data_dir.display()));
        let time = Arc::new(Mutex::new(start));
        let clock = Arc::clone(&time);
        let ledger = Self::open_with_clock(data_dir, site, Arc::new(move || *clock.lock())).await?;
        let written = ledger.write(async |writer| writer.write_past(records).await).await;
        // Closing is a transaction too, which would otherwise record that the clock had gone back.
        *time.lock() = Utc::now();
        ledger.close().await;
        Ok(written?)
    }
}

impl Writer {
    async fn write_past(&mut self, records: Vec<(DateTime<Utc>, PastRecord)>) -> Result<(), Error> {
        let mut written = Written::default();
        for (at, record) in records {
            self.set_time(at);
            match record {
                PastRecord::Weighing(planned, id, capture) => {
                    written.0.insert(planned, self.past_weighing(id, *capture).await?);
                }
                PastRecord::Command(instrument, command, actor) => {
                    let request = self.past_request(&instrument, command, actor);
                    self.past_outcome(&instrument, command, actor, request, None);
                }
                PastRecord::Entry(compose) => drop(self.audit(compose(&written))),
            }
            self.inserts.keep_up().await?;
        }
        Ok(())
    }

    async fn past_weighing(&mut self, id: Option<AlibiId>, mut capture: Capture) -> Result<Record<Weighing>, Error> {
        const WEIGH: &str = "weigh";
        capture.command = capture.actor.as_ref().map(|actor| self.past_request(&capture.instrument, WEIGH, actor));
        let recorded = match id {
            Some(id) => {
                let watch = Watch { pushed: true, ..Watch::default() };
                self.sighting_without_questions(Inquiry::at(id.get().into(), capture, watch)).await?
            }
            None => self.process_weighing(capture).await?,
        };
        let weighing = recorded.weighing;
        if let Some((request, actor)) = weighing.command_seq.zip(weighing.actor.as_ref()) {
            self.past_outcome(&weighing.instrument, WEIGH, actor, request, Some(weighing.seq));
        }
        Ok(weighing)
    }

    fn past_request(&mut self, instrument: &str, command: &str, actor: &str) -> i64 {
        let request = Audit::new(actor, REQUESTED, message!("ledger-command-requested", command));
        self.audit(request.subject(instrument).details(json!({ "command": command }))).seq
    }

    fn past_outcome(&mut self, instrument: &str, command: &str, actor: &str, request: i64, weighing: Option<i64>) {
        let finished = Finished { outcome: Outcome::Done, reason: None, weighing };
        let done = Audit::new(actor, "command.done", message!("ledger-command-done", command));
        self.audit(done.subject(instrument).details(json!(finished)).refers(request));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[tokio::test]
    async fn a_ledger_that_exists_is_never_given_a_past() {
        let folder = tempfile::tempdir().unwrap();
        Ledger::open(folder.path(), "real").await.unwrap().close().await;
        let refusal = Ledger::create_with_past(folder.path(), "real", Utc::now(), Vec::new()).await.unwrap_err();
        assert!(refusal.to_string().contains("is not empty"), "{refusal}");
    }
}
