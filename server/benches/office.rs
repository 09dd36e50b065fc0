//! A head office's costs: verified ingest beside bare batched inserts, and searches at two sizes.
//!
//! Usage: `cargo bench --bench office -- [SITES]`. It starts a PostgreSQL of its own under `$TMPDIR`.
//! The default, 200 sites of 3000 records, needs under 2 GB there. The broker is left out of both sides.
#![allow(clippy::unwrap_used, clippy::panic, unreachable_pub)]

#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../tests/office/cluster.rs"]
mod cluster;
#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../tests/office/signer.rs"]
mod signer;

use std::net::TcpListener;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use serde_json::json;
use sqlx::PgPool;
use sqlx::postgres::PgPoolOptions;
use stadera::config::office::OfficeConfig;
use stadera::ledger::{Paging, Period, WeighingFilter};
use stadera::office::{Office, Rows, Sent, Topic};
use tokio::task::JoinSet;

use cluster::Cluster;
use signer::Signer;

/// A site that is catching up signs a head after this many records.
const RUN: i64 = 250;
/// A site that is up to date sends one weighing's records at a time.
const LIVE_RUN: i64 = 3;
const ROUNDS: usize = 5;
const SEARCHES: i64 = 200;
const KINDS: [&str; 5] =
    ["alibi ID, one site", "alibi ID, all sites", "reference, all sites", "one hour, one site", "newest, all sites"];
/// As many as the office has for its witness.
const CONNECTIONS: u32 = 8;

/// The same tables twice: one database takes verified records, and the other the same rows unchecked.
struct Bench {
    office: Office,
    bare: Office,
    bare_pool: PgPool,
    signers: Vec<Signer>,
}

async fn open(url: &str, signers: &[Signer]) -> Result<Office> {
    let file = tempfile::NamedTempFile::new()?;
    let sites: String = signers.iter().map(Signer::table).collect();
    std::fs::write(&file, format!("[office]\ndatabase_url = '{url}'\n[mqtt]\nurl = 'mqtt://127.0.0.1'\n{sites}"))?;
    Office::open(OfficeConfig::load(file.path())?).await
}

async fn timed(mut tasks: JoinSet<Result<()>>, start: Instant) -> Result<Duration> {
    while let Some(outcome) = tasks.join_next().await {
        outcome??;
    }
    Ok(start.elapsed())
}

impl Bench {
    /// Has each site write `count` more records. Of three, one is a weighing and two are its command's entries.
    fn write(&mut self, count: i64) {
        for signer in &mut self.signers {
            signer.records.clear();
            for _ in 0..count {
                match signer.seq % 3 {
                    1 => signer.weigh(1, "756.8"),
                    _ => signer.audit("command.done", json!({ "command": "weigh" })),
                };
            }
        }
    }

    /// All sites at once, from the bytes of their messages, with a head and a commit for each `run`.
    async fn verified(&self, run: i64) -> Result<Duration> {
        let messages = |signer: &Signer| -> Vec<Vec<(Topic, String)>> {
            let batch = |records: &[_]| {
                let head = (Topic::Head, signer.head(records.last().unwrap()));
                records.iter().map(|record| (Topic::Ledger, signer.message(record))).chain([head]).collect()
            };
            signer.records.chunks(run as usize).map(batch).collect()
        };
        let all: Vec<_> = self.signers.iter().map(messages).collect();
        let start = Instant::now();
        let mut tasks = JoinSet::new();
        let turns = std::sync::Arc::new(tokio::sync::Semaphore::new(2 * CONNECTIONS as usize));
        for (site, batches) in self.office.sites().iter().cloned().zip(all) {
            let office = self.office.clone();
            let turns = turns.clone();
            tasks.spawn(async move {
                for batch in batches {
                    let _turn = turns.acquire().await?;
                    let sent: Vec<_> =
                        batch.iter().map(|(topic, text)| Sent { topic: *topic, payload: text.as_bytes() }).collect();
                    ensure!(
                        office.take(&site, &sent).await?.new_records == sent.len() - 1,
                        "a record was not verified"
                    );
                }
                Ok(())
            });
        }
        timed(tasks, start).await
    }

    /// The same, as one INSERT for each `run`, of rows that were made before the clock started.
    async fn unchecked(&self, run: i64) -> Result<Duration> {
        let rows = |signer: &Signer| -> Vec<Rows> {
            let batch = |records: &[_]| {
                let mut rows = Rows::default();
                records.iter().for_each(|record| rows.push(&signer.name, record));
                rows
            };
            signer.records.chunks(run as usize).map(batch).collect()
        };
        let all: Vec<_> = self.signers.iter().map(rows).collect();
        let start = Instant::now();
        let mut tasks = JoinSet::new();
        for (site, batches) in self.bare.sites().iter().cloned().zip(all) {
            let pool = self.bare_pool.clone();
            tasks.spawn(async move {
                for rows in batches {
                    rows.insert(&mut *pool.acquire().await?, &site, true).await?;
                }
                Ok(())
            });
        }
        timed(tasks, start).await
    }

