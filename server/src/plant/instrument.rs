//! The Instrument actor: one a field unit. It runs the unit's [`Station`], and queues work for it.

use std::sync::Arc;

use actix::{Actor, AsyncContext, Context, Handler, Message};
use parking_lot::Mutex;
use stadera_wire::AlibiId;
use tokio::sync::{mpsc, oneshot};

use super::capture::Capture;
use super::notes::Order;
use super::station::{Job, Station};
use super::{Mirror, Notes, Seat};
use crate::field::{BusHandle, Command, CommandError, Done, FieldError, Recalled};
use crate::supervisor::{Supervised, Supervision, supervise};

/// A command that waits behind more than these would act long after it was meant.
const MAX_WAITING_JOBS: usize = 4;

struct InstrumentActor {
    station: Option<(Station, mpsc::Receiver<Job>)>,
    jobs: mpsc::Sender<Job>,
}

impl Actor for InstrumentActor {
    type Context = Context<Self>;

    fn started(&mut self, context: &mut Context<Self>) {
        if let Some((station, jobs)) = self.station.take() {
            context.spawn(actix::fut::wrap_future(station.run(jobs)));
        }
    }
}

impl Message for Job {
    /// Whether the job was taken.
    type Result = bool;
}

impl Handler<Job> for InstrumentActor {
    type Result = bool;

    fn handle(&mut self, job: Job, _: &mut Context<Self>) -> bool {
        self.jobs.try_send(job).is_ok()
    }
}

/// The way to a running instrument. It stays valid when the actor restarts.
#[derive(Clone)]
pub struct Instrument {
    /// Its live view.
    pub mirror: Arc<Mirror>,
    pub(super) capture: Arc<Mutex<Capture>>,
    actor: Supervised<InstrumentActor>,
}

impl Instrument {
    /// Starts the actor on this thread.
    pub fn start(mirror: Arc<Mirror>, bus: BusHandle, notes: Notes, seat: Seat) -> (Self, Supervision) {
        let capture = Arc::<Mutex<Capture>>::default();
        capture.lock().auto_above = mirror.config.auto_weigh_above;
        let (mirrored, captured) = (Arc::clone(&mirror), Arc::clone(&capture));
        let (actor, supervision) = supervise(format!("instrument {}", mirror.config.id), move || {
            let (jobs, waiting) = mpsc::channel(MAX_WAITING_JOBS);
            let station = Station::new(Arc::clone(&mirrored), bus.clone(), notes.clone(), Arc::clone(&captured), seat);
            InstrumentActor { station: Some((station, waiting)), jobs }
        });
        (Self { mirror, capture, actor }, supervision)
    }

    /// Carries out a command, which the caller has recorded if it changes anything.
    pub async fn command(&self, command: Command, order: Option<Order>) -> Result<Done, CommandError> {
        let (reply, replied) = oneshot::channel();
        if self.actor.send(Job::Command(command, order, reply)).await != Ok(true) {
            return Err(CommandError::Refused("the instrument is busy with other commands; try again".into()));
        }
        replied.await.map_err(|_| CommandError::Unknown("the instrument's bus was restarted meanwhile".into()))?
    }

    /// Reads a weighing from the instrument's own memory.
    pub async fn recall(&self, id: AlibiId) -> Result<Recalled, FieldError> {
        let (reply, replied) = oneshot::channel();
        if self.actor.send(Job::Recall(id, reply)).await != Ok(true) {
            return Err(FieldError::Closed("the instrument is busy with commands; try again".into()));
        }
        replied.await.map_err(|_| FieldError::Internal)?
    }
}
