//! The ledger's costs: durable appends beside bare SQLite, and searches, exports and verification at two sizes.
//!
//! Usage: `cargo bench --bench ledger -- [RECORDS]`. Ten million records, the default, need 5 GB under `target/`.

use std::collections::VecDeque;
use std::io::Read;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::Arc;
use std::sync::atomic::{AtomicI64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use chrono::{DateTime, TimeDelta, Utc};
use rusqlite::params;
use rusqlite::types::Null;
use rust_decimal::Decimal;
use stadera::ledger::{Capture, Ledger, Paging, Period, Source, WeighingFilter, stamp};
use stadera_wire::AlibiId;
use tempfile::TempDir;

const SMALL: i64 = 100_000;
const INSTRUMENTS: i64 = 20;
/// The plant weighs every 3 s, so a longer ledger covers more days, not fuller ones.
const SECONDS_A_RECORD: i64 = 3;
const SEARCHES: i64 = 300;
const APPEND_ROUNDS: usize = 7;

fn time_of(index: i64) -> DateTime<Utc> {
    DateTime::UNIX_EPOCH + TimeDelta::days(20_000) + TimeDelta::seconds(index * SECONDS_A_RECORD)
}

fn instrument(index: i64) -> String {
    format!("scale-{}", index % INSTRUMENTS)
}

fn scratch() -> Result<TempDir> {
    Ok(tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR"))?)
}

struct Filled {
    ledger: Ledger,
    folder: TempDir,
    records: i64,
    commits: i64,
    took: Duration,
}

/// Writes weighings through the whole ledger, with `in_flight` of them waiting for their commit at any time.
async fn fill(records: i64, in_flight: usize) -> Result<Filled> {
    let (folder, index, commits) = (scratch()?, Arc::new(AtomicI64::new(0)), Arc::new(AtomicI64::new(0)));
    std::fs::write(folder.path().join("plant.toml"), "")?;
    let clock = Arc::new({
        let (index, commits) = (Arc::clone(&index), Arc::clone(&commits));
        // The ledger reads its clock once a commit.
        move || {
            commits.fetch_add(1, Relaxed);
            time_of(index.load(Relaxed))
        }
    });
    let ledger = Ledger::open_with_clock(&folder.path().join("data"), "plant", clock).await?;
    commits.store(0, Relaxed);
    let (start, mut waiting) = (Instant::now(), VecDeque::new());
    for at in 0..records {
        index.store(at, Relaxed);
        let (net, tare) = (Decimal::new(1000 + at % 9000, 1), Decimal::new(250, 1));
        let capture = Capture::new(instrument(at), net, "kg", Source::Observed);
        let capture = Capture { gross: Some(net + tare), tare: Some(tare), by: time_of(at), ..capture };
        waiting.push_back(ledger.sighting(AlibiId::default().plus((at / INSTRUMENTS) as u32), capture));
        while let Some(oldest) =
            (waiting.len() >= in_flight || at + 1 == records).then(|| waiting.pop_front()).flatten()
        {
            ensure!(oldest.await?.new, "a weighing was taken for a repeat");
        }
    }
    Ok(Filled { took: start.elapsed(), commits: commits.load(Relaxed), ledger, folder, records })
}

/// The same rows into the same table and indexes, as durably and in as many commits, with no chain and no actor.
fn bare_inserts(records: i64, commits: i64) -> Result<Duration> {
    let folder = scratch()?;
    let database = rusqlite::Connection::open(folder.path().join("bare.db"))?;
    database.execute_batch("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA cache_size = -8192")?;
    database.execute_batch(include_str!("../../migrations/0001_ledger.sql"))?;
    let mut insert = database.prepare(&format!("INSERT INTO weighings VALUES ({}?)", "?,".repeat(20)))?;
    let names: Vec<_> = (0..INSTRUMENTS).map(instrument).collect();
    let start = Instant::now();
    for commit in 0..commits {
        let batch = records * commit / commits..records * (commit + 1) / commits;
        let now = stamp(time_of(batch.start));
        database.execute_batch("BEGIN IMMEDIATE")?;
        for at in batch {
            let (name, id) = (&names[(at % INSTRUMENTS) as usize], at / INSTRUMENTS);
            insert.execute(params![
                at + 1,
                now,
                "alibi",
                name,
                1,
                id,
                "756.8",
                "781.8",
                "25.0",
                "kg",
                now,
                now,
                "observed",
                Null,
                Null,
                Null,
                Null,
                Null,
                [7_u8; 32],
                [7_u8; 32],
                [7_u8; 16]
            ])?;
        }
        database.execute_batch("COMMIT")?;
    }
    Ok(start.elapsed())
}

fn median(mut times: Vec<Duration>) -> f64 {
    times.sort();
    times.get(times.len() / 2).map_or(f64::NAN, Duration::as_secs_f64)
}

async fn appends() -> Result<()> {
    println!("| writers waiting | records a commit | ledger, records/s | bare SQLite, records/s | ratio |");
    for (in_flight, records) in [(1, 1000), (64, 20_000), (4096, 200_000)] {
        let (mut ours, mut bare, mut commits) = (Vec::new(), Vec::new(), 0);
        for _ in 0..APPEND_ROUNDS {
            let filled = fill(records, in_flight).await?;
            filled.ledger.close().await;
            ours.push(filled.took);
            bare.push(bare_inserts(records, filled.commits)?);
            commits += filled.commits;
        }
        let [ours, bare] = [ours, bare].map(|times| records as f64 / median(times));
        let batch = records * APPEND_ROUNDS as i64 / commits;
        println!("| {in_flight} | {batch} | {ours:.0} | {bare:.0} | {:.2} |", ours / bare);
    }
    Ok(())
}

type Search = fn(i64, i64) -> (WeighingFilter, Paging);

/// Each takes a record's index and the ledger's length, and finds as many weighings at any length.
const KINDS: [(&str, Search); 3] = [
    ("by alibi ID", |at, _| {
        let alibi_id = Some(at / INSTRUMENTS % i64::from(AlibiId::COUNT));
        (WeighingFilter { alibi_id, ..WeighingFilter::default() }, Paging::newest(100))
    }),
    ("by instrument and date", |at, _| {
        let period = Period::day(time_of(at).date_naive(), chrono_tz::UTC);
        (WeighingFilter { instrument: Some(instrument(at)), period, ..WeighingFilter::default() }, Paging::newest(100))
    }),
    ("a page in the last tenth", |at, records| {
        (WeighingFilter::default(), Paging { limit: 100, ..Paging::following(Some(records - 200 - at / 10)) })
    }),
];

/// The median time of a search in each ledger, in ms. They take turns, so that the machine's moods strike all alike.
async fn time_search<const N: usize>(ledgers: [&Filled; N], search: Search) -> Result<[f64; N]> {
    let mut times = ledgers.map(|_| Vec::new());
    for turn in 0..SEARCHES {
        for (filled, times) in ledgers.iter().zip(&mut times) {
            let (filter, paging) = search(turn * 2_654_435_761 % filled.records, filled.records);
            let start = Instant::now();
            let found = filled.ledger.store().weighings(&filter, paging).await?.items;
            times.push(start.elapsed());
            ensure!(!found.is_empty() && found.iter().all(|record| record.intact), "{filter:?} found nothing");
        }
    }
    Ok(times.map(|times| median(times) * 1e3))
}

/// Reads the database into the system's cache, or drops it from there: hosts differ in how long they keep a file.
///
/// Another process does it, since closing the file in this one would release SQLite's locks.
fn set_cached(filled: &Filled, cached: bool) -> Result<()> {
    let mut dd = Command::new("dd");
    dd.args(["if=data/stadera.db", "of=/dev/null", "bs=1M", "status=none"]).current_dir(filled.folder.path());
    if !cached {
        dd.args(["iflag=nocache", "count=0"]);
    }
    ensure!(dd.status()?.success(), "dd failed; GNU's is needed");
    Ok(())
}

async fn searches([small, large]: &[Filled; 2]) -> Result<()> {
    let records = large.records;
    println!(
        "\n| search, median of {SEARCHES} | {SMALL} records, ms | {records}, ms | ratio | {records} from disk, ms |"
    );
    for (name, search) in KINDS {
        set_cached(large, false)?;
        let [cold] = time_search([large], search).await?;
        set_cached(large, true)?;
        set_cached(small, true)?;
        let [small, large] = time_search([small, large], search).await?;
        println!("| {name} | {small:.2} | {large:.2} | {:.2} | {cold:.2} |", large / small);
    }
    Ok(())
}

fn program(folder: &Path, arguments: &str, input: Stdio) -> Result<Child> {
    let mut command = Command::new(env!("CARGO_BIN_EXE_stadera"));
    Ok(command
        .args(arguments.split(' '))
        .current_dir(folder)
        .stdin(input)
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()?)
}

/// Waits for the program, and gives its time and its peak resident memory, which Linux reports.
fn measure(mut child: Child) -> Result<String> {
    let (start, mut peak_kb) = (Instant::now(), 0);
    if let Some(mut output) = child.stdout.take() {
        std::thread::spawn(move || std::io::copy(&mut output, &mut std::io::sink()));
    }
    while child.try_wait()?.is_none() {
        let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap_or_default();
        let peak = status.split_once("VmHWM:").and_then(|(_, rest)| rest.split_whitespace().next()?.parse().ok());
        peak_kb = peak.unwrap_or(peak_kb);
        std::thread::sleep(Duration::from_millis(10));
    }
    let mut said = String::new();
    child.stderr.take().context("no standard error")?.read_to_string(&mut said)?;
    ensure!(child.wait()?.success(), "the program failed: {said}");
    Ok(format!("{:.1} s, {} MB", start.elapsed().as_secs_f64(), peak_kb / 1000))
}

fn commands(filled: &Filled) -> Result<[String; 4]> {
    let run =
        |arguments: &str| program(filled.folder.path(), &format!("{arguments} --config plant.toml"), Stdio::null());
    let mut bundle = run(&format!("export --format bundle --from {}", stamp(time_of(filled.records / 10 * 9))))?;
    let piped = bundle.stdout.take().context("no standard output")?;
    let check = program(filled.folder.path(), "verify --bundle /dev/stdin", piped.into())?;
    let check = std::thread::spawn(|| measure(check));
    let (bundle, check) = (measure(bundle)?, check.join().ok().context("a thread panicked")??);
    Ok([measure(run("verify")?)?, measure(run("export")?)?, bundle, check])
}

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<()> {
    let records = std::env::args().skip(1).find(|argument| !argument.starts_with("--"));
    let records = records.map_or(Ok(10_000_000), |count| count.parse()).context("give the number of records")?;
    ensure!(records >= SMALL, "give at least {SMALL} records");
    appends().await?;

    let sizes = [fill(SMALL, 4096).await?, fill(records, 4096).await?];
    let bytes = sizes[1].folder.path().join("data/stadera.db").metadata()?.len() as i64;
    println!("\n{records} records written in {:.0} s, {} bytes each", sizes[1].took.as_secs_f64(), bytes / records);
    searches(&sizes).await?;

    println!("\n| time and peak memory | {SMALL} records | {records} records |");
    let names = ["verify", "export as CSV", "export the last tenth as a bundle", "verify that bundle, through a pipe"];
    for ((name, small), large) in names.into_iter().zip(commands(&sizes[0])?).zip(commands(&sizes[1])?) {
        println!("| {name} | {small} | {large} |");
    }
    Ok(())
}
