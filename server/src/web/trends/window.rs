//! The stretch of time that a trend shows, as an address or a form gives it.

use std::ops::Range;

use chrono::{DateTime, Utc};

use super::axis::DAY_S;
use crate::service::records::Period;
use crate::text::Phrase;
use crate::web::Problem;
use crate::web::records::query::Query;
use crate::zone::Zone;

/// Each period's name in the address, its label, and its length in seconds.
pub(super) const SPANS: [(&str, Phrase, i64); 7] = [
    ("minute", phrase!("page-trend-span-minute"), 60),
    ("10-minutes", phrase!("page-trend-span-10-minutes"), 600),
    ("hour", phrase!("page-trend-span-hour"), 3600),
    ("day", phrase!("page-trend-span-day"), DAY_S),
    ("week", phrase!("page-trend-span-week"), 7 * DAY_S),
    ("month", phrase!("page-trend-span-month"), 30 * DAY_S),
    ("year", phrase!("page-trend-span-year"), 365 * DAY_S),
];
/// No history is older, and so a period always starts at a real date.
const EARLIEST_END_S: i64 = 1_000_000_000;
pub(super) const SHORTEST_S: i64 = 10;
/// As long as `history_days` can be.
const LONGEST_DAYS: i64 = 3660;

/// A period that has begun. All its times are in Unix seconds.
#[derive(Clone)]
pub(super) struct Window {
    pub(super) period: Range<i64>,
    /// The name of its length, if it was asked for by that.
    pub(super) span: Option<&'static str>,
    /// Whether it ends now, and so moves.
    pub(super) is_live: bool,
    /// The moment whose values are read out.
    pub(super) cursor: Option<i64>,
}

impl Window {
    /// The span of that name that ends at `to`, or now.
    pub(super) fn of_span(name: &str, to: Option<i64>) -> Result<Self, Problem> {
        let Some(&(span, _, length_s)) = SPANS.iter().find(|(each, ..)| *each == name) else {
            let spans = SPANS.map(|(name, ..)| name).join(", ");
            return Err(Problem::bad_request(message!("web-no-such-span", spans)));
        };
        let present = present();
        let end = to.unwrap_or(present).clamp(EARLIEST_END_S.min(present), present);
        Ok(Self { period: end - length_s..end, span: Some(span), is_live: end + 1 >= present, cursor: None })
    }

    /// `from` and `to` go before `span`, which is a day unless given. The window moves to `at` if that lies outside.
    pub(super) fn asked(query: &Query, zone: Zone) -> Result<Self, Problem> {
        let Period { from, to } = query.period()?;
        let seconds = |time: Option<DateTime<Utc>>| time.map(|time| time.timestamp());
        let cursor = seconds(Period::parse(query.get("at"), None, zone)?.from);
        let present = present();
        if seconds(from).max(cursor).is_some_and(|time| time >= present) {
            return Err(Problem::bad_request(phrase!("web-trend-in-future")));
        }
        let usual = cursor.map_or("day", |at| span_for_age(present - at));
        let mut window = Self::of_span(query.get("span").unwrap_or(usual), seconds(to))?;
        if let Some(start) = seconds(from) {
            let end = seconds(to).unwrap_or(present).min(present);
            window = Self { period: start.min(end - SHORTEST_S)..end, span: None, ..window };
        }
        if window.length_s() > LONGEST_DAYS * DAY_S {
            return Err(Problem::bad_request(message!("web-trend-too-long", days = LONGEST_DAYS)));
        }
        if let Some(at) = cursor {
            if from.or(to).is_none() || !window.period.contains(&at) {
                window.period = around(at, window.length_s());
            }
            window = Self { cursor, is_live: false, ..window };
        }
        Ok(window)
    }

    pub(super) fn length_s(&self) -> i64 {
        self.period.end - self.period.start
    }

    /// A period of another length, round the cursor or else the middle.
    pub(super) fn zoomed(&self, length_s: i64) -> Range<i64> {
        let middle = self.cursor.unwrap_or(self.period.start + self.length_s() / 2);
        around(middle, length_s.clamp(SHORTEST_S, LONGEST_DAYS * DAY_S))
    }

    /// The same length, so many halves of it later.
    pub(super) fn moved(&self, halves: i64) -> Range<i64> {
        around(self.period.start + self.length_s() * (1 + halves) / 2, self.length_s())
    }
}

/// The end of the second that is passing.
fn present() -> i64 {
    Utc::now().timestamp() + 1
}

/// A period with `middle` in its middle, as far as the present allows.
fn around(middle: i64, length_s: i64) -> Range<i64> {
    let end = present().min(middle + (length_s + 1) / 2);
    end - length_s..end
}

/// A span that has enough points at the resolution in which a moment of that age is kept.
fn span_for_age(age_s: i64) -> &'static str {
    match age_s / 3600 {
        ..5 => "10-minutes",
        5..330 => "hour",
        _ => "day",
    }
}
