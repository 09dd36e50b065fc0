//! A hoist's used life, designed after FEM 9.755: S = km × T × f, where km is the mean of (load / rated load)³ over
//! the motor's running time T, and f grows with the uncertainty of the record.

use std::time::Duration;

use chrono::{DateTime, NaiveDate, TimeDelta, Utc};
use rust_decimal::Decimal;
use rust_decimal::prelude::ToPrimitive;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::config::crane::HoistConfig;
use crate::text::Phrase;

/// Tenths of the rated load, and one band for all above it.
pub const BANDS: usize = 11;
/// With no motor signal, the motor is taken to run while the hook carries more than this share of the rated load.
const HANGING: Decimal = Decimal::from_parts(5, 0, 0, false, 2);
/// No cell measures ten times its hoist's rating; the bound keeps the cube in range when the config is wrong.
const MAX_SHARE: Decimal = Decimal::TEN;
/// Use follows the working week, so the rate of any shorter time says little of the years to come.
const MIN_WATCHED_TO_PROJECT: Duration = Duration::from_secs(7 * 24 * 3600);
const MAX_PROJECTION_DAYS: i64 = 36_500;

/// How a stretch of running time is known.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Source {
    /// The motor input and the load were both read.
    Recorded,
    /// The limiter's hour meter counted it while the server was not looking.
    HourMeter,
    /// The protocol has no motor input, so the time under load stands in for it.
    Estimated,
}

impl Source {
    const ALL: [Self; 3] = [Self::Recorded, Self::HourMeter, Self::Estimated];

    /// The factor f.
    pub fn factor(self) -> Decimal {
        Decimal::new(10 + self as i64, 1)
    }

    /// Its name on a page.
    pub fn label(self) -> Phrase {
        [phrase!("crane-source-recorded"), phrase!("crane-source-hour-meter"), phrase!("crane-source-estimated")]
            [self as usize]
    }
}

/// What has been counted for one hoist. It is stored as JSON, so its fields keep their names.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Wear {
    since: DateTime<Utc>,
    /// The config's date of overhaul when counting began.
    overhauled: Option<NaiveDate>,
    watched_s: Decimal,
    /// By source: running seconds, and the same weighted by the cube of the load.
    running_s: [Decimal; 3],
    full_load_s: [Decimal; 3],
    spectrum_s: [Decimal; BANDS],
    /// The limiter's hour meter when it was last read.
    meter: Option<(DateTime<Utc>, Decimal)>,
}

/// A hoist's life as pages and the API show it. Times are in hours.
#[derive(Clone, Debug, PartialEq, Serialize, JsonSchema)]
#[schemars(rename = "Life")]
pub struct LifeView {
    /// The mechanism group, as in `M5 (2m)`.
    pub group: String,
    /// D, the full-load hours of that group.
    pub design_hours: u32,
    /// The part of S that the config declares.
    pub earlier_hours: Decimal,
    /// S.
    pub used_hours: Decimal,
    /// D − S, and never below zero.
    pub remaining_hours: Decimal,
    /// S as a share of D.
    pub used_percent: Decimal,
    /// km over the time counted, if there is any.
    pub spectrum_factor: Option<Decimal>,
    /// Whether any of the running time is an estimate.
    pub estimated: bool,
    /// The running time by how it is known.
    pub sources: Vec<Share>,
    /// The running time in each tenth of the rated load, and above it.
    pub spectrum_hours: [Decimal; BANDS],
    /// When counting began.
    pub since: DateTime<Utc>,
    /// For how much of the time since then the hoist's use is known.
    pub watched_hours: Decimal,
    /// When S will reach D at the rate so far; `None` until a week of use is known, or beyond a hundred years.
    pub overhaul_at: Option<DateTime<Utc>>,
}

/// The running time that one [`Source`] gave.
#[derive(Clone, Debug, PartialEq, Serialize, JsonSchema)]
pub struct Share {
    /// The source.
    pub source: Source,
    /// T.
    pub running_hours: Decimal,
    /// km × T × f.
    pub used_hours: Decimal,
}

impl Wear {
    pub(super) fn new(now: DateTime<Utc>, overhauled: Option<NaiveDate>) -> Self {
        Self {
            since: now,
            overhauled,
            watched_s: Decimal::ZERO,
            running_s: Default::default(),
            full_load_s: Default::default(),
            spectrum_s: Default::default(),
            meter: None,
        }
    }

