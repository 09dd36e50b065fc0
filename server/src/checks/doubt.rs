//! What a failed check puts in doubt: all that the scale weighed from its last good check to its next one.

use std::ops::RangeInclusive;

use super::check::Check;
use crate::ledger::{Error, Page, Paging, Period, Record, SortOrder, Store, Weighing, WeighingFilter};

/// The time in which a scale may have been wrong.
#[derive(Clone, Debug)]
pub struct Doubt {
    /// The scale's ID.
    pub instrument: String,
    /// The last check that passed before the failure. Without one, the doubt goes back to the scale's first weighing.
    pub good_before: Option<Check>,
    /// The first that passed after it. Without one, the doubt goes on.
    pub good_after: Option<Check>,
}

impl Doubt {
    /// Finds the good checks on either side of one that did not pass.
    pub async fn around(store: &Store, failed: &Check) -> Result<Self, Error> {
        Ok(Self {
            instrument: failed.instrument.clone(),
            good_before: nearest_good(store, failed, SortOrder::Newest).await?,
            good_after: nearest_good(store, failed, SortOrder::Oldest).await?,
        })
    }

    /// The sequence numbers between the two good checks.
    pub fn seqs(&self) -> RangeInclusive<i64> {
        let first = self.good_before.as_ref().map_or(1, |check| check.seq + 1);
        first..=self.good_after.as_ref().map_or(i64::MAX, |check| check.seq - 1)
    }

    /// The times of the two good checks.
    pub fn period(&self) -> Period {
        let time = |check: &Option<Check>| check.as_ref()?.recorded_at.parse().ok();
        Period { from: time(&self.good_before), to: time(&self.good_after) }
    }

    /// One page of the weighings in doubt, oldest first. They go by their place in the chain, which no clock can upset.
    /// After them come those that were recorded later, but may have been made in that time.
    pub async fn weighings(
        &self,
        store: &Store,
        after: Option<i64>,
        limit: usize,
    ) -> Result<Page<Record<Weighing>>, Error> {
        let (first, last) = self.seqs().into_inner();
        let after = after.unwrap_or_default().max(first - 1);
        let paging = |after| Paging { after: Some(after), limit: limit as i64, order: SortOrder::Oldest };
        let of_scale = WeighingFilter { instrument: Some(self.instrument.clone()), ..WeighingFilter::default() };
        let mut page = store.weighings(&of_scale, paging(after)).await?;
        if page.items.last().is_none_or(|weighing| weighing.seq <= last) {
            return Ok(page);
        }
        page.items.retain(|weighing| weighing.seq <= last);
        let made_then = WeighingFilter { period: self.period(), by_time_made: true, ..of_scale };
        let late = store.weighings(&made_then, paging(after.max(last))).await?;
        page.items.extend(late.items);
        let has_more = late.next.is_some() || page.items.len() > limit;
        page.items.truncate(limit);
        page.next = page.items.last().filter(|_| has_more).map(|weighing| weighing.seq);
        Ok(page)
    }
}

/// A damaged check is passed over, which can only widen the doubt.
async fn nearest_good(store: &Store, from: &Check, order: SortOrder) -> Result<Option<Check>, Error> {
    let mut after = Some(from.seq);
    while after.is_some() {
        let page = Check::list(store, &from.instrument, Paging { after, limit: Paging::MAX_LIMIT, order }).await?;
        if let Some(good) = page.items.into_iter().find(Check::passed) {
            return Ok(Some(good));
        }
        after = page.next;
    }
    Ok(None)
}
