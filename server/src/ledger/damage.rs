//! Reads that notice a missing record as well as a changed one, and the list of the damage that any read has met.

use std::collections::{BTreeSet, HashMap};

use parking_lot::Mutex;

use super::Error;
use super::calendar::Period;
use super::record::{Any, Entry, Record, Table};
use super::store::{PAGE, Store, select};

const MAX_LISTED: usize = 10_000;

/// The sequence numbers of the records that were found damaged or missing.
#[derive(Default)]
pub(super) struct Found(Mutex<BTreeSet<i64>>);

/// What is known to be wrong with the records.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Damage {
    /// How many are damaged or missing.
    pub records: i64,
    /// The first that a read has met.
    pub first_seq: Option<i64>,
}

impl Found {
    pub(super) fn note<T>(&self, record: &Record<T>) {
        if record.intact {
            return;
        }
        let mut found = self.0.lock();
        if found.len() < MAX_LISTED {
            found.insert(record.seq);
        }
    }
}

impl Store {
    /// One record for each number from `first` to `last`, at most a page of them. One that is missing, or that does
    /// not follow the one before it, is given as damaged.
    pub async fn unbroken(&self, first: i64, last: i64) -> Result<Vec<Record<Any>>, Error> {
        let mut stored = self.between(first, last).await?.into_iter().peekable();
        let mut records: Vec<Record<Any>> = Vec::new();
        for seq in first..=last {
            // Of several rows under one number, only one can be intact.
            let rows = std::iter::from_fn(|| stored.next_if(|record| record.seq == seq));
            let mut record =
                rows.max_by_key(|row| row.intact).unwrap_or_else(|| Record::<Entry>::missing(seq).into_any());
            record.intact &= records.last().is_none_or(|before| !before.intact || before.hash == record.prev);
            self.damage.note(&record);
            records.push(record);
        }
        Ok(records)
    }

    /// The records that the catalog names, in that order. One that is missing is given as damaged.
    pub(super) async fn numbered<T: Table>(
        &self,
        seqs: impl IntoIterator<Item = i64>,
    ) -> Result<Vec<Record<T>>, Error> {
        let seqs = Vec::from_iter(seqs);
        if seqs.is_empty() {
            return Ok(Vec::new());
        }
        let mut query = select::<T>("seq IN (SELECT value FROM json_each(");
        query.push_bind(serde_json::json!(seqs).to_string()).push("))");
        let found = self.fetch::<T>(query).await?;
        let found: HashMap<_, _> = found.into_iter().map(|record| (record.seq, record)).collect();
        let each = seqs.into_iter().map(|seq| found.get(&seq).cloned().unwrap_or_else(|| Record::missing(seq)));
        Ok(each.inspect(|record| self.damage.note(record)).collect())
    }

    /// Checks the page of records that follows `after`, and gives the last of them; `None` at the chain's end.
    /// Calling this round and round finds damage that no search would meet, and forgets what has been put right.
    pub async fn patrol(&self, after: i64) -> Result<Option<i64>, Error> {
        let end = self.consult(|catalog| catalog.seq).await?;
        let last = end.min(after.saturating_add(PAGE));
        let records = self.unbroken(after.saturating_add(1), last).await?;
        let mut found = self.damage.0.lock();
        for sound in records.iter().filter(|record| record.intact) {
            found.remove(&sound.seq);
        }
        Ok((last < end).then_some(last))
    }

    /// The first record from `first` to `last` that a read has found damaged, unless it is whole again.
    pub(super) async fn known_damage(&self, first: i64, last: i64) -> Result<Option<i64>, Error> {
        let Some(known) = self.damage.0.lock().range(first..).next().copied().filter(|seq| *seq <= last) else {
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
        let found = self.damage.0.lock();
        Ok(Damage { records: unread.max(found.len() as i64), first_seq: found.first().copied() })
    }
}
