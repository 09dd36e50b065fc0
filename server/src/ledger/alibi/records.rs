//! The records that a sighting leads to: weighings, gaps, and the entries that say what became of a memory.

use serde_json::json;

use super::inquiry::Inquiry;
use super::recognition::Rival;
use crate::access::SERVER;
use crate::ledger::Error;
use crate::ledger::chain::audit::Audit;
use crate::ledger::chain::catalog::memories::{IDS, MOVED, Mark, Move, RESTARTED};
use crate::ledger::chain::record::{Gap, Record, Weighing};
use crate::ledger::chain::store::select;
use crate::ledger::chain::weighing::{Capture, Recorded};
use crate::ledger::chain::writer::Writer;
use crate::text::Message;

/// The action of the entry that says that a weighing may be on record twice.
pub const DOUBTED: &str = "alibi.doubted";
/// The action of the entry that says that a weighing is very like another, where that needs no alarm.
const COINCIDED: &str = "alibi.coincided";

impl Writer {
    /// Records the newest weighing, after gaps for whatever lies between it and the mark. Unless it is `dated`, the
    /// capture's own earliest time is not trusted.
    pub(in crate::ledger) async fn advance(
        &mut self,
        mark: Option<Mark>,
        inquiry: &Inquiry,
        dated: bool,
    ) -> Result<Recorded, Error> {
        let settings = self.settings_seq(&inquiry.capture.instrument).await?;
        let mut weighing = inquiry.capture.clone().into_weighing("alibi", settings);
        weighing.happened_after.take_if(|_| !dated && !inquiry.is_witnessed());
        if let Some(digits) = self.digits_without_point(inquiry) {
            let message = message!("alibi-decimals-unknown", id = inquiry.id, digits);
            self.audit(Audit::new(SERVER, "weighing.unreadable", message).subject(&weighing.instrument));
            weighing.net = None;
            weighing.settings_seq = None;
        }
        let position = match mark {
            Some(mark) => {
                let position = mark.position + (inquiry.id - mark.position - 1).rem_euclid(IDS) + 1;
                self.skip(&mark, position, &weighing);
                // A frame that waited in a gateway may be older than the moment at which the one before it was read.
                let since = mark.seen_at.filter(|at| *at <= weighing.happened_by && !inquiry.watch.may_be_delayed);
                weighing.happened_after = weighing.happened_after.or(since);
                position
            }
            None => self.last_epoch(&weighing.instrument).max(1) * IDS + inquiry.id,
        };
        weighing.epoch = Some(position / IDS);
        weighing.alibi_id = Some(inquiry.id);
        Ok(Recorded { weighing: self.append(weighing), new: true })
    }

    /// The digits of a weighing that may have been made before or after a change of decimals. A unit that cannot recall
    /// gives its net alone, in registers that hold no point.
    fn digits_without_point(&self, inquiry: &Inquiry) -> Option<i128> {
        let Inquiry { capture, watch, .. } = inquiry;
        if watch.previous.is_some() || inquiry.is_witnessed() || capture.gross.is_some() {
            return None;
        }
        let settings = self.settings.get(&capture.instrument)?.as_ref().filter(|entry| entry.seq > watch.since_seq)?;
        capture.net.filter(|_| settings.changed_decimals).map(|net| net.mantissa())
    }

