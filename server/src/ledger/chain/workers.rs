//! Spreads the pages of a long read over the cores, and gives their results in the order in which they were started.
//!
//! Only a few pages are ever under way or waiting, which bounds the memory and lets a slow consumer set the pace.

use std::collections::VecDeque;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock};

use parking_lot::Mutex;
use tokio::task::JoinHandle;

use super::reader::Reader;
use super::store::Store;
use crate::ledger::Error;

/// The most cores that long reads use on a large machine.
const MAX_CORES: usize = 8;

pub(in crate::ledger) static CORES: LazyLock<usize> =
    LazyLock::new(|| std::thread::available_parallelism().map_or(1, usize::from).min(MAX_CORES));
static SHARES: AtomicUsize = AtomicUsize::new(0);

/// One long read's share of the cores. Several reads divide them, so that they do not crowd out the polls.
pub(super) struct Share(());

impl Share {
    pub(super) fn take() -> Self {
        SHARES.fetch_add(1, Ordering::Relaxed);
        Self(())
    }

    fn pages_at_once(&self) -> usize {
        match SHARES.load(Ordering::Relaxed) {
            // The spare page keeps a core busy when its own page ends before an earlier one.
            0 | 1 => *CORES + 1,
            shares => (*CORES / shares).max(1),
        }
    }
}

impl Drop for Share {
    fn drop(&mut self) {
        SHARES.fetch_sub(1, Ordering::Relaxed);
    }
}

/// The pages of one long read that are under way.
pub(in crate::ledger) struct Workers<T> {
    store: Store,
    share: Share,
    idle: Arc<Mutex<Vec<Reader>>>,
    pages: VecDeque<JoinHandle<Result<T, Error>>>,
    failure: Option<Error>,
}

impl<T: Send + 'static> Workers<T> {
    pub(in crate::ledger) fn new(store: &Store) -> Self {
        Self { store: store.clone(), share: Share::take(), idle: Arc::default(), pages: VecDeque::new(), failure: None }
    }

    /// Whether another page may be started. It always may when none is under way.
    pub(in crate::ledger) fn has_room(&self) -> bool {
        self.pages.len() < self.share.pages_at_once()
    }

    pub(in crate::ledger) fn start(&mut self, work: impl FnOnce(&Reader) -> Result<T, Error> + Send + 'static) {
        let store = self.store.clone();
        let idle = Arc::clone(&self.idle);
        self.pages.push_back(tokio::task::spawn_blocking(move || {
            let spare = idle.lock().pop();
            let reader = spare.map_or_else(|| Reader::open(&store), Ok)?;
            let outcome = work(&reader);
            idle.lock().push(reader);
            outcome
        }));
    }

    /// The result of the oldest page, or `None` if none is under way. Once a page has failed, so does every call,
    /// since what follows would pass for a whole with a page left out.
    pub(in crate::ledger) async fn next(&mut self) -> Result<Option<T>, Error> {
        self.failure.clone().map_or(Ok(()), Err)?;
        let Some(oldest) = self.pages.front_mut() else { return Ok(None) };
        let outcome = oldest.await.unwrap_or_else(|panic| Err(Error::Storage(panic.to_string().into())));
        self.pages.pop_front();
        self.failure = outcome.as_ref().err().cloned();
        outcome.map(Some)
    }

    /// Waits until the database is closed, after which any system lets its file be moved.
    pub(in crate::ledger) async fn close(self) {
        for page in self.pages {
            drop(page.await);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[tokio::test]
    async fn results_keep_their_order_and_none_follows_a_panic() {
        let folder = tempfile::tempdir().unwrap();
        let mut workers = Workers::new(&Store::prepare(folder.path(), "plant").await.unwrap());
        let (second_ends, first_waits) = std::sync::mpsc::channel::<()>();
        workers.start(move |_| Ok(first_waits.recv().map_or(1, |()| 0)));
        workers.start(move |_| {
            drop(second_ends);
            Ok(2)
        });
        workers.start(|_| panic!("a bug"));
        workers.start(|_| Ok(4));
        assert_eq!([workers.next().await, workers.next().await], [Ok(Some(1)), Ok(Some(2))]);
        for _ in 0..3 {
            assert!(workers.next().await.unwrap_err().to_string().contains("a bug"));
        }
    }
}
