//! Sends records again when a head office asks. That is all that a message to the site can make it do.
//!
//! They go to topics of their own at QoS 0. So `ledger` stays in order, and no request can push a new record out of the
//! queue that a broker keeps for an absent subscriber. What is lost on the way is asked for again.

use std::convert::Infallible;
use std::time::Duration;

use serde::{Deserialize, Serialize};
use tokio::time::{Instant, sleep, sleep_until};

use super::chain::payload;
use super::connection::Connection;
use crate::service::Service;

/// Under a site's root, the topic of requests, and what the topics of the answers begin with.
pub(crate) const REQUESTS: &str = "resend";
pub(crate) const ANSWERS: &str = "resent";
pub(crate) const MAX_RANGES: usize = 16;
/// For one request, lowest first.
const MAX_RECORDS: i64 = 10_000;
const BETWEEN_REQUESTS: Duration = Duration::from_secs(1);
/// With runs of up to 250 records, this allows 2500 a second.
const BETWEEN_RUNS: Duration = Duration::from_millis(100);
/// A connection that ends this soon after the subscription may have ended because of it.
const SUSPECT: Duration = Duration::from_secs(2);
const FIRST_PAUSE: Duration = Duration::from_secs(4);
const MAX_PAUSE: Duration = Duration::from_secs(3600);

#[derive(Serialize, Deserialize)]
pub(crate) struct Request {
    /// The first and the last record of each stretch.
    pub(crate) ranges: Vec<(i64, i64)>,
}

/// Some brokers hang up on a client that subscribes, and a retained message can be too large to take. Neither may keep
/// records from going out, so the site subscribes only once a connection has proved sound, and less often if that
/// seems to end it.
#[derive(Default)]
pub(super) struct Resender {
    pause: Duration,
    /// When this connection's subscription was sent, and whether the broker has answered it.
    subscribed: Option<(Instant, bool)>,
}

impl Resender {
    pub(super) async fn serve(&mut self, service: &Service, connection: &Connection) -> anyhow::Result<Infallible> {
        connection.proved_sound().await;
        sleep(self.pause).await;
        let since = Instant::now();
        self.subscribed = Some((since, false));
        connection.subscribe(REQUESTS).await?;
        self.subscribed = Some((since, true));
        loop {
            let Ok(request) = serde_json::from_slice::<Request>(&connection.next_request().await) else { continue };
            let next_turn = Instant::now() + BETWEEN_REQUESTS;
            for (first, last) in request.within(service.last_seq()) {
                send(service, connection, first, last).await?;
            }
            sleep_until(next_turn).await;
        }
    }

    /// Notes that the connection has failed.
    pub(super) fn failed(&mut self) {
        self.pause = match self.subscribed.take() {
            None => self.pause,
            Some((since, _)) if since.elapsed() >= SUSPECT => Duration::ZERO,
            Some((_, true)) => (self.pause * 2).clamp(FIRST_PAUSE, MAX_PAUSE),
            Some((_, false)) => MAX_PAUSE,
        };
    }
}

impl Request {
    /// The stretches that will be sent, from a ledger that ends at `end`.
    fn within(mut self, end: i64) -> Vec<(i64, i64)> {
        self.ranges.truncate(MAX_RANGES);
        self.ranges.sort_unstable();
        let mut left = MAX_RECORDS;
        let mut sent_up_to = 0;
        let mut ranges = Vec::new();
        for (first, last) in self.ranges {
            let first = first.max(sent_up_to + 1);
            let last = last.min(end).min(first.saturating_add(left) - 1);
            if first <= last {
                left -= last + 1 - first;
                sent_up_to = last;
                ranges.push((first, last));
            }
        }
        ranges
    }
}

/// Each run ends with a head, and so does each stretch before a damaged record.
async fn send(service: &Service, connection: &Connection, mut first: i64, last: i64) -> anyhow::Result<()> {
    let store = service.records();
    while first <= last {
        let end = last.min(first + connection.batch() - 1);
        let records = store.unbroken(first, end).await?;
        for (at, record) in records.iter().enumerate() {
            connection.offer(&format!("{ANSWERS}/ledger"), payload(store.site(), record)?).await?;
            let ends_stretch = records.get(at + 1).is_none_or(|next| !next.intact);
            if ends_stretch && let Some(head) = store.attest(record) {
                connection.offer(&format!("{ANSWERS}/head"), serde_json::to_vec(&head)?).await?;
            }
        }
        first = end + 1;
        sleep(BETWEEN_RUNS).await;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_request_gets_each_record_once_and_only_so_many() {
        let within = |ranges: &[(i64, i64)], end| Request { ranges: ranges.into() }.within(end);
        assert_eq!(within(&[(8, 30), (-5, 3), (2, 9), (7, 6)], 20), [(1, 3), (4, 9), (10, 20)]);
        assert_eq!(within(&[(i64::MIN, i64::MAX), (i64::MAX, i64::MAX)], 1 << 40), [(1, MAX_RECORDS)]);
        assert_eq!(within(&[(5, 5); 100], 4), []);
    }
}
