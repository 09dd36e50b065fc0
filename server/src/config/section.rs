//! The tables of one kind, like every `[[bus]]`, by their IDs.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use super::table::Table;

/// The tables of one kind. One with a mistake keeps its ID, so that references to it raise no second mistake.
pub(super) struct Section<'t, T> {
    pub(super) entries: Vec<Entry<'t, T>>,
    pub(super) index: HashMap<String, usize>,
}

pub(super) struct Entry<'t, T> {
    pub(super) id: String,
    pub(super) table: &'t Table<'t>,
    pub(super) value: Option<T>,
}

impl<'t, T> Section<'t, T> {
    /// Those that could be read, each with its table.
    pub(super) fn sound(&self) -> impl Iterator<Item = (&T, &'t Table<'t>)> {
        self.entries.iter().filter_map(|entry| Some((entry.value.as_ref()?, entry.table)))
    }

    pub(super) fn sound_mut(&mut self) -> impl Iterator<Item = (&mut T, &'t Table<'t>)> {
        self.entries.iter_mut().filter_map(|entry| Some((entry.value.as_mut()?, entry.table)))
    }

    /// What `id` names, where `key` of `from` refers to a `[[kind]]`. An unknown ID is reported.
    pub(super) fn find(&self, kind: &str, id: &str, from: &Table<'_>, key: &str) -> Option<&T> {
        let Some(&at) = self.index.get(id) else {
            let cure = from.cure_for_unknown(kind, id, self.entries.iter().map(|entry| entry.id.as_str()));
            from.problem(key, message!("config-no-such-id", kind, id), cure);
            return None;
        };
        self.entries[at].value.as_ref()
    }

    pub(super) fn written(&self, kind: &str) -> impl Iterator<Item = (String, BTreeMap<String, String>)> {
        self.entries.iter().map(move |entry| (format!("{kind} {}", entry.id), entry.table.as_written()))
    }

    pub(super) fn all(self) -> Vec<Arc<T>> {
        // `collect` would keep the entries' own buffer, which has a kilobyte for each.
        let mut all = Vec::with_capacity(self.entries.len());
        all.extend(self.entries.into_iter().filter_map(|entry| entry.value).map(Arc::new));
        all
    }
}

pub(super) fn read_each<'t, T>(
    tables: &'t [Table<'t>],
    read: impl Fn(String, &Table<'_>) -> Option<T>,
) -> Section<'t, T> {
    let mut section = Section { entries: Vec::<Entry<'t, T>>::new(), index: HashMap::new() };
    for table in tables {
        let id = table.require("id", "\"a-short-name\"").id("id").unwrap_or_default();
        let first = *section.index.entry(id.clone()).or_insert(section.entries.len());
        if let Some(first) = section.entries.get(first).filter(|_| !id.is_empty()) {
            let cause = message!("config-duplicate-id", id, line = first.table.line("id"));
            table.problem("id", cause, phrase!("config-use-own-ids"));
        }
        section.entries.push(Entry { value: read(id.clone(), table), id, table });
    }
    section
}
