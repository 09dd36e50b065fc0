//! Every alibi weighing exactly once: tells a repeat from the next weighing, skipped IDs, the wrap and a new memory.
//!
//! An epoch is one run of IDs from 0 upwards, so both the wrap and a new memory start one. Within one memory, epoch
//! and ID together give a position that only grows.

use rust_decimal::Decimal;
use serde_json::json;
use stadera_wire::AlibiId;

use super::Error;
use super::audit::{Audit, SERVER};
use super::gaps::OpenGap;
use super::handle::{Durable, Ledger};
use super::record::{Gap, Record, Weighing, stamp};
use super::store::select;
use super::weighings::{Capture, Recorded, Source};
use super::writer::Writer;

const EMPTY: &str = "alibi.empty";
const RESTARTED: &str = "alibi.restarted";
const IDS: i64 = AlibiId::COUNT as i64;
/// A lower ID is the wrap if at most this many IDs lead to it. Otherwise the memory is another one.
const MAX_STEP_ACROSS_WRAP: i64 = 10_000;
/// How far behind the newest ID a frame that is sent again may be.
const MAX_FRAMES_BEHIND: i64 = 16;

/// What the ledger knows of an instrument's present alibi memory.
#[derive(Default)]
pub(super) struct Memory {
    /// Its first epoch; 0 if the instrument was never seen.
    first_epoch: i64,
    mark: Option<Mark>,
}

/// The last time that the memory was seen to change.
struct Mark {
    /// The position of its newest weighing; if it is empty, the one before ID 0.
    position: i64,
    seq: i64,
    seen_at: String,
    newest: Option<Record<Weighing>>,
}

impl Mark {
    fn at(weighing: Record<Weighing>) -> Self {
        let position = weighing.epoch.unwrap_or(1).saturating_mul(IDS).saturating_add(weighing.alibi_id.unwrap_or(0));
        Self { position, seq: weighing.seq, seen_at: weighing.happened_by.clone(), newest: Some(weighing) }
    }

    fn empty(epoch: i64, seq: i64, seen_at: String) -> Self {
        Self { position: epoch * IDS - 1, seq, seen_at, newest: None }
    }

    /// The epoch of a memory that takes this one's place.
    fn next_epoch(&self) -> i64 {
        self.position / IDS + 1
    }
}

impl Ledger {
    /// Reports that an instrument holds this weighing under this ID. It may be reported any number of times.
    pub fn sighting(&self, id: AlibiId, capture: Capture) -> Durable<Recorded> {
        self.write(async move |writer| {
            let instrument = capture.instrument.clone();
            let mut memory = writer.take_memory(&instrument).await?;
            let recorded = writer.sighting(&mut memory, id.get().into(), capture).await;
            writer.memories.insert(instrument, memory);
            recorded
        })
    }

    /// Reports that an instrument holds no weighing, so that its next has ID 0. It may be reported any number of times.
    pub fn memory_empty(&self, instrument: &str) -> Durable<()> {
        let instrument = instrument.to_owned();
        self.write(async move |writer| {
            let mut memory = writer.take_memory(&instrument).await?;
            if memory.mark.as_ref().is_none_or(|mark| mark.newest.is_some()) {
                let epoch = memory.mark.as_ref().map_or(1, Mark::next_epoch);
                let last_id = memory.mark.map(|mark| mark.position % IDS);
                let (action, message) = match last_id {
                    Some(id) => (RESTARTED, format!("The alibi memory is empty after ID {id}: epoch {epoch} begins")),
                    None => (EMPTY, "The alibi memory is empty at first contact".into()),
                };
                let details = json!({ "epoch": epoch, "last_id": last_id });
                let entry = writer.audit(Audit::new(SERVER, action, message).subject(&instrument).details(details));
                memory = Memory { first_epoch: epoch, mark: Some(Mark::empty(epoch, entry.seq, entry.recorded_at)) };
            }
            writer.memories.insert(instrument, memory);
            Ok(())
        })
    }

