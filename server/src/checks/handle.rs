//! Makes checks, and keeps each scale's alarms in step with its status.

use std::collections::HashMap;
use std::sync::Arc;
use std::time::Duration;

use tokio::time::timeout;

use super::check::{Check, Measurement, RECORDED, TestLoad};
use super::rest::read_at_rest;
use super::status::Status;
use crate::alarms::{Alarms, Kind};
use crate::config::InstrumentConfig;
use crate::ledger::{self, Entry, Ledger, Record};
use crate::plant::{Mirror, Plant};
use crate::supervisor::{Supervision, keep_running};
use crate::text::{Message, Worded};

/// How soon a check that falls due, or a record that is damaged, raises its alarm.
const JUDGE_EVERY: Duration = Duration::from_secs(2);
const KINDS: [Kind; 2] = [Kind::CheckFailed, Kind::CheckOverdue];

/// Why no check was made.
#[derive(Clone, Debug, thiserror::Error)]
pub enum CheckError {
    /// The scale cannot be checked as things stand.
    Refused(Message),
    /// The caller has used this idempotency key for another request.
    KeyReused,
    /// The ledger did not take it.
    Ledger(#[from] ledger::Error),
}

impl Worded for CheckError {
    fn message(&self) -> Message {
        match self {
            Self::Refused(why) => why.clone(),
            Self::KeyReused => message!("scale-check-key-reused"),
            Self::Ledger(error) => error.message(),
        }
    }
}

displays_its_message!(CheckError);

/// The checks of all scales.
#[derive(Clone)]
pub struct Checks {
    plant: Plant,
    ledger: Ledger,
    alarms: Alarms,
    /// Held from reading the statuses to setting their alarms, so that an older status never overrules a newer one.
    judging: Arc<tokio::sync::Mutex<()>>,
}

impl Checks {
    /// It keeps nothing of its own: every answer comes from the ledger.
    pub fn new(plant: Plant, ledger: Ledger, alarms: Alarms) -> Self {
        Self { plant, ledger, alarms, judging: Arc::default() }
    }

    /// Starts the task that raises and clears the alarms. It runs until the result is dropped.
    pub fn watch(&self) -> Supervision {
        let checks = self.clone();
        keep_running("checks".into(), move || {
            let checks = checks.clone();
            async move {
                let mut reloads = checks.plant.reloads();
                loop {
                    checks.judge().await;
                    // A reload and the end of the wait both lead to the next round.
                    drop(timeout(JUDGE_EVERY, reloads.changed()).await);
                }
            }
        })
    }

    /// Reads the test load at rest, and records the verdict. A request that repeats a `key` gets the first one's check.
    pub async fn make(
        &self,
        scale: &Mirror,
        load: TestLoad,
        actor: &str,
        key: Option<&str>,
    ) -> Result<Check, CheckError> {
        let id = &scale.config.id;
        if let Some(key) = key
            && let Some(earlier) = self.ledger.keyed(actor, key).await?
        {
            return answer(&earlier, id, &load);
        }
        self.ledger.health()?;
        let audit = measure(&self.plant, scale, load.clone()).await.map_err(CheckError::Refused)?.audit(actor, id);
        let entry = self.ledger.audit_with_key(None, audit, key.map(Into::into)).await?;
        self.judge().await;
        answer(&entry, id, &load)
    }

    /// The status of each of these instruments that has a `check` key.
    pub async fn statuses<'a>(
        &self,
        units: impl IntoIterator<Item = &'a InstrumentConfig>,
    ) -> Result<Vec<Status>, ledger::Error> {
        let scales: Vec<_> = units.into_iter().filter_map(|unit| Some((unit.id.as_str(), unit.check?))).collect();
        let ids: Vec<_> = scales.iter().map(|(id, _)| *id).collect();
        let newest: HashMap<_, _> = self.ledger.store().newest_entries(RECORDED, &ids).await?;
        let now = self.ledger.now().with_timezone(&self.plant.config().server.zone());
        Ok(scales.into_iter().map(|(id, config)| Status::of(id, config, newest.get(id).map(Check::of), now)).collect())
    }

    async fn judge(&self) {
        let _turn = self.judging.lock().await;
        let config = self.plant.config();
        let statuses = match self.statuses(config.instruments.iter().map(|unit| &**unit)).await {
            Ok(statuses) => statuses,
            Err(error) => return tracing::warn!(%error, "the scales' checks could not be read"),
        };
        let called_for: HashMap<_, _> =
            statuses.iter().filter_map(|status| Some((status.instrument.as_str(), status.alarm()?))).collect();
        for alarm in self.alarms.list().iter().filter(|alarm| KINDS.contains(&alarm.kind)) {
            if called_for.get(alarm.subject.as_str()).is_none_or(|(kind, _)| *kind != alarm.kind) {
                self.alarms.set(&alarm.subject, alarm.kind, None);
            }
        }
        for (id, (kind, detail)) in called_for {
            self.alarms.set(id, kind, Some(detail));
        }
    }
}

async fn measure(plant: &Plant, scale: &Mirror, load: TestLoad) -> Result<Measurement, Message> {
    let config = &scale.config;
    let limit = config.check.ok_or_else(|| message!("scale-check-not-configured", id = config.id))?.tolerance;
    let nominal = load.nominal;
    let unit = &config.unit;
    if nominal <= limit {
        return Err(message!("scale-check-load-too-light", limit, unit));
    }
    if let Some(capacity) = scale.snapshot().scale.capacity.filter(|capacity| nominal > *capacity) {
        return Err(message!("scale-check-load-too-heavy", nominal, capacity, unit));
    }
    let (weight, reading) = read_at_rest(scale).await?;
    if !plant.confirms(&config.id, &reading).await {
        return Err(message!("scale-check-not-confirmed"));
    }
    // The tolerance is a bare number, which in another unit would mean another limit.
    if let Some(shown) = reading.unit.filter(|shown| shown != unit) {
        return Err(message!("scale-check-other-unit", shown, unit));
    }
    Ok(Measurement { gross: reading.gross, ..Measurement::new(load, weight, limit, unit.clone()) })
}

/// The check in `entry`, if it is the answer to this request.
fn answer(entry: &Record<Entry>, id: &str, load: &TestLoad) -> Result<Check, CheckError> {
    if !entry.intact {
        return Err(CheckError::Refused(message!("scale-check-record-damaged", seq = entry.seq)));
    }
    let check = Check::of(entry);
    let is_same_request = check.instrument == id && check.found.as_ref().is_some_and(|found| found.load == *load);
    if is_same_request { Ok(check) } else { Err(CheckError::KeyReused) }
}
