//! The handle through which everything else writes to the ledger.

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use anyhow::Context;
use chrono::{DateTime, Utc};
use futures_util::future::BoxFuture;
use serde_json::json;
use tokio::sync::mpsc::error::TrySendError;
use tokio::sync::{mpsc, oneshot, watch};
use tokio::time::{Instant, sleep};

use super::committer::{Clock, Committer, Job, Reply, Status, Work};
use super::deferred::Deferred;
use super::in_flight::{Call, InFlight};
use crate::access::SERVER;
use crate::ledger::Error;
use crate::ledger::alibi::inquiry::Presences;
use crate::ledger::chain::audit::Audit;
use crate::ledger::chain::store::{self, Store};
use crate::ledger::chain::writer::Writer;
use crate::storage::{self, Lock};
use crate::text::Worded;

/// Records that may wait for a commit. Past it, calls fail at once with [`Error::Busy`].
const MAX_QUEUE: usize = 16_384;
/// How long a stop waits for the instruments' entries: three times as long as SQLite waits for a lock.
const HANDOVER_LIMIT: Duration = Duration::from_secs(15);
const HANDOVER_POLL: Duration = Duration::from_millis(50);

/// Resolves once a write is on disk. The write is queued by the call that returns this, in the order of the calls,
/// and goes ahead even if this is dropped.
pub type Durable<T> = BoxFuture<'static, Result<T, Error>>;

/// The handle of the ledger. Its writes go through one queue to a thread of their own.
#[derive(Clone)]
pub struct Ledger {
    queue: mpsc::Sender<(Job, Call)>,
    in_flight: Arc<InFlight>,
    clock: Clock,
    status: watch::Receiver<Status>,
    store: Store,
    pub(super) presences: Arc<Presences>,
    stopping: Arc<AtomicBool>,
    /// Whether the stop went ahead while instruments still had entries.
    abandoned: Arc<AtomicBool>,
}

impl Ledger {
    /// Opens the ledger in `data_dir`, or starts one for `site`. Fails if another server has it, or if it is not the
    /// ledger that was last signed there.
    pub async fn open(data_dir: &Path, site: &str) -> anyhow::Result<Self> {
        Self::open_with_clock(data_dir, site, Arc::new(Utc::now)).await
    }

    /// Like [`open`](Self::open), with another source of time.
    pub async fn open_with_clock(data_dir: &Path, site: &str, clock: Clock) -> anyhow::Result<Self> {
        let lock = storage::lock(data_dir)?;
        store::refuse_if_removed(data_dir)?;
        let store = Store::prepare(data_dir, site).await?;
        store.check_head().await.map_err(|error| {
            anyhow::anyhow!(message!("ledger-not-whole", folder = data_dir.display(), cause = format!("{error:#}")))
        })?;
        if store.site() != site {
            tracing::warn!("the ledger was started for the site {:?}, and its records keep that name", store.site());
        }
        let ledger = Self::start(store, lock, clock).await?;
        if ledger.store.reserve_is_used() {
            ledger.write(async |writer| writer.take_in_reserve().await).await?;
        }
        ledger.store.renew_reserve();
        Ok(ledger)
    }

    /// Starts writing to `store` with no check of its head, as a restore must.
    pub(crate) async fn start(store: Store, lock: Lock, clock: Clock) -> anyhow::Result<Self> {
        let (queue, jobs) = mpsc::channel(MAX_QUEUE);
        store.begin_feeding().await?;
        let seq = store.last_seq().await?;
        let (publish, status) = watch::channel(Status { seq, ..Status::default() });
        let ledger = Self {
            queue,
            in_flight: Arc::default(),
            clock: Arc::clone(&clock),
            status,
            store: store.clone(),
            presences: Arc::default(),
            stopping: Arc::default(),
            abandoned: Arc::default(),
        };
        let thread = std::thread::Builder::new().name("ledger".into()).spawn(move || {
            actix::System::new().block_on(Committer::new(store, clock, publish.clone()).serve(jobs));
            // `close` waits for the status to end, which must come after the lock is free.
            drop(lock);
            drop(publish);
        });
        thread.context(phrase!("ledger-thread-not-started"))?;
        if seq == 0 {
            let site = ledger.store.site();
            let fingerprint = ledger.store.fingerprint();
            let first = Audit::new(SERVER, "ledger.created", message!("ledger-begins", site));
            ledger.audit(first.details(json!({ "site": site, "fingerprint": fingerprint }))).await?;
        }
        Ok(ledger)
    }

