//! A plain weighing model: no filter, no zero tracking, and stability judged by how long the load has kept still.

use std::time::Duration;

use stadera_core::Instant;
use stadera_wire::Weight;

use super::calibration::Curve;
use super::settings::{fine, weight};
use crate::Truth;
use crate::decimal::divide;

/// How long the load must keep within one division, by stability level. The manuals give no figures.
const STILL_MS: [u64; 5] = [0, 200, 500, 800, 1200];
/// Stands in for a division while there is no calibration: a ten-thousandth of 2 mV/V.
const STILL_SIGNAL: i64 = 20_000;
const WAIT_FOR_REST: Duration = Duration::from_secs(3);
const OVERLOAD_DIVISIONS: i64 = 9;
/// Both the least weighing, and how far the load must move between two.
const WEIGHING_DIVISIONS: i64 = 20;

/// What the settings make of a scale. Loads are in millionths.
#[derive(Clone, Default)]
pub(super) struct Tuning {
    pub(super) curve: Curve,
    pub(super) division: Weight,
    pub(super) capacity: i64,
    /// Below this it is underloaded.
    pub(super) lowest: i64,
    /// The least and the most that its input measures.
    pub(super) signals: [i64; 2],
    /// In divisions.
    pub(super) zero_band: i64,
    pub(super) stability: usize,
    /// What the peak follows, if anything.
    pub(super) peak: Option<View>,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum State {
    Valid,
    Overload,
    Underload,
    #[default]
    Fault,
    Uncalibrated,
}

/// In the order of the manuals' codes.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum View {
    Net,
    #[default]
    Gross,
    Peak,
}

impl View {
    pub(super) fn named(name: &str) -> Option<Self> {
        match name {
            "net" => Some(Self::Net),
            "gross" => Some(Self::Gross),
            "peak" => Some(Self::Peak),
            _ => None,
        }
    }
}

/// What waits for the load to come to rest.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Action {
    Zero,
    Tare,
    /// A weighing ordered over the line.
    Weigh,
    /// A weighing ordered by a key or an input.
    Send,
}

#[derive(Default)]
pub(super) struct Scale {
    pub(super) tuning: Tuning,
    pub(super) state: State,
    pub(super) view: View,
    pub(super) signal: Option<i64>,
    pub(super) stable: bool,
    pub(super) tare: i64,
    /// The load above the calibrated zero. Without a signal it keeps its last value.
    load: i64,
    /// How much of it the zero command has taken away.
    zeroed: i64,
    peak: i64,
    still_at: i64,
    still_since: Instant,
    /// The gross load of the last weighing, until the load has moved away from it.
    weighed: Option<i64>,
    waiting: Option<(Action, Instant)>,
}

impl Scale {
    /// Only the zero and the tare outlast the power.
    pub(super) fn power_on(&mut self, now: Instant) {
        let tuning = std::mem::take(&mut self.tuning);
        *self = Self { tuning, tare: self.tare, zeroed: self.zeroed, still_since: now, ..Self::default() };
    }

    pub(super) fn tune(&mut self, now: Instant, tuning: Tuning) {
        if tuning.curve != self.tuning.curve {
            self.zeroed = 0;
            self.peak = 0;
        }
        self.tuning = tuning;
        self.sample(now, self.signal);
    }

    pub(super) fn sample(&mut self, now: Instant, signal: Option<i64>) {
        let [least, most] = self.tuning.signals;
        self.signal = signal.filter(|signal| (least..=most).contains(signal));
        let Some(signal) = self.signal else {
            self.state = State::Fault;
            self.stable = false;
            self.still_since = now;
            return;
        };
        let load = self.tuning.curve.load(signal);
        let band = if load.is_some() { self.division() } else { STILL_SIGNAL };
        if (load.unwrap_or(signal) - self.still_at).abs() > band {
            self.still_at = load.unwrap_or(signal);
            self.still_since = now;
        }
        self.stable = now - self.still_since >= Duration::from_millis(STILL_MS[self.tuning.stability]);
        self.load = load.unwrap_or(0);
        let gross = self.value(View::Gross);
        self.state = match load {
            None => State::Uncalibrated,
            _ if gross > self.tuning.capacity + OVERLOAD_DIVISIONS * self.division() => State::Overload,
            _ if gross < self.tuning.lowest => State::Underload,
            _ => State::Valid,
        };
        self.peak = self.tuning.peak.map_or(0, |view| self.peak.max(self.value(view)));
        self.weighed = self.weighed.filter(|weighed| (gross - weighed).abs() < self.least_weighing());
    }