    /// The runs of missing IDs that the instrument's present memory may still hold, oldest first.
    pub async fn recallable_gaps(&self, instrument: &str) -> Result<Vec<OpenGap>, Error> {
        let first_epoch = self.first_epoch(instrument).await?;
        self.store().open_gaps_since(instrument, first_epoch).await
    }

    /// The first epoch of the instrument's present memory. Weighings of earlier epochs were in another.
    pub fn first_epoch(&self, instrument: &str) -> Durable<i64> {
        let instrument = instrument.to_owned();
        self.write(async move |writer| {
            let memory = writer.take_memory(&instrument).await?;
            Ok(writer.memories.entry(instrument).or_insert(memory).first_epoch)
        })
    }
}

impl Writer {
    async fn take_memory(&mut self, instrument: &str) -> Result<Memory, Error> {
        if let Some(memory) = self.memories.remove(instrument) {
            return Ok(memory);
        }
        // The plus signs keep SQLite on the index by instrument.
        let mut query = select::<Weighing>("+alibi_id IS NOT NULL AND +gap_seq IS NULL AND instrument = ");
        query.push_bind(instrument);
        let newest = self.newest::<Weighing>(query).await?.map(Mark::at);
        let Some(start) = self.last_entry(instrument, [EMPTY, RESTARTED]).await? else {
            return Ok(Memory { first_epoch: newest.is_some().into(), mark: newest });
        };
        let first_epoch =
            start.facts()["epoch"].as_u64().and_then(|epoch| u32::try_from(epoch).ok()).unwrap_or(1).into();
        let newest = newest.filter(|mark| mark.seq > start.seq);
        Ok(Memory { first_epoch, mark: newest.or(Some(Mark::empty(first_epoch, start.seq, start.recorded_at))) })
    }

    async fn sighting(&mut self, memory: &mut Memory, id: i64, capture: Capture) -> Result<Recorded, Error> {
        let Some(mark) = &memory.mark else {
            memory.first_epoch = 1;
            return self.advance(memory, IDS + id, capture).await;
        };
        let behind = (mark.position - id).rem_euclid(IDS);
        let ahead = IDS - behind;
        if mark.newest.is_none() {
            return self.advance(memory, mark.position + ahead, capture).await;
        }
        // An instrument shows only its newest weighing. So an earlier ID is an old weighing only if it was recalled,
        // reported late or sent again; ID 0 out of turn is far more likely a new instrument's first.
        let sent_again = behind <= MAX_FRAMES_BEHIND && id != 0 && capture.source == Source::Observed;
        let may_be_old =
            behind == 0 || sent_again || capture.source == Source::Recalled || stamp(capture.by) < mark.seen_at;
        let earlier = mark.position - behind;
        if may_be_old && earlier / IDS >= memory.first_epoch && (behind == 0 || ahead > MAX_STEP_ACROSS_WRAP) {
            let stored = if behind == 0 { mark.newest.clone() } else { self.stored(&capture, earlier).await? };
            match stored {
                Some(weighing) if same_weight(&weighing, &capture) => return Ok(Recorded { weighing, new: false }),
                Some(_) => {}
                None => {
                    if let Some(gap) = self.gap_holding(&capture, earlier).await? {
                        return self.fill(&gap, id, capture).await;
                    }
                }
            }
        }
        if id > mark.position % IDS || ahead <= MAX_STEP_ACROSS_WRAP {
            return self.advance(memory, mark.position + ahead, capture).await;
        }
        if capture.source == Source::Recalled {
            return Err(Error::Refused(format!("alibi ID {id} is neither missing nor the weighing on record")));
        }
        let (epoch, last_id) = (mark.next_epoch(), mark.position % IDS);
        let message = format!(
            "Alibi ID {id} came after {last_id}, so the instrument or its memory was replaced: epoch {epoch} begins, \
             and whatever the new memory held before is unknown"
        );
        let details = json!({ "epoch": epoch, "last_id": last_id, "alibi_id": id });
        self.audit(Audit::new(SERVER, RESTARTED, message).subject(&capture.instrument).details(details));
        *memory = Memory { first_epoch: epoch, mark: None };
        self.advance(memory, epoch * IDS + id, capture).await
    }

