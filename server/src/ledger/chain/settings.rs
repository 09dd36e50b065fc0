//! An instrument's metrological settings: audited when first read and whenever they differ.

use std::collections::BTreeMap;

use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};
use serde_json::json;

use super::audit::Audit;
use super::record::{Entry, Record};
use super::store::{Store, select};
use super::writer::{InForce, Writer};
use crate::access::SERVER;
use crate::ledger::Error;
use crate::text::Message;

pub(in crate::ledger) const READ: &str = "settings.read";
const CHANGED: &str = "settings.changed";

/// Names and values, in the order in which they are shown.
pub type Settings = Vec<(String, String)>;

/// One setting that differs from the last reading.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct SettingChange {
    /// The setting's name.
    pub name: String,
    /// `None` if the instrument did not report it before.
    pub old: Option<String>,
    /// `None` if it no longer does.
    pub new: Option<String>,
}

impl InForce {
    fn of(entry: &Record<Entry>) -> Self {
        let changes: Vec<SettingChange> = serde_json::from_value(entry.facts()["changes"].take()).unwrap_or_default();
        let changed_decimals = changes.iter().any(|change| change.name == "decimals");
        Self { seq: entry.seq, intact: entry.intact, changed_decimals }
    }
}

impl Entry {
    /// The settings that a `settings.read` or `settings.changed` entry holds.
    pub fn settings(&self) -> Settings {
        serde_json::from_value(self.facts()["settings"].take()).unwrap_or_default()
    }
}

impl Store {
    /// Each instrument's newest entry of settings, by instrument.
    pub async fn settings_in_force(&self) -> Result<Vec<Record<Entry>>, Error> {
        let newest = self.consult(|catalog| {
            let mut newest = BTreeMap::<String, i64>::new();
            for (instrument, seq) in catalog.each_newest(READ).chain(catalog.each_newest(CHANGED)) {
                let known = newest.entry(instrument.clone()).or_default();
                *known = *seq.max(known);
            }
            newest
        });
        self.numbered(newest.await?.into_values()).await
    }
}

impl Writer {
    pub(in crate::ledger) async fn settings_seen(
        &mut self,
        instrument: String,
        settings: Settings,
        order: Option<(String, i64)>,
    ) -> Result<Vec<SettingChange>, Error> {
        let last = self.last_settings(&instrument).await?;
        let before = last.as_ref().filter(|last| last.intact).map(|last| last.settings());
        let changes = before.as_ref().map(|before| changes(before, &settings));
        let mut details = json!({ "settings": settings });
        let audit = match (&changes, last) {
            (None, None) => Audit::new(SERVER, READ, phrase!("ledger-settings-first-read")),
            (None, Some(damaged)) => {
                let message = message!("ledger-settings-record-damaged", seq = damaged.seq);
                Audit::new(SERVER, CHANGED, message)
            }
            (Some(changes), _) if changes.is_empty() => return Ok(Vec::new()),
            (Some(changes), _) => {
                details["changes"] = json!(changes);
                if let Some((_, command_seq)) = &order {
                    details["command_seq"] = json!(command_seq);
                }
                let message = describe(changes, [&before.unwrap_or_default(), &settings].map(division));
                Audit::new(order.as_ref().map_or(SERVER, |(actor, _)| actor), CHANGED, message)
            }
        };
        let entry = self.audit(audit.subject(&instrument).details(details));
        self.settings.insert(instrument, Some(InForce::of(&entry)));
        Ok(changes.unwrap_or_default())
    }

    async fn last_settings(&mut self, instrument: &str) -> Result<Option<Record<Entry>>, Error> {
        let listed = |action| self.store.catalog().newest(action, instrument);
        // The catalog does not have this transaction's records yet.
        let seq = match self.settings.get(instrument) {
            Some(known) => known.map(|known| known.seq),
            None => [READ, CHANGED].into_iter().filter_map(listed).max(),
        };
        let last = match seq {
            Some(seq) => {
                let mut query = select::<Entry>("seq = ");
                query.push_bind(seq);
                Some(Box::pin(self.newest(query)).await?.unwrap_or_else(|| Record::missing(seq)))
            }
            None => None,
        };
        self.settings.insert(instrument.into(), last.as_ref().map(InForce::of));
        Ok(last)
    }

    pub(in crate::ledger) async fn settings_seq(&mut self, instrument: &str) -> Result<Option<i64>, Error> {
        if !self.settings.contains_key(instrument) {
            self.last_settings(instrument).await?;
        }
        Ok(self.settings.get(instrument).copied().flatten().filter(|entry| entry.intact).map(|entry| entry.seq))
    }
}

fn changes(old: &Settings, new: &Settings) -> Vec<SettingChange> {
    let value =
        |settings: &Settings, name: &str| settings.iter().find(|each| each.0 == name).map(|each| each.1.clone());
    let gone = old.iter().filter(|(name, _)| value(new, name).is_none());
    let compared = new.iter().chain(gone).map(|(name, _)| SettingChange {
        name: name.clone(),
        old: value(old, name),
        new: value(new, name),
    });
    compared.filter(|change| change.is_real()).collect()
}

impl SettingChange {
    /// A change of decimals rewrites every weight, as from 0 to 0.0, without changing it.
    fn is_real(&self) -> bool {
        let number = |text: &Option<String>| Decimal::from_str_exact(text.as_ref()?).ok();
        let same_number = number(&self.old).is_some_and(|old| Some(old) == number(&self.new));
        self.old != self.new && !same_number
    }
}

/// One step of the display, for a model that has `decimals` and so holds its division in last digits.
fn division(settings: &Settings) -> Option<Decimal> {
    let number = |name: &str| settings.iter().find(|each| each.0 == name)?.1.parse::<u32>().ok();
    Decimal::try_new(number("division")?.into(), number("decimals")?).ok()
}

fn describe(changes: &[SettingChange], divisions: [Option<Decimal>; 2]) -> Message {
    let shown = |value: &Option<String>| value.as_deref().map_or(message!("ledger-setting-absent"), Message::from);
    let one = |SettingChange { name, old, new }: &SettingChange| {
        let change = message!("ledger-setting-changed", name, old = shown(old), new = shown(new));
        match divisions {
            [Some(old), Some(new)] if name == "division" => message!("ledger-division-changed", change, old, new),
            _ => change,
        }
    };
    message!("ledger-settings-changed", changes = Message::joined(changes.iter().map(one), "; "))
}
