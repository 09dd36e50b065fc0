//! What happened to a trend's subjects in its period: alarms for any role, and weighings and commands for those who
//! may read records.

use std::ops::Range;

use chrono::{DateTime, Utc};

use super::axis::{instant, stamp};
use super::subject::Subject;
use crate::service::Service;
use crate::service::accounts::Role;
use crate::service::alarms::{HistoryFilter, Transition};
use crate::service::records::{AuditFilter, Entry, Paging, Period, Place, Record, WeighingFilter};
use crate::text::Message;
use crate::web::Problem;

/// Of each kind, for each subject. More would be a solid line.
const MAX_MARKS: i64 = 200;

/// A kind of mark, with a shape of its own.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Shape {
    Alarm,
    Weighing,
    Command,
}

impl Shape {
    pub(super) const ALL: [Self; 3] = [Self::Alarm, Self::Weighing, Self::Command];

    /// The stylesheet's name for it.
    pub(super) fn class(self) -> &'static str {
        ["alarmed", "weighed", "commanded"][self as usize]
    }

    pub(super) fn label(self) -> Message {
        message!("page-trend-mark", kind = self.class())
    }
}

pub(super) struct Mark {
    pub(super) at: DateTime<Utc>,
    /// Its subject's place in the list.
    pub(super) subject: usize,
    pub(super) shape: Shape,
    pub(super) words: Message,
    /// The page that tells more.
    pub(super) href: String,
}

#[derive(Default)]
pub(super) struct Marks {
    /// Oldest first.
    pub(super) all: Vec<Mark>,
    /// Before this, some were left out because they were too many.
    pub(super) complete_from: Option<DateTime<Utc>>,
    /// Why some are missing, if they could not be read.
    pub(super) unread: Option<Message>,
}

impl Marks {
    pub(super) async fn load(service: &Service, subjects: &[Subject], period: &Range<i64>, role: Role) -> Self {
        let period = Period { from: Some(instant(period.start)), to: Some(instant(period.end)) };
        let mut marks = Self::default();
        for (place, subject) in subjects.iter().enumerate() {
            let search = Search { service, subject, place, period };
            marks.add(search.alarms().await);
            if role.includes(Role::Auditor) {
                marks.add(search.weighings().await);
                marks.add(search.commands().await);
            }
        }
        marks.all.sort_by_key(|mark| mark.at);
        marks
    }

    fn add(&mut self, found: Found) {
        match found {
            Ok((marks, has_earlier)) => {
                let earliest = marks.iter().map(|mark| mark.at).min().filter(|_| has_earlier);
                self.complete_from = self.complete_from.max(earliest);
                self.all.extend(marks);
            }
            Err(problem) => self.unread = Some(problem.detail),
        }
    }
}

/// The latest marks of one kind, and whether there are earlier ones.
type Found = Result<(Vec<Mark>, bool), Problem>;

struct Search<'a> {
    service: &'a Service,
    subject: &'a Subject,
    place: usize,
    period: Period,
}

impl Search<'_> {
    async fn alarms(&self) -> Found {
        let subjects = [&self.subject.id].into_iter().chain(&self.subject.bus).cloned().collect();
        let filter =
            HistoryFilter { subjects, period: self.period, what: Some(Transition::Raised), ..Default::default() };
        let page = self.service.alarm_history(&filter, Paging::newest(MAX_MARKS)).await?;
        let marks = page.items.into_iter().map(|numbered| numbered.entry).map(|raised| Mark {
            at: raised.at,
            subject: self.place,
            shape: Shape::Alarm,
            words: message!("page-trend-alarm", alarm = raised.kind.title(), detail = raised.detail),
            href: format!("/alarms/history?subject={}&from={}", raised.subject, stamp(raised.at.timestamp())),
        });
        Ok((marks.collect(), page.next.is_some()))
    }

    /// One that may have been made outside the period has no place in it.
    async fn weighings(&self) -> Found {
        let instrument = Some(self.subject.id.clone());
        let filter = WeighingFilter { instrument, period: self.period, by_time_made: true, ..Default::default() };
        let page = self.service.records().weighings(&filter, Paging::newest(MAX_MARKS)).await?;
        let voids = self.service.records().voids(&page.items).await?;
        let dated = page.items.iter().filter(|each| each.intact && each.place_in(&self.period) == Place::Inside);
        let marks = dated.filter_map(|weighing| {
            let weight = &weighing.body;
            let mut words = match weighing.alibi_id {
                Some(id) => message!("page-trend-alibi-weighing", weight, id),
                None => message!("page-trend-process-weighing", weight),
            };
            if weighing.source == "recalled" {
                words = message!("page-trend-recalled", weighing = words);
            }
            if voids.contains_key(&weighing.seq) {
                words = message!("page-trend-void", weighing = words);
            }
            let at = weighing.happened_by.parse().ok()?;
            Some(Mark { at, subject: self.place, shape: Shape::Weighing, words, href: record(weighing.seq) })
        });
        Ok((marks.collect(), page.next.is_some()))
    }

    /// A command that made a weighing is marked as that weighing.
    async fn commands(&self) -> Found {
        let subject = Some(self.subject.id.clone());
        let filter = AuditFilter { action: Some("command".into()), subject, period: self.period, ..Default::default() };
        let page = self.service.records().audit(&filter, Paging::newest(2 * MAX_MARKS)).await?;
        let entries = || page.items.iter().filter(|entry| entry.intact);
        let marks = entries().filter(|entry| entry.refers_seq.is_none()).filter_map(|request| {
            let end = entries().find(|entry| entry.refers_seq == Some(request.seq));
            if end.is_some_and(|end| end.facts()["weighing"].is_i64()) {
                return None;
            }
            let outcome = end.unwrap_or(request).action.trim_start_matches("command.");
            let words = message!("page-trend-command", command = self.label(request), actor = request.actor, outcome);
            let at = request.recorded_at.parse().ok()?;
            Some(Mark { at, subject: self.place, shape: Shape::Command, words, href: record(request.seq) })
        });
        Ok((marks.collect(), page.next.is_some()))
    }

    /// What the command's button says, if the instrument still has it.
    fn label(&self, request: &Record<Entry>) -> Message {
        let facts = request.facts();
        let name = facts["command"].as_str().unwrap_or_default();
        let mirror = self.service.instrument(&self.subject.id);
        let action = mirror.and_then(|mirror| mirror.actions.iter().find(|action| action.name == name).copied());
        action.map_or(name.into(), |action| action.label.into())
    }
}

fn record(seq: i64) -> String {
    format!("/records/{seq}")
}
