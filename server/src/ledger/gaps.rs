//! Which alibi IDs are still missing. A gap record never changes: the weighings that fill it point to it.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::Error;
use super::record::{Any, Gap, Record};
use super::search::{Order, Page, Paging};
use super::store::{PAGE, Store};

/// A run of alibi IDs that are still missing.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
pub struct OpenGap {
    /// The gap record that it is part of.
    pub seq: i64,
    /// When that was written.
    pub recorded_at: String,
    /// The record's columns, with `first_id` and `last_id` narrowed to this run.
    #[serde(flatten)]
    pub gap: Gap,
    /// Whether the record passed its check.
    pub intact: bool,
}

/// The catalog's open gaps: each gap record's runs, in rising order.
#[derive(Default, Serialize, Deserialize)]
pub(super) struct Gaps(BTreeMap<i64, Vec<OpenGap>>);

impl OpenGap {
    pub(super) fn count(&self) -> i64 {
        self.gap.last_id - self.gap.first_id + 1
    }
}

impl Gaps {
    pub(super) fn take(&mut self, record: &Record<Any>) {
        let Record { seq, intact, .. } = *record;
        match &record.body {
            Any::Gap(gap) => {
                let whole = OpenGap { seq, recorded_at: record.recorded_at.clone(), gap: Gap::clone(gap), intact };
                self.0.insert(seq, vec![whole]);
            }
            Any::Weighing(weighing) if intact => {
                if let Some((gap_seq, id)) = weighing.gap_seq.zip(weighing.alibi_id) {
                    self.fill(gap_seq, id);
                }
            }
            _ => {}
        }
    }

    fn fill(&mut self, gap_seq: i64, id: i64) {
        let Some(runs) = self.0.get_mut(&gap_seq) else { return };
        let holds = |run: &OpenGap| run.intact && (run.gap.first_id..=run.gap.last_id).contains(&id);
        let Some(at) = runs.iter().position(holds) else { return };
        let (mut before, mut after) = (runs[at].clone(), runs[at].clone());
        before.gap.last_id = id - 1;
        after.gap.first_id = id + 1;
        runs.splice(at..=at, [before, after].into_iter().filter(|run| run.count() > 0));
        if runs.is_empty() {
            self.0.remove(&gap_seq);
        }
    }

    /// The runs of the records that were intact when they were taken, oldest first.
    pub(super) fn sound(&self) -> impl Iterator<Item = &OpenGap> {
        self.0.values().flatten().filter(|run| run.intact)
    }

    fn page(&self, instrument: Option<&str>, paging: Paging) -> Page<OpenGap> {
        let records: Box<dyn Iterator<Item = _>> = match paging.order {
            Order::Oldest => Box::new(self.0.range(paging.after.map_or(0, |after| after.saturating_add(1))..)),
            Order::Newest => Box::new(self.0.range(..paging.after.unwrap_or(i64::MAX)).rev()),
        };
        let concerns = |run: &OpenGap| instrument.is_none_or(|instrument| run.gap.instrument == instrument);
        let mut records = records.map(|(_, runs)| runs).filter(|runs| runs.first().is_some_and(concerns));
        let limit = paging.limit.clamp(1, PAGE) as usize;
        let items: Vec<_> = records.by_ref().take(limit).flatten().cloned().collect();
        Page { next: records.next().and(items.last()).map(|last| last.seq), items }
    }
}

impl Store {
    /// The open gaps of one instrument or of all. A page counts gap records, each of which may have several runs.
    pub async fn open_gaps(&self, instrument: Option<&str>, paging: Paging) -> Result<Page<OpenGap>, Error> {
        let mut page = self.consult(|catalog| catalog.gaps.page(instrument, paging)).await?;
        let stored = self.numbered::<Gap>(page.items.iter().map(|run| run.seq)).await?;
        for (run, record) in page.items.iter_mut().zip(stored) {
            run.intact &= record.intact;
        }
        Ok(page)
    }

    /// Each instrument that has open gaps, with the number of IDs that it is missing.
    pub async fn missing_ids(&self) -> Result<Vec<(String, i64)>, Error> {
        self.consult(|catalog| {
            let mut missing = BTreeMap::<&str, i64>::new();
            catalog.gaps.sound().for_each(|run| *missing.entry(&run.gap.instrument).or_default() += run.count());
            missing.into_iter().map(|(instrument, count)| (instrument.into(), count)).collect()
        })
        .await
    }
}
