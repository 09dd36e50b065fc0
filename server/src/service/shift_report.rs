//! A shift, and what its report holds.

use std::time::Duration;

use chrono::{DateTime, Days, NaiveTime, SecondsFormat, Utc};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::alarms::{Count, Kind};
use crate::config::ServerConfig;
use crate::ledger::{Period, Total};
use crate::text::Message;
use crate::text::format::age;

/// One shift. Where the config names none, each day is one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
pub struct Shift {
    /// Its first instant.
    pub from: DateTime<Utc>,
    /// The first instant after it.
    pub to: DateTime<Utc>,
}

/// What happened in one shift.
#[derive(Serialize, JsonSchema)]
pub struct ShiftReport {
    /// Which one.
    #[serde(flatten)]
    pub shift: Shift,
    /// Whether it has yet to end, so that the figures may grow.
    pub running: bool,
    /// The weighings that were made in it.
    pub totals: Vec<Total>,
    /// If the alarm history begins only after the shift did, when. Earlier alarms, overloads and time offline are then
    /// not in the report.
    pub alarms_known_from: Option<DateTime<Utc>>,
    /// How many times an alarm was raised.
    pub alarm_count: i64,
    /// The 50 alarms that were raised most often.
    pub alarms: Vec<Count>,
    /// How many overloads there were.
    pub overload_count: usize,
    /// The first 50 of them.
    pub overloads: Vec<Overload>,
    /// The instruments that were out of contact, the longest first.
    pub offline: Vec<Offline>,
    /// When the server itself did not run.
    pub stops: Vec<Stop>,
}

/// A scale above its range, or a crane or hoist above its limit.
#[derive(Serialize, JsonSchema)]
#[schemars(rename = "ShiftOverload")]
pub struct Overload {
    /// The ID of the instrument or adder.
    pub subject: String,
    /// The kind of its alarm.
    pub kind: Kind,
    /// The particulars.
    pub detail: Message,
    /// When it began, which may be before the shift.
    pub raised_at: DateTime<Utc>,
    /// How long its alarm stood; null if it had not cleared by the end of the shift.
    pub seconds: Option<u64>,
}

/// How long an instrument had a contact alarm, or its bus was down.
#[derive(Serialize, JsonSchema)]
#[schemars(rename = "ShiftOffline")]
pub struct Offline {
    /// Its ID.
    pub instrument: String,
    /// How many separate times.
    pub count: u32,
    /// How long in all, within the shift.
    pub seconds: u64,
}

/// A time in which the server did not run. It may reach beyond the shift.
#[derive(Serialize, JsonSchema)]
#[schemars(rename = "ShiftStop")]
pub struct Stop {
    /// When it wrote its last record.
    pub from: DateTime<Utc>,
    /// When it started again.
    pub to: DateTime<Utc>,
    /// False after a crash or a power cut, which may have come at any time after `from`.
    pub orderly: bool,
}

impl Shift {
    /// The shift that is at work at that instant.
    pub fn at(server: &ServerConfig, at: DateTime<Utc>) -> Self {
        let zone = server.zone();
        let starts = if server.shifts.is_empty() { &[NaiveTime::MIN][..] } else { &server.shifts };
        let yesterday = at.with_timezone(&zone).date_naive() - Days::new(1);
        let periods = yesterday.iter_days().take(3).flat_map(|day| Period::shifts(day, starts, zone));
        let mut shifts = periods.filter_map(|period| Some(Self { from: period.from?, to: period.to? }));
        shifts.find(|shift| (shift.from..shift.to).contains(&at)).unwrap_or(Self { from: at, to: at + Days::new(1) })
    }

    /// The path of its report's page.
    pub fn path(&self) -> String {
        format!("/shift-report?at={}", self.from.to_rfc3339_opts(SecondsFormat::Secs, true))
    }

    pub(super) fn period(self) -> Period {
        Period { from: Some(self.from), to: Some(self.to) }
    }
}

impl ShiftReport {
    /// Says how many of the alarms are not listed, if any.
    pub fn unlisted_alarms(&self) -> Option<Message> {
        let count = self.alarm_count - self.alarms.iter().map(|alarm| alarm.count).sum::<i64>();
        (count > 0).then(|| message!("notify-and-more", count))
    }

    /// The same for the overloads.
    pub fn unlisted_overloads(&self) -> Option<Message> {
        let count = self.overload_count - self.overloads.len();
        (count > 0).then(|| message!("notify-and-more", count))
    }
}

impl Overload {
    /// How long it lasted, in words.
    pub fn length(&self) -> Message {
        self.seconds.map_or(message!("shift-overload-lasts"), |seconds| age(Duration::from_secs(seconds)).into())
    }
}

impl Stop {
    /// A sentence about it, whose times are as `written`.
    pub fn describe(&self, written: impl Fn(DateTime<Utc>) -> String) -> Message {
        let [from, to] = [self.from, self.to].map(written);
        match self.orderly {
            true => message!("shift-server-stopped", from, to),
            false => message!("shift-server-crashed", from, to),
        }
    }
}

/// What a reader must know of a total to trust it.
pub fn remarks(total: &Total) -> Vec<Message> {
    let remarks = [
        (total.kind == "process", message!("shift-not-for-trade")),
        (total.damaged > 0, message!("shift-damaged", count = total.damaged)),
        (total.missing > 0, message!("shift-missing", count = total.missing)),
        (total.voided > 0, message!("shift-voided", count = total.voided)),
        (total.undated > 0, message!("shift-undated", count = total.undated)),
    ];
    remarks.into_iter().filter_map(|(applies, remark)| applies.then_some(remark)).collect()
}