    /// Starts afresh, and gives what had been counted, if `date` is a new overhaul and not just an old one written down.
    pub(super) fn overhaul(&mut self, now: DateTime<Utc>, date: Option<NaiveDate>) -> Option<Self> {
        let is_new = date > self.overhauled && date >= Some(self.since.date_naive());
        self.overhauled = self.overhauled.max(date);
        is_new.then(|| std::mem::replace(self, Self::new(now, date)))
    }

    /// Counts `time` spent with `share` of the rated load on the hook.
    pub(super) fn watch(&mut self, time: Duration, share: Decimal, motor: Option<bool>) {
        self.watched_s += seconds(time);
        if motor.unwrap_or(share > HANGING) {
            self.run(seconds(time), share, if motor.is_some() { Source::Recorded } else { Source::Estimated });
        }
    }

    fn run(&mut self, seconds: Decimal, share: Decimal, source: Source) {
        let share = share.clamp(Decimal::ZERO, MAX_SHARE);
        self.running_s[source as usize] += seconds;
        self.full_load_s[source as usize] += (seconds * share * share * share).round_dp(9);
        let band = (share * Decimal::TEN).ceil().to_usize().unwrap_or(BANDS).clamp(1, BANDS) - 1;
        self.spectrum_s[band] += seconds;
    }

    /// Takes the hour meter. What it counted in a gap is charged at the spectrum so far, or at full load with none.
    pub(super) fn read_meter(&mut self, now: DateTime<Utc>, meter_s: Decimal, after_gap: bool) {
        let Some((then, before)) = self.meter.replace((now, meter_s)).filter(|_| after_gap) else { return };
        let gap = seconds((now - then).to_std().unwrap_or_default());
        // A meter that was reset, or that gained more than the time gone by, is another one and tells nothing.
        if (Decimal::ZERO..=gap.ceil()).contains(&(meter_s - before)) {
            let factor = self.spectrum_factor().unwrap_or(Decimal::ONE);
            self.running_s[Source::HourMeter as usize] += meter_s - before;
            self.full_load_s[Source::HourMeter as usize] += ((meter_s - before) * factor).round_dp(9);
            self.watched_s += gap;
        }
    }

    fn spectrum_factor(&self) -> Option<Decimal> {
        self.full_load_s.iter().sum::<Decimal>().checked_div(self.running_s.iter().sum())
    }

    /// `None` unless the config names a mechanism group.
    pub(super) fn view(&self, hoist: &HoistConfig, now: DateTime<Utc>) -> Option<LifeView> {
        let group = hoist.group?;
        let used_s = |source: Source| self.full_load_s[source as usize] * source.factor();
        let counted_s: Decimal = Source::ALL.into_iter().map(used_s).sum();
        let design = Decimal::from(group.hours);
        let used = hoist.used_hours + counted_s / Decimal::from(3600);
        let remaining = (design - used).max(Decimal::ZERO);
        let rate = counted_s.checked_div(self.watched_s).filter(|_| self.watched_s >= seconds(MIN_WATCHED_TO_PROJECT));
        let hours_left =
            if remaining.is_zero() { Some(0) } else { rate.and_then(|rate| remaining.checked_div(rate)?.to_i64()) };
        let share = |source: Source| Share {
            source,
            running_hours: hours(self.running_s[source as usize]),
            used_hours: hours(used_s(source)),
        };
        Some(LifeView {
            group: format!("{} ({})", group.iso, group.fem),
            design_hours: group.hours,
            earlier_hours: hoist.used_hours,
            used_hours: fixed(used, 4),
            remaining_hours: fixed(remaining, 4),
            used_percent: fixed((used * Decimal::ONE_HUNDRED / design).trunc_with_scale(1), 1),
            spectrum_factor: self.spectrum_factor().map(|factor| fixed(factor, 5)),
            estimated: !self.running_s[Source::Estimated as usize].is_zero(),
            sources: Source::ALL
                .into_iter()
                .filter(|each| !self.running_s[*each as usize].is_zero())
                .map(share)
                .collect(),
            spectrum_hours: self.spectrum_s.map(hours),
            since: self.since,
            watched_hours: hours(self.watched_s),
            overhaul_at: hours_left
                .filter(|hours| hours / 24 <= MAX_PROJECTION_DAYS)
                .map(|hours| now + TimeDelta::hours(hours)),
        })
    }
}

