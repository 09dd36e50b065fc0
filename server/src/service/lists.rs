//! The lists of vehicles, customers and products: an operator reads them, and a supervisor keeps them.

use std::sync::Arc;

use schemars::JsonSchema;
use serde::Serialize;

pub use crate::gate::{Entries, ListChanges, ListEntry, MAX_ENTRIES, Reading};

use super::accounts::{Caller, REFUSED, Role, lacks_role};
use super::{Refusal, Service};
use crate::gate::{Error, Import};
use crate::ledger::{Audit, Column, Datum, DecimalSign, table};
use crate::tickets::By;

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        match error {
            Error::Invalid(why) => Self::Invalid(why),
            Error::NotFound(why) => Self::NotFound(why),
            Error::Conflict(why) => Self::Conflict(why),
            Error::Unavailable(why) => Self::Unavailable(why),
        }
    }
}

/// A file that was taken into a list.
#[derive(Debug, Serialize, JsonSchema)]
#[schemars(rename = "ListImported")]
pub struct Imported {
    /// What it changed.
    #[serde(flatten)]
    pub changes: ListChanges,
    /// How it was understood.
    #[serde(flatten)]
    pub reading: Reading,
}

impl Service {
    /// The name in the audit log of a caller who may change the lists. A refusal is audited.
    fn list_keeper(&self, caller: &Caller) -> Result<String, Refusal> {
        let Some(why) = lacks_role(caller, Role::Supervisor) else { return Ok(caller.actor()) };
        self.parts.ledger.note(Audit::new(caller.actor(), REFUSED, message!("service-refused", why)));
        Err(Refusal::Forbidden(why))
    }

    /// One list.
    pub fn list(&self, by: By) -> Result<Arc<Entries>, Refusal> {
        Ok(self.parts.lists.entries(by)?)
    }

    /// The entry that has `typed` as its name, in any spelling, or else as its code.
    pub fn listed(&self, by: By, typed: &str) -> Option<ListEntry> {
        let entries = self.list(by).ok()?;
        let key = by.key(typed);
        let has_code = |entry: &&ListEntry| entry.code.as_ref().is_some_and(|code| by.key(code) == key);
        entries.get(&key).or_else(|| entries.values().find(has_code)).cloned()
    }

    /// Puts `entry` in the place of the one called `former`, or else adds it.
    pub async fn save_entry(
        &self,
        caller: &Caller,
        by: By,
        entry: ListEntry,
        former: Option<&str>,
    ) -> Result<ListChanges, Refusal> {
        Ok(self.parts.lists.save(&self.list_keeper(caller)?, by, entry, former).await?)
    }

    /// Takes an entry out of its list.
    pub async fn remove_entry(&self, caller: &Caller, by: By, name: &str) -> Result<ListChanges, Refusal> {
        Ok(self.parts.lists.remove(&self.list_keeper(caller)?, by, name).await?)
    }

    /// Takes in all of a CSV file, or nothing. To `replace` is to remove every entry that the file lacks.
    pub async fn import_list(&self, caller: &Caller, by: By, file: &[u8], replace: bool) -> Result<Imported, Refusal> {
        let actor = self.list_keeper(caller)?;
        let import = Import::read(by, file).map_err(|why| Refusal::Invalid(message!("list-not-imported", why)))?;
        let changes = self.parts.lists.import(&actor, &import, replace).await?;
        Ok(Imported { changes, reading: import.reading })
    }

    /// A list as a CSV file, which can be imported again.
    pub fn list_as_csv(&self, by: By, sign: DecimalSign) -> Result<Vec<u8>, Refusal> {
        let entries = self.list(by)?;
        let columns: [Column<'_, &ListEntry>; 5] = [
            (by.name(), &|entry| Datum::Text(Some(entry.name.clone()))),
            ("code", &|entry| Datum::Text(entry.code.clone())),
            ("note", &|entry| Datum::Text(entry.note.clone())),
            ("customer", &|entry| Datum::Text(entry.customer.clone())),
            ("product", &|entry| Datum::Text(entry.product.clone())),
        ];
        let columns = if by == By::Vehicle { &columns } else { &columns[..3] };
        let rows: Vec<_> = entries.values().collect();
        table(columns, &rows, sign).map_err(|error| Refusal::Unavailable(error.to_string().into()))
    }
}
