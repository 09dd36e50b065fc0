//! One connection to the broker, with a clean session. It is never resumed, so the client library repeats nothing
//! and what was delivered is known in one place only: the chain's cursor.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::time::Duration;

use anyhow::{Context, anyhow};
use parking_lot::Mutex;
use rumqttc::{
    AsyncClient, ConnectReturnCode, ConnectionError, Event, EventLoop, Incoming, LastWill, MqttOptions, Outgoing,
    PublishNotice, PublishOptions, QoS,
};
use serde_json::Value;
use tokio::sync::{Notify, watch};
use tokio::time::{Instant, sleep, sleep_until, timeout};

use super::credentials;
use super::pace::Pace;
use crate::service::settings::{MqttConfig, tls};
use crate::text::{Message, Worded};

/// The broker publishes the last will after one and a half times this much silence.
const KEEP_ALIVE_S: u16 = 10;
/// The library sends no ping while anything else goes out, so a cut cable would show only when TCP gives up.
const MAX_ROUND_TRIP: Duration = Duration::from_secs(20);
/// A broker that is this late with an acknowledgement is asked whether it is still there.
const LATE: Duration = Duration::from_secs(2);
/// Records in one run, after which a head is signed.
const MAX_BATCH: i64 = 250;
/// More than a run, so that messages which the broker drops never hold up the request that shows it.
const MAX_IN_FLIGHT: u16 = 256;
const MAX_WAITING: usize = 256;
/// Only acknowledgements and requests to resend come, and both are short.
const MAX_INCOMING_BYTES: usize = 64 * 1024;
/// The protocol's own limit: no record may be too large to send.
pub(crate) const MAX_PACKET_BYTES: usize = (1 << 28) - 1;
/// With its prefix, the 23 letters and digits that every broker must accept.
const CLIENT_ID_DIGITS: usize = 16;

/// Publishes under a site's topics. It makes progress only while its [`Network`] runs.
pub(super) struct Connection {
    client: AsyncClient,
    root: String,
    pace: Arc<Mutex<Pace>>,
    unacknowledged: AtomicUsize,
    /// The site's status as it was last sent.
    status: Mutex<Option<Vec<u8>>>,
    ignores_unsubscribe: AtomicBool,
    /// How often the broker has proved to have what it was sent.
    settled: watch::Sender<u32>,
    inbox: Arc<Inbox>,
}

/// Holds only the latest request, so that none can pile up.
#[derive(Default)]
struct Inbox {
    request: Mutex<Vec<u8>>,
    has_request: Notify,
    is_subscribed: Notify,
}

/// The broker answers later requests, but has not acknowledged a message.
#[derive(Debug, thiserror::Error)]
pub(super) struct Dropped;

impl Worded for Dropped {
    fn message(&self) -> Message {
        message!("uplink-dropped")
    }
}

displays_its_message!(Dropped);

pub(super) struct Network(EventLoop, Arc<Inbox>);

/// How to reach the broker and sign in to it.
pub(crate) fn client_options(config: &MqttConfig, client_id: String) -> anyhow::Result<MqttOptions> {
    let mut options = MqttOptions::new(client_id, (config.broker.host.as_str(), config.broker.port));
    options
        .set_keep_alive(KEEP_ALIVE_S)
        .set_auth(credentials::sign_in(config)?)
        .set_transport(credentials::transport(config)?);
    Ok(options)
}

