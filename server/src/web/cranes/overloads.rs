//! A crane's latest overloads, each once. The ledger has an entry for the beginning of each, and another for its end.

use std::collections::HashSet;

use chrono::{DateTime, Utc};
use rust_decimal::Decimal;
use serde::Deserialize;

use crate::service::Service;
use crate::service::live::AdderView;
use crate::service::records::{AuditFilter, Paging};
use crate::text::Message;
use crate::web::Problem;

pub(super) const MAX_OVERLOADS: usize = 20;

/// One time that the total or a hoist was past its limit.
pub(super) struct Overload {
    /// Its last record.
    pub(super) seq: i64,
    /// `None` if that record is damaged.
    pub(super) facts: Option<Facts>,
}

/// The details of its entries.
#[derive(Deserialize)]
pub(super) struct Facts {
    member: Option<String>,
    pub(super) started_at: DateTime<Utc>,
    /// Absent until it has ended.
    duration_ms: Option<i64>,
    #[serde(default)]
    complete: bool,
    peak: Option<Decimal>,
    pub(super) limit: Option<Decimal>,
    pub(super) unit: String,
}

impl Facts {
    pub(super) fn whose(&self, crane: &AdderView) -> Message {
        let Some(id) = &self.member else { return message!("page-crane-total") };
        crane.members.iter().find(|member| member.id == *id).map_or(id, |member| &member.name).as_str().into()
    }

    pub(super) fn lasted(&self) -> Message {
        match self.duration_ms.map(|milliseconds| Decimal::new(milliseconds / 100, 1)) {
            Some(seconds) if self.complete => message!("page-quantity-in-unit", value = seconds, unit = "s"),
            Some(seconds) => message!("crane-peak-at-least", peak = seconds, unit = "s"),
            None => message!("page-report-no-end"),
        }
    }

    /// Until it has ended, the load may still rise.
    pub(super) fn peak(&self) -> Message {
        match self.peak {
            Some(peak) if self.complete => message!("crane-peak", peak, unit = self.unit),
            Some(peak) => message!("crane-peak-at-least", peak, unit = self.unit),
            None => message!("page-report-beyond-range"),
        }
    }
}

/// Newest first, and whether the ledger holds earlier ones.
pub(super) async fn latest(service: &Service, id: &str) -> Result<(Vec<Overload>, bool), Problem> {
    let filter = AuditFilter { action: Some("overload".into()), subject: Some(id.into()), ..AuditFilter::default() };
    let entries = service.records().audit(&filter, Paging::newest(2 * MAX_OVERLOADS as i64 + 1)).await?.items;
    let mut ended = HashSet::new();
    let mut overloads = Vec::new();
    for entry in entries {
        let facts = serde_json::from_str::<Facts>(&entry.details).ok().filter(|_| entry.intact);
        match &facts {
            Some(end) if end.duration_ms.is_some() => drop(ended.insert(end.member.clone())),
            Some(beginning) if ended.remove(&beginning.member) => continue,
            _ => {}
        }
        overloads.push(Overload { seq: entry.seq, facts });
    }
    let has_earlier = overloads.len() > MAX_OVERLOADS;
    overloads.truncate(MAX_OVERLOADS);
    Ok((overloads, has_earlier))
}
