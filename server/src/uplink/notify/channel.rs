//! The task of one channel: it queues what is new, saves the queue, and delivers what is due.

use std::sync::Arc;
use std::time::{Duration, Instant};

use chrono::Utc;
use parking_lot::Mutex;
use serde_json::json;
use tokio::sync::{mpsc, watch};
use tokio::time::sleep;

use super::calls::Rules;
use super::deferred::{Deferred, MAX_DEFERRED};
use super::file::QueueFile;
use super::news::{AlarmNews, News, Outgoing};
use super::pace::{Form, Pace, backoff};
use super::queue::{Queue, Waiting};
use super::schedule::Schedule;
use super::wording::Wording;
use super::{mail, webhook};
use crate::service::Service;
use crate::service::alarms::Kind;
use crate::service::notifications::{
    ChannelConfig, ChannelHandle, Delivered, SmtpConfig, Status, Target, TestRequest, Topic,
};
use crate::service::shifts::Shift;
use crate::text::{Message, Worded};

/// How long a stop or a reload waits for a delivery that is under way. One that is cut short stays in the queue.
pub(super) const FAREWELL: Duration = Duration::from_secs(3);
const LOOK_EVERY: Duration = Duration::from_millis(500);
/// A channel that has failed for this long is an alarm.
const ALARM_AFTER: Duration = Duration::from_secs(3);
/// How many delivered messages its page shows.
const MAX_RECENT: usize = 5;

pub(super) struct Channel<'a> {
    service: &'a Service,
    config: &'a ChannelConfig,
    smtp: Option<&'a SmtpConfig>,
    file: &'a QueueFile,
    queue: Queue,
    pace: Pace,
    status: Arc<Mutex<Status>>,
    tests: mpsc::Receiver<TestRequest>,
    outage: Option<Outage>,
    /// The outcome of the last attempt, a test included: if it was delivered, whom it did not reach.
    last_attempt: Option<Result<Option<Message>, Message>>,
    /// Whether the last mail will have reached all once the deferred copies have.
    awaits_deferred: bool,
    unsaved: Option<Message>,
}

/// A run of failures to deliver what is queued.
struct Outage {
    since: Instant,
    failures: u32,
    retry_at: Instant,
    cause: Message,
}

impl<'a> Channel<'a> {
    pub(super) fn new(
        service: &'a Service,
        config: &'a ChannelConfig,
        smtp: Option<&'a SmtpConfig>,
        file: &'a QueueFile,
        queue: Queue,
    ) -> (Self, ChannelHandle) {
        let (sender, tests) = mpsc::channel(1);
        let handle = ChannelHandle { config: config.clone(), status: Arc::default(), tests: sender };
        let pace = Pace::new(config.digest_above, config.digest_every);
        let status = Arc::clone(&handle.status);
        let channel = Self {
            service,
            config,
            smtp,
            file,
            queue,
            pace,
            status,
            tests,
            outage: None,
            last_attempt: None,
            awaits_deferred: false,
            unsaved: None,
        };
        (channel, handle)
    }

    /// Runs until `paused` is set, and gives the queue back.
    pub(super) async fn run(mut self, mut paused: watch::Receiver<bool>) -> Queue {
        let mut plant = self.service.config();
        let mut rules = Rules::new(self.config, &plant);
        self.queue.progress.schedule.catch_up(Utc::now(), |at| Shift::at(&plant.server, at));
        loop {
            if !Arc::ptr_eq(&plant, &self.service.config()) {
                plant = self.service.config();
                rules = Rules::new(self.config, &plant);
            }
            self.collect_alarms(&rules).await;
            self.collect_reports();
            self.unsaved = self
                .file
                .save(&mut self.queue)
                .await
                .err()
                .map(|error| message!("notify-cannot-save", cause = error.root_cause()));
            self.show_status();
            if *paused.borrow() {
                return self.queue;
            }
            let mut pause = paused.clone();
            let out_of_time = async {
                drop(pause.wait_for(|paused| *paused).await);
                sleep(FAREWELL).await;
            };
            tokio::select! {
                () = self.deliver_or_rest(&mut paused) => {}
                () = out_of_time => {}
            }
        }
    }

    async fn deliver_or_rest(&mut self, paused: &mut watch::Receiver<bool>) {
        if self.deliver_next().await || self.deliver_deferred().await {
            return;
        }
        tokio::select! {
            Some(test) = self.tests.recv() => self.test(test).await,
            _ = paused.changed() => {}
            () = sleep(LOOK_EVERY) => {}
        }
    }

