//! An instrument's round: when to poll, and when to give up on it and try again.

use std::time::Duration;

use tokio::time::{Instant, sleep_until};

use super::state::{MAX_BACKOFF, Poller};
use crate::field::models::driver;
use crate::field::{Fault, FieldError, Finding, State, describe_unreadable};
use crate::plant::{admission, threads};
use crate::text::{Message, Worded};

const FAILURES_TO_OFFLINE: u32 = 3;
const FIRST_BACKOFF: Duration = Duration::from_millis(500);
/// Where a retry costs other units a timeout. A revived unit is still found within 10 s.
const MAX_SHARED_BACKOFF: Duration = Duration::from_secs(7);
/// A dead unit on a shared line is tried briefly, but for one try in so many, which waits out the timeout.
const TRIES_PER_FULL_TRY: u32 = 40;
const MIN_REFRESH_PERIOD: Duration = Duration::from_secs(30);
/// A refresh takes about six polls' time, so this keeps it near 1 % of the line.
const CYCLES_PER_REFRESH: u32 = 650;

/// What is held back must still reach the ledger.
impl Drop for Poller {
    fn drop(&mut self) {
        self.record_backlog();
        self.notes.last_look();
    }
}

impl Poller {
    /// Does one poll, or takes one frame, unless `other` finishes first.
    pub(super) async fn step<T>(&mut self, other: impl Future<Output = T>) -> Option<T> {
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
            None if self.mirror.config.speaks.is_polled() => self.poll_if_due().await,
            None => self.notice_silence(),
        }
        let is_due = !self.loads.lock().due.is_empty();
        if is_due && (self.failures == 0 || self.link.doubt().is_some()) {
            Box::pin(self.record_automatic()).await;
        }
        None
    }

    async fn poll_if_due(&mut self) {
        let next_try = self.next_try.take();
        // Anything odd after a brief try may have been a slow unit's reply, so then a full try follows.
        if let Some(next_try) = next_try.filter(|_| !self.bus.was_disturbed(self.polled_at)) {
            return self.due = next_try;
        }
        admission::wait().await;
        let is_dead = self.slot.shared && self.failures >= FAILURES_TO_OFFLINE;
        let is_full = next_try.is_some() || self.failures.is_multiple_of(TRIES_PER_FULL_TRY);
        let is_brief = self.link.try_briefly(is_dead && !is_full);
        let outcome = self.poll().await;
        self.link.try_briefly(false);
        self.collect();
        match outcome {
            Ok(()) => self.take_next_turn(),
            Err(error) => self.back_off(&error),
        }
        if is_brief && self.failures > 0 {
            // Nothing is asked of it again while its reply can still come.
            let settled_at = Instant::now() + self.bus.config.timeout * 2;
            self.next_try = Some(self.due.max(settled_at));
            self.due = settled_at;
        }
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
        // A slow line may keep its values for longer. An overloaded server may not.
        if threads::is_far_behind() {
            self.rhythm.skip();
        } else {
            self.rhythm.beat(began.elapsed());
        }
        // A slow neighbour whose settings are being read gets in between each two reads of a poll.
        let slack = self.bus.config.timeout * (1 + u32::from(self.slot.shared));
        self.mirror.set_age_limit(self.rhythm.age_limit(slack));
        Ok(())
    }

    pub(super) async fn refresh(&mut self) -> Result<(), FieldError> {
        let now = Instant::now();
        self.mirror.set_age_limit(self.rhythm.age_limit(self.bus.config.timeout + self.refresh_time * 2));
        self.driver.refresh(&mut self.link).await?;
        self.refresh_time = now.elapsed();
        let period = (self.mirror.config.line_cycle * CYCLES_PER_REFRESH).max(MIN_REFRESH_PERIOD);
        let stagger =
            if self.refresh_at.is_none() { period / 128 * (self.slot.number * 37 % 64) } else { Duration::ZERO };
        self.refresh_at = Some(now + period - stagger);
        Ok(())
    }

    /// Sets the next poll after one that succeeded.
    fn take_next_turn(&mut self) {
        let now = Instant::now();
        let period = self.mirror.config.poll;
        match now.checked_duration_since(self.turn).map(|late| late.as_nanos().checked_div(period.as_nanos())) {
            // A poll out of turn, for a command, leaves the next turn as it is.
            None => {}
            // With `poll_ms = 0` the next poll follows at once.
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
        self.due = self.turn;
        self.failures = 0;
    }

    /// Sets the next poll after one that failed: at once for the first few, and then ever later.
    fn back_off(&mut self, error: &FieldError) {
        let now = Instant::now();
        self.mirror.count(|polls| polls.failed += 1);
        self.failures = self.failures.saturating_add(1);
        self.rhythm.skip();
        if let Some(doubt) = self.link.doubt() {
            self.due = doubt.until.min(now + MAX_BACKOFF);
            return self.lose(&Fault::Unasked.into());
        }
        let Some(doublings) = self.failures.checked_sub(FAILURES_TO_OFFLINE) else { return self.due = now };
        let delays_others = self.slot.shared && !matches!(error, FieldError::Closed(_));
        let most = if delays_others { MAX_SHARED_BACKOFF } else { MAX_BACKOFF };
        self.due = now + (FIRST_BACKOFF * (1 << doublings.min(8))).min(most);
        self.lose(error);
    }

    pub(super) fn lose(&mut self, error: &FieldError) {
        let answers = matches!(
            error,
            FieldError::Unusable(_) | FieldError::Exception { code: 0..=9 } | FieldError::Line(Fault::Unasked)
        );
        let mut why = self.explain(error);
        if !answers && self.bus.closed().is_none() {
            why = self.bus.config.explain_silence(why);
        }
        self.mirror.set_second_master(self.link.doubt().is_some_and(|doubt| doubt.repeated));
        self.mirror.lose(if answers { State::Fault } else { State::Offline }, why.clone());
        self.refresh_at = None;
        self.rhythm.skip();
        if self.lost_at.is_none() {
            self.lost_at = Some(Instant::now());
            tracing::warn!(instrument = self.mirror.config.id, "no contact: {why}");
            self.notes.event("contact.lost", message!("plant-no-contact", why));
        }
    }

    /// The error, with what the line's bytes or its kind add to it.
    fn explain(&self, error: &FieldError) -> Message {
        let usual = error.message();
        let unit = &self.mirror.config;
        let is_unproven = self.mirror.readings() == 0 && !self.bus.config.is_serial();
        match (error, unit.speaks.gateway_advice()) {
            (FieldError::Line(Fault::Corrupt | Fault::Busy), _) => {
                let bytes = self.bus.unreadable(&unit.id, self.polled_at);
                bytes.map(|bytes| describe_unreadable(&bytes, &usual)).unwrap_or(usual)
            }
            (FieldError::Line(Fault::Timeout), Some(advice)) if is_unproven => {
                message!("plant-with-advice", cause = usual, advice)
            }
            _ => usual,
        }
    }

    pub(super) fn regain(&mut self) {
        if let Some(lost_at) = self.lost_at.take() {
            self.mirror.set_second_master(false);
            tracing::info!(instrument = self.mirror.config.id, "contact regained");
            let seconds = lost_at.elapsed().as_millis().div_ceil(1000);
            self.notes.event("contact.regained", message!("plant-contact-regained", seconds));
        }
    }

    /// Takes what the driver's last call left behind.
    pub(super) fn collect(&mut self) {
        let findings = self.link.take_findings();
        let has_read = std::mem::replace(&mut self.readings, self.mirror.readings()) != self.readings;
        let has_news = has_read && self.lost_at.is_some() || !findings.is_empty();
        if has_news && self.link.doubt().is_some() {
            // Any of them may have come from another master's reply. What is true will be read again.
            self.driver = driver(&self.mirror.config);
            return;
        }
        if has_read {
            self.regain();
        }
        for finding in findings {
            match finding {
                Finding::Weighing(weighed) if !self.mirror.config.speaks.is_polled() => self.take_pushed(weighed),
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
