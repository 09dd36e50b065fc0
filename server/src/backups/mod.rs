//! The backups that `[backup]` asks for: each is taken on time and verified, the oldest go, and an alarm says when one
//! fails or is overdue.
//!
//! They run on a thread of their own, since the disk that they go to may be slow or may hang.

mod folder;
mod schedule;

use std::path::Path;
use std::sync::Arc;
use std::time::{Duration, Instant};

use anyhow::Context;
use chrono::{DateTime, Utc};
use parking_lot::Mutex;
use serde_json::json;
use tokio::sync::watch;

use crate::alarms::{self, Kind};
use crate::app::App;
use crate::config::backup::BackupConfig;
use crate::ledger::{Audit, BACKED_UP, SERVER};
use crate::web::layout::format::age;
pub use folder::Kept;

const LOOK_EVERY: Duration = Duration::from_millis(250);
/// A backup that could not be written is tried again after this, or after its interval if that is shorter.
const RETRY_AFTER: Duration = Duration::from_secs(300);
/// A backup is overdue once it has been running for its interval, within these bounds.
const PATIENCE: [Duration; 2] = [Duration::from_secs(5), Duration::from_secs(3600)];
/// How long a stop waits for the thread, which a hung disk can hold for good.
const STOP_WITHIN: Duration = Duration::from_secs(3);

/// A handle to the scheduled backups.
#[derive(Clone, Default)]
pub struct Backups(Arc<Shared>);

#[derive(Default)]
struct Shared {
    status: Mutex<Status>,
    /// Who asked for a backup out of turn.
    asked_by: Mutex<Option<String>>,
    stopping: watch::Sender<bool>,
}

/// How the backups stand.
#[derive(Clone, Debug, Default)]
pub struct Status {
    /// Those in the folder, newest first.
    pub kept: Vec<Kept>,
    /// When the next one begins.
    pub next_at: Option<DateTime<Utc>>,
    /// Why the last one failed, if it did.
    pub failure: Option<String>,
    running_since: Option<Instant>,
    /// Until this run knows how they stand, an alarm from the run before stays.
    known: bool,
}

impl Status {
    /// Whether one is being taken.
    pub fn is_running(&self) -> bool {
        self.running_since.is_some()
    }

    /// Why the alarm stands, if it does.
    pub fn trouble(&self, config: &BackupConfig) -> Option<String> {
        let patience = config.every.clamp(PATIENCE[0], PATIENCE[1]);
        let late = self.running_since.map(|since| since.elapsed()).filter(|late| *late > patience);
        let folder = config.folder.display();
        let overdue = late.map(|late| {
            format!("the backup is overdue, unfinished after {}; check the disk under {folder}", age(late))
        });
        self.failure.clone().or(overdue)
    }
}

impl Backups {
    /// Follows the config in force, from now until [`Self::close`].
    pub fn start(app: &App) -> anyhow::Result<()> {
        let (worker, mut stopping) = (app.clone(), app.backups.0.stopping.subscribe());
        let thread = std::thread::Builder::new().name("backups".into()).spawn(move || {
            actix::System::new().block_on(async {
                tokio::select! {
                    () = work(&worker) => {}
                    _ = stopping.changed() => {}
                }
            });
        });
        thread.context("cannot start the backups' thread")?;
        actix::spawn(keep_alarm(app.clone()));
        Ok(())
    }

    /// How they stand. Costs no I/O.
    pub fn status(&self) -> Status {
        self.0.status.lock().clone()
    }

    /// Has one taken at once, or after the one that is running.
    pub fn ask(&self, actor: &str) {
        *self.0.asked_by.lock() = Some(actor.into());
    }

    /// Gives up the backup that is running, if any. It is taken again at the next start.
    pub async fn close(&self) {
        self.0.stopping.send_replace(true);
        drop(tokio::time::timeout(STOP_WITHIN, self.0.stopping.closed()).await);
    }
}

async fn keep_alarm(app: App) {
    while !*app.backups.0.stopping.borrow() {
        let config = app.config();
        let (trouble, known) = {
            let status = app.backups.0.status.lock();
            (config.backup.as_ref().and_then(|config| status.trouble(config)), status.known)
        };
        if known || trouble.is_some() {
            app.alarms.set(alarms::SERVER, Kind::Backup, trouble);
        }
        tokio::time::sleep(LOOK_EVERY).await;
    }
}

async fn work(app: &App) {
    loop {
        match app.config().backup.clone() {
            Some(config) => follow(app, &config).await,
            None => *app.backups.0.status.lock() = Status { known: true, ..Status::default() },
        }
        tokio::time::sleep(LOOK_EVERY).await;
    }
}

/// Takes backups until `[backup]` changes.
async fn follow(app: &App, config: &BackupConfig) {
    let Shared { status, asked_by, .. } = &*app.backups.0;
    let fingerprint = app.ledger.store().fingerprint();
    *status.lock() = Status { running_since: Some(Instant::now()), ..Status::default() };
    let kept = folder::list(&config.folder, &fingerprint);
    let failure = kept.first().and_then(|newest| newest.fault.clone());
    *status.lock() = Status { kept, failure, ..Status::default() };
    let mut failed_at: Option<Instant> = None;
    while app.config().backup.as_ref() == Some(config) {
        let since_last = status.lock().kept.first().map(|newest| newest.mark.elapsed());
        let wait = match failed_at {
            Some(failed_at) => config.every.min(RETRY_AFTER).saturating_sub(failed_at.elapsed()),
            None => schedule::wait(config, app.config().server.zone(), Utc::now(), since_last),
        };
        status.lock().next_at = Some(Utc::now() + wait);
        let Some(actor) = asked_by.lock().take().or(wait.is_zero().then(|| SERVER.into())) else {
            status.lock().known = true;
            tokio::time::sleep(LOOK_EVERY.min(wait)).await;
            continue;
        };
        status.lock().running_since = Some(Instant::now());
        let outcome = folder::add(&app.config().server.data_dir, config, &fingerprint).await;
        failed_at = outcome.is_err().then(Instant::now);
        let failure = audit(app, &actor, &config.folder, outcome);
        let kept = folder::list(&config.folder, &fingerprint);
        *status.lock() = Status { kept, failure, known: true, ..Status::default() };
        tokio::time::sleep(LOOK_EVERY).await;
    }
}

/// Records an outcome, and gives the failure if it is one. The server's own retries are recorded only if they differ.
fn audit(app: &App, actor: &str, folder: &Path, outcome: anyhow::Result<folder::Added>) -> Option<String> {
    let failure = match outcome {
        Ok(folder::Added { path, last_seq, removed, trouble }) => {
            let message = format!("Backup written to {}", path.display());
            tracing::info!("{message}");
            let entry = Audit::new(actor, BACKED_UP, message);
            app.ledger.note(entry.details(json!({ "last_seq": last_seq, "removed": removed })));
            trouble?
        }
        Err(error) => format!("the backup to {} failed: {error:#}", folder.display()),
    };
    let is_news = app.backups.0.status.lock().failure.as_ref() != Some(&failure);
    if is_news || actor != SERVER {
        tracing::error!("{failure}");
        app.ledger.note(Audit::new(actor, "ledger.backup_failed", crate::web::layout::format::sentence(&failure)));
    }
    Some(failure)
}