    async fn collect_alarms(&mut self, rules: &Rules) {
        let (alarms, last_number) = self.service.alarm_snapshot();
        while self.queue.progress.cursor < last_number {
            let mut entries = self.service.alarm_entries_after(self.queue.progress.cursor).await;
            entries.retain(|each| each.number <= last_number);
            self.queue.progress.cursor = entries.last().map_or(last_number, |last| last.number);
            let news = entries.iter().filter_map(|each| self.queue.progress.calls.follow(rules, &each.entry)).collect();
            self.enqueue(news);
        }
        let due = self.queue.progress.calls.review(rules, &alarms, Utc::now());
        self.enqueue(due);
    }

    fn enqueue(&mut self, changes: Vec<AlarmNews>) {
        for change in changes {
            self.queue.push(News::Alarm(change));
            self.pace.note_arrival(Instant::now());
        }
    }

    fn collect_reports(&mut self) {
        if !self.config.topics.contains(&Topic::ShiftReport) {
            self.queue.progress.schedule = Schedule::default();
            return;
        }
        let now = Utc::now();
        let running = Shift::at(&self.service.config().server, now);
        for shift in self.queue.progress.schedule.take_due(now, running) {
            self.queue.push(News::ShiftEnded(shift));
        }
    }

    /// Makes one attempt if anything is due, and says whether it did. Alarms go before reports.
    async fn deliver_next(&mut self) -> bool {
        let began = Instant::now();
        if self.outage.as_ref().is_some_and(|outage| began < outage.retry_at) {
            return false;
        }
        let changes: Vec<_> = self.queue.waiting.iter().filter_map(|each| each.news.alarm()).collect();
        let form = self.pace.next(&changes, began);
        let most = if form == Some(Form::Digest) { changes.len() } else { 1 };
        let is_due = |each: &&Waiting| each.news.alarm().is_some() == form.is_some();
        let batch: Vec<_> = self.queue.waiting.iter().filter(is_due).take(most).cloned().collect();
        let Some(composed) = self.compose(&batch).await else { return false };
        let outcome = match composed {
            Ok(outgoing) => self.send(&outgoing).await.map(|()| outgoing),
            Err(cause) => Err(cause),
        };
        match outcome {
            Ok(outgoing) => self.note_delivery(&batch, form, &outgoing),
            Err(cause) => {
                let (since, failures) = self.outage.as_ref().map_or((began, 1), |each| (each.since, each.failures + 1));
                self.outage = Some(Outage { since, failures, retry_at: Instant::now() + backoff(failures), cause });
            }
        }
        true
    }

    /// Makes one attempt if a deferred copy is due, and says whether one was.
    async fn deliver_deferred(&mut self) -> bool {
        let (Target::Mail(to), Some(smtp)) = (&self.config.target, self.smtp) else { return false };
        if self.outage.is_some() || self.service.bench().is_some() {
            return false;
        }
        let deferred = &mut self.queue.progress.deferred;
        let Some(place) = deferred.iter().position(Deferred::is_due) else { return false };
        let Some(recipient) = to.iter().find(|each| deferred[place].address == AsRef::<str>::as_ref(&each.email))
        else {
            deferred.remove(place);
            return true;
        };
        let outcome = mail::hand_over(smtp, std::slice::from_ref(recipient), deferred[place].mail.as_bytes()).await;
        if outcome.as_ref().is_err_and(|failure| !failure.is_final()) && deferred[place].put_off(backoff) {
            return true;
        }
        deferred.remove(place);
        self.awaits_deferred &= outcome.is_ok();
        if self.awaits_deferred && deferred.is_empty() {
            self.last_attempt = Some(Ok(None));
        }
        true
    }

    /// Keeps the copies that are still owed, and gives the words for whom the mail did not reach.
    fn defer(&mut self, shortfall: mail::Shortfall) -> Message {
        let deferred = &mut self.queue.progress.deferred;
        deferred.extend(shortfall.deferred);
        let excess = deferred.len().saturating_sub(MAX_DEFERRED);
        deferred.drain(..excess);
        self.awaits_deferred = !shortfall.has_lapsed && excess == 0;
        shortfall.cause
    }

