//! SQLite's own check that every page is sound and every index agrees with its table. It takes about as long as a
//! walk along the chain and cannot be split, so it runs beside one.

use std::time::Duration;

use anyhow::{Context, ensure};
use rusqlite::InterruptHandle;
use tokio::sync::oneshot;

use super::reader::Reader;
use super::store::Store;
use super::workers::Share;
use crate::ledger::Error;

/// An interrupt is lost if it comes before the statement has begun, so it is repeated this often.
const INTERRUPT_EVERY: Duration = Duration::from_millis(10);

/// A check under way. Dropping it calls it off.
pub(super) struct IntegrityCheck {
    finding: oneshot::Receiver<rusqlite::Result<String>>,
    interrupt: InterruptHandle,
}

impl IntegrityCheck {
    pub(super) fn start(store: &Store) -> anyhow::Result<Self> {
        let connection = Reader::open(store)?.connection;
        let interrupt = connection.get_interrupt_handle();
        let (tell, finding) = oneshot::channel();
        let share = Share::take();
        // A runtime waits for its blocking tasks when it stops, and this one may take minutes.
        let thread = std::thread::Builder::new().name("integrity".into()).spawn(move || {
            let finding = connection.query_row("PRAGMA integrity_check(1)", [], |row| row.get(0));
            drop(connection);
            drop(share);
            drop(tell.send(finding));
        });
        thread.context(phrase!("ledger-thread-not-started"))?;
        Ok(Self { finding, interrupt })
    }

    /// Fails unless it finds nothing.
    pub(super) async fn finish(mut self) -> anyhow::Result<()> {
        let finding = (&mut self.finding).await?.map_err(Error::from)?;
        ensure!(finding == "ok", message!("ledger-index-damaged", finding));
        Ok(())
    }

    /// Calls it off, and waits until it has closed the database.
    pub(super) async fn cancel(mut self) {
        while tokio::time::timeout(INTERRUPT_EVERY, &mut self.finding).await.is_err() {
            self.interrupt.interrupt();
        }
    }
}

impl Drop for IntegrityCheck {
    fn drop(&mut self) {
        self.interrupt.interrupt();
    }
}
