//! Publishes the site to an MQTT broker: its ledger, whole and in order, and its live state. It takes no commands.
//!
//! The actor has a thread of its own and only reads the rest of the server, so no broker can slow a poll or a record.
//! Nothing is queued during an outage: the ledger is the queue. docs/integration.md gives the topics.

mod chain;
mod connection;
mod credentials;
mod live;
mod pace;

use std::convert::Infallible;
use std::sync::Arc;
use std::time::Duration;

use actix::{Actor, Arbiter, AsyncContext, Context, WrapFuture};
use chrono::Utc;
use parking_lot::Mutex;
use serde_json::json;
use tokio::sync::watch;
use tokio::time::{Instant, sleep, timeout};

use crate::alarms::{Kind, SERVER};
use crate::app::App;
use crate::config::mqtt::MqttConfig;
use crate::ledger::stamp;
use crate::supervisor::supervise;
use chain::Chain;
use connection::Connection;
use live::Live;
use pace::Pace;

const FIRST_RETRY: Duration = Duration::from_millis(500);
const MAX_RETRY: Duration = Duration::from_secs(5);
/// A broker's restart is no alarm.
const ALARM_AFTER: Duration = Duration::from_secs(30);
/// How long a stopping server waits for the broker. What is left goes out after the next start.
const FAREWELL: Duration = Duration::from_secs(5);

/// The handle of the uplink.
#[derive(Clone, Default)]
pub struct Uplink {
    progress: Arc<Mutex<Progress>>,
    /// Set to stop the actor, which holds a receiver for as long as it runs.
    stopping: watch::Sender<bool>,
}

/// How far the uplink has come.
#[derive(Clone, Copy, Debug, Default)]
pub struct Progress {
    /// Whether the broker has accepted the present connection.
    pub connected: bool,
    /// The last record that the broker has acknowledged.
    pub delivered_seq: i64,
    /// How many connections failed or were lost.
    pub failures: u64,
}

impl Uplink {
    /// Starts the actor, which rests while the config has no `[mqtt]`.
    pub fn start(app: App) {
        let running = app.uplink.stopping.subscribe();
        Arbiter::new().spawn_fn(move || {
            // Both are dropped when the actor stops its thread.
            let held = (running, supervise("uplink".into(), move || Publisher(app.clone())));
            actix::spawn(async move {
                let _held = held;
                std::future::pending::<()>().await;
            });
        });
    }

    /// Where it stands.
    pub fn progress(&self) -> Progress {
        *self.progress.lock()
    }

    /// Sends what is waiting and says that the site is offline, if the broker takes that quickly.
    pub async fn close(&self) {
        self.stopping.send_replace(true);
        drop(timeout(FAREWELL * 2, self.stopping.closed()).await);
    }
}

struct Publisher(App);

impl Actor for Publisher {
    type Context = Context<Self>;

    fn started(&mut self, context: &mut Context<Self>) {
        let app = self.0.clone();
        let life = async move {
            while !*app.uplink.stopping.borrow() {
                match app.config().mqtt.clone() {
                    Some(config) => keep_connected(&app, &config).await,
                    None => {
                        app.alarms.set(SERVER, Kind::Uplink, None);
                        superseded(&app, None).await;
                    }
                }
            }
            Arbiter::current().stop();
        };
        context.spawn(life.into_actor(self));
    }
}

/// Resolves once the server stops, or `[mqtt]` is no longer `running`.
async fn superseded(app: &App, running: Option<&MqttConfig>) {
    let (mut reloads, mut stopping) = (app.plant.reloads(), app.uplink.stopping.subscribe());
    tokio::select! {
        _ = reloads.wait_for(|config| config.mqtt.as_ref() != running) => {}
        _ = stopping.wait_for(|stop| *stop) => {}
    }
}

async fn keep_connected(app: &App, config: &MqttConfig) {
    let root = topic_root(&app.config().server.site);
    let (mut chain, mut live) = (Chain::resume(app, format!("{}/{root}", config.broker)).await, Live::default());
    let (mut retry, mut sound_at, mut logged) = (FIRST_RETRY, Instant::now(), String::new());
    let pace = Arc::new(Mutex::new(Pace::new(Instant::now())));
    loop {
        let outcome = converse(app, config, &root, &mut chain, &mut live, &pace).await;
        app.uplink.progress.lock().connected = false;
        let Err(error) = outcome else { return };
        app.uplink.progress.lock().failures += 1;
        if chain.rewind() {
            (retry, sound_at, logged) = (FIRST_RETRY, Instant::now(), String::new());
        }
        let trouble = format!("cannot publish to {}: {error:#}", config.broker);
        if trouble != logged {
            tracing::warn!("{trouble}; the records wait in the ledger");
        }
        if sound_at.elapsed() >= ALARM_AFTER {
            app.alarms.set(SERVER, Kind::Uplink, Some(trouble.clone()));
        }
        logged = trouble;
        // At random, so that a fleet does not come back at one instant.
        let pause = retry + retry * fastrand::u32(..50) / 100;
        if timeout(pause, superseded(app, Some(config))).await.is_ok() {
            return;
        }
        retry = (retry * 2).min(MAX_RETRY);
    }
}

/// One connection, from its start until it fails or is no longer wanted.
async fn converse(
    app: &App,
    config: &MqttConfig,
    root: &str,
    chain: &mut Chain,
    live: &mut Live,
    pace: &Arc<Mutex<Pace>>,
) -> anyhow::Result<()> {
    let store = app.ledger.store();
    let offline = json!({ "online": false, "site": store.site() });
    let fingerprint = store.fingerprint();
    let (connection, network) = tokio::select! {
        opened = Connection::open(config, root, &fingerprint, &offline, Arc::clone(pace)) => opened?,
        () = superseded(app, Some(config)) => return Ok(()),
    };
    tracing::info!("publishing to {} under {root}/", config.broker);
    app.uplink.progress.lock().connected = true;
    // Before any state's `at`, by which a subscriber tells it from one that an earlier run left behind.
    let online = json!({
        "online": true,
        "site": store.site(),
        "since": stamp(Utc::now()),
        "version": crate::VERSION,
        "fingerprint": fingerprint,
    });
    let work = async {
        let publish = async {
            // First, so that no value from before an outage is ever retained beside `online`.
            live.refresh(app, &connection).await?;
            connection.announce(&online).await?;
            tokio::try_join!(chain.follow(&connection), live.follow(app, &connection, config.interval))
        };
        tokio::select! {
            failed = publish => failed.map(|(never, _): (Infallible, _)| match never {})?,
            () = superseded(app, Some(config)) => {}
        }
        let leave = async {
            live.withdraw(&connection).await?;
            chain.finish(&connection).await?;
            connection.announce(&offline).await?;
            connection.disconnect().await?;
            // The network's end decides the outcome.
            sleep(FAREWELL).await;
            anyhow::Ok(())
        };
        timeout(FAREWELL, leave).await.unwrap_or(Ok(()))
    };
    let outcome = tokio::select! {
        biased;
        ended = network.run() => ended,
        done = work => done,
    };
    outcome.inspect_err(|_| connection.failed())
}

/// A site's name is one level of a topic, whatever it holds.
fn topic_root(site: &str) -> String {
    let escape = |name: String, sign| name.replace(sign, &format!("%{:02X}", u32::from(sign)));
    format!("stadera/{}", ['%', '/', '+', '#'].into_iter().fold(site.to_owned(), escape))
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_site_cannot_reach_into_other_topics() {
        assert_eq!(super::topic_root("Città #2/+ 5%"), "stadera/Città %232%2F%2B 5%25");
    }
}
