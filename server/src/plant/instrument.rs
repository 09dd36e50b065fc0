//! The Instrument actor, one for each field unit. It owns the unit's [`Poller`], and takes three messages:
//! [`RunCommand`], [`Recall`] and [`Confirm`]. What it learns, others read from its [`Mirror`].

use std::rc::Rc;
use std::sync::Arc;

use actix::{Actor, ActorContext, ActorFutureExt, AsyncContext, Context, Handler, Message, WrapFuture};
use stadera_wire::AlibiId;
use tokio::sync::oneshot;
use tokio::task::AbortHandle;

use super::load_watch::SharedLoads;
use super::poller::{Job, Jobs, Poller};
use super::{Mirror, Notes, Origin, PollSlot};
use crate::field::{BusHandle, Command, CommandError, Done, FieldError, Recalled, Weighed};
use crate::supervisor::{Supervised, Supervision, supervise};

/// Where a job's outcome will arrive, or `None` if too many are waiting. A sender can thus tell a job that was never
/// taken, and had no effect, from one that was cut short.
type Taken<T> = Option<oneshot::Receiver<T>>;

/// Carry out a command between two polls.
struct RunCommand(Command, Option<Origin>);

impl Message for RunCommand {
    type Result = Taken<Result<Done, CommandError>>;
}

/// Read a weighing from the unit's own memory.
struct Recall(AlibiId);

impl Message for Recall {
    type Result = Taken<Result<Recalled, FieldError>>;
}

/// Make sure that the unit still has the decimals of a weight that it showed.
struct Confirm(Weighed);

impl Message for Confirm {
    type Result = Taken<Result<bool, FieldError>>;
}

struct InstrumentActor {
    /// Taken when the actor starts. It is boxed, or the actor would keep room for it ever after.
    poller: Option<Box<Poller>>,
    jobs: Rc<Jobs>,
    /// Ends the poller's task when the actor goes down.
    polling: Option<AbortHandle>,
}

impl InstrumentActor {
    fn queue<T>(&self, job: impl FnOnce(oneshot::Sender<T>) -> Job) -> Taken<T> {
        let (reply, replied) = oneshot::channel();
        self.jobs.offer(job(reply)).then_some(replied)
    }
}

impl Actor for InstrumentActor {
    type Context = Context<Self>;

    fn started(&mut self, context: &mut Context<Self>) {
        if let Some(poller) = self.poller.take() {
            // As a future of the actor's own, it would have the mailbox looked at with every step of every poll.
            let task = actix::spawn(poller.run(Rc::clone(&self.jobs)));
            self.polling = Some(task.abort_handle());
            // The task ends only by a panic. The actor then stops, so that both are started anew.
            context.spawn(task.into_actor(self).map(|_, _, context| context.stop()));
        }
    }
}

impl Drop for InstrumentActor {
    fn drop(&mut self) {
        self.polling.iter().for_each(AbortHandle::abort);
    }
}

impl Handler<RunCommand> for InstrumentActor {
    type Result = <RunCommand as Message>::Result;

    fn handle(&mut self, RunCommand(command, origin): RunCommand, _: &mut Context<Self>) -> Self::Result {
        self.queue(|reply| Job::Command(command, origin, reply))
    }
}

impl Handler<Recall> for InstrumentActor {
    type Result = <Recall as Message>::Result;

    fn handle(&mut self, Recall(id): Recall, _: &mut Context<Self>) -> Self::Result {
        self.queue(|reply| Job::Recall(id, reply))
    }
}

impl Handler<Confirm> for InstrumentActor {
    type Result = <Confirm as Message>::Result;

    fn handle(&mut self, Confirm(weighed): Confirm, _: &mut Context<Self>) -> Self::Result {
        self.queue(|reply| Job::Confirm(weighed, reply))
    }
}

/// The way to a running instrument. It stays valid when the actor restarts.
#[derive(Clone)]
pub struct Instrument {
    /// Its live view.
    pub mirror: Arc<Mirror>,
    actor: Supervised<InstrumentActor>,
}

impl Instrument {
    /// Starts the actor on this thread.
    pub fn start(mirror: Arc<Mirror>, bus: BusHandle, notes: Notes, slot: PollSlot) -> (Self, Supervision) {
        Self::resume(mirror, bus, notes, slot, SharedLoads::default())
    }

    /// The same, going on with the load that an earlier actor was watching.
    pub(super) fn resume(
        mirror: Arc<Mirror>,
        bus: BusHandle,
        notes: Notes,
        slot: PollSlot,
        loads: SharedLoads,
    ) -> (Self, Supervision) {
        loads.lock().auto_above = mirror.config.auto_weigh_above;
        let mirrored = Arc::clone(&mirror);
        let (actor, supervision) = supervise(format!("instrument {}", mirror.config.id), move || {
            let poller = Poller::new(Arc::clone(&mirrored), bus.clone(), notes.clone(), Arc::clone(&loads), slot);
            InstrumentActor { poller: Some(Box::new(poller)), jobs: Rc::default(), polling: None }
        });
        (Self { mirror, actor }, supervision)
    }

    /// Carries out a command, which the caller has recorded if it changes anything.
    pub async fn command(&self, command: Command, origin: Option<Origin>) -> Result<Done, CommandError> {
        let Ok(Some(outcome)) = self.actor.send(RunCommand(command, origin)).await else {
            return Err(CommandError::Refused(message!("plant-busy-for-command")));
        };
        outcome.await.map_err(|_| CommandError::Unknown(message!("plant-bus-restarted")))?
    }

    /// Whether a weight from the live view may be recorded. It may not if the unit cannot be asked.
    pub(super) async fn confirms(&self, weighed: Weighed) -> bool {
        let Ok(Some(outcome)) = self.actor.send(Confirm(weighed)).await else { return false };
        matches!(outcome.await, Ok(Ok(true)))
    }

    /// Reads a weighing from the instrument's own memory.
    pub async fn recall(&self, id: AlibiId) -> Result<Recalled, FieldError> {
        let Ok(Some(outcome)) = self.actor.send(Recall(id)).await else {
            return Err(FieldError::Closed(message!("plant-busy-for-recall")));
        };
        outcome.await.map_err(|_| FieldError::Internal)?
    }
}
