//! Carries one site's messages from the broker to the witness, and asks the site for what is missing.
//!
//! Each site has a persistent session of its own, which passes from process to process with the site's lock. A message
//! is acknowledged only once it is committed, so the broker keeps whatever a crash interrupts.

use std::convert::Infallible;
use std::time::Duration;

use anyhow::{Context, bail};
use rumqttc::{
    AckMode, AsyncClient, Event, EventLoop, Incoming, Publish, PublishOptions, QoS, SubscribeFilterInput,
    SubscribeReasonCode,
};
use sha2::{Digest, Sha256};
use tokio::sync::mpsc;
use tokio::time::{Instant, sleep, timeout};

use super::handle::Office;
use super::site::Site;
use super::witness::{Sent, Topic};
use crate::uplink::resend::{ANSWERS, REQUESTS, Request};
use crate::uplink::{MAX_PACKET_BYTES, client_options, explain, topic_root};

const MAX_BATCH: usize = 1000;
/// No record is this long. A message that is must still be taken off the broker, or it would come again for ever.
const MAX_MESSAGE_BYTES: usize = 4 << 20;
/// Only its start is kept, as evidence.
const QUOTED_BYTES: usize = 1024;
/// Of messages that have been read from the broker and not yet committed.
const MAX_WAITING_BYTES: usize = 16 << 20;
/// A site sends a head straight after its records. The next message is awaited this long, so that both are taken at once.
const LINGER: Duration = Duration::from_millis(10);
const MAX_STEP: Duration = Duration::from_secs(60);
/// Sooner than a site comes back, so that a broker which has lost its sessions has this one again before any record.
const RETRY: Duration = Duration::from_millis(200);
/// In a large office the pause is longer, so that all sites together try at most 1000 times a second.
const RETRY_A_SITE: Duration = Duration::from_millis(1);
const LOOK_EVERY: Duration = Duration::from_millis(500);
/// The site is asked every second at first. One that sends nothing new is then asked ever less often.
const EAGER_ASKS: u32 = 10;
const MAX_ASK_PAUSE: Duration = Duration::from_secs(30);
/// With its prefix, the 23 letters and digits that every broker must accept.
const CLIENT_ID_DIGITS: usize = 17;

/// Dropped once the site's first connection has been made or has failed.
pub(super) type Starting = Option<mpsc::Sender<Infallible>>;

type Waiting<'a> = (Publish, tokio::sync::SemaphorePermit<'a>);

pub(super) struct Feed {
    pub(super) office: Office,
    pub(super) site: Site,
    /// The database's process that holds the site's lock for this feed.
    pub(super) holder: i32,
}

/// When to review the ledger next.
struct Asking {
    due: Instant,
    /// Requests since the site last sent a missing record, or came online.
    unanswered: u32,
    /// How many more requests may ask for the records of other versions, which the site may no longer have.
    for_other_versions: u32,
}

impl Feed {
    /// Runs for as long as this process has the site.
    pub(super) async fn run(self, mut starting: Starting) {
        let retry = RETRY.max(RETRY_A_SITE * self.office.sites.len() as u32);
        let mut noted = None;
        loop {
            let Err(error) = self.converse(&mut starting, &mut noted).await;
            starting = None;
            let problem = format!("{error:#}");
            if noted.as_ref() != Some(&problem) && self.note_link(Some(&problem)).await.is_ok() {
                tracing::warn!(site = self.site.name, "{}", message!("office-problem-link", cause = problem));
                noted = Some(problem);
            }
            sleep(retry).await;
        }
    }

    /// Whether the site is online is not known until the broker says so again. A process that wakes from a hang has
    /// lost its lock, and must not speak for the one that has the site now.
    async fn note_link(&self, problem: Option<&str>) -> sqlx::Result<()> {
        let sql = "UPDATE ledgers SET online = false, link_problem = $2
                   WHERE id = $1 AND EXISTS (SELECT FROM pg_stat_activity WHERE pid = $3)";
        let update = sqlx::query(sql).bind(self.site.ledger).bind(problem).bind(self.holder);
        update.execute(&self.office.writing).await.map(drop)
    }

    async fn converse(&self, starting: &mut Starting, noted: &mut Option<String>) -> anyhow::Result<Infallible> {
        let config = &self.office.config.mqtt;
        let digest = hex::encode(Sha256::new_with_prefix(&*self.office.id).chain_update(&self.site.name).finalize());
        let prefix = config.client_id.as_deref().unwrap_or("office");
        let mut options = client_options(config, format!("{prefix}{digest:.CLIENT_ID_DIGITS$}"))?;
        options
            .set_clean_session(false)
            .set_ack_mode(AckMode::Manual)
            .set_max_packet_size(MAX_PACKET_BYTES, MAX_PACKET_BYTES);
        let (client, mut events) = AsyncClient::builder(options).capacity(4 * MAX_BATCH).build();
        events.network_options.set_tcp_nodelay(true);
        events.poll().await.map_err(explain)?;

        let root = topic_root(&self.site.name);
        let queued = ["ledger", "head"].map(|topic| (topic.to_owned(), QoS::AtLeastOnce));
        // These are retained or asked for again, so they need no room in the session's queue.
        let passing = ["status".into(), "alarms".into(), format!("{ANSWERS}/+")].map(|topic| (topic, QoS::AtMostOnce));
        let filters = queued.into_iter().chain(passing);
        client
            .subscribe_many(filters.map(|(topic, qos)| SubscribeFilterInput::new(format!("{root}/{topic}"), qos)))
            .await?;
        self.note_link(None).await?;
        *noted = None;

        let room = tokio::sync::Semaphore::new(MAX_WAITING_BYTES);
        let (arrivals, inbox) = mpsc::channel(MAX_BATCH);
        tokio::select! {
            failed = receive(events, arrivals, &room, starting) => failed,
            failed = self.work(&client, inbox, &root) => failed,
        }
    }

