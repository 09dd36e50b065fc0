//! What a poller does between two polls: commands, process weighings and recalls.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::future::{pending, poll_fn};
use std::rc::Rc;
use std::task::Poll;
use std::time::Duration;

use futures_util::task::AtomicWaker;
use stadera_wire::AlibiId;
use tokio::sync::oneshot;
use tokio::time::{Instant, sleep_until};

use super::Poller;
use super::state::STREAM_SILENCE;
use crate::field::{Action, Clearance, Command, CommandError, Done, FieldError, Recalled, Weighed};
use crate::plant::{Origin, Snapshot};
use crate::text::Message;

/// As long as the instruments themselves wait for a load to settle.
const SETTLE_LIMIT: Duration = Duration::from_secs(3);
const SETTLE_POLL: Duration = Duration::from_millis(100);
/// A command that waits behind more than these would act long after it was meant.
const MAX_WAITING_JOBS: usize = 4;

/// Work for a poller, with the way back.
pub(in crate::plant) enum Job {
    Command(Command, Option<Origin>, oneshot::Sender<Result<Done, CommandError>>),
    Recall(AlibiId, oneshot::Sender<Result<Recalled, FieldError>>),
    Confirm(Weighed, oneshot::Sender<Result<bool, FieldError>>),
}

/// The jobs that wait for a poller. It is no channel, since an empty one of those takes 800 bytes.
#[derive(Default)]
pub(in crate::plant) struct Jobs {
    waiting: RefCell<VecDeque<Job>>,
    arrival: AtomicWaker,
}

impl Jobs {
    /// False if too many are waiting.
    pub(in crate::plant) fn offer(&self, job: Job) -> bool {
        let mut waiting = self.waiting.borrow_mut();
        let has_room = waiting.len() < MAX_WAITING_JOBS;
        if has_room {
            waiting.push_back(job);
            self.arrival.wake();
        }
        has_room
    }

    fn any(&self) -> impl Future<Output = ()> {
        poll_fn(|context| {
            self.arrival.register(context.waker());
            if self.waiting.borrow().is_empty() { Poll::Pending } else { Poll::Ready(()) }
        })
    }

    fn take(&self) -> Option<Job> {
        let mut waiting = self.waiting.borrow_mut();
        let job = waiting.pop_front()?;
        waiting.shrink_to_fit();
        Some(job)
    }
}

impl Poller {
    pub(in crate::plant) async fn run(mut self: Box<Self>, jobs: Rc<Jobs>) {
        loop {
            // Taking turns keeps a run of jobs from starving the polls, and a unit with `poll_ms = 0` its jobs.
            self.step(jobs.any()).await;
            // Boxed, or every idle poller would carry room for the largest command.
            let Some(work) = jobs.take().map(|job| Box::pin(self.work(job))) else { continue };
            work.await;
        }
    }

    async fn work(&mut self, job: Job) {
        match job {
            Job::Command(command, origin, reply) => drop(reply.send(self.carry_out(&command, origin).await)),
            Job::Recall(id, reply) => {
                let recalled = match self.unreachable() {
                    Some(why) => Err(FieldError::Closed(why)),
                    None => self.driver.recall(id, &mut self.link).await,
                };
                self.collect();
                drop(reply.send(recalled));
            }
            Job::Confirm(weighed, reply) => {
                let confirmed = self.confirm(weighed).await;
                self.collect();
                drop(reply.send(confirmed));
            }
        }
    }

