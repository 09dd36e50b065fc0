//! A walk along the chain. Workers check each record by itself, and the walk then checks their order.

use anyhow::{Context, ensure};

use super::reader::Reader;
use super::record::{Entry, Gap, Hash, Record, Weighing};
use super::store::{PAGE, Store};
use super::workers::Workers;
use crate::ledger::Error;

/// What a walk needs to know of a record.
pub(in crate::ledger) struct Link {
    seq: i64,
    prev: Hash,
    hash: Hash,
    intact: bool,
}

impl Link {
    pub(in crate::ledger) fn of<T>(&Record { seq, prev, hash, intact, .. }: &Record<T>) -> Self {
        Self { seq, prev, hash, intact }
    }
}

/// The last good record on a walk.
#[derive(Clone, Copy, Default)]
pub(in crate::ledger) struct Walk {
    pub(in crate::ledger) seq: i64,
    pub(in crate::ledger) hash: Hash,
}

impl Walk {
    pub(in crate::ledger) fn step(&mut self, link: &Link) -> anyhow::Result<()> {
        let seq = link.seq;
        let due = self.seq + 1;
        ensure!(seq >= due, message!("ledger-record-number-taken", seq));
        ensure!(seq == due, message!("ledger-record-missing", seq = due));
        ensure!(link.intact, message!("ledger-record-changed", seq));
        ensure!(link.prev == self.hash, message!("ledger-record-does-not-follow", seq, before = self.seq));
        self.seq = seq;
        self.hash = link.hash;
        Ok(())
    }
}

/// Reads the records from one number to another. It gives their links in order, and whatever it has made of them.
pub(in crate::ledger) type ReadPage<T> = fn(&Reader, i64, i64) -> Result<(Vec<Link>, T), Error>;

/// The [`ReadPage`] of a walk that only checks.
pub(in crate::ledger) fn links(reader: &Reader, first: i64, last: i64) -> Result<(Vec<Link>, ()), Error> {
    let mut links = Vec::with_capacity(PAGE as usize);
    reader.range::<Weighing>(first, last, |record| links.push(Link::of(record)))?;
    reader.range::<Gap>(first, last, |record| links.push(Link::of(record)))?;
    reader.range::<Entry>(first, last, |record| links.push(Link::of(record)))?;
    links.sort_by_key(|link| link.seq);
    Ok((links, ()))
}

/// A walk through a store. Records never change, so those up to a `last` that was committed are the same for every
/// worker, however the chain grows meanwhile.
pub(in crate::ledger) struct Walking<T> {
    pub(in crate::ledger) walk: Walk,
    last: i64,
    /// The last record that a worker was given.
    given: i64,
    read: ReadPage<T>,
    workers: Workers<(Vec<Link>, T)>,
}

impl<T: Send + 'static> Walking<T> {
    pub(in crate::ledger) fn new(store: &Store, walk: Walk, last: i64, read: ReadPage<T>) -> Self {
        Self { walk, last, given: walk.seq, read, workers: Workers::new(store) }
    }

    /// Steps through the next page of records, and gives what was made of it; `None` after the last.
    pub(in crate::ledger) async fn page(&mut self) -> anyhow::Result<Option<T>> {
        if self.walk.seq >= self.last {
            return Ok(None);
        }
        self.start_pages();
        let first = self.walk.seq + 1;
        let last = self.page_end(self.walk.seq);
        let page = self.workers.next().await.with_context(|| message!("ledger-records-unreadable", first, last))?;
        self.start_pages();
        let (links, made) = page.unzip();
        links.iter().flatten().try_for_each(|link| self.walk.step(link))?;
        ensure!(self.walk.seq == last, message!("ledger-record-missing", seq = self.walk.seq + 1));
        Ok(made)
    }

    fn page_end(&self, after: i64) -> i64 {
        self.last.min(after.saturating_add(PAGE))
    }

    fn start_pages(&mut self) {
        while self.given < self.last && self.workers.has_room() {
            let read = self.read;
            let first = self.given + 1;
            let last = self.page_end(self.given);
            self.workers.start(move |reader| read(reader, first, last));
            self.given = last;
        }
    }

    pub(super) async fn close(self) {
        self.workers.close().await;
    }
}
