//! Whether a signal can have come from a sound cell.
//!
//! An open cable drives the converter off its range. A short, a lost supply or a reversed pair stays within it, and
//! reads as less than the empty hook.

use stadera_wire::Weight;
use stadera_wire::rin1pl::Settings;

use crate::Signal;
use crate::engine::Config;

pub(super) const SIGNAL_RANGE: (Signal, Signal) = (Signal(-390_000_000), Signal(390_000_000));
/// A slack rope may read one part in this many of the capacity below the empty hook.
const SLACK_PARTS: i32 = 10;
/// A preload of under one part in this many of the capacity cannot be told from drift.
const PRELOAD_PARTS: i64 = 100;
/// A signal has collapsed when only one part in this many of the empty hook's is left.
const COLLAPSE_PARTS: i32 = 4;

/// The least gross load that a sound cell gives. A negative setpoint says that loads beyond it are expected.
pub(super) fn lowest_load(settings: &Settings) -> i32 {
    let expected = settings.relays().into_iter().filter(|relay| relay.negative).map(|relay| relay.setpoint).max();
    -(settings.capacity() / SLACK_PARTS + expected.unwrap_or(0))
}

/// The least signal that a sound cell gives; `None` with no calibration.
fn floor(settings: &Settings, config: &Config) -> Option<Signal> {
    let signal_for = |digits| config.calibration.signal_for(Weight::new(digits, config.calibration.division.decimals));
    let slack = signal_for(lowest_load(settings))?;
    let empty = signal_for(0)?.0;
    let span = i64::from(signal_for(config.capacity)?.0) - i64::from(empty);
    let is_preloaded = i64::from(empty) * PRELOAD_PARTS >= span;
    Some(if is_preloaded { slack.max(Signal(empty / COLLAPSE_PARTS)) } else { slack })
}

/// Watches both channels.
#[derive(Debug, Default)]
pub(super) struct Cells {
    floor: Option<Signal>,
    average: u8,
    /// For how many more conversions the filter holds one from below the floor.
    tainted: u8,
    /// Whether each channel is at fault.
    pub(super) faulty: [bool; 2],
}

impl Cells {
    pub(super) fn configure(&mut self, settings: &Settings, config: &Config) {
        self.floor = floor(settings, config);
        self.average = config.filter.average;
    }

    /// Takes a conversion as it came, and with channel 2 matched to channel 1.
    ///
    /// The filter is too slow for this: on its way down from an overload it would pass through loads that are allowed.
    pub(super) fn sample(&mut self, raw: [Option<Signal>; 2], matched: [Option<Signal>; 2]) {
        let open = raw.map(|signal| signal.is_some_and(|signal| !(SIGNAL_RANGE.0..=SIGNAL_RANGE.1).contains(&signal)));
        let low = matched.map(|signal| signal.is_some() && signal < self.floor);
        self.tainted = if low[0] { self.average } else { self.tainted.saturating_sub(1) };
        self.faulty = [open[0] || low[0] || self.tainted > 0, open[1] || low[1]];
    }
}