    async fn carry_out(&mut self, command: &Command, origin: Option<Origin>) -> Result<Done, CommandError> {
        if let Some(why) = self.unreachable() {
            return Err(CommandError::Refused(why));
        }
        let is_polled = self.mirror.config.speaks.is_polled();
        let is_setup = |action: &Action| action.name == command.command && action.clearance == Clearance::Setup;
        let sets_up = is_polled && self.mirror.actions.iter().any(is_setup);
        if sets_up {
            // What was changed at the keypad before now must not be put down to this command.
            let refreshed = self.refresh().await;
            self.collect();
            refreshed.map_err(CommandError::unsent)?;
            self.notes.attribute(origin.as_ref());
        }
        let ordered_at = self.notes.now();
        if is_polled {
            self.notes.begin_look();
        }
        let done = if command.command == Action::WEIGH.name && !self.mirror.config.trade {
            self.weigh_for_process().await
        } else {
            self.link.set_urgent(true);
            self.driver.command(command, &mut self.link).await
        };
        self.link.set_urgent(false);
        self.collect();
        if let Ok(Done { weighing: weighed @ Some(_), .. }) = done {
            self.notes.weighing(weighed, Some(ordered_at), origin);
        }
        self.rhythm.skip();
        if !is_polled && !self.mirror.config.speaks.is_occasional() {
            // The command has taken the frames that came meanwhile, so its time is no silence.
            self.due = self.due.max(Instant::now() + STREAM_SILENCE);
        }
        // So that whoever looks next sees the command's effect.
        if sets_up || is_polled && done.is_ok() {
            self.refresh_at = self.refresh_at.filter(|_| !sets_up);
            self.due = Instant::now();
            self.step(pending::<()>()).await;
            self.rhythm.skip();
        }
        self.notes.attribute(None);
        done
    }

    /// A unit that sends only with a weighing can be reached while it is silent.
    fn unreachable(&self) -> Option<Message> {
        let Snapshot { state, reason, reading, expected, .. } = self.mirror.snapshot();
        let is_quiet = expected && self.mirror.config.speaks.is_occasional();
        (reading.is_none() && !is_quiet)
            .then(|| message!("plant-unreachable", state, reason = reason.unwrap_or_default()))
    }

    /// Captures the first reading at rest that is made after the command.
    async fn weigh_for_process(&mut self) -> Result<Done, CommandError> {
        let give_up = Instant::now() + SETTLE_LIMIT;
        self.loads.lock().at_rest = None;
        while Instant::now() < give_up {
            if self.mirror.config.speaks.is_polled() && self.failures == 0 {
                self.due = self.due.min(Instant::now() + SETTLE_POLL);
            }
            self.step(sleep_until(give_up)).await;
            let Some(weighed) = self.loads.lock().at_rest.take() else { continue };
            if self.confirm(weighed).await == Ok(true) {
                return Ok(Done { weighing: Some(weighed), ..Done::new(phrase!("plant-process-weighing-made")) });
            }
        }
        let Snapshot { reason, reading, .. } = self.mirror.snapshot();
        let rests = reading.is_some_and(|reading| reading.stable == Some(true));
        let usual = if rests { phrase!("plant-line-failed-first") } else { phrase!("plant-load-moving") };
        Err(CommandError::Refused(reason.unwrap_or_else(|| usual.into())))
    }

    /// Records the automatic weighings that are due, as their decimals are confirmed. If those cannot be read, they wait.
    pub(super) async fn record_automatic(&mut self) {
        loop {
            let Some((at, weighed)) = self.loads.lock().due.front().copied() else { return };
            let Ok(is_sound) = self.confirm(weighed).await else { return };
            self.loads.lock().due.pop_front();
            if is_sound {
                self.notes.automatic(weighed, at);
            } else {
                self.loads.lock().rearm();
                let message = phrase!("plant-automatic-dropped");
                self.notes.event("weighing.refused", message.into());
            }
        }
    }

    /// Whether `weighed` can be recorded: the unit still has its decimals, and nobody else's reply was about.
    async fn confirm(&mut self, weighed: Weighed) -> Result<bool, FieldError> {
        let decimals = self.driver.read_decimals(&mut self.link).await;
        if self.link.doubt().is_some() {
            return Ok(false);
        }
        let own = weighed.net.or(weighed.gross).unwrap_or_default().scale();
        let same = decimals?.is_none_or(|decimals| u32::from(decimals) == own);
        if !same {
            self.refresh_at = None;
            self.due = Instant::now();
        }
        Ok(same)
    }
}
