//! The catalog's sealed copy on disk, which spares a start from reading the whole chain. Without it, or with one that
//! does not fit the chain, the catalog is made anew.

use std::fs;

use super::contents::Catalog;
use crate::ledger::Error;
use crate::ledger::chain::store::Store;

const CATALOG_FILE: &str = "ledger.catalog";
/// The number changes whenever the catalog's contents do.
const PURPOSE: &str = "stadera-catalog-2";
/// At most this many records are read again after a crash.
pub(super) const SAVE_EVERY: i64 = 100_000;

impl Store {
    pub(super) async fn saved_catalog(&self) -> Result<Option<Catalog>, Error> {
        let line = fs::read(self.dir.join(CATALOG_FILE)).unwrap_or_default();
        let Some(catalog) = self.key.unseal::<Catalog>(PURPOSE, &line) else { return Ok(None) };
        if self.record(catalog.seq).await?.is_none_or(|last| last.hash != catalog.hash) {
            return Ok(None);
        }
        for run in &catalog.unread {
            let put_right = self.record(run.first).await?.is_some_and(|record| record.intact);
            if put_right {
                return Ok(None);
            }
        }
        Ok(Some(catalog))
    }

    /// Saves it if the records after `before` have passed a round number.
    pub(in crate::ledger) fn save_catalog_when_due(&self, before: i64) {
        if self.catalog().seq / SAVE_EVERY > before / SAVE_EVERY {
            self.save_catalog();
        }
    }

    /// The file is not flushed, since a torn one fails its seal.
    pub(in crate::ledger) fn save_catalog(&self) {
        let line = self.key.sealed(PURPOSE, &*self.catalog());
        let path = self.dir.join(CATALOG_FILE);
        let draft = path.with_extension("catalog-new");
        if let Err(error) = fs::write(&draft, line).and_then(|()| fs::rename(&draft, &path)) {
            tracing::warn!(%error, "cannot write {}; the next start takes longer", path.display());
        }
    }
}