    async fn compose(&self, batch: &[Waiting]) -> Option<Result<Outgoing, Message>> {
        let wording = Wording::new(self.service, self.config);
        Some(match batch {
            [] => return None,
            [Waiting { id, news: News::Alarm(change) }] => Ok(wording.alarm(id, change)),
            [Waiting { id, news: News::ShiftEnded(shift) }] => {
                let report = self.service.shift_report(*shift).await;
                report.map(|report| wording.report(id, &report)).map_err(|refusal| refusal.message())
            }
            [first, .., last] => {
                let changes: Vec<_> = batch.iter().filter_map(|each| each.news.alarm()).collect();
                Ok(wording.digest(format!("{}-{}", first.id, last.id), &changes, self.queue.progress.dropped))
            }
        })
    }

    fn note_delivery(&mut self, batch: &[Waiting], form: Option<Form>, outgoing: &Outgoing) {
        let changes: Vec<_> = batch.iter().filter_map(|each| each.news.alarm()).collect();
        self.pace.note_delivery(form.unwrap_or(Form::Single), &changes, Instant::now());
        self.queue.remove(batch);
        let dropped = if batch.len() > 1 { std::mem::take(&mut self.queue.progress.dropped) } else { 0 };
        let id = &self.config.id;
        let details = json!({
            "channel": id, "message": outgoing.id, "kind": outgoing.fields["kind"], "count": batch.len(), "dropped": dropped,
        });
        self.service.note_channel("notify.sent", message!("notify-sent", id, headline = outgoing.summary), details);
    }

    async fn test(&mut self, TestRequest { actor, reply }: TestRequest) {
        let outgoing = Wording::new(self.service, self.config).test(&actor);
        let outcome = self.send(&outgoing).await;
        self.show_status();
        drop(reply.send(outcome.and_then(|()| self.trouble().map_or(Ok(()), Err))));
    }

    async fn send(&mut self, outgoing: &Outgoing) -> Result<(), Message> {
        let outcome = match (&self.config.target, self.smtp) {
            // Simulated alarms must never reach real people.
            _ if self.service.bench().is_some() => Ok(None),
            (Target::Webhook { url, ca_file }, _) => {
                webhook::send(url, ca_file.as_ref(), outgoing).await.map(|()| None)
            }
            (Target::Mail(to), Some(smtp)) => mail::send(smtp, to, outgoing).await,
            (Target::Mail(_), None) => Err(message!("notify-mail-needs-smtp")),
        };
        self.awaits_deferred = false;
        let outcome = outcome.map(|shortfall| shortfall.map(|shortfall| self.defer(shortfall)));
        self.last_attempt = Some(outcome.clone());
        outcome?;
        let at = Utc::now();
        self.outage = None;
        self.queue.progress.delivered_at = Some(at);
        let recent = &mut self.status.lock().recent;
        recent.push_front(Delivered { at, headline: outgoing.headline.clone(), body: outgoing.body.clone() });
        recent.truncate(MAX_RECENT);
        Ok(())
    }

    fn trouble(&self) -> Option<Message> {
        let of_last_attempt = self.last_attempt.clone().and_then(|outcome| outcome.unwrap_or_else(Some));
        of_last_attempt.or_else(|| Some(self.outage.as_ref()?.cause.clone()))
    }

    /// Brings its page and its alarm up to date.
    fn show_status(&self) {
        let mut status = self.status.lock();
        status.waiting = self.queue.waiting.len();
        status.delivered_at = self.queue.progress.delivered_at;
        status.trouble = self.trouble().or(self.unsaved.clone());
        drop(status);
        // Two unsteady channels would otherwise tell each other of their failures for ever.
        let is_about_plant = |each: &Waiting| each.news.alarm().is_none_or(|change| change.kind != Kind::Notify);
        let outage = self.outage.as_ref().filter(|outage| outage.since.elapsed() >= ALARM_AFTER);
        let outage = outage.filter(|_| self.queue.waiting.iter().any(is_about_plant));
        let unreached = self.last_attempt.clone().and_then(Result::ok).flatten();
        let alarm = outage.map(|outage| outage.cause.clone()).or(unreached).or(self.unsaved.clone());
        // After a restart, an alarm stands until the channel has shown that it works.
        let works = self.last_attempt.as_ref().map_or(self.queue.waiting.is_empty(), Result::is_ok);
        if alarm.is_some() || (works && self.outage.is_none()) {
            self.service.report_channel(&self.config.id, alarm);
        }
    }
}
