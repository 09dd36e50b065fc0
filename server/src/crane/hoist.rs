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
use crate::field::Reading;
use crate::field::drivers::rin1pl::RUNNING_TIME;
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
        let Some((reading, load)) = reading.and_then(|reading| Some((reading, reading.gross.or(reading.net)?))) else {
            return;
        };
        if let Some((then, share, motor)) = last {
            wear.watch(at - then, share, motor);
        }
        if let Some((_, meter_s)) = reading.extras.iter().find(|(label, _)| *label == RUNNING_TIME) {
            wear.read_meter(Utc::now(), *meter_s, last.is_none());
        }
        self.last = Some((at, load / self.rated_load, reading.motor));
    }
}
