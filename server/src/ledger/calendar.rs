//! Periods as people give them: days, shifts and months of the site's zone, where a day may have 23 or 25 hours.

use chrono::{DateTime, Datelike, Days, Months, NaiveDate, NaiveDateTime, NaiveTime, TimeDelta, TimeZone, Utc};
use chrono_tz::Tz;

/// Stored times compare as text, which needs years of four digits.
const YEARS: std::ops::RangeInclusive<i32> = 1000..=9998;

/// A span of `recorded_at`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Period {
    /// Its first instant.
    pub from: Option<DateTime<Utc>>,
    /// The first instant after it.
    pub to: Option<DateTime<Utc>>,
}

/// Text that gives no period.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum PeriodError {
    /// One end cannot be read. Forms such as 01/02/2026 are refused, as they mean different days to different people.
    #[error("{0:?} is not a date or a time; write it like 2026-03-29, 2026-03-29T14:30 or 2026-03-29T12:30:00Z")]
    Unreadable(String),
    /// The ends are the wrong way round.
    #[error("the period ends before it begins; swap `from` and `to`")]
    Backwards,
}

impl Period {
    /// Each end is a date or a time. A date in `to` is included whole, and a time without an offset is in `zone`.
    pub fn parse(from: Option<&str>, to: Option<&str>, zone: Tz) -> Result<Self, PeriodError> {
        let end = |text: Option<&str>, days| {
            text.map(|text| instant(text.trim(), days, zone).ok_or_else(|| PeriodError::Unreadable(text.into())))
                .transpose()
        };
        match (end(from, 0)?, end(to, 1)?) {
            (Some(from), Some(to)) if to < from => Err(PeriodError::Backwards),
            (from, to) => Ok(Self { from, to }),
        }
    }

    /// A date as [`parse`](Self::parse) reads it.
    pub fn date(text: &str) -> Result<NaiveDate, PeriodError> {
        let date = text.trim().parse().ok().filter(|date: &NaiveDate| YEARS.contains(&date.year()));
        date.ok_or_else(|| PeriodError::Unreadable(text.into()))
    }

    /// Its ends as they compare with stored times. `~` sorts after every time.
    pub(super) fn stamps(self) -> (String, String) {
        (self.from.map(super::stamp).unwrap_or_default(), self.to.map_or("~".into(), super::stamp))
    }

    /// From one local time to another.
    fn local(from: NaiveDateTime, to: NaiveDateTime, zone: Tz) -> Self {
        Self { from: first_reached(from, zone), to: first_reached(to, zone) }
    }

    /// That day.
    pub fn day(date: NaiveDate, zone: Tz) -> Self {
        Self::local(date.into(), (date + Days::new(1)).into(), zone)
    }

    /// The month of that day.
    pub fn month(date: NaiveDate, zone: Tz) -> Self {
        let first = date - Days::new(date.day0().into());
        Self::local(first.into(), (first + Months::new(1)).into(), zone)
    }

    /// The shifts that begin on that day, given their starts in rising order. The last runs into the next day.
    pub fn shifts(date: NaiveDate, starts: &[NaiveTime], zone: Tz) -> Vec<Self> {
        let today = starts.iter().map(|start| date.and_time(*start));
        let edges: Vec<_> = today.chain(starts.first().map(|start| (date + Days::new(1)).and_time(*start))).collect();
        edges.windows(2).map(|pair| Self::local(pair[0], pair[1], zone)).collect()
    }
}

fn instant(text: &str, days: u64, zone: Tz) -> Option<DateTime<Utc>> {
    if let Ok(date) = Period::date(text) {
        return first_reached((date + Days::new(days)).into(), zone);
    }
    // A space stands for the T, or for a plus sign that was not escaped in a URL.
    let text =
        if text.contains(['T', 't']) { text.replace(' ', "+") } else { text.replacen(' ', "T", 1).replace(' ', "+") };
    let local = ["%Y-%m-%dT%H:%M:%S%.f", "%Y-%m-%dT%H:%M"]
        .iter()
        .find_map(|form| NaiveDateTime::parse_from_str(&text, form).ok());
    let time = match local {
        Some(local) if YEARS.contains(&local.year()) => first_reached(local, zone)?,
        _ => DateTime::parse_from_rfc3339(&text).ok()?.to_utc(),
    };
    YEARS.contains(&time.year()).then_some(time)
}

/// When the zone's clocks first show that time or a later one: they skip some times, and repeat others.
fn first_reached(local: NaiveDateTime, zone: Tz) -> Option<DateTime<Utc>> {
    let mut minutes = (0..=24 * 60).map(|minutes| local + TimeDelta::minutes(minutes));
    minutes.find_map(|time| zone.from_local_datetime(&time).earliest()).map(|time| time.to_utc())
}

#[cfg(test)]
mod tests {
    use chrono_tz::America::Santiago;
    use chrono_tz::Europe::Rome;

    use super::*;

    fn hours(period: Period) -> i64 {
        (period.to.unwrap() - period.from.unwrap()).num_hours()
    }

    #[test]
    fn a_day_has_the_hours_that_its_zone_gives_it() {
        // Santiago's clocks skip midnight itself.
        for (zone, day, length) in [(Rome, "2026-03-29", 23), (Rome, "2026-10-25", 25), (Santiago, "2024-09-08", 23)] {
            let typed = Period::parse(Some(day), Some(day), zone).unwrap();
            assert_eq!((hours(typed), typed), (length, Period::day(day.parse().unwrap(), zone)), "{day}");
        }
        assert_eq!(hours(Period::month("2026-10-17".parse().unwrap(), Rome)), 31 * 24 + 1);
    }

    #[test]
    fn the_night_shift_takes_the_extra_hour() {
        let starts = ["06:00", "14:00", "22:00"].map(|start| start.parse().unwrap());
        let shifts = Period::shifts("2026-10-24".parse().unwrap(), &starts, Rome);
        assert_eq!(shifts.into_iter().map(hours).collect::<Vec<_>>(), [8, 8, 9]);
    }

    #[test]
    fn a_time_is_local_unless_it_has_an_offset() {
        let forms = ["2026-07-01T14:30", " 2026-07-01 14:30:00 ", "2026-07-01T12:30:00Z", "2026-07-01T15:30:00 03:00"];
        for text in forms {
            assert_eq!(
                Period::parse(Some(text), None, Rome).unwrap().from,
                "2026-07-01T12:30:00Z".parse().ok(),
                "{text}"
            );
        }
    }

    #[test]
    fn what_could_be_misread_is_refused() {
        for text in ["01/02/2026", "26-01-02", "2026-02-30", "+262142-12-31", "+262142-12-31T23:59", "yesterday"] {
            assert_eq!(Period::parse(None, Some(text), Rome), Err(PeriodError::Unreadable(text.into())));
        }
        assert_eq!(Period::parse(Some("2026-05-03"), Some("2026-05-01"), Rome), Err(PeriodError::Backwards));
    }
}