    /// From now on, a write that storage refuses fails with [`Error::Closed`], so that nobody keeps trying it.
    pub fn begin_stop(&self) {
        self.stopping.store(true, Ordering::Relaxed);
    }

    /// Waits until the instruments, which have been stopped, have handed over all their entries. Storage that fails
    /// slowly holds them up, and what they still have once the ledger closes is lost.
    pub async fn wait_for_instruments(&self) {
        let give_up = Instant::now() + HANDOVER_LIMIT;
        while !self.presences.is_empty() && Instant::now() < give_up {
            sleep(HANDOVER_POLL).await;
        }
        self.abandoned.store(!self.presences.is_empty(), Ordering::Relaxed);
    }

    /// Call it after [`close`](Self::close). It fails if an entry could be saved neither in the ledger nor in the
    /// reserve, or if the signed head does not cover the last record.
    pub fn nothing_lost(&self) -> anyhow::Result<()> {
        let Status { loss, head_trouble, .. } = self.status.borrow().clone();
        let abandoned = self.abandoned.load(Ordering::Relaxed);
        let loss = loss.or(abandoned.then(|| message!("ledger-storage-hung")));
        let finding = loss.or(head_trouble.map(|trouble| trouble.message()));
        finding.map_or(Ok(()), |finding| Err(anyhow::anyhow!(finding)))
    }

    /// Writes what is queued, and then lets go of the data folder. What storage refuses is kept in the reserve.
    pub async fn close(&self) {
        // An error means that it is closed already.
        let _ = self.queue.send((Job::Close, self.in_flight.begin_call())).await;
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

    pub(crate) fn clock(&self) -> &Clock {
        &self.clock
    }

    /// Reads the records.
    pub fn store(&self) -> &Store {
        &self.store
    }

    /// Whether a record could be written now, as far as the last attempt shows. Costs no I/O.
    pub fn health(&self) -> Result<(), Error> {
        let status = self.status.borrow();
        if self.queue.is_closed() {
            return Err(Error::Closed);
        }
        match status.trouble.as_ref().or(status.head_trouble.as_ref()) {
            Some(trouble) => Err(trouble.clone()),
            None if self.queue.capacity() == 0 => Err(Error::Busy),
            None => Ok(()),
        }
    }

    /// Checks that nobody has tampered with the database's schema. If so, [`health`](Self::health) fails until that
    /// is undone.
    pub fn check_schema(&self) -> Durable<()> {
        self.write(async |writer| writer.check_schema().await)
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
        if let Err(error) = self.enqueue(Job::Note(Box::new(Deferred::Audit(audit)))) {
            tracing::error!(%error, "an audit entry was lost");
        }
    }

    /// Writes an entry now.
    pub(crate) fn record(&self, entry: Deferred) -> Durable<()> {
        self.write(async |writer| writer.write_deferred(entry).await)
    }

    /// Like [`note`](Self::note) for any entry, but it waits for room in the queue.
    pub(crate) async fn defer(&self, entry: Deferred) -> Result<(), Error> {
        let call = (Job::Note(Box::new(entry)), self.in_flight.begin_call());
        self.queue.send(call).await.map_err(|_| Error::Closed)
    }

    fn enqueue(&self, job: Job) -> Result<(), Error> {
        self.queue.try_send((job, self.in_flight.begin_call())).map_err(|error| match error {
            TrySendError::Full(_) => Error::Busy,
            TrySendError::Closed(_) => Error::Closed,
        })
    }

    /// Runs `work` inside a transaction that other calls share. Only a storage error undoes that transaction, so `work`
    /// must not refuse once it has appended a record.
    pub(super) fn write<T: Send + 'static>(
        &self,
        work: impl AsyncFnOnce(&mut Writer) -> Result<T, Error> + Send + 'static,
    ) -> Durable<T> {
        let (answer, answered) = oneshot::channel();
        let work: Work = Box::new(move |writer| {
            Box::pin(async move {
                match work(writer).await {
                    Err(Error::Storage(cause)) => (Box::new(move || drop(answer)) as Reply, Err(Error::Storage(cause))),
                    result => (Box::new(move || drop(answer.send(result))) as Reply, Ok(())),
                }
            })
        });
        let queued = self.enqueue(Job::Work(work));
        let status = self.status.clone();
        let stopping = Arc::clone(&self.stopping);
        Box::pin(async move {
            queued?;
            match answered.await {
                Ok(result) => result,
                Err(_) if stopping.load(Ordering::Relaxed) => Err(Error::Closed),
                Err(_) => {
                    Err(status.borrow().trouble.clone().unwrap_or(Error::Storage(message!("ledger-write-undone"))))
                }
            }
        })
    }
}
