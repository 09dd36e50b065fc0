//! The config in the audit log: all of it once, and then every change, whether a reload or a start brought it in.
//! Those entries alone give the config that was last in force, so no file beside the chain has to be trusted.

use std::collections::HashMap;

use serde_json::json;

use crate::alarms::{self, Alarms, Kind};
use crate::config::{Changes, Config, Problem, Written};
use crate::ledger::{self, Audit, AuditFilter, CONFIG_READ, Entry, Ledger, Paging, Record, SERVER};
use crate::text::Message;

/// Keeps an entry within what a broker takes as one message, and a verifier as one line.
const MAX_ENTRY_BYTES: usize = 48 * 1024;
/// The table whose changes a reload does not put in force.
const WAITS_FOR_RESTART: &str = "server";

/// Audits the start, and how its config differs from the one that was last in force.
pub(crate) async fn started(ledger: &Ledger, config: &Config) -> Result<(), ledger::Error> {
    let started = Audit::new(SERVER, "server.started", message!("server-started", version = crate::VERSION));
    let mut entries = vec![started.details(json!({ "config_sha256": config.digest }))];
    let on_record = ledger.store().config_entries().await?;
    match last_in_force(&on_record).map(|last| config.changes_from(&last)) {
        Some(changes) if changes.is_empty() => {}
        Some(changes) => {
            let message = message!("server-config-changed", changes = changes.summary());
            entries.extend(
                Logged { actor: SERVER, action: "config.changed", field: "changes", waiting: None }
                    .entries(message, config, changes),
            );
        }
        None => {
            if last_digest(ledger).await?.is_some_and(|digest| digest != config.digest) {
                let message = phrase!("server-config-only-hash");
                let details = json!({ "config_sha256": config.digest, "changes": {} });
                entries.push(Audit::new(SERVER, "config.changed", message).details(details));
            }
            let message = match on_record.is_empty() {
                true => message!("server-config-recorded"),
                false => message!("server-config-recorded-again"),
            };
            let whole = config.changes_from(&Written::new());
            let logged = Logged { actor: SERVER, action: CONFIG_READ, field: "tables", waiting: None };
            entries.extend(logged.entries(message, config, whole));
        }
    }
    ledger.audit_all(entries).await
}

/// The hash of the file that was last in force. An earlier release recorded no more than that at a start.
async fn last_digest(ledger: &Ledger) -> Result<Option<String>, ledger::Error> {
    let mut entries = Vec::new();
    for action in ["server.started", "config.reloaded"] {
        let filter = AuditFilter { action: Some(action.into()), ..AuditFilter::default() };
        entries.extend(ledger.store().audit(&filter, Paging::newest(1)).await?.items);
    }
    let newest = entries.into_iter().max_by_key(|entry| entry.seq).filter(|entry| entry.intact);
    Ok(newest.and_then(|entry| entry.facts()["config_sha256"].as_str().map(Into::into)))
}

/// The entries of a reload.
pub(super) fn reloaded(actor: &str, message: &Message, config: &Config, changes: Changes) -> Vec<Audit> {
    let logged = Logged { actor, action: "config.reloaded", field: "changes", waiting: Some(WAITS_FOR_RESTART) };
    logged.entries(message.clone(), config, changes)
}

/// Logs the config's warnings, and keeps an alarm for as long as it has any.
pub(crate) fn warn(alarms: &Alarms, config: &Config) {
    let describe = |problem: &Problem| {
        message!(
            "server-config-warning",
            place = problem.place(&config.path),
            cause = problem.cause,
            cure = problem.cure
        )
    };
    config.warnings.iter().for_each(|warning| tracing::warn!("{}", describe(warning)));
    let detail = config.warnings.first().map(|first| match config.warnings.len() - 1 {
        0 => describe(first),
        more => message!("server-more-warnings", first = describe(first), more),
    });
    alarms.set(alarms::SERVER, Kind::Config, detail);
}

/// How some changes are put on record.
struct Logged<'a> {
    actor: &'a str,
    action: &'a str,
    /// Where the details hold them.
    field: &'a str,
    /// The table whose changes are not in force yet.
    waiting: Option<&'a str>,
}

impl Logged<'_> {
    fn entries(&self, message: Message, config: &Config, changes: Changes) -> Vec<Audit> {
        let entry = |(place, part): (usize, Changes)| {
            let audit = match place {
                0 => Audit::new(self.actor, self.action, message.clone()),
                _ => Audit::new(self.actor, "config.continued", message!("server-entry-continued", part = place + 1)),
            };
            audit.details(json!({ "config_sha256": config.digest, self.field: part, "until_restart": self.waiting }))
        };
        changes.split(MAX_ENTRY_BYTES).into_iter().enumerate().map(entry).collect()
    }
}

/// The IDs of the instruments on each bus, once `entries` were in force. `None` if they do not tell.
pub(super) fn instruments_by_bus(entries: &[Record<Entry>]) -> Option<HashMap<String, Vec<String>>> {
    let mut by_bus = HashMap::<String, Vec<String>>::new();
    for (table, keys) in last_in_force(entries)? {
        if let (Some(id), Some(bus)) = (table.strip_prefix("instrument "), keys.get("bus")) {
            by_bus.entry(bus.trim_matches(['"', '\'']).to_owned()).or_default().push(id.to_owned());
        }
    }
    Some(by_bus)
}

/// `None` if there is no entry, or one is damaged.
fn last_in_force(entries: &[Record<Entry>]) -> Option<Written> {
    if entries.is_empty() || entries.iter().any(|entry| !entry.intact) {
        return None;
    }
    let mut written = Written::new();
    for mut facts in entries.iter().map(|entry| entry.facts()) {
        for field in ["tables", "changes"] {
            let changes: Changes = serde_json::from_value(facts[field].take()).unwrap_or_default();
            changes.apply(&mut written, facts["until_restart"].as_str());
        }
    }
    Some(written)
}
