//! The Ledger actor, and the loop that feeds it: whatever queued up during one commit goes into the next.

use std::sync::Arc;
use std::time::Duration;

use actix::{Actor, ActorFutureExt, AtomicResponse, Context, Handler, Message, ResponseFuture, WrapFuture};
use futures_util::future::{LocalBoxFuture, OptionFuture, try_join};
use serde_json::json;
use tokio::sync::{mpsc, watch};
use tokio::time::timeout;

use super::Error;
use super::audit::{Audit, SERVER};
use super::handle::Clock;
use super::head::Head;
use super::in_flight::Ticket;
use super::record::stamp;
use super::store::Store;
use super::writer::Writer;
use crate::supervisor::supervise;

const MAX_BATCH: usize = 1024;
/// Notes kept while storage fails. Later ones are counted, and the count is audited.
const MAX_HELD_NOTES: usize = 10_000;
/// How often failed storage is tried when nothing else is written.
const RETRY: Duration = Duration::from_millis(500);

/// Tells a caller its result. It runs only after the commit; dropped, it tells the caller that storage failed.
pub(super) type Reply = Box<dyn FnOnce() + Send>;
pub(super) type Work = Box<dyn for<'a> FnOnce(&'a mut Writer) -> LocalBoxFuture<'a, Result<Reply, Error>> + Send>;

pub(super) enum Job {
    Work(Work),
    Note(Box<Audit>),
    Close,
}

/// What the handle can see of the actor without asking.
#[derive(Clone, Default)]
pub(super) struct Status {
    pub(super) seq: i64,
    pub(super) trouble: Option<Error>,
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
        let (mut writer, durable) = (self.writer.take(), status.borrow().seq);
        let commit = async move {
            let (mut jobs, mut replies) = (jobs.into_iter(), Vec::new());
            let result = transact(&mut writer, store, durable, &clock, &mut jobs, &mut replies).await;
            // The status changes before any caller hears, so that a caller finds the reason there.
            status.send_modify(|status| match &result {
                Ok(seq) => *status = Status { seq: *seq, trouble: None },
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
    durable: i64,
    clock: &Clock,
    jobs: &mut impl Iterator<Item = Job>,
    replies: &mut Vec<Reply>,
) -> Result<i64, Error> {
    let writer = match writer {
        Some(writer) => writer,
        None => writer.insert(Writer::connect(store).await?),
    };
    let before = writer.tip;
    // Going on from a shorter chain would sign a new head over the loss.
    if before.0 < durable {
        return Err(Error::Storage(format!("the database ends at record {}, after {durable} were written", before.0)));
    }
    writer.set_time(clock());
    for job in jobs {
        match job {
            Job::Work(work) => replies.push(work(writer).await?),
            Job::Note(audit) => drop(writer.audit(*audit)),
            Job::Close => {}
        }
        writer.inserts.keep_up().await?;
    }
    let (seq, hash) = writer.tip;
    // Signed while SQLite's thread waits for the disk.
    let sign = async { Ok((writer.tip != before).then(|| Head::signed(&writer.store.key, seq, hash))) };
    let ((), head) = try_join(writer.inserts.commit(), sign).await?;
    // The records are durable, and their seals vouch for them until a later head does.
    if let Some(Err(error)) = head.map(|head| head.advance(&writer.store.dir)) {
        tracing::error!(%error, "cannot write the ledger's signed head");
    }
    Ok(seq)
}

/// A time during which nothing could be written, and the notes that wait for its end.
struct Outage {
    since: String,
    cause: String,
    held: Vec<Audit>,
    dropped: usize,
}

impl Outage {
    fn hold(&mut self, notes: Vec<Audit>, now: &str) {
        let room = MAX_HELD_NOTES - self.held.len();
        self.dropped += notes.len().saturating_sub(room);
        self.held.extend(notes.into_iter().take(room).map(|note| note.late(now)));
    }

    fn notes(&self) -> impl Iterator<Item = Job> {
        let message = format!("The ledger can write again, after failing since {}", self.since);
        let details = json!({ "since": self.since, "cause": self.cause, "audit_entries_lost": self.dropped });
        let recovered = Audit::new(SERVER, "storage.recovered", message).details(details);
        self.held.iter().cloned().chain([recovered]).map(|note| Job::Note(Box::new(note)))
    }
}

/// Serves the queue until it is closed and empty.
pub(super) async fn run(
    store: Store,
    clock: Clock,
    mut queue: mpsc::Receiver<(Job, Ticket)>,
    status: watch::Sender<Status>,
) {
    let (actor, supervision) = supervise("ledger".into(), {
        let (clock, status) = (Arc::clone(&clock), status.clone());
        move || LedgerActor { store: store.clone(), clock: Arc::clone(&clock), status: status.clone(), writer: None }
    });
    let mut outage: Option<Outage> = None;
    loop {
        let mut calls = Vec::new();
        match timeout(RETRY, queue.recv_many(&mut calls, MAX_BATCH)).await {
            Ok(0) => break,
            Err(_) if outage.is_none() => continue,
            _ => {}
        }
        // The tickets are kept until every caller has been answered.
        let (jobs, _tickets): (Vec<_>, Vec<_>) = calls.into_iter().unzip();
        let mut notes = Vec::new();
        for job in &jobs {
            match job {
                Job::Note(audit) => notes.push(Audit::clone(audit)),
                Job::Close => queue.close(),
                Job::Work(_) => {}
            }
        }
        let batch = outage.iter().flat_map(Outage::notes).chain(jobs).collect();
        if actor.send(Commit(batch)).await == Ok(true) {
            outage.take().inspect(|_| tracing::info!("the ledger can write again"));
            continue;
        }
        let now = stamp(clock());
        status.send_modify(|status| {
            let cause = status.trouble.get_or_insert_with(|| Error::Storage("its writer crashed".into())).to_string();
            let outage = outage.get_or_insert_with(|| {
                tracing::error!("{cause}");
                Outage { since: now.clone(), cause, held: Vec::new(), dropped: 0 }
            });
            outage.hold(notes, &now);
        });
    }
    if let Some(outage) = outage {
        tracing::error!(lost = outage.held.len() + outage.dropped, "stopping with audit entries unwritten");
    }
    // An actor that is down has no connection to close.
    let _ = actor.send(Disconnect).await;
    supervision.end().await;
}