impl Connection {
    /// Returns once the broker has accepted. The client's name follows the ledger's key, so no two sites share one.
    pub(super) async fn open(
        config: &MqttConfig,
        root: &str,
        fingerprint: &str,
        will: &Value,
        pace: Arc<Mutex<Pace>>,
    ) -> anyhow::Result<(Self, Network)> {
        let own_id = || format!("stadera{fingerprint:.CLIENT_ID_DIGITS$}");
        let mut options = client_options(config, config.client_id.clone().unwrap_or_else(own_id))?;
        options
            .set_inflight(MAX_IN_FLIGHT)
            .set_max_packet_size(MAX_INCOMING_BYTES, MAX_PACKET_BYTES)
            .set_last_will(LastWill::new(format!("{root}/status"), will.to_string(), QoS::AtLeastOnce, true));
        let (client, mut events) = AsyncClient::builder(options).capacity(MAX_WAITING).build();
        events.network_options.set_tcp_nodelay(true);
        events.poll().await.map_err(explain)?;
        let connection = Self {
            client,
            root: root.into(),
            pace,
            unacknowledged: AtomicUsize::new(0),
            status: Mutex::default(),
            ignores_unsubscribe: AtomicBool::new(false),
            settled: watch::Sender::new(0),
            inbox: Arc::default(),
        };
        let network = Network(events, Arc::clone(&connection.inbox));
        Ok((connection, network))
    }

    /// Queues a message that is neither retained nor acknowledged.
    pub(super) async fn offer(&self, topic: &str, payload: Vec<u8>) -> anyhow::Result<()> {
        self.wait_for_turn().await;
        Ok(self.client.publish(format!("{}/{topic}", self.root), payload, PublishOptions::new(QoS::AtMostOnce)).await?)
    }

    /// Waits until the first records of this connection are settled, which takes two proofs.
    pub(super) async fn proved_sound(&self) {
        drop(self.settled.subscribe().wait_for(|proofs| *proofs >= 2).await);
    }

    /// Waits until the broker has answered, even with a refusal.
    pub(super) async fn subscribe(&self, topic: &str) -> anyhow::Result<()> {
        self.client.subscribe(format!("{}/{topic}", self.root), QoS::AtMostOnce).await?;
        self.inbox.is_subscribed.notified().await;
        Ok(())
    }

    /// The latest message on the subscribed topic that has not been taken yet.
    pub(super) async fn next_request(&self) -> Vec<u8> {
        self.inbox.has_request.notified().await;
        std::mem::take(&mut self.inbox.request.lock())
    }

    /// Queues a retained state that the next one will replace. At QoS 0, it takes no room from records in the queue
    /// that a broker keeps for an absent subscriber.
    pub(super) async fn show(&self, topic: &str, payload: Vec<u8>) -> anyhow::Result<()> {
        self.wait_for_turn().await;
        let options = PublishOptions::new(QoS::AtMostOnce).retained();
        Ok(self.client.publish(format!("{}/{topic}", self.root), payload, options).await?)
    }

    /// Queues a message at QoS 1, and gives its receipt for [`Self::acknowledged`].
    pub(super) async fn send(&self, topic: &str, payload: Vec<u8>, retain: bool) -> anyhow::Result<PublishNotice> {
        self.wait_for_turn().await;
        self.unacknowledged.fetch_add(1, Ordering::Relaxed);
        let options = PublishOptions::new(QoS::AtLeastOnce).retain(retain);
        Ok(self.client.publish_tracked(format!("{}/{topic}", self.root), payload, options).await?)
    }

    /// Sends a retained message at QoS 1, and waits until the broker has it.
    pub(super) async fn retain(&self, topic: &str, payload: &impl serde::Serialize) -> anyhow::Result<()> {
        self.acknowledged(self.send(topic, serde_json::to_vec(payload)?, true).await?).await
    }

    /// Retains whether the site is online.
    pub(super) async fn announce(&self, status: &Value) -> anyhow::Result<()> {
        *self.status.lock() = Some(serde_json::to_vec(status)?);
        self.retain("status", status).await
    }

    /// Waits until the broker has a message. It fails with [`Dropped`] if the broker passes that message over.
    pub(super) async fn acknowledged(&self, receipt: PublishNotice) -> anyhow::Result<()> {
        let passed_over = async {
            sleep(LATE).await;
            self.round_trip().await?;
            sleep(LATE).await;
            anyhow::Ok(())
        };
        tokio::select! {
            biased;
            outcome = receipt.wait_completion_async() => outcome?,
            answered = passed_over => return answered.and(Err(Dropped.into())),
        }
        self.unacknowledged.fetch_sub(1, Ordering::Relaxed);
        Ok(())
    }

