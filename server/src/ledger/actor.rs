//! The Ledger actor, and the loop that feeds it: whatever queued up during one commit goes into the next.

use std::sync::Arc;
use std::time::Duration;

use actix::{Actor, ActorFutureExt, AtomicResponse, Context, Handler, Message, ResponseFuture, WrapFuture};
use futures_util::future::{LocalBoxFuture, OptionFuture, try_join};
use tokio::sync::{mpsc, watch};
use tokio::time::timeout;

use super::Error;
use super::handle::Clock;
use super::head::{HEAD_FILE, Head};
use super::in_flight::Ticket;
use super::record::stamp;
use super::reserve::{Deferred, Outage};
use super::store::Store;
use super::writer::Writer;
use crate::supervisor::supervise;

const MAX_BATCH: usize = 1024;
/// How often failed storage is tried when nothing else is written.
const RETRY: Duration = Duration::from_millis(500);

/// Tells a caller its result. It runs only after the commit; dropped, it tells the caller that storage failed.
pub(super) type Reply = Box<dyn FnOnce() + Send>;
pub(super) type Work = Box<dyn for<'a> FnOnce(&'a mut Writer) -> LocalBoxFuture<'a, Result<Reply, Error>> + Send>;

pub(super) enum Job {
    Work(Work),
    Note(Box<Deferred>),
    Close,
}

/// What the handle can see of the actor without asking.
#[derive(Clone, Default)]
pub(super) struct Status {
    pub(super) seq: i64,
    pub(super) trouble: Option<Error>,
    /// Why the signed head lags behind the records, which are written all the same.
    pub(super) head_trouble: Option<Error>,
    /// What could not be saved when the ledger closed.
    pub(super) loss: Option<String>,
}

struct LedgerActor {
    store: Store,
    clock: Clock,
    status: watch::Sender<Status>,
    writer: Option<Writer>,
}

impl Actor for LedgerActor {
    type Context = Context<Self>;
}

struct Commit(Vec<Job>);

impl Message for Commit {
    type Result = bool;
}

impl Handler<Commit> for LedgerActor {
    type Result = AtomicResponse<Self, bool>;

    fn handle(&mut self, Commit(jobs): Commit, _: &mut Context<Self>) -> Self::Result {
        let (store, clock, status) = (self.store.clone(), Arc::clone(&self.clock), self.status.clone());
        let (mut writer, durable) = (self.writer.take(), status.borrow().clone());
        let commit = async move {
            let (mut jobs, mut replies) = (jobs.into_iter(), Vec::new());
            let result = transact(&mut writer, store, &durable, &clock, &mut jobs, &mut replies).await;
            // The status changes before any caller hears, so that a caller finds the reason there.
            status.send_modify(|status| match &result {
                Ok(now) => *status = now.clone(),
                Err(error) => status.trouble = Some(error.clone()),
            });
            if result.is_ok() {
                replies.into_iter().for_each(|reply| reply());
            }
            writer.filter(|_| result.is_ok())
        };
        AtomicResponse::new(Box::pin(commit.into_actor(self).map(|writer, actor, _| {
            actor.writer = writer;
            actor.writer.is_some()
        })))
    }
}

struct Disconnect;

impl Message for Disconnect {
    type Result = ();
}

impl Handler<Disconnect> for LedgerActor {
    type Result = ResponseFuture<()>;

    fn handle(&mut self, _: Disconnect, _: &mut Context<Self>) -> Self::Result {
        let closing = self.writer.take().map(|writer| writer.inserts.close());
        Box::pin(async {
            if let Some(Err(error)) = OptionFuture::from(closing).await {
                tracing::warn!(%error, "the ledger did not close cleanly");
            }
        })
    }
}