    pub(super) fn division(&self) -> i64 {
        fine(self.tuning.division).max(1)
    }

    pub(super) fn least_weighing(&self) -> i64 {
        WEIGHING_DIVISIONS * self.division()
    }

    /// In millionths, rounded to the division.
    pub(super) fn value(&self, view: View) -> i64 {
        let division = self.division();
        let round = |load| divide(load, division) * division;
        match view {
            View::Gross => round(self.load - self.zeroed),
            View::Net => round(self.load - self.zeroed) - round(self.tare),
            View::Peak => round(self.peak),
        }
    }

    /// A load in millionths, as the display gives it.
    pub(super) fn shown(&self, load: i64) -> Weight {
        let decimals = self.tuning.division.decimals;
        weight(divide(load, fine(Weight::new(1, decimals))), decimals)
    }

    pub(super) fn weight(&self, view: View) -> Weight {
        self.shown(self.value(view))
    }

    pub(super) fn is_at_rest(&self) -> bool {
        self.stable && self.state == State::Valid
    }

    pub(super) fn is_centred(&self) -> bool {
        self.state == State::Valid && (self.load - self.zeroed).abs() * 4 <= self.division()
    }

    pub(super) fn is_in_zero_band(&self) -> bool {
        self.is_within_band(self.value(View::Gross))
    }

    pub(super) fn is_near_calibrated_zero(&self) -> bool {
        self.is_within_band(self.load)
    }

    fn is_within_band(&self, load: i64) -> bool {
        self.state == State::Valid && divide(load, self.division()).abs() <= self.tuning.zero_band
    }

    /// Whether the load has moved far enough since the last weighing to allow another.
    pub(super) fn has_moved(&self) -> bool {
        self.weighed.is_none()
    }

    pub(super) fn note_weighing(&mut self) {
        self.weighed = Some(self.value(View::Gross));
    }

    /// Undoes the zero command, as a calibration does.
    pub(super) fn forget_zero(&mut self) {
        self.zeroed = 0;
    }

    pub(super) fn reset_peak(&mut self) {
        self.peak = self.tuning.peak.map_or(0, |view| self.value(view));
    }

    /// Says whether it was done.
    pub(super) fn zero(&mut self) -> bool {
        let is_allowed = self.is_at_rest() && self.is_near_calibrated_zero();
        if is_allowed {
            self.zeroed = self.load;
        }
        is_allowed
    }

    /// Says whether it was done.
    pub(super) fn take_tare(&mut self, needs_load: bool) -> bool {
        let gross = self.value(View::Gross);
        let is_allowed = self.is_at_rest() && (i64::from(needs_load)..=self.tuning.capacity).contains(&gross);
        if is_allowed {
            self.tare = gross;
        }
        is_allowed
    }

    /// Puts an action off until the load rests, in place of any that waits.
    pub(super) fn await_rest(&mut self, now: Instant, action: Action) {
        self.waiting = Some((action, now + WAIT_FOR_REST));
    }

    /// The action that waited, if the load has come to rest in time.
    pub(super) fn take_due(&mut self, now: Instant) -> Option<Action> {
        self.waiting = self.waiting.filter(|&(_, until)| now <= until);
        self.waiting.take_if(|_| self.stable).map(|(action, _)| action)
    }

    pub(super) fn truth(&self, relays: u8) -> Truth {
        let valid = |view| (self.state == State::Valid).then(|| self.weight(view));
        Truth {
            gross: valid(View::Gross),
            net: valid(View::Net),
            stable: self.is_at_rest(),
            relays,
            ..Truth::default()
        }
    }
}
