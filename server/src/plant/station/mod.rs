//! An instrument's round: when to poll, and when to give up on it and try again.

mod hearing;
mod jobs;
mod rhythm;

use std::sync::Arc;
use std::time::Duration;

use parking_lot::Mutex;
use stadera_wire::Protocol;
use tokio::sync::mpsc;
use tokio::time::{Instant, sleep_until};

use super::capture::Capture;
use super::{Mirror, Notes};
use crate::field::drivers::driver;
use crate::field::{BusHandle, Driver, Fault, FieldError, Finding, Link, State, describe_unreadable};
use hearing::{Hearing, STREAM_SILENCE};
pub(super) use jobs::Job;
use rhythm::Rhythm;

const FAILURES_TO_OFFLINE: u32 = 3;
const FIRST_BACKOFF: Duration = Duration::from_millis(500);
/// Where a retry costs other units a timeout. A revived unit is still found within 10 s.
const MAX_SHARED_BACKOFF: Duration = Duration::from_secs(7);
const MAX_BACKOFF: Duration = Duration::from_secs(1);
const MIN_REFRESH_PERIOD: Duration = Duration::from_secs(30);
/// A refresh takes about six polls' time, so this keeps it near 1 % of the line.
const CYCLES_PER_REFRESH: u32 = 650;
/// Polls fall on this many instants of their period: units that share one share a wake-up, and are few enough to
/// stay in the processor's cache from request to reply.
const PHASES: u32 = 25;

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
    capture: Arc<Mutex<Capture>>,
    seat: Seat,
    /// Its next turn on the polling grid.
    turn: Instant,
    /// The next poll, or when a unit that is not polled has been silent too long.
    due: Instant,
    /// `None` while the unit may have been swapped or set up anew.
    refresh_at: Option<Instant>,
    /// How long the last refresh took, for which no reading can come.
    refresh_time: Duration,
    rhythm: Rhythm,
    failures: u32,
    /// When the latest poll began.
    polled_at: Instant,
    lost_at: Option<Instant>,
    readings: u64,
    hearing: Hearing,
}

/// What is held back must still reach the ledger.
impl Drop for Station {
    fn drop(&mut self) {
        self.record_backlog();
        self.notes.last_look();
    }
}