async fn transact(
    writer: &mut Option<Writer>,
    store: Store,
    durable: &Status,
    clock: &Clock,
    jobs: &mut impl Iterator<Item = Job>,
    replies: &mut Vec<Reply>,
) -> Result<Status, Error> {
    let writer = match writer {
        Some(writer) => writer,
        None => writer.insert(Writer::connect(store).await?),
    };
    let before = writer.tip;
    // Going on from a shorter chain would sign a new head over the loss.
    if before.0 < durable.seq {
        return Err(Error::Storage(format!(
            "the database ends at record {}, after {} were written",
            before.0, durable.seq
        )));
    }
    writer.set_time(clock());
    for job in jobs {
        match job {
            Job::Work(work) => replies.push(work(writer).await?),
            Job::Note(entry) => writer.write_deferred(*entry).await?,
            Job::Close => {}
        }
        writer.inserts.keep_up().await?;
    }
    let (seq, hash) = writer.tip;
    // Signed while SQLite's thread waits for the disk.
    let head_is_due = seq != durable.seq || durable.head_trouble.is_some();
    let sign = async { Ok(head_is_due.then(|| Head::signed(&writer.store.key, seq, hash))) };
    let ((), head) = try_join(writer.inserts.commit(), sign).await?;
    writer.store.feed(writer.appended.drain(..));
    writer.store.save_catalog_when_due(before.0);
    // The records are durable, and their seals vouch for them until a later head does.
    let head_trouble = head.and_then(|head| head.advance(&writer.store.dir).err()).map(|error| {
        Error::Storage(format!(
            "{HEAD_FILE} cannot be written, so a loss of the newest records would not show: {error}"
        ))
    });
    if let (Some(trouble), None) = (&head_trouble, &durable.head_trouble) {
        tracing::error!("{trouble}");
    }
    Ok(Status { seq, head_trouble, ..Status::default() })
}

/// Serves the queue until it is closed and empty.
pub(super) async fn run(
    store: Store,
    clock: Clock,
    mut queue: mpsc::Receiver<(Job, Ticket)>,
    status: watch::Sender<Status>,
) {
    let (actor, supervision) = supervise("ledger".into(), {
        let (store, clock, status) = (store.clone(), Arc::clone(&clock), status.clone());
        move || LedgerActor { store: store.clone(), clock: Arc::clone(&clock), status: status.clone(), writer: None }
    });
    let mut outage: Option<Outage> = None;
    loop {
        let mut calls = Vec::new();
        match timeout(RETRY, queue.recv_many(&mut calls, MAX_BATCH)).await {
            Ok(0) => break,
            Err(_) if outage.is_none() && status.borrow().head_trouble.is_none() => continue,
            _ => {}
        }
        // The tickets are kept until every caller has been answered.
        let (jobs, _tickets): (Vec<_>, Vec<_>) = calls.into_iter().unzip();
        let mut notes = Vec::new();
        for job in &jobs {
            match job {
                Job::Note(entry) => notes.push(Deferred::clone(entry)),
                Job::Close => queue.close(),
                Job::Work(_) => {}
            }
        }
        let held = outage.iter().flat_map(Outage::entries).map(|entry| Job::Note(Box::new(entry)));
        let batch = held.chain(jobs).collect();
        if actor.send(Commit(batch)).await == Ok(true) {
            outage.take().inspect(|_| tracing::info!("the ledger can write again"));
            continue;
        }
        let now = stamp(clock());
        status.send_modify(|status| {
            let cause = status.trouble.get_or_insert_with(|| Error::Storage("its writer crashed".into())).to_string();
            let outage = outage.get_or_insert_with(|| {
                tracing::error!("{cause}");
                Outage::new(now.clone(), cause)
            });
            outage.hold(notes, &now);
        });
    }
    match outage {
        Some(outage) => status.send_modify(|status| status.loss = outage.set_aside(&store).err()),
        None => store.save_catalog(),
    }
    // The readers go first, so that the writer's connection is the last, and folds the WAL into the database.
    store.close().await;
    // An actor that is down has no connection to close.
    let _ = actor.send(Disconnect).await;
    supervision.end().await;
}