    /// Records the newest weighing, after gaps for whatever lies between it and the mark.
    async fn advance(&mut self, memory: &mut Memory, position: i64, capture: Capture) -> Result<Recorded, Error> {
        let settings = self.settings_seq(&capture.instrument).await?;
        let mut weighing = capture.into_weighing("alibi", settings);
        (weighing.epoch, weighing.alibi_id) = (Some(position / IDS), Some(position % IDS));
        if let Some(mark) = memory.mark.take() {
            for epoch in mark.position / IDS..=position / IDS {
                if epoch > mark.position / IDS && mark.newest.is_some() {
                    let message = format!("Alibi IDs wrapped from {} to 0: epoch {epoch} begins", IDS - 1);
                    let audit = Audit::new(SERVER, "alibi.wrapped", message).subject(&weighing.instrument);
                    self.audit(audit.details(json!({ "epoch": epoch })));
                }
                let (first, last) = ((mark.position + 1).max(epoch * IDS), position.min((epoch + 1) * IDS) - 1);
                if first <= last {
                    self.append(Gap {
                        instrument: weighing.instrument.clone(),
                        epoch,
                        first_id: first % IDS,
                        last_id: last % IDS,
                        happened_after: mark.seen_at.clone(),
                        happened_by: weighing.happened_by.clone(),
                        follows_seq: mark.seq,
                    });
                }
            }
            if weighing.happened_after.is_none() && mark.seen_at <= weighing.happened_by {
                weighing.happened_after = Some(mark.seen_at);
            }
        }
        let weighing = self.append(weighing);
        memory.mark = Some(Mark::at(weighing.clone()));
        Ok(Recorded { weighing, new: true })
    }

    async fn fill(&mut self, gap: &Record<Gap>, id: i64, capture: Capture) -> Result<Recorded, Error> {
        // Settings that were first seen after the gap opened may not have been in force for this weighing.
        let settings = self.settings_seq(&capture.instrument).await?.filter(|seq| *seq < gap.follows_seq);
        let mut weighing = capture.into_weighing("alibi", settings);
        (weighing.epoch, weighing.alibi_id, weighing.gap_seq) = (Some(gap.epoch), Some(id), Some(gap.seq));
        weighing.happened_after.get_or_insert_with(|| gap.happened_after.clone());
        weighing.happened_by = weighing.happened_by.min(gap.happened_by.clone());
        Ok(Recorded { weighing: self.append(weighing), new: true })
    }

    async fn stored(&mut self, capture: &Capture, position: i64) -> Result<Option<Record<Weighing>>, Error> {
        let mut query = select::<Weighing>("instrument = ");
        query.push_bind(&capture.instrument).push(" AND epoch = ").push_bind(position / IDS);
        query.push(" AND alibi_id = ").push_bind(position % IDS);
        self.newest(query).await
    }

    async fn gap_holding(&mut self, capture: &Capture, position: i64) -> Result<Option<Record<Gap>>, Error> {
        let mut query = select::<Gap>("instrument = ");
        query.push_bind(&capture.instrument).push(" AND epoch = ").push_bind(position / IDS);
        query.push(" AND ").push_bind(position % IDS).push(" BETWEEN first_id AND last_id");
        self.newest(query).await
    }
}

/// Registers hold digits without a point, so a change of decimals makes the same stored weighing read differently.
fn same_weight(stored: &Weighing, capture: &Capture) -> bool {
    let pairs = [(&stored.net, capture.net), (&stored.gross, capture.gross)];
    let known = pairs.into_iter().find_map(|(ours, seen)| Some((ours.as_ref()?.parse::<Decimal>(), seen?)));
    known.is_none_or(|(ours, seen)| ours.is_ok_and(|ours| ours == seen || ours.mantissa() == seen.mantissa()))
}