    /// Prints the medians of several rounds, in each of which every site sends `count` records.
    async fn compare(&mut self, run: i64, count: i64) -> Result<()> {
        let mut rounds = Vec::new();
        for round in 0..ROUNDS {
            self.write(count);
            let rate = |time: Duration| (count * self.signers.len() as i64) as f64 / time.as_secs_f64();
            // Each side goes first in turn, so that neither always inherits the other's unwritten pages.
            let early = if round % 2 == 0 { Some(self.unchecked(run).await?) } else { None };
            let verified = self.verified(run).await?;
            let bare = match early {
                Some(time) => time,
                None => self.unchecked(run).await?,
            };
            rounds.push([rate(verified), rate(bare)]);
        }
        let of = |figure: fn(&[f64; 2]) -> f64| median(rounds.iter().map(figure).collect());
        let ratio = of(|round| round[0] / round[1]);
        println!(
            "runs of {run}: {:.0} records/s verified, {:.0} bare; ratio {ratio:.2}",
            of(|it| it[0]),
            of(|it| it[1])
        );
        Ok(())
    }

    async fn grow_to(&mut self, seq: i64) -> Result<()> {
        while self.signers[0].seq < seq {
            self.write(RUN.min(seq - self.signers[0].seq));
            self.verified(RUN).await?;
        }
        Ok(())
    }

    /// The median time of each of `KINDS`, in milliseconds.
    async fn search(&self, cluster: &Cluster) -> Result<Vec<f64>> {
        cluster.sql("VACUUM ANALYZE");
        sqlx::raw_sql("VACUUM ANALYZE").execute(&self.bare_pool).await?;
        let seq = self.signers[0].seq;
        let records = seq * self.signers.len() as i64;
        let bytes: i64 = cluster.sql("SELECT pg_total_relation_size('records')").parse()?;
        println!("{records} records, {} bytes each with their indexes", bytes / records);
        let hour = Period::parse(Some("2026-01-01T00:00"), Some("2026-01-01T01:00"), chrono_tz::UTC)?;
        let mut medians = Vec::new();
        for kind in KINDS {
            let mut times = Vec::new();
            for _ in 0..SEARCHES {
                let id = 3 * fastrand::i64(0..seq / 3) + 2;
                let site = fastrand::choice(self.office.sites()).filter(|_| kind.ends_with("one site"));
                let filter = WeighingFilter {
                    alibi_id: kind.starts_with("alibi").then_some(id),
                    reference: kind.starts_with("reference").then(|| format!("più-{id}")),
                    period: if kind.starts_with("one hour") { hour } else { Period::default() },
                    ..WeighingFilter::default()
                };
                let start = Instant::now();
                let found =
                    self.office.weighings(site.map(|site| site.name.as_str()), &filter, Paging::newest(50)).await?;
                times.push(start.elapsed().as_secs_f64() * 1000.0);
                ensure!(!found.items.is_empty(), "{kind} found nothing");
            }
            medians.push(median(times));
        }
        Ok(medians)
    }
}

fn median(mut figures: Vec<f64>) -> f64 {
    figures.sort_by(f64::total_cmp);
    figures[figures.len() / 2]
}

#[tokio::main]
async fn main() -> Result<()> {
    let sites = std::env::args().find_map(|argument| argument.parse::<u32>().ok()).unwrap_or(200).max(1);
    let address = TcpListener::bind("127.0.0.1:0")?.local_addr()?;
    let cluster = Cluster::start(address, &["max_wal_size=400MB"]);
    cluster.sql("CREATE DATABASE bare");
    let bare_url = cluster.url().replace("/postgres", "/bare");
    let name = |site| format!("site-{site:05}");
    let signers: Vec<_> = (0..sites).map(|site| Signer::new(&name(site), &name(site))).collect();
    let pool = PgPoolOptions::new().max_connections(CONNECTIONS).acquire_timeout(Duration::from_secs(600));
    let pool = pool.test_before_acquire(false);
    let mut bench = Bench {
        office: open(&cluster.url(), &signers).await?,
        bare: open(&bare_url, &signers).await?,
        bare_pool: pool.connect(&bare_url).await?,
        signers,
    };
    println!("{sites} sites");
    // Both databases are the same size throughout the comparison.
    bench.compare(LIVE_RUN, 20 * LIVE_RUN).await?;
    let small = bench.signers[0].seq;
    let before = bench.search(&cluster).await?;
    bench.compare(RUN, RUN).await?;
    bench.grow_to(10 * small).await?;
    let after = bench.search(&cluster).await?;
    for ((kind, before), after) in KINDS.into_iter().zip(before).zip(after) {
        println!("{kind}: {before:.2} ms, and {after:.2} ms at ten times the records; ratio {:.2}", after / before);
    }
    Ok(())
}
