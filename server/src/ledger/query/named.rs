//! Reads the records that the catalog, or an index made from it, names by their sequence numbers.

use crate::ledger::Error;
use crate::ledger::chain::record::{Entry, Record, Weighing};
use crate::ledger::chain::store::{PAGE, Store};

impl Store {
    /// A page of the entries about tickets, tares and loads that follow `seq`, each after the number of its ticket.
    /// One that is gone is given as damaged.
    pub(crate) async fn ticket_entries(&self, seq: i64) -> Result<Vec<(i64, Record<Entry>)>, Error> {
        let page = self.consult(|catalog| catalog.tickets.after(seq).iter().take(PAGE as usize).copied().unzip());
        let (seqs, numbers): (Vec<i64>, Vec<i64>) = page.await?;
        Ok(numbers.into_iter().zip(self.numbered(seqs).await?).collect())
    }

    /// These audit entries, in this order. One that is gone is given as damaged.
    pub(crate) async fn entries_at(&self, seqs: Vec<i64>) -> Result<Vec<Record<Entry>>, Error> {
        self.numbered(seqs).await
    }

    /// These weighings, likewise.
    pub(crate) async fn weighings_at(&self, seqs: Vec<i64>) -> Result<Vec<Record<Weighing>>, Error> {
        self.numbered(seqs).await
    }
}