fn seconds(time: Duration) -> Decimal {
    Decimal::new(i64::try_from(time.as_micros()).unwrap_or(i64::MAX), 6)
}

fn hours(seconds: Decimal) -> Decimal {
    fixed(seconds / Decimal::from(3600), 4)
}

/// `number` rounded to exactly that many decimals.
pub(super) fn fixed(mut number: Decimal, decimals: u32) -> Decimal {
    number.rescale(decimals);
    number
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::config::crane::MechanismGroup;

    const HOUR: Duration = Duration::from_secs(3600);
    const START: DateTime<Utc> = DateTime::UNIX_EPOCH;

    fn view(wear: &Wear, used_hours: u32) -> LifeView {
        let group = Some(MechanismGroup { iso: "M4", fem: "1Am", hours: 800 });
        let hoist = HoistConfig {
            rated_load: 1000.into(),
            limit: None,
            group,
            used_hours: used_hours.into(),
            overhauled: None,
        };
        wear.view(&hoist, START).unwrap()
    }

    fn percent(share: i64) -> Decimal {
        Decimal::new(share, 2)
    }

    #[test]
    fn the_published_example_comes_out() {
        let mut wear = Wear::new(START, None);
        for (time, load) in [(5, 100), (10, 75), (20, 50), (15, 25), (50, 0)] {
            wear.run(seconds(HOUR * 334) * percent(time), percent(load), Source::HourMeter);
        }
        let life = view(&wear, 0);
        assert_eq!(life.spectrum_factor.unwrap().to_string(), "0.11953");
        assert_eq!(life.used_hours.round_dp(2).to_string(), "43.92");
        assert_eq!(life.used_percent.to_string(), "5.4");
        let bands = life.spectrum_hours.map(|hours| hours.normalize().to_string());
        assert_eq!(bands, ["167", "0", "50.1", "0", "66.8", "0", "0", "33.4", "0", "16.7", "0"]);
    }

    #[test]
    fn the_motor_input_decides_where_there_is_one() {
        for (motor, load, used, estimated) in [
            (Some(true), 50, "1.0000", false),
            (Some(false), 50, "0.0000", false),
            (None, 50, "1.2000", true),
            (None, 5, "0.0000", false),
        ] {
            let mut wear = Wear::new(START, None);
            wear.watch(HOUR * 8, percent(load), motor);
            let life = view(&wear, 0);
            assert_eq!((life.used_hours.to_string().as_str(), life.estimated), (used, estimated));
        }
    }

    #[test]
    fn the_hour_meter_fills_a_gap_unless_it_cannot_be_the_same_meter() {
        for (meter_s, used) in [(8 * 3600 + 100, "2.1000"), (0, "1.0000"), (25 * 3600, "1.0000")] {
            let mut wear = Wear::new(START, None);
            wear.watch(HOUR * 8, percent(50), Some(true));
            wear.read_meter(START, 100.into(), true);
            wear.read_meter(START + HOUR * 24, meter_s.into(), true);
            assert_eq!(view(&wear, 0).used_hours.to_string(), used);
        }
    }

    #[test]
    fn only_a_new_overhaul_clears_the_count() {
        let mut wear = Wear::new(START + HOUR * 48, None);
        wear.watch(HOUR, percent(100), Some(true));
        let mut used_after = |date: &str| {
            wear.overhaul(START + HOUR * 240, date.parse().ok());
            view(&wear, 0).used_hours.to_string()
        };
        assert_eq!(
            ["1970-01-01", "none", "1970-01-01", "1970-01-09"].map(&mut used_after),
            ["1.0000", "1.0000", "1.0000", "0.0000"]
        );
    }

    #[test]
    fn the_overhaul_follows_from_the_rate_of_use() {
        let mut wear = Wear::new(START, None);
        assert_eq!(view(&wear, 699).overhaul_at, None);
        wear.watch(HOUR, percent(100), Some(true));
        wear.watch(HOUR * 19, percent(100), Some(false));
        assert_eq!(view(&wear, 699).overhaul_at, None, "a day's use says little");
        wear.watch(HOUR * 9, percent(100), Some(true));
        wear.watch(HOUR * 171, percent(100), Some(false));
        assert_eq!(view(&wear, 690).overhaul_at, Some(START + HOUR * 2000));
        assert_eq!((view(&wear, 900).overhaul_at, view(&wear, 900).remaining_hours), (Some(START), Decimal::ZERO));
    }
}
