//! Records every reading of every instrument. An adder's total is recorded by its crane.

use std::sync::Arc;

use super::handle::History;
use crate::field::Reading;
use crate::plant::{Mirror, Plant, Tap};
use crate::supervisor::{Supervision, keep_running};

impl History {
    /// Records the plant's instruments, through every reload, until the result is dropped.
    pub fn follow(&self, plant: &Plant) -> Supervision {
        let history = self.clone();
        let plant = plant.clone();
        keep_running("history".into(), move || history.clone().tap_all(plant.clone()))
    }

    async fn tap_all(self, plant: Plant) {
        let mut reloads = plant.reloads();
        loop {
            let _taps: Vec<_> = plant.instruments().iter().map(|mirror| self.tap(mirror)).collect();
            if reloads.changed().await.is_err() {
                return;
            }
        }
    }

    fn tap(&self, mirror: &Mirror) -> Tap {
        let history = self.clone();
        let config = Arc::clone(&mirror.config);
        let mut last_told = None;
        let mut recorder = self.recorder(&config.id, &config.unit);
        mirror.tap(move |_, reading| {
            if let Some(told) = reading.and_then(|reading| reading.unit).filter(|told| Some(*told) != last_told) {
                last_told = Some(told);
                recorder = history.recorder(&config.id, told);
            }
            if let Some(value) = reading.and_then(Reading::load) {
                recorder.record(value);
            }
        })
    }
}
