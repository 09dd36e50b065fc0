//! Whether a scale may be relied on, as far as its checks tell. Its newest check decides.

use chrono::{DateTime, Days, NaiveDate, TimeDelta, Utc};
use rust_decimal::Decimal;
use schemars::JsonSchema;
use serde::Serialize;

use super::check::Check;
use crate::alarms::Kind;
use crate::config::CheckConfig;
use crate::text::{Message, Phrase, Worded};
use crate::zone::Zone;

const MAX_CLOCK_LEAD: TimeDelta = TimeDelta::days(1);

/// Where a scale stands with its checks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[schemars(rename = "CheckState")]
pub enum State {
    /// Its last check passed, and the next is not overdue.
    Passed,
    /// Its last check passed, but the day of the next has gone by, or cannot be told.
    Overdue,
    /// Its last check failed.
    Failed,
    /// It has never been checked.
    Unchecked,
    /// The record of its last check is damaged or gone.
    Unknown,
}

/// A scale's standing.
#[derive(Clone, Debug, Serialize, JsonSchema)]
#[schemars(rename = "CheckStatus")]
pub struct Status {
    /// The scale's ID.
    pub instrument: String,
    /// Where it stands.
    pub state: State,
    /// The last day for its next check, in the site's zone. There is none unless the last one passed.
    pub due: Option<NaiveDate>,
    /// When it was last checked.
    pub checked_at: Option<DateTime<Utc>>,
    /// The largest error that passes, in the scale's own unit.
    pub limit: Decimal,
    /// The days from a passed check to the next.
    pub every_days: Option<u32>,
    /// Its last check.
    #[serde(skip)]
    pub last: Option<Check>,
}

impl State {
    /// Its name on pages.
    pub fn label(self) -> Phrase {
        match self {
            Self::Passed => phrase!("scale-check-state-passed"),
            Self::Overdue => phrase!("scale-check-state-overdue"),
            Self::Failed => phrase!("scale-check-state-failed"),
            Self::Unchecked => phrase!("scale-check-state-unchecked"),
            Self::Unknown => phrase!("scale-check-state-unknown"),
        }
    }

    /// The stylesheet's colour and shape for it.
    pub fn tone(self) -> &'static str {
        match self {
            Self::Passed => "good",
            Self::Overdue | Self::Unchecked => "warn",
            Self::Failed | Self::Unknown => "bad",
        }
    }
}

impl Status {
    pub(super) fn of(id: &str, config: CheckConfig, last: Option<Check>, now: DateTime<Zone>) -> Self {
        let sound = last.as_ref().filter(|check| check.intact);
        let checked_at = sound.and_then(|check| check.recorded_at.parse::<DateTime<Utc>>().ok());
        let passed_at = checked_at.filter(|_| sound.is_some_and(Check::passed));
        let passed_on = passed_at.map(|time| time.with_timezone(&now.timezone()).date_naive());
        let due = passed_on.zip(config.every_days).and_then(|(day, days)| day.checked_add_days(Days::new(days.into())));
        // A check that was made under a clock far ahead would otherwise hold for all that time.
        let is_misdated = due.is_some() && passed_at.is_some_and(|time| time > now.to_utc() + MAX_CLOCK_LEAD);
        let due = due.filter(|_| !is_misdated);
        let state = match &last {
            None => State::Unchecked,
            Some(check) if !check.intact => State::Unknown,
            Some(check) if !check.passed() => State::Failed,
            Some(_) if is_misdated || due.is_some_and(|due| now.date_naive() > due) => State::Overdue,
            Some(_) => State::Passed,
        };
        let CheckConfig { tolerance: limit, every_days } = config;
        Self { instrument: id.into(), state, due, checked_at, limit, every_days, last }
    }

    /// The alarm that it calls for, if any.
    pub(super) fn alarm(&self) -> Option<(Kind, Message)> {
        let overdue = |detail| Some((Kind::CheckOverdue, detail));
        match self.state {
            State::Passed => None,
            State::Failed => Some((Kind::CheckFailed, self.last.as_ref()?.found.as_ref()?.message())),
            State::Overdue => overdue(match self.due {
                Some(date) => message!("scale-check-was-due", date),
                None => message!("scale-check-dated-in-the-future"),
            }),
            State::Unchecked => self.every_days.and(overdue(message!("scale-check-never-made"))),
            State::Unknown => overdue(message!("scale-check-record-damaged", seq = self.last.as_ref()?.seq)),
        }
    }
}
