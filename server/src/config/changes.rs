//! What differs between two configs, for the audit log.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::Config;

/// How many names a summary lists.
const MAX_NAMED: usize = 10;

/// Each table's keys as written, under a name like `instrument silo-1`. No key of a config holds a secret.
pub(crate) type Written = BTreeMap<String, BTreeMap<String, String>>;

/// Each key's old and new value.
type Keys = BTreeMap<String, [Option<String>; 2]>;

/// For each table that differs, each key's old and new value.
#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Changes(BTreeMap<String, Keys>);

impl Config {
    /// The keys that were added, removed or changed since `old`.
    pub fn changes_since(&self, old: &Self) -> Changes {
        self.changes_from(&old.written)
    }

    pub(crate) fn changes_from(&self, old: &Written) -> Changes {
        let mut changes = BTreeMap::<_, Keys>::new();
        for (table, keys) in old.iter().chain(&self.written) {
            for key in keys.keys() {
                let values = [old, &self.written].map(|written| written.get(table)?.get(key).cloned());
                if values[0] != values[1] {
                    changes.entry(table.clone()).or_default().insert(key.clone(), values);
                }
            }
        }
        Changes(changes)
    }
}

impl Changes {
    /// Names the tables, like `bus line-1 changed, instrument silo-4 added`.
    pub fn summary(&self) -> String {
        let describe = |(table, keys): (&String, &Keys)| match keys.get("id") {
            Some([None, _]) => format!("{table} added"),
            Some([_, None]) => format!("{table} removed"),
            _ => format!("{table} changed"),
        };
        let named = self.0.iter().take(MAX_NAMED).map(describe).collect::<Vec<_>>().join(", ");
        match self.0.len() {
            0 => "nothing changed".into(),
            1..=MAX_NAMED => named,
            all => format!("{named} and {} more", all - MAX_NAMED),
        }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Divides them into at least one part, each with about `max_bytes` of text or less.
    pub(crate) fn split(self, max_bytes: usize) -> Vec<Self> {
        let mut parts = Vec::new();
        let mut part = Self::default();
        let mut bytes = 0;
        for (table, keys) in self.0 {
            if bytes > max_bytes {
                parts.push(std::mem::take(&mut part));
                bytes = 0;
            }
            bytes += table.len() + serde_json::to_string(&keys).map_or(0, |text| text.len());
            part.0.insert(table, keys);
        }
        parts.push(part);
        parts
    }

    /// Makes these changes in `written`, to every table but `except`.
    pub(crate) fn apply(self, written: &mut Written, except: Option<&str>) {
        for (table, keys) in self.0.into_iter().filter(|(table, _)| Some(table.as_str()) != except) {
            let values = written.entry(table).or_default();
            for (key, [_, new]) in keys {
                match new {
                    Some(value) => values.insert(key, value),
                    None => values.remove(&key),
                };
            }
        }
    }
}
