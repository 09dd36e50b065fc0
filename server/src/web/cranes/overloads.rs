//! A crane's latest overloads, each once. The ledger has an entry for the beginning of each, and another for its end.

use std::collections::HashSet;

use crate::service::Service;
use crate::service::records::{AuditFilter, Entry, Paging, Record};
use crate::web::Problem;

pub(super) const MAX_OVERLOADS: usize = 20;
const ENDED: &str = "overload.ended";

/// One time that the total or a hoist was past its limit.
pub(super) struct Overload {
    /// The entry of its end, which has its peak. If there is none, that of its beginning.
    pub(super) entry: Record<Entry>,
    pub(super) started_at: String,
    pub(super) has_ended: bool,
}

/// Newest first, and whether the ledger holds earlier ones.
pub(super) async fn latest(service: &Service, id: &str) -> Result<(Vec<Overload>, bool), Problem> {
    let filter = AuditFilter { action: Some("overload".into()), subject: Some(id.into()), ..AuditFilter::default() };
    let entries = service.records().audit(&filter, Paging::newest(2 * MAX_OVERLOADS as i64 + 1)).await?.items;
    let mut ended = HashSet::new();
    let mut overloads = Vec::new();
    for entry in entries {
        let facts = entry.facts();
        let whose = facts["member"].to_string();
        let has_ended = entry.action == ENDED;
        if has_ended {
            ended.insert(whose);
        } else if ended.remove(&whose) && entry.intact {
            continue;
        }
        let started_at = facts["started_at"].as_str().unwrap_or(&entry.recorded_at).to_owned();
        overloads.push(Overload { entry, started_at, has_ended });
    }
    let has_earlier = overloads.len() > MAX_OVERLOADS;
    overloads.truncate(MAX_OVERLOADS);
    Ok((overloads, has_earlier))
}