    /// Records the gaps and the wrap between the mark and the weighing at `position`.
    fn skip(&mut self, mark: &Mark, position: i64, weighing: &Weighing) {
        for epoch in mark.position / IDS..=position / IDS {
            if epoch > mark.position / IDS && !mark.at_start() {
                let message = message!("alibi-ids-wrapped", last = IDS - 1, epoch);
                let audit = Audit::new(SERVER, "alibi.wrapped", message).subject(&weighing.instrument);
                self.audit(audit.details(json!({ "epoch": epoch })));
            }
            let first = (mark.position + 1).max(epoch * IDS);
            let last = position.min((epoch + 1) * IDS) - 1;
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
    }

    pub(super) async fn gap_holding(&mut self, capture: &Capture, position: i64) -> Result<Option<Record<Gap>>, Error> {
        let mut query = select::<Gap>("instrument = ");
        query.push_bind(&capture.instrument).push(" AND epoch = ").push_bind(position / IDS);
        query.push(" AND ").push_bind(position % IDS).push(" BETWEEN first_id AND last_id");
        Ok(self.newest::<Gap>(query).await?.filter(|gap| gap.intact))
    }

    pub(in crate::ledger) async fn fill(
        &mut self,
        gap: Record<Gap>,
        id: i64,
        capture: Capture,
    ) -> Result<Recorded, Error> {
        // Settings that were first seen after the gap opened may not have been in force for this weighing.
        let settings = self.settings_seq(&capture.instrument).await?;
        let settings = settings.filter(|seq| *seq < gap.follows_seq && gap.happened_after.is_some());
        let mut weighing = capture.into_weighing("alibi", settings);
        weighing.epoch = Some(gap.epoch);
        weighing.alibi_id = Some(id);
        weighing.gap_seq = Some(gap.seq);
        weighing.happened_after = weighing.happened_after.or(gap.body.happened_after);
        weighing.happened_by = weighing.happened_by.min(gap.body.happened_by);
        Ok(Recorded { weighing: self.append(weighing), new: true })
    }

    pub(in crate::ledger) async fn stored(
        &mut self,
        capture: &Capture,
        position: i64,
    ) -> Result<Option<Record<Weighing>>, Error> {
        let mut query = select::<Weighing>("instrument = ");
        query.push_bind(&capture.instrument).push(" AND epoch = ").push_bind(position / IDS);
        query.push(" AND alibi_id = ").push_bind(position % IDS);
        self.newest(query).await
    }

    fn last_epoch(&self, instrument: &str) -> i64 {
        self.memories.of(instrument).map_or(0, |history| history.last_epoch)
    }

    /// Audits that a memory which is not on record has taken the last one's place, and gives the entry's number.
    /// `sign` says what shows that.
    pub(in crate::ledger) fn restart(&mut self, instrument: &str, sign: Message) -> i64 {
        let epoch = self.last_epoch(instrument) + 1;
        let last_id = self.memories.present(instrument).map(|stay| stay.mark.id());
        let message = match last_id {
            Some(id) => message!("alibi-memory-replaced", sign, id, epoch),
            None => message!("alibi-memory-after-unknown", sign, epoch),
        };
        let audit = Audit::new(SERVER, RESTARTED, message);
        self.audit(audit.subject(instrument).details(json!({ "epoch": epoch, "last_id": last_id }))).seq
    }

    /// Audits that the instrument has the rival's memory, and goes on from where that had come.
    pub(super) async fn take_over(&mut self, rival: Rival, inquiry: &Inquiry) -> Result<Recorded, Error> {
        let instrument = &inquiry.capture.instrument;
        let Rival { instrument: from_instrument, mark, certain, distance, .. } = rival;
        let epoch = self.last_epoch(instrument) + 1;
        let alibi_id = mark.id();
        let mut message = match from_instrument == *instrument {
            true => message!("alibi-memory-came-back", id = alibi_id, epoch),
            false => message!("alibi-memory-moved", other = from_instrument, id = alibi_id, epoch),
        };
        if !certain {
            message = message!("alibi-move-uncertain", moved = message, id = alibi_id, seq = mark.seq);
        }
        self.unproved.retain(|_, (passed, _)| passed.seq != mark.seq);
        let weights = mark.weights.unwrap_or_default();
        let details = Move { epoch, from_instrument, alibi_id, weights, seen_at: mark.seen_at.clone(), certain };
        self.audit(Audit::new(SERVER, MOVED, message).subject(instrument).details(json!(details)).refers(mark.seq));
        match distance {
            0 => self.on_record(mark.seq).await,
            _ => self.advance(Some(Mark { position: epoch * IDS + alibi_id, ..mark }), inquiry, false).await,
        }
    }
}

impl Rival {
    pub(super) fn doubt(&self, inquiry: &Inquiry) -> Audit {
        inquiry.doubt(&self.instrument, self.mark.seq)
    }

    /// The entry for two units that show the same weighing. If several weights agree, its action raises an alarm.
    pub(super) fn coincidence(&self, inquiry: &Inquiry) -> Audit {
        let message = message!("alibi-twin-units", other = self.instrument);
        inquiry.remark(if self.certain { DOUBTED } else { COINCIDED }, message, self.mark.seq)
    }
}

impl Inquiry {
    pub(super) fn doubt(&self, other: &str, like_seq: i64) -> Audit {
        let message = message!("alibi-weighing-doubted", id = self.id, seq = like_seq, other);
        self.remark(DOUBTED, message, like_seq)
    }

    pub(super) fn taken_for_repeat(&self, like_seq: i64) -> Audit {
        let message = message!("alibi-taken-for-repeat", id = self.id, seq = like_seq);
        self.remark(COINCIDED, message, like_seq)
    }

    fn remark(&self, action: &str, message: Message, like_seq: i64) -> Audit {
        let details = json!({ "alibi_id": self.id, "net": self.capture.net, "like_seq": like_seq });
        Audit::new(SERVER, action, message).subject(&self.capture.instrument).details(details)
    }
}