    async fn work(
        &self,
        client: &AsyncClient,
        mut inbox: mpsc::Receiver<Waiting<'_>>,
        root: &str,
    ) -> anyhow::Result<Infallible> {
        let mut asking = Asking { due: Instant::now() + LOOK_EVERY, unanswered: 0, for_other_versions: EAGER_ASKS };
        let mut batch = Vec::new();
        loop {
            if batch.is_empty() {
                tokio::select! {
                    _ = inbox.recv_many(&mut batch, MAX_BATCH) => {}
                    () = tokio::time::sleep_until(asking.due) => {}
                }
            }
            let ready = gather(&mut inbox, &mut batch).await;
            let step = async {
                if ready > 0 {
                    self.take(client, &batch[..ready], root, &mut asking).await?;
                }
                if Instant::now() >= asking.due {
                    self.ask(client, root, &mut asking).await?;
                }
                anyhow::Ok(())
            };
            timeout(MAX_STEP, step).await.ok().context(phrase!("office-database-silent"))??;
            batch.drain(..ready);
        }
    }

    async fn take(
        &self,
        client: &AsyncClient,
        batch: &[Waiting<'_>],
        root: &str,
        asking: &mut Asking,
    ) -> anyhow::Result<()> {
        let messages: Vec<_> = batch.iter().filter_map(|(publish, _)| sent(publish)).collect();
        let taken = self.office.take(&self.site, &messages).await?;
        for (publish, _) in batch {
            client.ack(publish).await?;
        }
        let answers = format!("{root}/{ANSWERS}/");
        let is_answered = taken.new_records > 0 && batch.iter().any(|(it, _)| it.topic.starts_with(answers.as_bytes()));
        let is_announced = messages.iter().any(|message| message.topic == Topic::Status);
        let soon = Instant::now() + LOOK_EVERY;
        if is_answered || is_announced {
            asking.unanswered = 0;
            asking.for_other_versions = EAGER_ASKS;
        }
        if is_answered {
            // More is on its way, which need not be asked for twice.
            asking.due = soon;
        } else if taken.is_unsettled && asking.unanswered == 0 {
            asking.due = asking.due.min(soon);
        }
        Ok(())
    }

    async fn ask(&self, client: &AsyncClient, root: &str, asking: &mut Asking) -> anyhow::Result<()> {
        let review = self.office.review(&self.site, asking.for_other_versions > 0).await?;
        let seconds = 1 << asking.unanswered.saturating_sub(EAGER_ASKS).min(8);
        let pause = if review.is_unsettled { Duration::from_secs(seconds) } else { MAX_ASK_PAUSE };
        asking.due = Instant::now() + pause.min(MAX_ASK_PAUSE);
        if review.ranges.is_empty() {
            asking.unanswered = 0;
            return Ok(());
        }
        asking.unanswered = asking.unanswered.saturating_add(1);
        asking.for_other_versions = asking.for_other_versions.saturating_sub(1);
        let request = serde_json::to_vec(&Request { ranges: review.ranges })?;
        Ok(client.publish(format!("{root}/{REQUESTS}"), request, PublishOptions::new(QoS::AtMostOnce)).await?)
    }
}

/// Adds to `batch` while it ends with records whose head may be on its way, and says how many messages to take now.
/// Records that are taken without their head are written twice: to wait, and then for good.
async fn gather<'a>(inbox: &mut mpsc::Receiver<Waiting<'a>>, batch: &mut Vec<Waiting<'a>>) -> usize {
    let is_record = |(publish, _): &Waiting<'_>| sent(publish).is_some_and(|message| message.topic == Topic::Ledger);
    while batch.last().is_some_and(is_record) {
        let room = MAX_BATCH.saturating_sub(batch.len());
        if room == 0 {
            return batch.iter().rposition(|each| !is_record(each)).map_or(batch.len(), |head| head + 1);
        }
        if timeout(LINGER, inbox.recv_many(batch, room)).await.unwrap_or(0) == 0 {
            break;
        }
    }
    batch.len()
}

async fn receive<'a>(
    mut events: EventLoop,
    arrivals: mpsc::Sender<Waiting<'a>>,
    room: &'a tokio::sync::Semaphore,
    starting: &mut Starting,
) -> anyhow::Result<Infallible> {
    loop {
        match events.poll().await.map_err(explain)? {
            Event::Incoming(Incoming::Publish(mut publish)) => {
                if publish.payload.len() > MAX_MESSAGE_BYTES {
                    publish.payload = publish.payload[..QUOTED_BYTES].to_vec().into();
                }
                let permit = room.acquire_many(publish.payload.len() as u32).await?;
                drop(arrivals.send((publish, permit)).await);
            }
            Event::Incoming(Incoming::SubAck(answer)) => {
                *starting = None;
                if answer.return_codes.iter().take(2).any(|code| *code == SubscribeReasonCode::Failure) {
                    bail!(message!("office-subscription-refused"));
                }
            }
            _ => {}
        }
    }
}

fn sent(publish: &Publish) -> Option<Sent<'_>> {
    let topic = match publish.topic.rsplit(|byte| *byte == b'/').next()? {
        b"ledger" => Topic::Ledger,
        b"head" => Topic::Head,
        b"status" => Topic::Status,
        b"alarms" => Topic::Alarms,
        _ => return None,
    };
    Some(Sent { topic, payload: &publish.payload })
}
