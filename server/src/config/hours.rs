//! The `hours` and `days` in which a channel may be called.

use chrono::{Datelike, NaiveDateTime, NaiveTime, Weekday};

use super::Table;

/// Some hours of the week, by the site's clocks.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Hours {
    /// The start and the end of each; empty for the whole day.
    pub spans: Vec<(NaiveTime, NaiveTime)>,
    /// Empty for every day.
    pub days: Vec<Weekday>,
}

impl Hours {
    /// Whether they include that local time. A span that passes midnight belongs to the day on which it begins.
    pub fn contain(&self, local: NaiveDateTime) -> bool {
        let has_day = |day| self.days.is_empty() || self.days.contains(&day);
        let today = has_day(local.weekday());
        let yesterday = has_day(local.weekday().pred());
        let time = local.time();
        let is_within = |&(start, end): &(NaiveTime, NaiveTime)| match start < end {
            true => today && (start..end).contains(&time),
            false => (today && time >= start) || (yesterday && time < end),
        };
        if self.spans.is_empty() { today } else { self.spans.iter().any(is_within) }
    }
}

pub(super) fn read(table: &Table<'_>) -> Hours {
    Hours {
        spans: table.one_or_more("hours", phrase!("notify-form-hours"), span).unwrap_or_default(),
        days: table.one_or_more("days", phrase!("notify-form-days"), |day| day.parse().ok()).unwrap_or_default(),
    }
}

fn span(text: &str) -> Option<(NaiveTime, NaiveTime)> {
    let time = |text: &str| NaiveTime::parse_from_str(text.trim(), "%H:%M").ok();
    let (start, end) = text.split_once(['-', '–'])?;
    let start = time(start)?;
    if end.trim() == "24:00" {
        return Some((start, NaiveTime::MIN));
    }
    Some((start, time(end).filter(|end| *end != start)?))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_night_belongs_to_the_day_on_which_it_begins() {
        let fridays = |text| Hours { spans: vec![span(text).unwrap()], days: vec![Weekday::Fri] };
        // The 2nd of January 2026 is a Friday.
        for (hours, local, is_within) in [
            ("22:00-06:00", "02T05:59", false),
            ("22:00-06:00", "02T22:00", true),
            ("22:00-06:00", "03T05:59", true),
            ("22:00-06:00", "03T06:00", false),
            ("22:00-06:00", "03T22:00", false),
            ("8:00 – 17:00", "02T16:59", true),
            ("8:00 – 17:00", "02T17:00", false),
            ("00:00-24:00", "02T23:59", true),
            ("00:00-24:00", "03T00:00", false),
        ] {
            let time = format!("2026-01-{local}:00").parse().unwrap();
            assert_eq!(fridays(hours).contain(time), is_within, "{hours} at {local}");
        }
        assert_eq!(["08:00-08:00", "8-17", "08:00", "25:00-03:00"].map(span), [None; 4]);
    }
}
