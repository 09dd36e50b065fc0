//! An instrument's round: when to poll, when to give up on it and try again, and commands in between.

use std::cell::RefCell;
use std::future::pending;
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use chrono::Utc;
use stadera_wire::AlibiId;
use tokio::sync::{mpsc, oneshot};
use tokio::time::{Instant, sleep_until};

use super::capture::Capture;
use super::notes::Order;
use super::{Mirror, Notes, Snapshot};
use crate::field::drivers::driver;
use crate::field::{
    Action, BusHandle, Command, CommandError, Done, Driver, Fault, FieldError, Finding, Link, Recalled, State,
};

const FAILURES_TO_OFFLINE: u32 = 3;
const FIRST_BACKOFF: Duration = Duration::from_millis(500);
/// Where a retry costs other units a timeout. A revived unit is still found within 10 s.
const MAX_SHARED_BACKOFF: Duration = Duration::from_secs(7);
const MAX_BACKOFF: Duration = Duration::from_secs(1);
/// Silence after which a unit that should be streaming is offline.
const STREAM_SILENCE: Duration = Duration::from_secs(3);
/// How many damaged frames in a row are audited: a wrong baud rate must not fill the ledger.
const MAX_UNREADABLE: u32 = 10;
const MIN_REFRESH_PERIOD: Duration = Duration::from_secs(30);
/// A refresh takes about six polls' time, so this keeps it near 1 % of the line.
const CYCLES_PER_REFRESH: u32 = 650;
/// Polls fall on this many instants of their period: units that share one share a wake-up, and are few enough to
/// stay in the processor's cache from request to reply.
const PHASES: u32 = 25;
/// As long as the instruments themselves wait for a load to settle.
const SETTLE_LIMIT: Duration = Duration::from_secs(3);
const SETTLE_POLL: Duration = Duration::from_millis(100);

/// Work for a station, with the way back.
pub(super) enum Job {
    Command(Command, Option<Order>, oneshot::Sender<Result<Done, CommandError>>),
    Recall(AlibiId, oneshot::Sender<Result<Recalled, FieldError>>),
}

/// A unit's place among the others.
#[derive(Clone, Copy, Debug)]
pub struct Seat {
    /// The start of every unit's polling grid.
    pub epoch: Instant,
    /// Any number that differs from its neighbours'.
    pub number: u32,
    /// Whether other units are on its line.
    pub shared: bool,
}

pub(super) struct Station {
    mirror: Arc<Mirror>,
    bus: BusHandle,
    driver: Box<dyn Driver>,
    link: Link,
    notes: Notes,
    capture: Rc<RefCell<Capture>>,
    seat: Seat,
    /// Its next turn on the polling grid.
    turn: Instant,
    /// The next poll, or when a unit that is not polled has been silent too long.
    due: Instant,
    /// `None` while the unit may have been swapped or set up anew.
    refresh_at: Option<Instant>,
    failures: u32,
    lost_at: Option<Instant>,
    readings: u64,
    last_noise: Option<FieldError>,
    /// Damaged frames since the last sound one.
    unreadable: u32,
}

impl Station {
    pub(super) fn new(mirror: Arc<Mirror>, bus: BusHandle, notes: Notes, seat: Seat) -> Self {
        let config = &mirror.config;
        let driver = driver(config);
        let capture = Rc::new(RefCell::new(Capture::new(config.auto_weigh_above)));
        let (shown, watching) = (Arc::clone(&mirror), Rc::clone(&capture));
        let link = Link::new(bus.clone(), config, &*driver, move |at, reading| {
            watching.borrow_mut().take(at, &reading);
            shown.show(at, reading);
        });
        let turn = seat.epoch + config.poll / PHASES * (seat.number % PHASES);
        let due = Instant::now() + if config.protocol.is_polled() { Duration::ZERO } else { STREAM_SILENCE };
        let (refresh_at, lost_at, last_noise, readings) = (None, None, None, mirror.readings());
        Self {
            mirror,
            bus,
            driver,
            link,
            notes,
            capture,
            seat,
            turn,
            due,
            refresh_at,
            failures: 0,
            lost_at,
            readings,
            last_noise,
            unreadable: 0,
        }
    }

    pub(super) async fn run(mut self, mut jobs: mpsc::Receiver<Job>) {
        loop {
            // Taking turns keeps a run of jobs from starving the polls, and a unit with `poll_ms = 0` its jobs.
            let job = self.step(async { jobs.recv().await }).await.flatten().or_else(|| jobs.try_recv().ok());
            if let Some(job) = job {
                // Boxed, or every idle station would carry room for the largest command.
                Box::pin(self.work(job)).await;
            }
        }
    }

