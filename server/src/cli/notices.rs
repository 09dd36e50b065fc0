//! What a server tells systemd: that it is still starting, that it is ready, that it is alive, and that it is stopping.

use std::pin::pin;
use std::sync::mpsc;
use std::time::Duration;

use tokio::time::{sleep, timeout};

use crate::app::App;
use crate::platform::systemd::Systemd;
use crate::supervisor::{Supervision, keep_running};

/// A start that is still under way asks for this much more time, again and again.
const EXTENSION: Duration = Duration::from_secs(90);
const EXTEND_EVERY: Duration = Duration::from_secs(2);
/// After six hours of asking, a start is taken to hang, and systemd's timeout ends it.
const MAX_EXTENSIONS: u32 = 6 * 3600 / EXTEND_EVERY.as_secs() as u32;
/// systemd asks for two. With four, an answer may take three quarters of the watchdog's limit.
const PINGS_A_LIMIT: u32 = 4;

/// Awaits `opening`, and meanwhile keeps systemd from ending a start that migrates or reads a large database.
pub(super) async fn while_opening<T>(opening: impl Future<Output = T>) -> T {
    let systemd = Systemd::from_environment();
    let notice = format!("EXTEND_TIMEOUT_USEC={}\nSTATUS={}", EXTENSION.as_micros(), phrase!("cli-status-opening"));
    let (still_opening, ended) = mpsc::channel::<()>();
    // It has a thread of its own, because a slow disk can block this one.
    let asking = std::thread::Builder::new().name("opening".into()).spawn(move || {
        for _ in 0..MAX_EXTENSIONS {
            systemd.tell(&notice);
            if ended.recv_timeout(EXTEND_EVERY) != Err(mpsc::RecvTimeoutError::Timeout) {
                break;
            }
        }
    });
    let opened = opening.await;
    drop(still_opening);
    // Joined, so that no notice of the start comes after the one that the server is ready.
    drop(asking.map(std::thread::JoinHandle::join));
    opened
}

/// While this exists, systemd counts the server as running. Dropping it says that the server is stopping.
pub(super) struct Ready {
    systemd: Systemd,
    _pings: Option<Supervision>,
}

impl Ready {
    /// Call it once the databases are open and `url` is served. The watchdog watches this thread, and those of `app`.
    pub(super) fn announce(url: &str, app: Option<App>) -> Self {
        let systemd = Systemd::from_environment();
        systemd.tell(&format!("READY=1\nSTATUS={}", message!("cli-status-serving", url)));
        let pings = systemd.watchdog_limit().map(|limit| {
            let systemd = systemd.clone();
            keep_running("watchdog".into(), move || ping_while_alive(systemd.clone(), limit, app.clone()))
        });
        Self { systemd, _pings: pings }
    }
}

impl Drop for Ready {
    fn drop(&mut self) {
        self.systemd.tell(&format!("STOPPING=1\nSTATUS={}", phrase!("cli-status-stopping")));
    }
}

/// The pages' threads are not asked, since a slow export is no reason to interrupt the recording.
async fn ping_while_alive(systemd: Systemd, limit: Duration, app: Option<App>) {
    loop {
        if let Some(app) = &app {
            wait_for("polling", app.plant.answers(), limit).await;
            wait_for("ledger", ledger_answers(app), limit).await;
        }
        systemd.tell("WATCHDOG=1");
        sleep(limit / PINGS_A_LIMIT).await;
    }
}

/// A refusal is an answer too. A restart would not mend a full disk, and would lose the entries that wait in memory.
async fn ledger_answers(app: &App) -> bool {
    !matches!(app.ledger.check_schema().await, Err(crate::ledger::Error::Closed))
}

/// Returns only if `answer` comes and is true. Otherwise the log says which part made the pings stop.
async fn wait_for(part: &str, answer: impl Future<Output = bool>, limit: Duration) {
    let mut answer = pin!(answer);
    let is_alive = match timeout(limit / 2, &mut answer).await {
        Ok(is_alive) => is_alive,
        Err(_) => {
            tracing::error!(part, "a thread does not answer, so systemd's watchdog may restart the server");
            answer.await
        }
    };
    if !is_alive {
        tracing::error!(part, "a thread has ended, so systemd's watchdog will restart the server");
        std::future::pending::<()>().await;
    }
}
