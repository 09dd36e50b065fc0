//! A ledger driven directly, with a clock that the test sets, in the folder of a config that the program can use.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use chrono::{DateTime, TimeDelta, Utc};
use parking_lot::Mutex;
use stadera::ledger::{AuditFilter, Capture, Entry, Error, Ledger, Paging, Record, Recorded, Source};
use stadera_wire::AlibiId;
use tempfile::TempDir;
use tokio::runtime::{Builder, Runtime};

use crate::harness::{Ran, Server, run, stadera};

pub const SCALE: &str = "scale";
const ROME: &str = "timezone = 'Europe/Rome'\nshifts = ['06:00', '14:00', '22:00']\n";

pub struct Books {
    pub ledger: Ledger,
    now: Arc<Mutex<DateTime<Utc>>>,
    runtime: Runtime,
    folder: PathBuf,
    _owned: Option<TempDir>,
}

impl Books {
    pub fn new() -> Self {
        let folder = TempDir::new().unwrap();
        std::fs::write(folder.path().join("plant.toml"), format!("[server]\nlisten = '127.0.0.1:0'\n{ROME}")).unwrap();
        Self::open(folder.path().into(), Some(folder))
    }

    /// A server in Rome whose ledger begins with what `write` puts there.
    pub fn served<T>(write: impl FnOnce(&Self) -> T) -> (Server, T) {
        let mut server = Server::start(ROME);
        server.stop();
        let books = Self::open(server.folder.path().into(), None);
        let written = write(&books);
        books.close();
        server.restart();
        (server, written)
    }

    fn open(folder: PathBuf, _owned: Option<TempDir>) -> Self {
        let now = Arc::new(Mutex::new("2020-03-02T08:00:00Z".parse().unwrap()));
        let runtime = Builder::new_current_thread().enable_all().build().unwrap();
        Self { ledger: connect(&runtime, &folder, &now), now, runtime, folder, _owned }
    }

    pub fn wait<T>(&self, future: impl Future<Output = T>) -> T {
        self.runtime.block_on(future)
    }

    pub fn close(&self) {
        self.wait(self.ledger.close());
    }

    /// As a restart of the server: all that the ledger kept in memory is gone.
    pub fn reopen(&mut self) {
        self.close();
        self.ledger = connect(&self.runtime, &self.folder, &self.now);
    }

    /// As a disk that hangs: the ledger reads the clock before each commit, and cannot until this is dropped.
    pub fn stall(&self) -> impl Sized {
        self.now.lock()
    }

    pub fn set_clock(&self, time: &str) {
        *self.now.lock() = time.parse().unwrap();
    }

    /// A weighing of [`SCALE`] seen a second after the last.
    pub fn capture(&self, net: &str, source: Source) -> Capture {
        let mut now = self.now.lock();
        *now += TimeDelta::seconds(1);
        Capture { by: *now, ..Capture::new(SCALE, net.parse().unwrap(), "kg", source) }
    }

    pub fn report(&self, id: u32, capture: Capture) -> Result<Recorded, Error> {
        self.wait(self.ledger.sighting(AlibiId::new(id).unwrap(), capture))
    }

    pub fn see(&self, id: u32, net: &str) -> Recorded {
        self.report(id, self.capture(net, Source::Observed)).unwrap()
    }

    /// Weighings with the IDs from 0, all queued at once.
    pub fn fill(&self, count: u32) {
        let sight = |id| self.ledger.sighting(AlibiId::new(id).unwrap(), self.capture("100.5", Source::Observed));
        let queued: Vec<_> = (0..count).map(sight).collect();
        queued.into_iter().for_each(|write| assert!(self.wait(write).unwrap().new));
    }

    /// Epoch, first ID and last ID.
    pub fn open_gaps(&self) -> Vec<(i64, i64, i64)> {
        let gaps = self.wait(self.ledger.store().open_gaps(None, Paging::following(None))).unwrap();
        gaps.items.iter().map(|open| (open.gap.epoch, open.gap.first_id, open.gap.last_id)).collect()
    }

    pub fn audited(&self, action: &str) -> Vec<Record<Entry>> {
        let filter = AuditFilter { action: Some(action.into()), ..AuditFilter::default() };
        self.wait(self.ledger.store().audit(&filter, Paging::following(None))).unwrap().items
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.join(name)
    }

    /// Runs the program in this folder, with its config.
    pub fn cli(&self, arguments: &[&str]) -> Ran {
        run(stadera(arguments).args(["--config", "plant.toml"]).current_dir(&self.folder))
    }
}

fn connect(runtime: &Runtime, folder: &Path, now: &Arc<Mutex<DateTime<Utc>>>) -> Ledger {
    let now = Arc::clone(now);
    runtime.block_on(Ledger::open_with_clock(&folder.join("data"), "plant", Arc::new(move || *now.lock()))).unwrap()
}

/// Runs SQL as someone with access to the file would, past the triggers and putting them back afterwards.
pub fn tamper(database: &Path, sql: &str) {
    let database = rusqlite::Connection::open(database).unwrap();
    let mut triggers = database.prepare("SELECT name, sql FROM sqlite_schema WHERE type = 'trigger'").unwrap();
    let triggers = triggers.query_map([], |row| <(String, String)>::try_from(row)).unwrap();
    let (names, creations): (Vec<_>, Vec<_>) = triggers.map(Result::unwrap).unzip();
    let drops: String = names.iter().map(|name| format!("DROP TRIGGER {name};")).collect();
    database.execute_batch(&format!("{drops} {sql}; {}", creations.join(";"))).unwrap();
}

#[track_caller]
pub fn assert_fails(ran: &Ran, cause: &str) {
    assert!(ran.code == Some(1) && ran.stderr.contains(cause), "wanted {cause:?}: {ran:?}");
}

#[track_caller]
pub fn assert_succeeds(ran: Ran) -> String {
    assert_eq!(ran.code, Some(0), "{ran:?}");
    ran.stdout
}
