//! The alarms that come from the ledger: some audit entries, gaps that stand, and damage.

use std::time::{Duration, Instant};

use chrono::{DateTime, TimeDelta, Utc};

use super::alarm::SERVER;
use super::handle::Alarms;
use super::kind::Kind;
use crate::ledger::{self, AuditFilter, DOUBTED, Ledger, MOVED, OpenGap, Paging};
use crate::text::Message;

/// A gap that the server can fill from the instrument's memory is gone by then.
const GAP_DELAY: TimeDelta = TimeDelta::seconds(3);
/// The pause between two rounds along the whole chain.
const PATROL_REST: Duration = Duration::from_secs(5);
/// The audit log's actions that are alarms too. Each has a cursor of its name.
const AUDITED: [(&str, Kind); 4] = [
    ("settings.changed", Kind::SealedChange),
    ("count.uncertain", Kind::Uncertain),
    (MOVED, Kind::MemoryMoved),
    (DOUBTED, Kind::MemoryMoved),
];
/// The name of the gaps' cursor.
const GAPS: &str = "gaps";

/// Follows the ledger from cursors that are saved with the board, so a restart neither misses nor repeats an alarm.
pub(super) struct LedgerScan<'a> {
    alarms: &'a Alarms,
    ledger: &'a Ledger,
    /// The last record that the present round has checked.
    patrolled: i64,
    resting_until: Instant,
}

impl<'a> LedgerScan<'a> {
    pub(super) fn new(alarms: &'a Alarms, ledger: &'a Ledger) -> Self {
        Self { alarms, ledger, patrolled: 0, resting_until: Instant::now() }
    }

    pub(super) async fn read(&mut self) -> Result<(), ledger::Error> {
        for (action, kind) in AUDITED {
            self.raise_audited(action, kind).await?;
        }
        self.raise_gaps().await?;
        self.clear_filled_gaps().await?;
        self.look_for_damage().await
    }

    fn unread(&self, source: &str) -> Paging {
        Paging::following(Some(self.alarms.board().cursor(source, self.ledger.last_seq())))
    }

    async fn raise_audited(&self, action: &str, kind: Kind) -> Result<(), ledger::Error> {
        let filter = AuditFilter { action: Some(action.into()), ..AuditFilter::default() };
        for entry in self.ledger.store().audit(&filter, self.unread(action)).await?.items {
            let mut board = self.alarms.board();
            // A change that a person ordered is no alarm, since they know of it.
            if entry.intact && entry.actor == ledger::SERVER {
                let subject = entry.subject.as_deref().unwrap_or(SERVER);
                board.raise(subject, kind, Message::recognised(&entry.message), Utc::now());
            }
            board.move_cursor(action, entry.seq);
        }
        Ok(())
    }

    async fn raise_gaps(&self) -> Result<(), ledger::Error> {
        let has_lasted = |open: &&OpenGap| {
            let recorded_at: DateTime<Utc> = open.recorded_at.parse().unwrap_or_default();
            (self.ledger.now() - recorded_at).abs() >= GAP_DELAY
        };
        let gaps = self.ledger.store().open_gaps(None, self.unread(GAPS)).await?.items;
        for OpenGap { seq, gap, .. } in gaps.iter().filter(|open| open.intact).take_while(has_lasted) {
            let detail = match gap.first_id == gap.last_id {
                true => message!("alarm-id-missing", id = gap.first_id),
                false => message!("alarm-ids-missing", first = gap.first_id, last = gap.last_id),
            };
            let mut board = self.alarms.board();
            board.raise(&gap.instrument, Kind::Gap, detail, Utc::now());
            board.move_cursor(GAPS, *seq);
        }
        Ok(())
    }

    async fn clear_filled_gaps(&self) -> Result<(), ledger::Error> {
        let standing: Vec<_> = self.alarms.board().all().filter(|alarm| alarm.kind == Kind::Gap).cloned().collect();
        if !standing.is_empty() {
            let missing = self.ledger.store().missing_ids().await?;
            for filled in standing.iter().filter(|alarm| missing.iter().all(|(id, _)| *id != alarm.subject)) {
                self.alarms.set(&filled.subject, Kind::Gap, None);
            }
        }
        Ok(())
    }

    /// Checks one more page of the chain, since no search meets a record that was edited out of its reach.
    async fn look_for_damage(&mut self) -> Result<(), ledger::Error> {
        let store = self.ledger.store();
        if Instant::now() >= self.resting_until {
            let reached = store.patrol(self.patrolled).await?;
            self.patrolled = reached.unwrap_or(0);
            if reached.is_none() {
                self.resting_until = Instant::now() + PATROL_REST;
            }
        }
        let mut damage = store.damage().await?;
        let is_unplaced = damage.records > 0 && damage.first_seq.is_none();
        if is_unplaced && !self.alarms.is_active(SERVER, Kind::Damaged) {
            // The alarm keeps its first words, and the catalog may have counted damage that came just after the patrol.
            store.patrol(self.patrolled).await?;
            damage = store.damage().await?;
        }
        let detail = match damage.first_seq {
            Some(first) => message!("alarm-damage-from-record", count = damage.records, first),
            None => message!("alarm-damage", count = damage.records),
        };
        self.alarms.set(SERVER, Kind::Damaged, (damage.records > 0).then_some(detail));
        Ok(())
    }
}
