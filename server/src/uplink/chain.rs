//! Sends the ledger's records and signed heads in order.

use std::convert::Infallible;
use std::time::Duration;

use serde::Serialize;
use serde_json::json;
use tokio::time::{Instant, sleep};

use super::connection::{Connection, Dropped};
use crate::service::Service;
use crate::service::alarms::Kind;
use crate::service::cursor::LedgerCursor;
use crate::service::records::{Any, Record};

const CURSOR_FILE: &str = "uplink.json";
const LOOK_EVERY: Duration = Duration::from_millis(100);
/// A broker acknowledges before it has passed a message on, and one that crashes then loses it. So a record counts
/// as delivered only once the broker has answered again, this long after its acknowledgement.
const SETTLE: Duration = Duration::from_secs(2);

pub(super) struct Chain {
    service: Service,
    cursor: LedgerCursor,
    /// Whether this connection has lasted long enough to settle anything.
    sound: bool,
}

#[derive(Serialize)]
struct Payload<'a> {
    site: &'a str,
    #[serde(flatten)]
    record: &'a Record<Any>,
    intact: bool,
}

impl Chain {
    /// Goes on from where this destination was left.
    pub(super) async fn resume(service: &Service, destination: String) -> Self {
        let chain =
            Self { service: service.clone(), cursor: service.cursor(CURSOR_FILE, destination).await, sound: false };
        chain.show_progress();
        chain
    }

    /// Steps back to what is settled, after a connection failed. Says whether that connection had been sound.
    pub(super) fn rewind(&mut self) -> bool {
        self.cursor.rewind();
        self.show_progress();
        std::mem::take(&mut self.sound)
    }

    /// Sends records as they are written.
    pub(super) async fn follow(&mut self, connection: &Connection) -> anyhow::Result<Infallible> {
        // The broker may have restarted, and lost what it retained.
        let store = self.service.records();
        if let Some(head) = store.record(self.cursor.position().seq).await?.and_then(|record| store.attest(&record)) {
            connection.retain("head", &head).await?;
        }
        let mut settling = self.cursor.position().clone();
        let mut since = Instant::now();
        loop {
            self.send_batch(connection).await?;
            if since.elapsed() >= SETTLE {
                connection.round_trip().await?;
                self.cursor.settle(settling);
                settling = self.cursor.position().clone();
                since = Instant::now();
                self.sound = true;
                connection.went_well();
                self.service.report(Kind::Uplink, None);
            }
            if !self.cursor.is_behind() {
                sleep(LOOK_EVERY).await;
            }
        }
    }

    /// Sends all that is written, before an orderly end.
    pub(super) async fn finish(&mut self, connection: &Connection) -> anyhow::Result<()> {
        while self.cursor.is_behind() {
            self.send_batch(connection).await?;
        }
        connection.round_trip().await?;
        self.cursor.settle(self.cursor.position().clone());
        Ok(())
    }

    /// Sends the next records, if there are any, and then a head signed at the last of them.
    async fn send_batch(&mut self, connection: &Connection) -> anyhow::Result<()> {
        let store = self.service.records();
        let records = self.cursor.next(connection.batch()).await?;
        let mut receipts = Vec::new();
        for record in &records {
            receipts.push(connection.send("ledger", payload(store.site(), record)?, false).await?);
        }
        if let Some(head) = records.last().and_then(|record| store.attest(record)) {
            receipts.push(connection.send("head", serde_json::to_vec(&head)?, true).await?);
        }
        let mut records = records.iter();
        for receipt in receipts {
            match connection.acknowledged(receipt).await {
                // The broker has answered well after the records before this one, so they need not be sent again.
                Err(error) if error.is::<Dropped>() => {
                    self.cursor.settle(self.cursor.position().clone());
                    return Err(error);
                }
                outcome => outcome?,
            }
            if let Some(record) = records.next() {
                self.cursor.acknowledge(record);
                self.show_progress();
            }
        }
        Ok(())
    }

    fn show_progress(&self) {
        self.service.uplink().lock().delivered_seq = self.cursor.position().seq;
    }
}

/// A damaged record keeps its place, but nothing that it says goes out.
pub(super) fn payload(site: &str, record: &Record<Any>) -> serde_json::Result<Vec<u8>> {
    match record.intact {
        true => serde_json::to_vec(&Payload { site, record, intact: true }),
        false => serde_json::to_vec(&json!({ "site": site, "seq": record.seq, "intact": false })),
    }
}
