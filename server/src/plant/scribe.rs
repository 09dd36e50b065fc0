//! Writes an instrument's notes to the ledger in order, and fills its gaps from the instrument's memory.

mod gaps;
mod memory;

use std::time::Duration;

use chrono::{DateTime, Utc};
use tokio::sync::{Notify, mpsc};
use tokio::time::sleep;

use super::{Instrument, Note, Order};
use crate::config::InstrumentConfig;
use crate::field::Weighed;
use crate::ledger::{
    self, Attendance, Audit, Capture, Deferred, Durable, Inquiry, Ledger, Presence, SERVER, Shown, Source, Watch,
};

const RETRY_PAUSE: Duration = Duration::from_millis(500);

struct Scribe<'a> {
    instrument: &'a Instrument,
    ledger: &'a Ledger,
    notes: mpsc::Receiver<Box<Note>>,
    /// Told whenever the unit's memory is known to be the one on record.
    sighted: &'a Notify,
    watch: Watch,
    attendance: Attendance,
    /// What held when contact was lost. It holds again once the unit is back and shows nothing new.
    before_silence: Presence,
    /// Set once the server stops while storage fails. All later notes are deferred too, to keep their order.
    deferring: bool,
}

/// Runs until the instrument has stopped and all its notes are written.
pub(super) async fn run(instrument: Instrument, ledger: Ledger, notes: mpsc::Receiver<Box<Note>>) {
    let unit = &instrument.mirror.config;
    let sighted = Notify::new();
    let scribe = Scribe {
        instrument: &instrument,
        ledger: &ledger,
        notes,
        sighted: &sighted,
        watch: Watch {
            pushed: !unit.protocol.is_polled(),
            may_be_delayed: !unit.protocol.is_polled(),
            previous: None,
            interrupted: true,
            since_seq: ledger.last_seq(),
        },
        attendance: ledger.attend(&unit.id),
        before_silence: Presence::Awaited,
        deferring: false,
    };
    tokio::select! {
        biased;
        () = scribe.write_all() => {}
        () = gaps::keep_filling(&instrument, &ledger, &sighted) => {}
    }
}

/// Repeats a write for as long as the ledger says that it may yet succeed. What queues behind it is bounded.
pub(super) async fn insist<T>(write: impl Fn() -> Durable<T>) -> Result<T, ledger::Error> {
    loop {
        match write().await {
            Err(error) if error.try_again() => sleep(RETRY_PAUSE).await,
            outcome => return outcome,
        }
    }
}

impl Scribe<'_> {
    async fn write_all(mut self) {
        while let Some(note) = self.notes.recv().await {
            if let Err(error) = Box::pin(self.take(*note)).await {
                tracing::error!(instrument = self.instrument.mirror.config.id, "an entry was not recorded: {error}");
            }
        }
    }

    async fn take(&mut self, note: Note) -> Result<(), ledger::Error> {
        let unit = &self.instrument.mirror.config;
        let mut order = None;
        let entry = match note {
            Note::Weighing { weighed, not_before, seen_at, order: ordered } => {
                let mut capture = Capture { after: not_before, ..capture(unit, weighed, seen_at, Source::Observed) };
                if let Some(order) = &ordered {
                    capture.source = Source::Commanded;
                    capture.command = Some(order.command_seq);
                    capture.actor = Some(order.actor.clone());
                    capture.reference = order.reference.clone();
                }
                order = ordered;
                Deferred::Weighing(weighed.alibi_id.map(|id| id.get().into()), capture, self.watch)
            }
            Note::NoWeighing => return self.shows_nothing().await,
            Note::LastLook(id, at) => return self.last_look(id, at).await,
            Note::Settings(settings) => Deferred::Settings(unit.id.clone(), settings, None),
            Note::OrderedSettings { settings, actor, command_seq } => {
                Deferred::Settings(unit.id.clone(), settings, Some((actor, command_seq)))
            }
            Note::Event(action, message) => {
                self.follow_contact(action);
                Deferred::Audit(Audit::new(SERVER, action, message).subject(&unit.id))
            }
        };
        if !self.deferring {
            match self.write(&entry, order).await {
                Err(ledger::Error::Closed) => self.deferring = true,
                outcome => return outcome,
            }
        }
        if let Deferred::Weighing(Some(id), ..) = entry {
            self.saw(Shown::Id(id));
        }
        self.ledger.defer(entry).await
    }

    async fn write(&mut self, entry: &Deferred, order: Option<Order>) -> Result<(), ledger::Error> {
        let ledger = self.ledger;
        let recorded = match entry {
            Deferred::Weighing(Some(id), capture, watch) => {
                self.sight(Inquiry::new(*id, capture.clone(), *watch)).await?
            }
            Deferred::Weighing(None, capture, _) => Some(insist(|| ledger.process_weighing(capture.clone())).await?),
            _ => return insist(|| ledger.record(entry.clone())).await,
        };
        if let Some((order, recorded)) = order.zip(recorded) {
            drop(order.recorded.send(recorded.weighing));
        }
        Ok(())
    }

    fn follow_contact(&mut self, action: &str) {
        match action {
            "contact.lost" => {
                self.watch.interrupted = true;
                self.before_silence = self.attendance.set(Presence::Unknown);
            }
            "contact.regained" => drop(self.attendance.set(self.before_silence)),
            _ => {}
        }
    }

    fn saw(&mut self, shown: Shown) {
        self.watch.previous = Some(shown);
        self.watch.interrupted = false;
    }
}

fn capture(unit: &InstrumentConfig, weighed: Weighed, by: DateTime<Utc>, source: Source) -> Capture {
    let (Weighed { net, gross, tare, .. }, instrument, unit) = (weighed, unit.id.clone(), unit.unit.clone());
    Capture { instrument, net, gross, tare, unit, after: None, by, source, actor: None, reference: None, command: None }
}
