//! Every alibi weighing exactly once: tells a repeat from the next weighing, skipped IDs, the wrap and a new memory.

use rust_decimal::Decimal;
use serde_json::json;
use stadera_wire::AlibiId;

use super::Error;
use super::audit::{Audit, SERVER};
use super::comparison::Comparison;
use super::handle::{Durable, Ledger};
use super::memory::{IDS, Mark, Memory};
use super::record::{Gap, Record, Weighing, stamp};
use super::store::select;
use super::weighings::{Capture, Recorded, Source};
use super::writer::Writer;

/// A lower ID is the wrap if at most this many IDs lead to it. Otherwise the memory is another one.
const MAX_STEP_ACROSS_WRAP: i64 = 10_000;
/// How far behind the newest ID a frame that is sent again may be.
const MAX_FRAMES_BEHIND: i64 = 16;

/// What an instrument said about its memory. IDs alone cannot tell a replacement that has already passed the old
/// unit's count from the old unit.
#[derive(Clone, Debug)]
pub struct Probe {
    /// The sequence number of what [`Ledger::newest_alibi`] gave.
    pub newest_seq: i64,
    /// What the instrument holds under that weighing's ID.
    pub newest: Comparison,
    /// Whether it holds ID 0, so that all of a new memory can be recalled.
    pub holds_first: bool,
}

impl Ledger {
    /// Reports that an instrument holds this weighing under this ID. It may be reported any number of times.
    pub fn sighting(&self, id: AlibiId, capture: Capture) -> Durable<Recorded> {
        self.probed_sighting(id, capture, None)
    }

    /// The same, with evidence of whether the memory is still the one on record.
    pub fn probed_sighting(&self, id: AlibiId, capture: Capture, probe: Option<Probe>) -> Durable<Recorded> {
        let (id, instrument) = (i64::from(id.get()), capture.instrument.clone());
        self.with_memory(&instrument, async move |writer, _, memory| writer.sighting(memory, id, capture, probe).await)
    }
}

impl Writer {
    async fn sighting(
        &mut self,
        memory: &mut Memory,
        id: i64,
        capture: Capture,
        probe: Option<Probe>,
    ) -> Result<Recorded, Error> {
        let Some(mark) = &memory.mark else {
            memory.first_epoch = 1;
            return self.advance(memory, IDS + id, capture).await;
        };
        let behind = (mark.position - id).rem_euclid(IDS);
        let ahead = IDS - behind;
        let onward = mark.at_start || id > mark.position % IDS || ahead <= MAX_STEP_ACROSS_WRAP;
        let probe = probe.filter(|probe| probe.newest_seq == mark.seq);
        let replaced = probe.as_ref().is_some_and(|probe| match probe.newest {
            Comparison::Different { .. } => true,
            Comparison::Absent => !onward,
            _ => false,
        });
        // An instrument shows only its newest weighing. So an earlier ID is an old weighing only if it was recalled,
        // reported late or sent again; ID 0 out of turn is far more likely a new instrument's first.
        let sent_again = || behind <= MAX_FRAMES_BEHIND && id != 0 && capture.source == Source::Observed;
        let is_late = || capture.source == Source::Recalled || Some(stamp(capture.by)) < mark.seen_at;
        let earlier = mark.position - behind;
        let may_be_old = behind == 0 || ahead > MAX_STEP_ACROSS_WRAP && (sent_again() || is_late());
        if !replaced && may_be_old && earlier / IDS >= memory.first_epoch {
            let stored = Box::pin(self.stored(&capture, earlier)).await?;
            match stored {
                Some(weighing) if same_weight(&weighing, &capture) => return Ok(Recorded { weighing, new: false }),
                // Any other sighting of a missing ID may be another unit's, and must not stand for the missing one.
                None if capture.source == Source::Recalled => {
                    if let Some(gap) = Box::pin(self.gap_holding(&capture, earlier)).await? {
                        return self.fill(&gap, id, capture).await;
                    }
                }
                _ => {}
            }
        }
        if onward && !replaced {
            return self.advance(memory, mark.position + ahead, capture).await;
        }
        if capture.source == Source::Recalled {
            return Err(Error::Refused(format!("alibi ID {id} is neither missing nor the weighing on record")));
        }
        let sign = if replaced { "The memory no longer matches the ledger" } else { &format!("Alibi ID {id} came") };
        let entry = self.restart(&capture.instrument, memory, sign);
        // Without that, its earlier weighings may be years old and from another plant, as at first contact.
        if probe.is_some_and(|probe| probe.holds_first) {
            memory.mark = Some(Mark::start(memory.first_epoch, entry.seq, None));
        }
        self.advance(memory, memory.first_epoch * IDS + id, capture).await
    }

    /// Records the newest weighing, after gaps for whatever lies between it and the mark.
    async fn advance(&mut self, memory: &mut Memory, position: i64, capture: Capture) -> Result<Recorded, Error> {
        let settings = self.settings_seq(&capture.instrument).await?;
        let mut weighing = capture.into_weighing("alibi", settings);
        (weighing.epoch, weighing.alibi_id) = (Some(position / IDS), Some(position % IDS));
        if let Some(mark) = memory.mark.take() {
            for epoch in mark.position / IDS..=position / IDS {
                if epoch > mark.position / IDS && !mark.at_start {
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
            weighing.happened_after = weighing.happened_after.or(mark.seen_at.filter(|at| *at <= weighing.happened_by));
        }
        let weighing = self.append(weighing);
        memory.mark = Some(Mark::at(&weighing));
        Ok(Recorded { weighing, new: true })
    }

    async fn fill(&mut self, gap: &Record<Gap>, id: i64, capture: Capture) -> Result<Recorded, Error> {
        // Settings that were first seen after the gap opened may not have been in force for this weighing.
        let settings = self.settings_seq(&capture.instrument).await?;
        let settings = settings.filter(|seq| *seq < gap.follows_seq && gap.happened_after.is_some());
        let mut weighing = capture.into_weighing("alibi", settings);
        (weighing.epoch, weighing.alibi_id, weighing.gap_seq) = (Some(gap.epoch), Some(id), Some(gap.seq));
        weighing.happened_after = weighing.happened_after.or(gap.happened_after.clone());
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
