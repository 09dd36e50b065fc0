//! The handle through which everything else writes to the ledger.

use std::path::Path;
use std::sync::Arc;

use anyhow::Context;
use chrono::{DateTime, Utc};
use futures_util::future::BoxFuture;
use serde_json::json;
use tokio::sync::mpsc::error::TrySendError;
use tokio::sync::{mpsc, oneshot, watch};

use super::Error;
use super::actor::{self, Job, Reply, Status, Work};
use super::audit::{Audit, SERVER};
use super::in_flight::{InFlight, Ticket};
use super::store::{self, Store};
use super::writer::Writer;

/// Records that may wait for a commit. Past it, calls fail at once with [`Error::Busy`].
const MAX_QUEUE: usize = 16_384;

/// Where the ledger gets the time.
pub type Clock = Arc<dyn Fn() -> DateTime<Utc> + Send + Sync>;

/// Resolves once a write is on disk. The write is queued by the call that returns this, in the order of the calls,
/// and goes ahead even if this is dropped.
pub type Durable<T> = BoxFuture<'static, Result<T, Error>>;

/// The handle of the Ledger actor, which runs on a thread of its own.
#[derive(Clone)]
pub struct Ledger {
    queue: mpsc::Sender<(Job, Ticket)>,
    in_flight: Arc<InFlight>,
    clock: Clock,
    status: watch::Receiver<Status>,
    store: Store,
}

impl Ledger {
    /// Opens the ledger in `data_dir`, or starts one for `site`. Fails if another server has it, or if it is not the
    /// ledger that was last signed there.
    pub async fn open(data_dir: &Path, site: &str) -> anyhow::Result<Self> {
        Self::open_with_clock(data_dir, site, Arc::new(Utc::now)).await
    }

    /// Like [`open`](Self::open), with another source of time.
    pub async fn open_with_clock(data_dir: &Path, site: &str, clock: Clock) -> anyhow::Result<Self> {
        let lock = store::lock(data_dir)?;
        let store = Store::prepare(data_dir, site).await?;
        store.check_head().await.map_err(|error| {
            anyhow::anyhow!(
                "the ledger in {} is not whole: {error:#}. Put its newest files back, or run `stadera restore` to go \
                 on from what is left, with the loss on record",
                data_dir.display()
            )
        })?;
        if store.site() != site {
            tracing::warn!("the ledger was started for the site {:?}, and its records keep that name", store.site());
        }
        Self::start(store, lock, clock).await
    }

    pub(super) async fn start(store: Store, lock: store::Lock, clock: Clock) -> anyhow::Result<Self> {
        let (queue, jobs) = mpsc::channel(MAX_QUEUE);
        let (seq, _) = store::tip(&store.pool).await?;
        let (publish, status) = watch::channel(Status { seq, trouble: None });
        let ledger = Self { queue, in_flight: Arc::default(), clock: Arc::clone(&clock), status, store: store.clone() };
        let thread = std::thread::Builder::new().name("ledger".into()).spawn(move || {
            actix::System::new().block_on(actor::run(store, clock, jobs, publish.clone()));
            // `close` waits for the status to end, which must come after the lock is free.
            drop(lock);
            drop(publish);
        });
        thread.context("cannot start the ledger's thread")?;
        if seq == 0 {
            let (site, fingerprint) = (ledger.store.site(), ledger.store.fingerprint());
            let first = Audit::new(SERVER, "ledger.created", format!("The ledger of {site} begins"));
            ledger.audit(first.details(json!({ "site": site, "fingerprint": fingerprint }))).await?;
        }
        Ok(ledger)
    }

    /// Writes what is queued, and then lets go of the data folder.
    pub async fn close(&self) {
        self.store.close().await;
        // An error means that it is closed already.
        let _ = self.queue.send((Job::Close, self.in_flight.ticket())).await;
        let mut status = self.status.clone();
        while status.changed().await.is_ok() {}
    }

    /// Blocks this thread until every call made so far has been answered. A simulation in virtual time calls it before
    /// it lets its clock go on. Reads through [`store`](Self::store) are not covered.
    pub fn wait_until_idle(&self) {
        self.in_flight.wait();
    }

    /// The time, by the ledger's clock.
    pub fn now(&self) -> DateTime<Utc> {
        (self.clock)()
    }

    /// Reads the records.
    pub fn store(&self) -> &Store {
        &self.store
    }

    /// Whether a record could be written now, as far as the last attempt shows. Costs no I/O.
    pub fn health(&self) -> Result<(), Error> {
        match &self.status.borrow().trouble {
            _ if self.queue.is_closed() => Err(Error::Closed),
            Some(trouble) => Err(trouble.clone()),
            None if self.queue.capacity() == 0 => Err(Error::Busy),
            None => Ok(()),
        }
    }

    /// How many writes wait for a commit. Costs no I/O.
    pub fn waiting(&self) -> usize {
        MAX_QUEUE - self.queue.capacity()
    }

    /// The sequence number of the last durable record. Costs no I/O.
    pub fn last_seq(&self) -> i64 {
        self.status.borrow().seq
    }

    /// Audits something that has happened whether or not it can be recorded now. It does not wait: while storage
    /// fails the entry is held in memory, and written when storage recovers.
    pub fn note(&self, audit: Audit) {
        if let Err(error) = self.enqueue(Job::Note(Box::new(audit))) {
            tracing::error!(%error, "an audit entry was lost");
        }
    }

    fn enqueue(&self, job: Job) -> Result<(), Error> {
        self.queue.try_send((job, self.in_flight.ticket())).map_err(|error| match error {
            TrySendError::Full(_) => Error::Busy,
            TrySendError::Closed(_) => Error::Closed,
        })
    }

    /// Runs `work` inside a transaction that others share. So it may refuse only before it has appended anything.
    pub(super) fn write<T: Send + 'static>(
        &self,
        work: impl AsyncFnOnce(&mut Writer) -> Result<T, Error> + Send + 'static,
    ) -> Durable<T> {
        let (answer, answered) = oneshot::channel();
        let work: Work = Box::new(move |writer| {
            Box::pin(async move {
                match work(writer).await {
                    Err(Error::Storage(cause)) => Err(Error::Storage(cause)),
                    result => Ok(Box::new(move || drop(answer.send(result))) as Reply),
                }
            })
        });
        let queued = self.enqueue(Job::Work(work));
        let status = self.status.clone();
        Box::pin(async move {
            queued?;
            let trouble = || status.borrow().trouble.clone().unwrap_or(Error::Storage("a write was undone".into()));
            answered.await.unwrap_or_else(|_| Err(trouble()))
        })
    }
}
