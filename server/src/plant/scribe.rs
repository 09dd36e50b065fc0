//! Writes an instrument's notes to the ledger in order, and fills its gaps from the instrument's memory.

use std::collections::HashSet;
use std::time::Duration;

use chrono::{DateTime, Utc};
use stadera_wire::AlibiId;
use tokio::sync::{Notify, mpsc};
use tokio::time::sleep;

use super::{Instrument, Note};
use crate::config::InstrumentConfig;
use crate::field::{Recalled, Weighed};
use crate::ledger::{self, Audit, Capture, Comparison, Durable, Ledger, Probe, SERVER, Source};

const RETRY_PAUSE: Duration = Duration::from_millis(500);
const MAX_ASKS: usize = 3;

/// Runs until the instrument has stopped and all its notes are written.
pub(super) async fn run(instrument: Instrument, ledger: Ledger, mut notes: mpsc::Receiver<Box<Note>>) {
    let (unit, sighted) = (&instrument.mirror.config, Notify::new());
    let write_all = async {
        // The ID that would follow with nothing in between, not even a lost contact.
        let mut expected = None;
        while let Some(note) = notes.recv().await {
            let id = if let Note::Weighing { weighed, .. } = *note { weighed.alibi_id } else { None };
            let out_of_turn = std::mem::replace(&mut expected, id.map(|id| id.plus(1))) != id && id.is_some();
            let probe = if out_of_turn { Box::pin(probe(&instrument, &ledger)).await } else { None };
            if let Err(error) = Box::pin(write(&instrument, &ledger, *note, probe)).await {
                tracing::error!(instrument = unit.id, "an entry was not recorded: {error}");
            } else if id.is_some() {
                sighted.notify_one();
            }
        }
    };
    let fill_all = async {
        let mut standing = HashSet::new();
        loop {
            sighted.notified().await;
            while Box::pin(fill_gaps(&instrument, &ledger, &mut standing)).await.is_none() {
                sleep(RETRY_PAUSE).await;
            }
        }
    };
    tokio::select! { () = write_all => {}, () = fill_all => {} }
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

/// Recalls a weighing while later notes wait. An instrument that stays silent counts as one that cannot tell.
async fn ask(instrument: &Instrument, id: AlibiId) -> Recalled {
    for _ in 0..MAX_ASKS {
        if let Ok(recalled) = instrument.recall(id).await {
            return recalled;
        }
    }
    Recalled::Unsupported
}

/// Asks the instrument for the newest weighing on record, in case it was replaced unseen.
async fn probe(instrument: &Instrument, ledger: &Ledger) -> Option<Probe> {
    let record =
        insist(|| ledger.newest_alibi(&instrument.mirror.config.id)).await.ok()?.filter(|newest| newest.intact)?;
    let newest = match ask(instrument, record.id()?).await {
        Recalled::Found(held) => Comparison::of(&record, held.net, held.gross, held.tare),
        Recalled::Absent => Comparison::Absent,
        Recalled::Damaged | Recalled::Unsupported => return None,
    };
    let holds_first =
        newest != Comparison::Same && matches!(ask(instrument, AlibiId::default()).await, Recalled::Found(_));
    Some(Probe { newest_seq: record.seq, newest, holds_first })
}

/// Whether an instrument that shows no last weighing has none. The vendor's firmware may clear those registers at
/// power-on, and ours does for a weighing with more decimals than the display now has.
async fn is_empty(instrument: &Instrument, ledger: &Ledger) -> bool {
    if ask(instrument, AlibiId::default()).await != Recalled::Absent {
        return false;
    }
    let none_on_record = matches!(insist(|| ledger.newest_alibi(&instrument.mirror.config.id)).await, Ok(None));
    none_on_record || probe(instrument, ledger).await.is_some_and(|held| held.newest != Comparison::Same)
}

async fn write(
    instrument: &Instrument,
    ledger: &Ledger,
    note: Note,
    probe: Option<Probe>,
) -> Result<(), ledger::Error> {
    let unit = &instrument.mirror.config;
    match note {
        Note::Weighing { weighed, not_before, seen_at, order } => {
            let mut capture = Capture { after: not_before, ..capture(unit, weighed, seen_at, Source::Observed) };
            if let Some(order) = &order {
                (capture.source, capture.command) = (Source::Commanded, Some(order.command_seq));
                (capture.actor, capture.reference) = (Some(order.actor.clone()), order.reference.clone());
            }
            let recorded = insist(|| match weighed.alibi_id {
                Some(id) => ledger.probed_sighting(id, capture.clone(), probe.clone()),
                None => ledger.process_weighing(capture.clone()),
            });
            let recorded = recorded.await?;
            if let Some(order) = order {
                drop(order.recorded.send(recorded.weighing));
            }
            Ok(())
        }
        Note::NoWeighing if is_empty(instrument, ledger).await => insist(|| ledger.memory_empty(&unit.id)).await,
        Note::NoWeighing => Ok(()),
        Note::Settings(settings) => insist(|| ledger.settings_seen(&unit.id, settings.clone())).await.map(drop),
        Note::OrderedSettings { settings, actor, command_seq } => {
            insist(|| ledger.settings_ordered(&unit.id, settings.clone(), &actor, command_seq)).await.map(drop)
        }
        Note::Event(action, message) => {
            insist(|| ledger.audit(Audit::new(SERVER, action, &message).subject(&unit.id))).await.map(drop)
        }
    }
}

fn capture(unit: &InstrumentConfig, weighed: Weighed, by: DateTime<Utc>, source: Source) -> Capture {
    let (Weighed { net, gross, tare, .. }, instrument, unit) = (weighed, unit.id.clone(), unit.unit.clone());
    Capture { instrument, net, gross, tare, unit, after: None, by, source, actor: None, reference: None, command: None }
}

/// `None` if it was interrupted. `standing` holds the runs, by gap and last ID, that the instrument cannot fill.
async fn fill_gaps(instrument: &Instrument, ledger: &Ledger, standing: &mut HashSet<(i64, i64)>) -> Option<()> {
    let unit = &instrument.mirror.config;
    for open in ledger.recallable_gaps(&unit.id).await.ok()?.iter().rev() {
        if standing.contains(&(open.seq, open.gap.last_id)) {
            continue;
        }
        // Newest first: once a ring has overwritten one weighing, it has overwritten all before it.
        for number in (open.gap.first_id..=open.gap.last_id).rev() {
            let Some(id) = u32::try_from(number).ok().and_then(AlibiId::new) else { break };
            let recalled = instrument.recall(id).await.ok()?;
            let filled = match recalled {
                Recalled::Found(weighed) => {
                    insist(|| ledger.sighting(id, capture(unit, weighed, ledger.now(), Source::Recalled))).await.is_ok()
                }
                _ => false,
            };
            if !filled {
                standing.insert((open.seq, number));
            }
            if matches!(recalled, Recalled::Absent | Recalled::Unsupported) {
                break;
            }
        }
    }
    Some(())
}
