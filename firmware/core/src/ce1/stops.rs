//! The slow-down and stop relays, from the count and the presets.

use core::time::Duration;

use stadera_wire::ce1::{P, Settings};

use crate::Instant;

const STOP_TIME: Duration = Duration::from_secs(1);
const CP25: i32 = 1;
const SINGLE: i32 = 2;

/// What ends the stop that is in force.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Release {
    At(Instant),
    /// The count leaving this stretch, in either direction.
    Outside(i64, i64),
    Reset,
}

#[derive(Debug, Default)]
pub(super) struct Stops {
    /// The stop after a reset, or the one that command `B` asked for.
    extra: Option<i64>,
    release: Option<Release>,
    /// Set by command `S`.
    forced: bool,
}

impl Stops {
    /// A single stop holds through a power cut, or the machine would start again by itself.
    pub(super) fn at_power_on(count: i64, settings: &Settings) -> Self {
        let held = settings[P::StopMode] == SINGLE && (1..=count).contains(&settings[P::Stop].into());
        Self { release: held.then_some(Release::Reset), ..Self::default() }
    }

    pub(super) fn reset(&mut self, settings: &Settings) {
        self.release = None;
        self.extra = Some(i64::from(settings[P::StopAfterReset])).filter(|at| *at > 0);
    }

    pub(super) fn stop_once_at(&mut self, count: i64) {
        self.extra = Some(count);
    }

    pub(super) fn force(&mut self, on: bool) {
        self.forced = on;
        self.release = self.release.filter(|_| on);
    }

    /// The count has moved by pulses, perhaps by many digits at once.
    pub(super) fn advance(&mut self, now: Instant, from: i64, to: i64, settings: &Settings) {
        if matches!(self.release, Some(Release::Outside(start, end)) if !(start..end).contains(&to)) {
            self.release = None;
        }
        let extra = self.extra.take_if(|at| to >= *at);
        let preset = next_preset(from, settings).filter(|at| to >= *at);
        let Some(at) = preset.or(extra).filter(|_| self.release != Some(Release::Reset)) else { return };
        self.release = Some(match (settings[P::StopMode], settings[P::Decimals]) {
            (SINGLE, _) if preset.is_some() => Release::Reset,
            (CP25, 2) => Release::Outside(at, at + 25),
            (CP25, 3) => Release::Outside(at, at + 250),
            _ => Release::At(now + STOP_TIME),
        });
    }

    /// Ends a timed stop that is due, or says when it will be.
    pub(super) fn poll(&mut self, now: Instant) -> Option<Instant> {
        let Some(Release::At(end)) = self.release else { return None };
        self.release.take_if(|_| now >= end).map_or(Some(end), |_| None)
    }

    /// Bit 0 is the stop relay, bit 1 the slow-down relay.
    pub(super) fn relays(&self, count: i64, settings: &Settings) -> u8 {
        let distance = i64::from(settings[P::SlowDown]);
        let near = [next_preset(count, settings), self.extra].into_iter().flatten().any(|at| at - count <= distance);
        let stopped = self.release.is_some();
        u8::from(stopped || self.forced) | u8::from(distance > 0 && (near || stopped)) << 1
    }
}

/// The first count above `count` at which the stop preset acts.
fn next_preset(count: i64, settings: &Settings) -> Option<i64> {
    let preset = Some(i64::from(settings[P::Stop])).filter(|preset| *preset > 0)?;
    let passed = count.max(0) / preset;
    (passed == 0 || settings[P::StopMode] != SINGLE).then_some((passed + 1) * preset)
}
