//! Keeps a connection to the broker that the config names, and publishes over it until the server stops.

use std::convert::Infallible;
use std::sync::Arc;
use std::time::Duration;

use actix::Arbiter;
use chrono::Utc;
use parking_lot::Mutex;
use serde_json::json;
use tokio::sync::watch;
use tokio::time::{Instant, sleep, timeout};

use super::chain::Chain;
use super::connection::Connection;
use super::live::Live;
use super::pace::Pace;
use super::resend::Resender;
use crate::service::Service;
use crate::service::alarms::Kind;
use crate::service::records::stamp;
use crate::service::settings::MqttConfig;

const FIRST_RETRY: Duration = Duration::from_millis(500);
const MAX_RETRY: Duration = Duration::from_secs(5);
/// A broker's restart is no alarm.
const ALARM_AFTER: Duration = Duration::from_secs(30);
/// How long a stopping server waits for the broker. What is left goes out after the next start.
pub(super) const FAREWELL: Duration = Duration::from_secs(5);

#[derive(Clone)]
pub(super) struct Publisher {
    pub(super) service: Service,
    pub(super) stopping: watch::Sender<bool>,
}

/// What outlasts one connection to a broker.
struct Session<'a> {
    config: &'a MqttConfig,
    root: String,
    chain: Chain,
    live: Live,
    resender: Resender,
    pace: Arc<Mutex<Pace>>,
}

impl Publisher {
    /// Runs until the server stops, and then stops its thread.
    pub(super) async fn run(self) {
        while !*self.stopping.borrow() {
            match self.service.config().mqtt.clone() {
                Some(config) => self.keep_connected(&config).await,
                None => {
                    self.service.report(Kind::Uplink, None);
                    self.superseded(None).await;
                }
            }
        }
        Arbiter::current().stop();
        // Returning would count as a failure, and the task would be started again.
        std::future::pending().await
    }

    /// Resolves once the server stops, or `[mqtt]` is no longer `running`.
    async fn superseded(&self, running: Option<&MqttConfig>) {
        let mut reloads = self.service.reloads();
        let mut stopping = self.stopping.subscribe();
        tokio::select! {
            _ = reloads.wait_for(|config| config.mqtt.as_ref() != running) => {}
            _ = stopping.wait_for(|stop| *stop) => {}
        }
    }

    async fn keep_connected(&self, config: &MqttConfig) {
        let root = topic_root(&self.service.config().server.site);
        let chain = Chain::resume(&self.service, format!("{}/{root}", config.broker)).await;
        let pace = Arc::new(Mutex::new(Pace::new(Instant::now())));
        let mut session = Session { config, root, chain, live: Live::default(), resender: Resender::default(), pace };
        let mut retry = FIRST_RETRY;
        let mut sound_at = Instant::now();
        let mut logged = None;
        loop {
            let outcome = self.converse(&mut session).await;
            self.service.uplink().lock().connected = false;
            let Err(error) = outcome else { return };
            self.service.uplink().lock().failures += 1;
            session.resender.failed();
            if session.chain.rewind() {
                retry = FIRST_RETRY;
                sound_at = Instant::now();
                logged = None;
            }
            let trouble = message!("uplink-cannot-publish", broker = config.broker, cause = format!("{error:#}"));
            if logged.as_ref() != Some(&trouble) {
                tracing::warn!("{trouble}; the records wait in the ledger");
            }
            if sound_at.elapsed() >= ALARM_AFTER {
                self.service.report(Kind::Uplink, Some(trouble.clone()));
            }
            logged = Some(trouble);
            // The pause is partly random, so that a fleet does not come back at one instant.
            let pause = retry + retry * fastrand::u32(..50) / 100;
            if timeout(pause, self.superseded(Some(config))).await.is_ok() {
                return;
            }
            retry = (retry * 2).min(MAX_RETRY);
        }
    }

    /// One connection, from its start until it fails or is no longer wanted.
    async fn converse(
        &self,
        Session { config, root, chain, live, resender, pace }: &mut Session<'_>,
    ) -> anyhow::Result<()> {
        let service = &self.service;
        let store = service.records();
        let offline = json!({ "online": false, "site": store.site() });
        let fingerprint = store.fingerprint();
        let (connection, network) = tokio::select! {
            opened = Connection::open(config, root, &fingerprint, &offline, Arc::clone(pace)) => opened?,
            () = self.superseded(Some(config)) => return Ok(()),
        };
        tracing::info!("publishing to {} under {root}/", config.broker);
        service.uplink().lock().connected = true;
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
                live.refresh(service, &connection).await?;
                connection.announce(&online).await?;
                tokio::try_join!(
                    chain.follow(&connection),
                    live.follow(service, &connection, config.interval),
                    resender.serve(service, &connection)
                )
            };
            tokio::select! {
                failed = publish => failed.map(|(never, ..): (Infallible, _, _)| match never {})?,
                () = self.superseded(Some(config)) => {}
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
}

/// A site's name is one level of a topic, whatever it holds.
pub(crate) fn topic_root(site: &str) -> String {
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
