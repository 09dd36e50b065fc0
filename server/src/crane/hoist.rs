//! Counts one hoist's wear from its instrument's readings.

use std::sync::Arc;
use std::time::Duration;

use chrono::Utc;
use parking_lot::Mutex;
use rust_decimal::Decimal;
use serde_json::json;
use tokio::time::Instant;

use super::life::{LifeView, Wear};
use crate::config::crane::HoistConfig;
use crate::field::drivers::rin1pl::RUNNING_TIME;
use crate::field::{Reading, State};
use crate::ledger::{Audit, Ledger, SERVER};
use crate::plant::{Mirror, Tap};
use crate::usage::Shelf;

pub(super) struct Hoist {
    config: HoistConfig,
    wear: Arc<Mutex<Wear>>,
    _tap: Tap,
}

impl Hoist {
    /// `None` unless the instrument's config describes a hoist.
    pub(super) fn start(mirror: &Mirror, shelf: &Shelf<Wear>, ledger: &Ledger) -> Option<Self> {
        let (id, config) = (&mirror.config.id, mirror.config.hoist.clone()?);
        let wear = shelf.get(id, || Wear::new(Utc::now(), config.overhauled));
        if let Some(before) = wear.lock().overhaul(Utc::now(), config.overhauled) {
            let message = "The config gives a new date of overhaul, so the hoist's life is counted afresh";
            let details = json!({ "overhauled": config.overhauled, "counted_before": before });
            ledger.note(Audit::new(SERVER, "hoist.overhauled", message).subject(id).details(details));
        }
        let mut counter = Counter { rated_load: config.rated_load, gap: mirror.config.age_limit, last: None };
        let counted = Arc::clone(&wear);
        let tap = mirror.tap(move |at, reading| counter.take(at, reading, &mut counted.lock()));
        Some(Self { config, wear, _tap: tap })
    }

    pub(super) fn life(&self) -> Option<LifeView> {
        let wear = self.wear.lock().clone();
        wear.view(&self.config, Utc::now())
    }
}

struct Counter {
    rated_load: Decimal,
    /// Readings further apart than this say nothing of the time between them.
    gap: Duration,
    /// The last reading's time, share of the rated load, and motor.
    last: Option<(Instant, Decimal, Option<bool>)>,
}

impl Counter {
    fn take(&mut self, at: Instant, reading: Option<&Reading>, wear: &mut Wear) {
        let last = self.last.take().filter(|(then, ..)| at - *then <= self.gap);
        let Some(reading) = reading else { return };
        let share = match reading.gross.or(reading.net) {
            Some(load) => load / self.rated_load,
            // The hardest lifts must not be the ones that cost no life.
            None if reading.state == State::Overload => last.map_or(Decimal::ONE, |last| last.1.max(Decimal::ONE)),
            None => return,
        };
        if let Some((then, share, motor)) = last {
            wear.watch(at - then, share, motor);
        }
        // With no motor input the meter stands still, and proves nothing about an outage.
        if let Some((_, meter_s)) = reading.motor.and(reading.extras.iter().find(|(label, _)| *label == RUNNING_TIME)) {
            wear.read_meter(Utc::now(), *meter_s, last.is_none());
        }
        self.last = Some((at, share, reading.motor));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_hour_beyond_the_range_costs_at_least_a_full_load_hour() {
        let (hour, start) = (Duration::from_secs(3600), Instant::now());
        let mut counter = Counter { rated_load: 1000.into(), gap: hour, last: None };
        let mut wear = Wear::new(Utc::now(), None);
        let beyond = Reading { motor: Some(true), ..Reading::invalid(State::Overload, None) };
        [start, start + hour].into_iter().for_each(|at| counter.take(at, Some(&beyond), &mut wear));
        let group = Some(crate::config::crane::MechanismGroup { iso: "M5", fem: "2m", hours: 1600 });
        let hoist = HoistConfig { rated_load: 1000.into(), limit: None, group, used_hours: 0.into(), overhauled: None };
        assert_eq!(wear.view(&hoist, Utc::now()).unwrap().used_hours, Decimal::ONE);
    }
}
