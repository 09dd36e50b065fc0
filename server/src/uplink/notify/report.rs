//! The shift report as plain text.

use std::time::Duration;

use serde_json::json;

use super::news::Outgoing;
use super::wording::Wording;
use crate::service::alarms::Kind;
use crate::service::records::Total;
use crate::service::shifts::{Offline, Overload, ShiftReport, remarks};
use crate::text::Message;
use crate::text::format::age;

/// The most lines of one section.
const MAX_LINES: usize = 200;

impl Wording<'_> {
    pub(super) fn report(&self, id: &str, report: &ShiftReport) -> Outgoing {
        let alarms = report.alarms.iter().map(|alarm| {
            let subject = self.name(&alarm.subject, alarm.kind);
            message!("shift-line-alarm", title = alarm.kind.title(), subject, count = alarm.count)
        });
        let stops = report.stops.iter().map(|stop| stop.describe(|at| self.time(at)));
        let sections: [(Message, Vec<Message>); 4] = [
            (message!("shift-totals"), report.totals.iter().map(|total| self.total(total)).collect()),
            (message!("shift-alarms", count = report.alarm_count), alarms.chain(report.unlisted_alarms()).collect()),
            (
                message!("shift-overloads", count = report.overload_count),
                report.overloads.iter().map(|each| self.overload(each)).chain(report.unlisted_overloads()).collect(),
            ),
            (message!("shift-offline"), stops.chain(report.offline.iter().map(|each| self.offline(each))).collect()),
        ];
        let late_start = report.alarms_known_from.map(|from| message!("shift-history-begins", time = self.time(from)));
        let mut lines = Vec::from_iter(late_start);
        for (heading, items) in sections {
            let count = items.len();
            lines.push(heading);
            lines.extend(items.into_iter().take(MAX_LINES).map(|item| Message::joined(["-".into(), item], " ")));
            lines.extend((count == 0).then(|| message!("shift-none")));
            lines.extend((count > MAX_LINES).then(|| message!("notify-and-more", count = count - MAX_LINES)));
            lines.push(Message::default());
        }
        let headline = message!("shift-headline", from = self.time(report.shift.from), to = self.time(report.shift.to));
        let fields = json!({ "kind": "shift-report", "report": report });
        self.outgoing(id.into(), headline, lines, &report.shift.path(), fields)
    }

    fn total(&self, total: &Total) -> Message {
        let subject = match total.instrument.is_empty() {
            true => message!("page-totals-instrument-not-known"),
            false => self.name(&total.instrument, Kind::Contact),
        };
        let sum = match total.quantity {
            Some(quantity) => message!(
                "shift-line-total",
                subject,
                sum = total.sum,
                unit = total.unit,
                quantity = message!("page-quantity", quantity),
                count = total.count
            ),
            None => message!("shift-line-count", subject, count = total.count),
        };
        Message::joined([sum].into_iter().chain(remarks(total)), "; ")
    }

    fn overload(&self, overload: &Overload) -> Message {
        message!(
            "shift-line-overload",
            time = self.time(overload.raised_at),
            subject = self.name(&overload.subject, overload.kind),
            detail = overload.detail,
            length = overload.length()
        )
    }

    fn offline(&self, offline: &Offline) -> Message {
        let subject = self.name(&offline.instrument, Kind::Contact);
        message!("shift-line-offline", subject, time = age(Duration::from_secs(offline.seconds)), count = offline.count)
    }
}
