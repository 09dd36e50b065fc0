//! What a period's records say, for the auditor's report.
//!
//! It comes from a walk along the chain, not from searches, so that no record can be kept out of it by an edit.

use std::collections::BTreeMap;

use crate::ledger::Error;
use crate::ledger::chain::catalog::contents::{CONFIG_READ, VOIDED};
use crate::ledger::chain::catalog::gaps::OpenGap;
use crate::ledger::chain::period::Period;
use crate::ledger::chain::record::{Any, Entry, Gap, Hash, Record, Weighing};
use crate::ledger::chain::store::{PAGE, Store};

/// A longer period is refused, since its page would keep the reader waiting.
const MAX_RECORDS: i64 = 2_000_000;
/// The most rows of each kind. The rest are only counted.
const MAX_LISTED: usize = 500;

/// A period's stretch of the chain, checked and summed up.
#[derive(Default)]
pub struct Review {
    /// The numbers of its first and last record, unless it has none.
    pub stretch: Option<(i64, i64)>,
    /// The hash of its last record.
    pub hash: Hash,
    /// The latest time at which one of its records was written.
    pub latest: String,
    /// The records in it, or beside it, that are damaged or missing.
    pub damaged: Excerpt<i64>,
    /// By instrument: how many alibi weighings, and how many process weighings.
    pub weighings: BTreeMap<String, (i64, i64)>,
    /// Its gap records, each with the number of its IDs that are still missing.
    pub gaps: Excerpt<(Record<Gap>, i64)>,
    /// The voids made in it, and later voids of its weighings.
    pub voids: Excerpt<Record<Entry>>,
    /// Changes of the instruments' settings and of the config.
    pub changes: Excerpt<Record<Entry>>,
    /// Checks with test weights.
    pub checks: Excerpt<Record<Entry>>,
    /// Whatever else bears on the records: restores, losses, clock steps, and alibi memories that were replaced.
    pub events: Excerpt<Record<Entry>>,
}

/// The first items of a list, and the length of the whole.
pub struct Excerpt<T> {
    /// In the order in which they were met.
    pub items: Vec<T>,
    /// How many there are in all.
    pub count: usize,
}

impl<T> Default for Excerpt<T> {
    fn default() -> Self {
        Self { items: Vec::new(), count: 0 }
    }
}

impl<T> Excerpt<T> {
    fn push(&mut self, item: T) {
        self.count += 1;
        if self.items.len() < MAX_LISTED {
            self.items.push(item);
        }
    }
}

impl Review {
    fn take_weighing(&mut self, weighing: &Weighing) {
        let (alibi, process) = self.weighings.entry(weighing.instrument.clone()).or_default();
        *if weighing.for_trade() { alibi } else { process } += 1;
    }

    fn take_entry(&mut self, entry: Record<Entry>) {
        let list = match entry.action.as_str() {
            VOIDED | "ticket.voided" => &mut self.voids,
            "settings.changed" | "unit.changed" | "config.changed" | "config.reloaded" => &mut self.changes,
            "check.recorded" => &mut self.checks,
            CONFIG_READ | "ledger.created" | "ledger.restored" | "ledger.verification_failed" => &mut self.events,
            "entries.lost" | "clock.stepped_back" | "weighing.unreadable" => &mut self.events,
            "alibi.moved" | "alibi.doubted" | "alibi.restarted" => &mut self.events,
            _ => return,
        };
        list.push(entry);
    }
}

impl Store {
    /// The numbers of the first and the last record of any kind in the period.
    pub(super) async fn stretch(&self, period: &Period) -> Result<Option<(i64, i64)>, Error> {
        let spans =
            [self.span::<Weighing>(period).await?, self.span::<Gap>(period).await?, self.span::<Entry>(period).await?];
        Ok(spans.into_iter().flatten().reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))))
    }

    /// Checks every record of the period, and collects those that an auditor asks for.
    pub async fn review(&self, period: &Period) -> Result<Review, Error> {
        let stretch = self.stretch(period).await?;
        let end = self.consult(|catalog| catalog.seq).await?;
        let stretch = stretch.map(|(first, last)| (first.max(1), last.min(end))).filter(|(first, last)| first <= last);
        let mut review = Review { stretch, ..Review::default() };
        let Some((first, last)) = stretch else { return Ok(review) };
        if last - first >= MAX_RECORDS {
            return Err(Error::Refused(message!("auditor-period-too-long", most = MAX_RECORDS)));
        }
        // A record that was removed, or moved out of the period, would otherwise go unnoticed at either edge.
        let walk_end = end.min(last + 1);
        let mut before = None;
        for start in ((first - 1).max(1)..=walk_end).step_by(PAGE as usize) {
            let mut records = self.unbroken(start, walk_end.min(start + PAGE - 1)).await?;
            if let Some((opening, hash)) = records.first_mut().zip(before) {
                opening.intact &= opening.prev == hash;
            }
            before = records.last().filter(|record| record.intact).map(|record| record.hash);
            records.iter().filter(|record| !record.intact).for_each(|record| review.damaged.push(record.seq));
            records.retain(|record| record.intact && (first..=last).contains(&record.seq));
            let later_voids = self.voids(&records).await?.into_values().filter(|void| void.seq > last);
            later_voids.for_each(|void| review.voids.push(void));
            for record in records {
                self.take(&mut review, record);
            }
        }
        review.voids.items.sort_by_key(|void| void.seq);
        Ok(review)
    }

    fn take(&self, review: &mut Review, record: Record<Any>) {
        let Record { seq, recorded_at, body, prev, hash, intact } = record;
        review.hash = hash;
        if recorded_at > review.latest {
            review.latest.clone_from(&recorded_at);
        }
        match body {
            Any::Weighing(weighing) => review.take_weighing(&weighing),
            Any::Entry(entry) => review.take_entry(Record { seq, recorded_at, body: *entry, prev, hash, intact }),
            Any::Gap(gap) => {
                let missing = self.catalog().gaps.0.get(&seq).into_iter().flatten().map(OpenGap::count).sum();
                review.gaps.push((Record { seq, recorded_at, body: *gap, prev, hash, intact }, missing));
            }
        }
    }
}
