//! The damage that reads have met, and a patrol that looks for more.

use crate::ledger::Error;
use crate::ledger::chain::period::Period;
use crate::ledger::chain::store::{PAGE, Store};

/// How many records the patrol holds at once. It never ends, so its memory counts as the idle server's.
const PATROL_STEP: i64 = 100;

/// What is known to be wrong with the records.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Damage {
    /// How many are damaged or missing.
    pub records: i64,
    /// The first that a read has met.
    pub first_seq: Option<i64>,
}

impl Store {
    /// Checks the page of records that follows `after`, and gives the last of them; `None` at the chain's end.
    /// Calling this round and round finds damage that no search would meet, and forgets what has been put right.
    pub async fn patrol(&self, after: i64) -> Result<Option<i64>, Error> {
        let end = self.consult(|catalog| catalog.seq).await?;
        let last = end.min(after.saturating_add(PAGE));
        for first in (after.saturating_add(1)..=last).step_by(PATROL_STEP as usize) {
            // The record before is read too, since only that shows whether the first one follows it.
            let records = self.unbroken((first - 1).max(1), last.min(first.saturating_add(PATROL_STEP - 1))).await?;
            let mut found = self.damaged.lock();
            for sound in records.iter().filter(|record| record.intact && record.seq >= first) {
                found.remove(&sound.seq);
            }
        }
        Ok((last < end).then_some(last))
    }

    /// The first record from `first` to `last` that a read has found damaged, unless it is whole again.
    pub(in crate::ledger) async fn known_damage(&self, first: i64, last: i64) -> Result<Option<i64>, Error> {
        let Some(known) = self.damaged.lock().range(first..).next().copied().filter(|seq| *seq <= last) else {
            return Ok(None);
        };
        let is_mended = self.record(known).await?.is_some_and(|record| record.intact);
        Ok((!is_mended).then_some(known))
    }

    /// The damage that has been met so far. Only [`verify`](Self::verify) looks at every record at once.
    pub async fn damage(&self) -> Result<Damage, Error> {
        // The head is read first, since it moves only after the records that it covers.
        let signed = self.head().map_or(0, |head| head.seq);
        let unread = self.consult(|catalog| catalog.unread_since(&Period::default()) + (signed - catalog.seq).max(0));
        let unread = unread.await?;
        let found = self.damaged.lock();
        Ok(Damage { records: unread.max(found.len() as i64), first_seq: found.first().copied() })
    }
}