    /// The most records to send before their acknowledgements are waited for: about a second's.
    pub(super) fn batch(&self) -> i64 {
        self.pace.lock().limit().map_or(MAX_BATCH, |limit| MAX_BATCH.min(limit.into()))
    }

    /// Notes that the broker has all that it was sent a while ago.
    pub(super) fn went_well(&self) {
        self.pace.lock().speed_up();
        self.settled.send_modify(|proofs| *proofs = proofs.saturating_add(1));
    }

    /// Notes that this connection has failed.
    pub(super) fn failed(&self) {
        if self.unacknowledged.load(Ordering::Relaxed) > 0 {
            self.pace.lock().slow_down();
        }
    }

    async fn wait_for_turn(&self) {
        let now = Instant::now();
        let turn = self.pace.lock().take_turn(now);
        if turn > now {
            sleep_until(turn).await;
        }
    }

    /// Proves that the broker is still there, by a request that it must answer and that reaches no subscriber. One
    /// that leaves it unanswered is sent the status again instead.
    pub(super) async fn round_trip(&self) -> anyhow::Result<()> {
        let trip = async {
            if !self.ignores_unsubscribe.load(Ordering::Relaxed) {
                let answer = self.client.unsubscribe_tracked(format!("{}/status", self.root)).await?;
                let fall_back = async {
                    sleep(LATE).await;
                    self.repeat_status().await?;
                    self.ignores_unsubscribe.store(true, Ordering::Relaxed);
                    anyhow::Ok(())
                };
                tokio::select! {
                    biased;
                    answered = answer.wait_async() => answered.map(|_| ())?,
                    answered = fall_back => answered?,
                }
                return Ok(());
            }
            self.repeat_status().await
        };
        timeout(MAX_ROUND_TRIP, trip).await.ok().context(phrase!("uplink-silent"))?
    }

    /// Sends the status until the broker acknowledges it.
    async fn repeat_status(&self) -> anyhow::Result<()> {
        loop {
            self.wait_for_turn().await;
            let status = self.status.lock().clone().context(phrase!("uplink-not-announced"))?;
            let options = PublishOptions::new(QoS::AtLeastOnce).retained();
            let receipt = self.client.publish_tracked(format!("{}/status", self.root), status, options).await?;
            if let Ok(outcome) = timeout(LATE, receipt.wait_completion_async()).await {
                return Ok(outcome?);
            }
        }
    }

    /// Ends the connection without the last will.
    pub(super) async fn disconnect(&self) -> anyhow::Result<()> {
        Ok(self.client.disconnect().await?)
    }
}

impl Network {
    /// Runs until the connection fails or is disconnected.
    pub(super) async fn run(mut self) -> anyhow::Result<()> {
        loop {
            match self.0.poll().await.map_err(explain)? {
                Event::Outgoing(Outgoing::Disconnect) => return Ok(()),
                Event::Incoming(Incoming::SubAck(_)) => self.1.is_subscribed.notify_one(),
                // A retained request is an old one, which would come again with each connection.
                Event::Incoming(Incoming::Publish(request)) if !request.retain => {
                    *self.1.request.lock() = request.payload.into();
                    self.1.has_request.notify_one();
                }
                _ => {}
            }
        }
    }
}

pub(crate) fn explain(error: ConnectionError) -> anyhow::Error {
    use ConnectReturnCode::{BadClientId, BadUserNamePassword, NotAuthorized};
    if let Some(cause) = tls::explain(&error) {
        return anyhow!(message!("uplink-not-trusted", cause));
    }
    let cure = match &error {
        ConnectionError::ConnectionRefused(BadUserNamePassword | NotAuthorized) => {
            return anyhow!(message!("uplink-sign-in-refused"));
        }
        ConnectionError::ConnectionRefused(BadClientId) => phrase!("uplink-cure-client-id"),
        ConnectionError::Tls(_) => phrase!("uplink-cure-tls"),
        _ => phrase!("uplink-cure-unreachable"),
    };
    anyhow!(message!("uplink-failed", cause = error, cure))
}
