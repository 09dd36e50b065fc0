//! Divides the sites among the office's processes. A process feeds the sites whose advisory locks it holds.
//!
//! All of a process's locks are on one connection, so they are free as soon as it dies or is cut off. They only spare
//! work: the witness is right even while two processes feed one site.

use std::collections::{HashMap, HashSet};
use std::convert::Infallible;
use std::time::Duration;

use anyhow::Context;
use sqlx::PgConnection;
use tokio::task::{AbortHandle, JoinSet};
use tokio::time::{Instant, sleep, timeout};

use super::database;
use super::feed::{Feed, Starting};
use super::handle::Office;

const ROUND: Duration = Duration::from_millis(500);
const MAX_ROUND: Duration = Duration::from_secs(10);
/// A site that is free for this long is in no other process's config, and is taken on top of this one's share.
const ORPHANED_AFTER: Duration = Duration::from_secs(3);
/// So that a round stays short.
const MAX_MOVES: usize = 500;
/// Each process holds lock (1, 0) shared, by which they are counted. A site's lock is (2, its ledger). The server ends
/// the session of a process that hangs.
const JOIN: &str = "SET idle_session_timeout = '15s'; SELECT pg_advisory_lock_shared(1, 0)";
const LOCKS: &str = "SELECT classid::integer, objid::integer FROM pg_locks
                     WHERE locktype = 'advisory' AND objsubid = 2 AND granted AND classid IN (1, 2)
                     AND database = (SELECT oid FROM pg_database WHERE datname = current_database())";

/// This process's part of the sites. Dropping it stops their feeds and frees their locks.
struct Share<'a> {
    office: &'a Office,
    connection: PgConnection,
    /// The database's process at the other end of it.
    holder: i32,
    feeds: JoinSet<()>,
    /// By ledger.
    held: HashMap<i32, AbortHandle>,
    orphans: HashSet<i32>,
    free_since: HashMap<i32, Instant>,
}

/// Runs until the process stops.
pub(super) async fn share_sites(office: Office, mut starting: Starting) {
    let mut logged = None;
    loop {
        let Err(error) = hold(&office, starting.take(), &mut logged).await;
        let trouble = format!("{error:#}");
        if logged.as_ref() != Some(&trouble) {
            tracing::warn!("{trouble}; the sites' messages wait at the broker");
        }
        logged = Some(trouble);
        sleep(ROUND).await;
    }
}

async fn hold(office: &Office, mut starting: Starting, logged: &mut Option<String>) -> anyhow::Result<Infallible> {
    let mut connection = database::connect(&office.options).await?;
    sqlx::raw_sql(JOIN).execute(&mut connection).await?;
    let holder = sqlx::query_scalar("SELECT pg_backend_pid()").fetch_one(&mut connection).await?;
    *logged = None;
    let mut share = Share {
        office,
        connection,
        holder,
        feeds: JoinSet::new(),
        held: HashMap::new(),
        orphans: HashSet::new(),
        free_since: HashMap::new(),
    };
    loop {
        timeout(MAX_ROUND, share.balance(starting.take())).await.ok().context(phrase!("office-database-silent"))??;
        sleep(ROUND).await;
    }
}

impl Share<'_> {
    async fn balance(&mut self, starting: Starting) -> sqlx::Result<()> {
        let before = self.held.len();
        let locks: Vec<(i32, i32)> = sqlx::query_as(LOCKS).fetch_all(&mut self.connection).await?;
        let processes = locks.iter().filter(|(class, _)| *class == 1).count().max(1);
        let taken: HashSet<_> = locks.iter().filter(|(class, _)| *class == 2).map(|(_, ledger)| *ledger).collect();
        let fair = self.office.sites.len().div_ceil(processes);
        self.give_up(fair).await?;
        self.free_since.retain(|ledger, _| !taken.contains(ledger));
        let office = self.office;
        for site in office.sites.iter().filter(|site| !taken.contains(&site.ledger)).take(MAX_MOVES) {
            let is_orphan = self.free_since.entry(site.ledger).or_insert_with(Instant::now).elapsed() >= ORPHANED_AFTER;
            let has_room = self.held.len() - self.orphans.len() < fair;
            if !has_room && !is_orphan {
                continue;
            }
            let lock = sqlx::query_scalar("SELECT pg_try_advisory_lock(2, $1)").bind(site.ledger);
            let is_ours: bool = lock.fetch_one(&mut self.connection).await?;
            if is_ours {
                let feed = Feed { office: office.clone(), site: site.clone(), holder: self.holder };
                self.held.insert(site.ledger, self.feeds.spawn(feed.run(starting.clone())));
                self.orphans.extend((!has_room).then_some(site.ledger));
            }
        }
        if self.held.len() != before {
            tracing::info!("gathering {} of {} sites", self.held.len(), office.sites.len());
        }
        Ok(())
    }

    /// Frees the sites beyond a fair share, and any whose feed has panicked, so that it starts afresh.
    async fn give_up(&mut self, fair: usize) -> sqlx::Result<()> {
        while self.feeds.try_join_next().is_some() {}
        let surplus = self.held.keys().filter(|ledger| !self.orphans.contains(ledger)).skip(fair).take(MAX_MOVES);
        let failed = self.held.iter().filter(|(_, feed)| feed.is_finished()).map(|(ledger, _)| ledger);
        let leaving: HashSet<i32> = surplus.chain(failed).copied().collect();
        for ledger in leaving {
            if let Some(feed) = self.held.remove(&ledger) {
                feed.abort();
            }
            self.orphans.remove(&ledger);
            sqlx::query("SELECT pg_advisory_unlock(2, $1)").bind(ledger).execute(&mut self.connection).await?;
        }
        Ok(())
    }
}