impl Station {
    pub(super) fn new(
        mirror: Arc<Mirror>,
        bus: BusHandle,
        notes: Notes,
        capture: Arc<Mutex<Capture>>,
        seat: Seat,
    ) -> Self {
        let config = &mirror.config;
        let driver = driver(config);
        let (shown, watching) = (Arc::clone(&mirror), Arc::clone(&capture));
        let link = Link::new(bus.clone(), config, &*driver, move |at, reading| {
            watching.lock().take(at, &reading);
            shown.show(at, reading);
        });
        let now = Instant::now();
        Self {
            turn: seat.epoch + config.poll / PHASES * (seat.number % PHASES),
            due: if config.protocol.is_polled() { now } else { now + STREAM_SILENCE },
            readings: mirror.readings(),
            mirror,
            bus,
            driver,
            link,
            notes,
            capture,
            seat,
            refresh_at: None,
            refresh_time: Duration::ZERO,
            rhythm: Rhythm::default(),
            failures: 0,
            polled_at: now,
            lost_at: None,
            hearing: Hearing::default(),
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
        let mut heard = None;
        if Instant::now() < self.due {
            tokio::select! {
                biased;
                frame = self.link.heard() => heard = Some(frame),
                value = other => return Some(value),
                () = sleep_until(self.due) => {}
            }
        }
        match heard {
            Some(heard) => self.hear(heard),
            None if self.mirror.config.protocol.is_polled() => {
                let outcome = self.poll().await;
                self.collect();
                self.schedule(outcome);
            }
            None => self.notice_silence(),
        }
        let is_due = !self.capture.lock().due.is_empty();
        if is_due && (self.failures == 0 || self.link.doubt().is_some()) {
            Box::pin(self.record_automatic()).await;
        }
        None
    }

    async fn poll(&mut self) -> Result<(), FieldError> {
        self.polled_at = Instant::now();
        self.notes.begin_look();
        self.link.set_urgent(false);
        if self.refresh_at.is_none_or(|at| at <= self.polled_at) {
            Box::pin(self.refresh()).await?;
        }
        let began = Instant::now();
        self.driver.poll(&mut self.link).await?;
        self.rhythm.beat(began.elapsed());
        // A slow neighbour whose settings are being read gets in between each two reads of a poll.
        let slack = self.bus.config.timeout * (1 + u32::from(self.seat.shared));
        self.mirror.set_age_limit(self.rhythm.age_limit(slack));
        Ok(())
    }

    async fn refresh(&mut self) -> Result<(), FieldError> {
        let now = Instant::now();
        self.mirror.set_age_limit(self.rhythm.age_limit(self.bus.config.timeout + self.refresh_time * 2));
        self.driver.refresh(&mut self.link).await?;
        self.refresh_time = now.elapsed();
        let period = (self.mirror.config.line_cycle * CYCLES_PER_REFRESH).max(MIN_REFRESH_PERIOD);
        let stagger =
            if self.refresh_at.is_none() { period / 128 * (self.seat.number * 37 % 64) } else { Duration::ZERO };
        self.refresh_at = Some(now + period - stagger);
        Ok(())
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
        self.rhythm.skip();
        if let Some(doubt) = self.link.doubt() {
            self.due = doubt.until.min(now + MAX_BACKOFF);
            return self.lose(&Fault::Unasked.into());
        }
        let Some(doublings) = self.failures.checked_sub(FAILURES_TO_OFFLINE) else { return self.due = now };
        let costly = self.seat.shared && !matches!(error, FieldError::Closed(_));
        let most = if costly { MAX_SHARED_BACKOFF } else { MAX_BACKOFF };
        self.due = now + (FIRST_BACKOFF * (1 << doublings.min(8))).min(most);
        self.lose(&error);
    }

    fn lose(&mut self, error: &FieldError) {
        let answers = matches!(
            error,
            FieldError::Unusable(_) | FieldError::Exception { code: 0..=9 } | FieldError::Line(Fault::Unasked)
        );
        let why = self.explain(error);
        self.mirror.set_second_master(self.link.doubt().is_some_and(|doubt| doubt.repeated));
        self.mirror.lose(if answers { State::Fault } else { State::Offline }, why.clone());
        self.refresh_at = None;
        self.rhythm.skip();
        if self.lost_at.is_none() {
            self.lost_at = Some(Instant::now());
            tracing::warn!(instrument = self.mirror.config.id, "no contact: {why}");
            self.notes.event("contact.lost", format!("No contact: {why}"));
        }
    }

    /// The error, with what the line's bytes or its kind add to it.
    fn explain(&self, error: &FieldError) -> String {
        let usual = error.to_string();
        let unit = &self.mirror.config;
        let is_unproven = self.mirror.readings() == 0 && !self.bus.config.is_serial();
        match (error, unit.protocol) {
            (FieldError::Line(Fault::Corrupt | Fault::Busy), _) => {
                let bytes = self.bus.unreadable(&unit.id, self.polled_at);
                bytes.map(|bytes| describe_unreadable(&bytes, &usual)).unwrap_or(usual)
            }
            (FieldError::Line(Fault::Timeout), Protocol::ModbusTcp) if is_unproven => {
                format!("{usual}; a transparent gateway needs protocol = \"modbus-rtu\"")
            }
            (FieldError::Line(Fault::Timeout), Protocol::ModbusRtu) if is_unproven => {
                format!("{usual}; a gateway that converts Modbus needs protocol = \"modbus-tcp\"")
            }
            _ => usual,
        }
    }

    fn regain(&mut self) {
        if let Some(lost_at) = self.lost_at.take() {
            self.mirror.set_second_master(false);
            tracing::info!(instrument = self.mirror.config.id, "contact regained");
            let seconds = lost_at.elapsed().as_millis().div_ceil(1000);
            self.notes.event("contact.regained", format!("Contact regained after {seconds} s"));
        }
    }

    /// Takes what the driver's last call left behind.
    fn collect(&mut self) {
        let findings = self.link.take_findings();
        let has_read = std::mem::replace(&mut self.readings, self.mirror.readings()) != self.readings;
        if (has_read && self.lost_at.is_some() || !findings.is_empty()) && self.link.doubt().is_some() {
            // Any of them may have come from another master's reply. What is true will be read again.
            self.driver = driver(&self.mirror.config);
            return;
        }
        if has_read {
            self.regain();
        }
        for finding in findings {
            match finding {
                Finding::Weighing(weighed) if !self.mirror.config.protocol.is_polled() => self.take_pushed(weighed),
                Finding::Weighing(weighed) => self.notes.sighting(Some(weighed)),
                Finding::NoWeighing => self.notes.sighting(None),
                Finding::Unrecorded(why) => self.mirror.set_unrecorded(why),
                Finding::Settings(settings) => self.notes.settings(settings),
                Finding::Scale(scale) => self.mirror.set_scale(scale),
                Finding::Event { action, message } => self.notes.event(action, message),
            }
        }
    }
}
