//! The alarms' past, and what their subjects are called.

use chrono::{DateTime, SecondsFormat, Utc};
use serde_json::Value;

use super::accounts::Caller;
use super::channel::SUBJECT_PREFIX;
use super::{Refusal, Service};
use crate::alarms::{Count, HistoryFilter, Kind, Numbered, SERVER};
use crate::ledger::{Audit, Page, Paging};
use crate::text::Message;

/// What an alarm is about.
#[derive(Clone, Debug, Default)]
pub struct Subject {
    /// Its name on pages.
    pub name: Message,
    /// The path of its own page, if it has one.
    pub path: Option<String>,
    /// The ID under which it has a trend.
    trend: Option<String>,
}

impl Subject {
    /// The path of its trend around that moment, if it has a trend.
    pub fn path_at(&self, at: &DateTime<Utc>) -> Option<String> {
        Some(format!("/trends?show={}&at={}", self.trend.as_ref()?, at.to_rfc3339_opts(SecondsFormat::Secs, true)))
    }
}

impl Service {
    /// One page of the alarms' journal.
    pub async fn alarm_history(&self, filter: &HistoryFilter, paging: Paging) -> Result<Page<Numbered>, Refusal> {
        self.parts.alarms.history(filter, paging).await.map_err(unreadable)
    }

    /// How often each alarm was raised, the most frequent first.
    pub async fn alarm_counts(&self, filter: &HistoryFilter) -> Result<Vec<Count>, Refusal> {
        self.parts.alarms.counts(filter).await.map_err(unreadable)
    }

    /// Audits that the caller downloads the history with these `filters`.
    pub fn note_history_export(&self, caller: &Caller, filters: Value) {
        let audit = Audit::new(caller.actor(), "alarm.exported", phrase!("alarm-history-exported"));
        self.parts.ledger.note(audit.details(filters));
    }

    /// The subject `id` of an alarm of that kind. The ID itself names one that the config no longer has.
    pub fn alarm_subject(&self, id: &str, kind: Kind) -> Subject {
        let plain = |name, path| Subject { name, path, trend: None };
        let measured = |name: &str, folder: &str| Subject {
            name: name.into(),
            path: Some(format!("/{folder}/{id}")),
            trend: Some(id.into()),
        };
        if id == SERVER {
            plain(message!("page-alarms-server"), None)
        } else if let Some(id) = id.strip_prefix(SUBJECT_PREFIX) {
            plain(message!("notify-subject", id), Some("/notifications".into()))
        } else if kind.is_about_bus() {
            plain(message!("page-bus-title", bus = id), Some(format!("/buses/{id}")))
        } else if let Some(instrument) = self.instrument(id) {
            measured(&instrument.config.name, "instruments")
        } else if let Some(adder) = self.config().adders.iter().find(|adder| adder.id == id) {
            measured(&adder.name, "adders")
        } else {
            plain(id.into(), None)
        }
    }
}

pub(super) fn unreadable(error: anyhow::Error) -> Refusal {
    Refusal::Unavailable(message!("alarm-history-unreadable", cause = error.root_cause()))
}
