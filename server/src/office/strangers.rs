//! Notices sites that publish to the broker and that no `[[site]]` names. Nothing of theirs is stored.

use std::collections::HashSet;
use std::convert::Infallible;
use std::time::Duration;

use rumqttc::{AsyncClient, Event, Incoming, QoS};
use serde_json::Value;

use super::handle::Office;
use crate::uplink::{MAX_PACKET_BYTES, client_options, explain, topic_root};

const MAX_STRANGERS: usize = 100;
const MAX_NAME_BYTES: usize = 1024;
const MAX_STATUS_BYTES: usize = 16 * 1024;
const RETRY: Duration = Duration::from_secs(2);

/// Runs until the process stops. The feeds report a broker that cannot be reached.
pub(super) async fn watch(office: Office) {
    loop {
        let Err(error) = listen(&office).await;
        tracing::debug!("cannot look for unknown sites: {error:#}");
        tokio::time::sleep(RETRY).await;
    }
}

async fn listen(office: &Office) -> anyhow::Result<Infallible> {
    let config = &office.config.mqtt;
    let prefix = config.client_id.as_deref().unwrap_or("office");
    let mut options = client_options(config, format!("{prefix}{:016x}", fastrand::u64(..)))?;
    options.set_max_packet_size(MAX_PACKET_BYTES, MAX_PACKET_BYTES);
    let (client, mut events) = AsyncClient::builder(options).capacity(1).build();
    events.poll().await.map_err(explain)?;
    client.subscribe("stadera/+/status", QoS::AtMostOnce).await?;
    office.strangers.lock().clear();
    let known: HashSet<_> = office.sites.iter().map(|site| format!("{}/status", topic_root(&site.name))).collect();
    loop {
        let Event::Incoming(Incoming::Publish(status)) = events.poll().await.map_err(explain)? else { continue };
        let topic = String::from_utf8_lossy(&status.topic);
        let is_plausible = topic.len() <= MAX_NAME_BYTES && status.payload.len() <= MAX_STATUS_BYTES;
        if is_plausible && !known.contains(&*topic) {
            note(office, topic.split('/').nth(1).unwrap_or_default(), &status.payload);
        }
    }
}

fn note(office: &Office, level: &str, status: &[u8]) {
    let name = level.replace("%2F", "/").replace("%2B", "+").replace("%23", "#").replace("%25", "%");
    let mut strangers = office.strangers.lock();
    if status.is_empty() {
        strangers.remove(&name);
    } else if strangers.len() < MAX_STRANGERS || strangers.contains_key(&name) {
        let status: Value = serde_json::from_slice(status).unwrap_or_default();
        let claimed = status["fingerprint"].as_str().filter(|text| hex::decode(text).is_ok_and(|it| it.len() == 32));
        let known = strangers.entry(name).or_default();
        *known = claimed.map(Into::into).or(known.take());
    }
}
