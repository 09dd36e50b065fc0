//! Sends the ledger's records and signed heads in order, from a cursor that only ever errs towards repeating.

use std::convert::Infallible;
use std::time::Duration;

use serde::{Deserialize, Serialize};
use serde_json::json;
use tokio::time::{Instant, sleep};

use super::connection::{Connection, Dropped};
use crate::alarms::{Kind, SERVER};
use crate::app::App;
use crate::ledger::{Any, Record};

const CURSOR_FILE: &str = "uplink.json";
const LOOK_EVERY: Duration = Duration::from_millis(100);
/// A broker acknowledges before it has passed a message on, and one that crashes then loses it. So a record counts
/// as delivered only once the broker has answered again, this long after its acknowledgement.
const SETTLE: Duration = Duration::from_secs(2);

/// A place in the chain. The hash tells a ledger that was restored, and has other records under these numbers.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
struct Cursor {
    /// The broker and the topics. Another destination gets the chain from its start.
    destination: String,
    seq: i64,
    hash: String,
}

pub(super) struct Chain {
    app: App,
    acknowledged: Cursor,
    settled: Cursor,
    /// Whether this connection has lasted long enough to settle anything.
    sound: bool,
}

#[derive(Serialize)]
struct Message<'a> {
    site: &'a str,
    #[serde(flatten)]
    record: &'a Record<Any>,
    intact: bool,
}

impl Chain {
    /// Goes on from the saved cursor; from the first record if that is missing, damaged or not this chain's.
    pub(super) async fn resume(app: &App, destination: String) -> Self {
        let saved = std::fs::read(app.config().server.data_dir.join(CURSOR_FILE)).unwrap_or_default();
        let saved: Cursor = serde_json::from_slice(&saved).unwrap_or_default();
        let record = app.ledger.store().record(saved.seq).await.ok().flatten();
        let holds = saved.destination == destination && record.is_some_and(|it| hex::encode(it.hash) == saved.hash);
        let settled = if holds { saved } else { Cursor { destination, ..Cursor::default() } };
        app.uplink.progress.lock().delivered_seq = settled.seq;
        Self { app: app.clone(), acknowledged: settled.clone(), settled, sound: false }
    }

    /// Steps back to what is settled, after a connection failed. Says whether that connection had been sound.
    pub(super) fn rewind(&mut self) -> bool {
        self.acknowledged = self.settled.clone();
        self.app.uplink.progress.lock().delivered_seq = self.settled.seq;
        std::mem::take(&mut self.sound)
    }

    /// Sends records as they are written.
    pub(super) async fn follow(&mut self, connection: &Connection) -> anyhow::Result<Infallible> {
        // The broker may have restarted, and lost what it retained.
        let store = self.app.ledger.store();
        if let Some(head) = store.record(self.acknowledged.seq).await?.and_then(|record| store.sign(&record)) {
            connection.retain("head", &head).await?;
        }
        let (mut settling, mut since) = (self.acknowledged.clone(), Instant::now());
        loop {
            let more = self.send_batch(connection).await?;
            if since.elapsed() >= SETTLE {
                connection.round_trip().await?;
                self.settle(std::mem::replace(&mut settling, self.acknowledged.clone()));
                (self.sound, since) = (true, Instant::now());
                connection.went_well();
                self.app.alarms.set(SERVER, Kind::Uplink, None);
            }
            if !more {
                sleep(LOOK_EVERY).await;
            }
        }
    }

    /// Sends all that is written, before an orderly end.
    pub(super) async fn finish(&mut self, connection: &Connection) -> anyhow::Result<()> {
        while self.send_batch(connection).await? {}
        connection.round_trip().await?;
        self.settle(self.acknowledged.clone());
        Ok(())
    }

    /// Sends the next records, and then a head signed at the last of them. Says whether more are waiting.
    async fn send_batch(&mut self, connection: &Connection) -> anyhow::Result<bool> {
        let (store, written) = (self.app.ledger.store(), self.app.ledger.last_seq());
        let last = written.min(self.acknowledged.seq + connection.batch());
        if last <= self.acknowledged.seq {
            return Ok(false);
        }
        let records = store.unbroken(self.acknowledged.seq + 1, last).await?;
        let mut receipts = Vec::new();
        for record in &records {
            receipts.push(connection.send("ledger", payload(store.site(), record)?, false).await?);
        }
        if let Some(head) = records.last().and_then(|record| store.sign(record)) {
            receipts.push(connection.send("head", serde_json::to_vec(&head)?, true).await?);
        }
        let mut records = records.iter();
        for receipt in receipts {
            match connection.acknowledged(receipt).await {
                // The broker has answered well after the records before this one, so they need not be sent again.
                Err(error) if error.is::<Dropped>() => {
                    self.settle(self.acknowledged.clone());
                    return Err(error);
                }
                outcome => outcome?,
            }
            if let Some(record) = records.next() {
                self.acknowledged.seq = record.seq;
                self.acknowledged.hash = hex::encode(record.hash);
                self.app.uplink.progress.lock().delivered_seq = record.seq;
            }
        }
        Ok(last < written)
    }

    /// The file is not flushed: if a power cut takes it, records are only repeated.
    fn settle(&mut self, cursor: Cursor) {
        if cursor == self.settled {
            return;
        }
        let path = self.app.config().server.data_dir.join(CURSOR_FILE);
        let draft = path.with_extension("new");
        let saved = std::fs::write(&draft, json!(cursor).to_string()).and_then(|()| std::fs::rename(draft, &path));
        if let Err(error) = saved {
            tracing::warn!(%error, "cannot write {}; records will be repeated after a restart", path.display());
        }
        self.settled = cursor;
    }
}

/// A damaged record keeps its place, but nothing that it says goes out.
fn payload(site: &str, record: &Record<Any>) -> serde_json::Result<Vec<u8>> {
    match record.intact {
        true => serde_json::to_vec(&Message { site, record, intact: true }),
        false => serde_json::to_vec(&json!({ "site": site, "seq": record.seq, "intact": false })),
    }
}