    /// Does one poll, or takes one frame, unless `other` finishes first.
    async fn step<T>(&mut self, other: impl Future<Output = T>) -> Option<T> {
        if Instant::now() < self.due {
            tokio::select! {
                biased;
                heard = self.link.heard() => {
                    self.hear(heard);
                    return None;
                }
                value = other => return Some(value),
                () = sleep_until(self.due) => {}
            }
        }
        if self.mirror.config.protocol.is_polled() {
            let outcome = self.poll().await;
            self.collect();
            self.schedule(outcome);
        } else {
            self.notice_silence();
        }
        None
    }

    async fn poll(&mut self) -> Result<(), FieldError> {
        let now = Instant::now();
        if self.refresh_at.is_none_or(|at| at <= now) {
            // Urgent, so that its several reads do not each wait for a whole cycle while the value ages.
            self.link.set_urgent(self.refresh_at.is_some());
            let refreshed = self.driver.refresh(&mut self.link).await;
            self.link.set_urgent(false);
            refreshed?;
            let period = (self.mirror.config.line_cycle * CYCLES_PER_REFRESH).max(MIN_REFRESH_PERIOD);
            let stagger =
                if self.refresh_at.is_none() { period / 128 * (self.seat.number * 37 % 64) } else { Duration::ZERO };
            self.refresh_at = Some(now + period - stagger);
        }
        self.driver.poll(&mut self.link).await
    }

    fn schedule(&mut self, outcome: Result<(), FieldError>) {
        let (now, period) = (Instant::now(), self.mirror.config.poll);
        let Err(error) = outcome else {
            match now.checked_duration_since(self.turn).map(|late| late.as_nanos().checked_div(period.as_nanos())) {
                // A poll out of turn, for a command, leaves the next turn as it is.
                None => {}
                Some(None) => self.turn = now,
                Some(Some(turns)) => {
                    let turns = u32::try_from(turns).unwrap_or(u32::MAX);
                    // A poll that ran into the next turn is followed at once, and the grid is kept.
                    let in_step = self.failures == 0 && self.readings > 1;
                    if in_step && turns > 1 {
                        self.mirror.count(|polls| polls.missed += u64::from(turns - 1));
                    }
                    self.turn += period * if in_step { turns.max(1) } else { turns.saturating_add(1) };
                }
            }
            (self.due, self.failures) = (self.turn, 0);
            return;
        };
        self.mirror.count(|polls| polls.failed += 1);
        self.failures = self.failures.saturating_add(1);
        let Some(doublings) = self.failures.checked_sub(FAILURES_TO_OFFLINE) else { return self.due = now };
        let costly = self.seat.shared && !matches!(error, FieldError::Closed(_));
        let most = if costly { MAX_SHARED_BACKOFF } else { MAX_BACKOFF };
        self.due = now + (FIRST_BACKOFF * (1 << doublings.min(8))).min(most);
        self.lose(&error);
    }

    fn hear(&mut self, heard: Result<Arc<[u8]>, FieldError>) {
        let frame = match heard {
            Ok(frame) => frame,
            Err(error) => return self.lose(&error),
        };
        match self.driver.hear(&frame, &mut self.link) {
            Ok(()) => (self.due, self.last_noise, self.unreadable) = (Instant::now() + STREAM_SILENCE, None, 0),
            Err(FieldError::Line(Fault::WrongUnit)) => {}
            Err(FieldError::Line(fault)) => {
                self.link.count(fault, &frame);
                self.last_noise = Some(fault.into());
                self.unreadable = self.unreadable.saturating_add(1);
                if self.mirror.config.protocol.is_occasional() && self.unreadable <= MAX_UNREADABLE {
                    let last = if self.unreadable == MAX_UNREADABLE {
                        "; until a sound one, more are only counted"
                    } else {
                        ""
                    };
                    let message = format!("A damaged frame may have been a weighing: {}{last}", frame.escape_ascii());
                    self.notes.event("weighing.unreadable", message);
                }
            }
            Err(error) => {
                self.due = Instant::now() + STREAM_SILENCE;
                self.lose(&error);
            }
        }
        self.collect();
    }

