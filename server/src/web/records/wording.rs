//! Stored words and numbers that a page would make misleading if it showed them as they are.

use rust_decimal::Decimal;
use serde_json::Value;

use crate::service::records::{Entry, VOIDED};
use crate::text::{Language, Message};

/// One line of an entry's details.
pub(super) enum Detail {
    Text(String),
    /// The number of another record, which must not pass for an alibi ID or a weight.
    Record(i64),
}

impl Detail {
    pub(super) fn of(name: &str, value: &Value) -> Self {
        let names_record = name == "weighing" || name.ends_with("_seq");
        match value.as_i64().filter(|_| names_record) {
            Some(seq) => Self::Record(seq),
            None => Self::Text(value.as_str().map_or_else(|| value.to_string(), Into::into)),
        }
    }
}

impl Entry {
    /// Its message for a page. As recorded, a void calls a weighing by its record's number, which looks like an alibi ID.
    pub(super) fn shown(&self) -> Message {
        match (self.action.as_str(), self.refers_seq) {
            (VOIDED, Some(seq)) => {
                message!("ledger-record-voided", seq, reason = self.facts()["reason"].as_str().unwrap_or_default())
            }
            _ => self.message.as_str().into(),
        }
    }

    /// Its settings for a page. A model that has `decimals` stores its division in last digits: 2 for 0.2 kg.
    pub(super) fn shown_settings(&self) -> Vec<(String, String)> {
        let mut settings = self.settings();
        let decimals = settings.iter().find(|(name, _)| name == "decimals").and_then(|(_, text)| text.parse().ok());
        for (name, text) in &mut settings {
            let Ok(mut number) = Decimal::from_str_exact(text) else { continue };
            if let Some(decimals) = decimals.filter(|_| name == "division") {
                number.set_scale(decimals).ok();
            }
            if number.scale() > 0 {
                *text = Language::being_written().number(number);
            }
        }
        settings
    }
}
