//! What the ledger knows of each instrument's alibi memory, and the start of a new one.
//!
//! An epoch is one run of IDs from 0 upwards, so both the wrap and a new memory start one. Within one memory, epoch
//! and ID together give a position that only grows.

use serde_json::json;
use stadera_wire::AlibiId;

use super::Error;
use super::audit::{Audit, SERVER};
use super::gaps::OpenGap;
use super::handle::{Durable, Ledger};
use super::record::{Record, Weighing};
use super::store::select;
use super::writer::Writer;

pub(super) const IDS: i64 = AlibiId::COUNT as i64;
const EMPTY: &str = "alibi.empty";
const RESTARTED: &str = "alibi.restarted";

/// An instrument's present memory.
#[derive(Default)]
pub(super) struct Memory {
    /// Its first epoch; 0 if the instrument was never seen.
    pub(super) first_epoch: i64,
    pub(super) mark: Option<Mark>,
}

/// The last time that the memory was seen to change.
pub(super) struct Mark {
    /// The position of its newest weighing; at its start, the one before ID 0.
    pub(super) position: i64,
    pub(super) at_start: bool,
    /// The record of that weighing, or of the start.
    pub(super) seq: i64,
    /// `None` at the start of a memory that was never seen empty.
    pub(super) seen_at: Option<String>,
}

impl Mark {
    pub(super) fn at(weighing: &Record<Weighing>) -> Self {
        let position = weighing.epoch.unwrap_or(1).saturating_mul(IDS).saturating_add(weighing.alibi_id.unwrap_or(0));
        Self { position, seq: weighing.seq, seen_at: Some(weighing.happened_by.clone()), at_start: false }
    }

    pub(super) fn start(epoch: i64, seq: i64, seen_at: Option<String>) -> Self {
        Self { position: epoch * IDS - 1, seq, seen_at, at_start: true }
    }
}

impl Ledger {
    /// Reports that an instrument holds no weighing, so that its next has ID 0. It may be reported any number of times.
    pub fn memory_empty(&self, instrument: &str) -> Durable<()> {
        self.with_memory(instrument, async |writer, instrument, memory| {
            let entry = match &memory.mark {
                Some(Mark { at_start: true, .. }) => return Ok(()),
                Some(_) => writer.restart(instrument, memory, "The alibi memory is empty"),
                None => {
                    memory.first_epoch = 1;
                    let audit = Audit::new(SERVER, EMPTY, "The alibi memory is empty at first contact");
                    writer.audit(audit.subject(instrument).details(json!({ "epoch": 1 })))
                }
            };
            memory.mark = Some(Mark::start(memory.first_epoch, entry.seq, Some(entry.recorded_at)));
            Ok(())
        })
    }

    /// The newest weighing on record from the instrument's present memory.
    pub fn newest_alibi(&self, instrument: &str) -> Durable<Option<Record<Weighing>>> {
        self.with_memory(instrument, async |writer, _, memory| match &memory.mark {
            Some(mark) => writer.weighing(mark.seq).await,
            None => Ok(None),
        })
    }

    /// The first epoch of the instrument's present memory. Weighings of earlier epochs were in another.
    pub(super) fn first_epoch(&self, instrument: &str) -> Durable<i64> {
        self.with_memory(instrument, async |_, _, memory| Ok(memory.first_epoch))
    }

    /// The runs of missing IDs that the instrument's present memory may still hold, oldest first.
    pub async fn recallable_gaps(&self, instrument: &str) -> Result<Vec<OpenGap>, Error> {
        self.with_memory(instrument, async |writer, instrument, memory| {
            writer.store.open_gaps_since(instrument, memory.first_epoch).await
        })
        .await
    }

    pub(super) fn with_memory<T: Send + 'static>(
        &self,
        instrument: &str,
        work: impl AsyncFnOnce(&mut Writer, &str, &mut Memory) -> Result<T, Error> + Send + 'static,
    ) -> Durable<T> {
        let instrument = instrument.to_owned();
        self.write(async move |writer| {
            let mut memory = match writer.memories.remove(&instrument) {
                Some(memory) => memory,
                None => Box::pin(writer.load_memory(&instrument)).await?,
            };
            let result = work(writer, &instrument, &mut memory).await;
            writer.memories.insert(instrument, memory);
            result
        })
    }
}

impl Writer {
    async fn load_memory(&mut self, instrument: &str) -> Result<Memory, Error> {
        // The plus signs keep SQLite on the index by instrument.
        let mut query = select::<Weighing>("+alibi_id IS NOT NULL AND +gap_seq IS NULL AND instrument = ");
        query.push_bind(instrument);
        let newest = self.newest::<Weighing>(query).await?.as_ref().map(Mark::at);
        let Some(start) = self.last_entry(instrument, [EMPTY, RESTARTED]).await? else {
            return Ok(Memory { first_epoch: newest.is_some().into(), mark: newest });
        };
        let first_epoch = serde_json::from_value::<u32>(start.facts()["epoch"].take()).unwrap_or(1).into();
        let newest = newest.filter(|mark| mark.seq > start.seq);
        Ok(Memory { first_epoch, mark: newest.or(Some(Mark::start(first_epoch, start.seq, Some(start.recorded_at)))) })
    }

    /// Audits that another memory has taken this one's place, and leaves it with no mark.
    pub(super) fn restart(&mut self, instrument: &str, memory: &mut Memory, sign: &str) -> Record<super::Entry> {
        let last = memory.mark.take().map_or(0, |mark| mark.position);
        let (epoch, last_id) = (last / IDS + 1, last % IDS);
        memory.first_epoch = epoch;
        let message =
            format!("{sign} after ID {last_id}, so the instrument or its memory was replaced: epoch {epoch} begins");
        self.audit(
            Audit::new(SERVER, RESTARTED, message)
                .subject(instrument)
                .details(json!({ "epoch": epoch, "last_id": last_id })),
        )
    }
}
