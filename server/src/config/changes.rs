//! What differs between two configs, for the audit log.

use std::collections::BTreeMap;

use serde::Serialize;

use super::Config;

/// How many names a summary lists.
const MAX_NAMED: usize = 10;

/// Each table's keys as written, under a name like `instrument silo-1`.
pub(super) type Written = BTreeMap<String, BTreeMap<String, String>>;

/// For each table that differs, each key's old and new value.
#[derive(Debug, Serialize)]
pub struct Changes(BTreeMap<String, BTreeMap<String, [Option<String>; 2]>>);

impl Config {
    /// The keys that were added, removed or changed since `old`.
    pub fn changes_since(&self, old: &Self) -> Changes {
        let mut changes = BTreeMap::<_, BTreeMap<_, _>>::new();
        for (table, keys) in old.written.iter().chain(&self.written) {
            for key in keys.keys() {
                let values = [old, self].map(|config| config.written.get(table)?.get(key).cloned());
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
        let describe = |(table, keys): (&String, &BTreeMap<String, [Option<String>; 2]>)| match keys.get("id") {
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
}
