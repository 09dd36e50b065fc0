//! What differs between two configs, for the audit log.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::text::Message;

/// How many names a summary lists.
const MAX_NAMED: usize = 10;

/// Each table's keys as written, under a name like `instrument silo-1`. A webhook's address is a secret,
/// so it stands here as a fingerprint.
pub(crate) type Written = BTreeMap<String, BTreeMap<String, String>>;

/// [`Written`] with each table as JSON, which takes a quarter of the memory.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Packed(BTreeMap<String, Box<str>>);

impl Packed {
    pub(super) fn of(written: impl Iterator<Item = (String, BTreeMap<String, String>)>) -> Self {
        let pack = |(name, keys)| (name, serde_json::to_string(&keys).unwrap_or_default().into());
        Self(written.map(pack).collect())
    }

    pub(super) fn names(&self) -> impl Iterator<Item = &String> {
        self.0.keys()
    }

    pub(super) fn table(&self, name: &str) -> Option<BTreeMap<String, String>> {
        serde_json::from_str(self.0.get(name)?).ok()
    }

    pub(super) fn written(&self) -> Written {
        self.names().filter_map(|name| Some((name.clone(), self.table(name)?))).collect()
    }
}

/// Each key's old and new value.
type Keys = BTreeMap<String, [Option<String>; 2]>;

/// For each table that differs, each key's old and new value.
#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Changes(BTreeMap<String, Keys>);

impl Changes {
    pub(super) fn between(old: &Written, new: &Written) -> Self {
        let mut changes = BTreeMap::<_, Keys>::new();
        for (table, keys) in old.iter().chain(new) {
            for key in keys.keys() {
                let values = [old, new].map(|written| written.get(table)?.get(key).cloned());
                if values[0] != values[1] {
                    changes.entry(table.clone()).or_default().insert(key.clone(), values);
                }
            }
        }
        Self(changes)
    }

    /// Names the tables, like `bus line-1 changed, instrument silo-4 added`.
    pub fn summary(&self) -> Message {
        let describe = |(table, keys): (&String, &Keys)| match keys.get("id") {
            Some([None, _]) => message!("config-table-added", table),
            Some([_, None]) => message!("config-table-removed", table),
            _ => message!("config-table-changed", table),
        };
        let named = Message::joined(self.0.iter().take(MAX_NAMED).map(describe), ", ");
        match self.0.len() {
            0 => message!("config-nothing-changed"),
            1..=MAX_NAMED => named,
            all => message!("config-changes-and-more", named, count = all - MAX_NAMED),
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