    fn notice_silence(&mut self) {
        self.due = Instant::now() + MAX_BACKOFF;
        match self.bus.closed() {
            Some(why) => self.lose(&FieldError::Closed(why)),
            None if !self.mirror.config.protocol.is_occasional() => {
                let nothing = "it sends nothing: check power, wiring, baud rate, address and the unit's protocol";
                self.lose(&self.last_noise.clone().unwrap_or(FieldError::Closed(nothing.into())));
            }
            None if self.lost_at.is_some() => {
                self.mirror.expect_silence();
                self.regain();
            }
            None => {}
        }
    }

    fn lose(&mut self, error: &FieldError) {
        let answers = matches!(error, FieldError::Unusable(_) | FieldError::Exception { code: 0..=9 });
        self.mirror.lose(if answers { State::Fault } else { State::Offline }, error.to_string());
        self.refresh_at = None;
        if self.lost_at.is_none() {
            self.lost_at = Some(Instant::now());
            tracing::warn!(instrument = self.mirror.config.id, "no contact: {error}");
            self.notes.event("contact.lost", format!("No contact: {error}"));
        }
    }

    fn regain(&mut self) {
        if let Some(lost_at) = self.lost_at.take() {
            tracing::info!(instrument = self.mirror.config.id, "contact regained");
            let seconds = lost_at.elapsed().as_millis().div_ceil(1000);
            self.notes.event("contact.regained", format!("Contact regained after {seconds} s"));
        }
    }

    /// Takes what the driver's last call left behind.
    fn collect(&mut self) {
        if std::mem::replace(&mut self.readings, self.mirror.readings()) != self.readings {
            self.regain();
        }
        // A pushed weighing comes as it happens.
        let pushed = || (!self.mirror.config.protocol.is_polled()).then(Utc::now);
        for finding in self.link.take_findings() {
            match finding {
                Finding::Weighing(weighed) => self.notes.weighing(Some(weighed), pushed(), None),
                Finding::NoWeighing => self.notes.weighing(None, pushed(), None),
                Finding::Settings(settings) => self.notes.settings(settings),
                Finding::Scale(scale) => self.mirror.set_scale(scale),
                Finding::Event { action, message } => self.notes.event(action, message),
            }
        }
        let automatic = self.capture.borrow_mut().due.take();
        if automatic.is_some() {
            self.notes.weighing(automatic, Some(Utc::now()), None);
        }
    }

    async fn work(&mut self, job: Job) {
        match job {
            Job::Command(command, order, reply) => {
                let ordered_at = Utc::now();
                let done = self.command(&command).await;
                self.collect();
                if let Ok(Done { weighing: weighed @ Some(_), .. }) = done {
                    self.notes.weighing(weighed, Some(ordered_at), order);
                }
                // So that whoever looks next sees the command's effect.
                if done.is_ok() && self.mirror.config.protocol.is_polled() {
                    self.due = Instant::now();
                    self.step(pending::<()>()).await;
                }
                drop(reply.send(done));
            }
            Job::Recall(id, reply) => {
                let recalled = match self.unreachable() {
                    Some(why) => Err(FieldError::Closed(why.into())),
                    None => self.driver.recall(id, &mut self.link).await,
                };
                self.collect();
                drop(reply.send(recalled));
            }
        }
    }

    fn unreachable(&self) -> Option<String> {
        let Snapshot { state, reason, reading, .. } = self.mirror.snapshot();
        reading.is_none().then(|| format!("the instrument is {}: {}", state.name(), reason.unwrap_or_default()))
    }

    async fn command(&mut self, command: &Command) -> Result<Done, CommandError> {
        if let Some(why) = self.unreachable() {
            return Err(CommandError::Refused(why));
        }
        if command.command == Action::WEIGH.name && !self.mirror.config.trade {
            return self.weigh_for_process().await;
        }
        self.link.set_urgent(true);
        let done = self.driver.command(command, &mut self.link).await;
        self.link.set_urgent(false);
        done
    }

    /// Captures the first reading at rest that is made after the command.
    async fn weigh_for_process(&mut self) -> Result<Done, CommandError> {
        let give_up = Instant::now() + SETTLE_LIMIT;
        self.capture.borrow_mut().at_rest = None;
        while Instant::now() < give_up {
            if self.mirror.config.protocol.is_polled() && self.failures == 0 {
                self.due = self.due.min(Instant::now() + SETTLE_POLL);
            }
            self.step(sleep_until(give_up)).await;
            if let weighing @ Some(_) = self.capture.borrow().at_rest {
                return Ok(Done { weighing, ..Done::new("Made a process weighing, not for trade") });
            }
        }
        Err(CommandError::Refused(self.mirror.snapshot().reason.unwrap_or_else(|| "the load is moving".into())))
    }
}
