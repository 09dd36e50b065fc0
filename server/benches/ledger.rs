//! The ledger's costs: durable appends and a year's totals beside bare SQLite, searches at two sizes, and exports and
//! verification beside an earlier release.
//!
//! Usage: `cargo bench --bench ledger -- --help`. Ten million records, the default, need 5 GB under `target/`.

use std::collections::VecDeque;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::Arc;
use std::sync::atomic::{AtomicI64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use chrono::{DateTime, TimeDelta, Utc};
use clap::Parser;
use rusqlite::params;
use rusqlite::types::Null;
use rust_decimal::Decimal;
use stadera::ledger::{Capture, Ledger, Paging, Period, Source, Store, WeighingFilter, stamp};
use stadera_wire::AlibiId;
use tempfile::TempDir;

const SMALL: i64 = 100_000;
const INSTRUMENTS: i64 = 20;
/// The plant weighs every 3 s, so a longer ledger covers more days, not fuller ones.
const SECONDS_A_RECORD: i64 = 3;
const SEARCHES: i64 = 300;
const APPEND_ROUNDS: usize = 7;
const TOTALS_ROUNDS: usize = 9;
/// A year's weighings, and the seconds between them.
const YEAR: (i64, i64) = (400_000, 78);

#[derive(Parser)]
struct Args {
    /// The length of the larger ledger
    #[arg(default_value_t = 10_000_000, value_parser = clap::value_parser!(i64).range(SMALL..))]
    records: i64,
    /// The parts to run
    #[arg(long, value_delimiter = ',', default_value = "appends,totals,searches,commands")]
    parts: Vec<Part>,
    /// The program whose commands are timed
    #[arg(long, value_name = "PATH", default_value = env!("CARGO_BIN_EXE_stadera"))]
    stadera: PathBuf,
    /// An earlier release, whose commands take turns with it on the same ledger
    #[arg(long, value_name = "PATH")]
    baseline: Option<PathBuf>,
    /// How often each command is run
    #[arg(long, default_value_t = 1)]
    rounds: usize,
    /// Keep the ledgers in this folder, and use those that are there already
    #[arg(long, value_name = "FOLDER")]
    keep: Option<PathBuf>,
    /// `cargo bench` passes this.
    #[arg(long = "bench", hide = true)]
    _bench: bool,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Part {
    Appends,
    Totals,
    Searches,
    Commands,
}

fn time_of(index: i64) -> DateTime<Utc> {
    DateTime::UNIX_EPOCH + TimeDelta::days(20_000) + TimeDelta::seconds(index * SECONDS_A_RECORD)
}

fn instrument(index: i64) -> String {
    format!("scale-{}", index % INSTRUMENTS)
}

fn scratch() -> Result<TempDir> {
    Ok(tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR"))?)
}

/// A plant's folder with a ledger that no server has open.
struct Filled {
    folder: PathBuf,
    records: i64,
}

impl Filled {
    async fn in_folder(parent: &Path, records: i64, seconds_apart: i64) -> Result<Self> {
        let folder = parent.join(format!("{records}-{seconds_apart}s-apart"));
        if !folder.exists() {
            let draft = tempfile::tempdir_in(parent)?;
            let (took, _) = fill(draft.path(), records, seconds_apart, 4096).await?;
            let bytes = draft.path().join("data/stadera.db").metadata()?.len() as i64;
            println!("\n{records} records written in {:.0} s, {} bytes each", took.as_secs_f64(), bytes / records);
            std::fs::rename(draft.path(), &folder)?;
        }
        Ok(Self { folder, records })
    }

    async fn store(&self) -> Result<Store> {
        Store::open(&self.folder.join("data")).await
    }
}

/// Writes weighings through the whole ledger, with `in_flight` of them waiting for their commit at any time. It gives
/// the time and the number of commits.
async fn fill(folder: &Path, records: i64, seconds_apart: i64, in_flight: usize) -> Result<(Duration, i64)> {
    let time_of = move |index| time_of(0) + TimeDelta::seconds(index * seconds_apart);
    let index = Arc::new(AtomicI64::new(0));
    let commits = Arc::new(AtomicI64::new(0));
    std::fs::write(folder.join("plant.toml"), "")?;
    let clock = Arc::new({
        let (index, commits) = (Arc::clone(&index), Arc::clone(&commits));
        // The ledger reads its clock once a commit.
        move || {
            commits.fetch_add(1, Relaxed);
            time_of(index.load(Relaxed))
        }
    });
    let ledger = Ledger::open_with_clock(&folder.join("data"), "plant", clock).await?;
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
    let cost = (start.elapsed(), commits.load(Relaxed));
    ledger.close().await;
    Ok(cost)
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
            let (took, made) = fill(scratch()?.path(), records, SECONDS_A_RECORD, in_flight).await?;
            ours.push(took);
            bare.push(bare_inserts(records, made)?);
            commits += made;
        }
        let [ours, bare] = [ours, bare].map(|times| records as f64 / median(times));
        let batch = records * APPEND_ROUNDS as i64 / commits;
        println!("| {in_flight} | {batch} | {ours:.0} | {bare:.0} | {:.2} |", ours / bare);
    }
    Ok(())
}

/// Each round asks a store that has just been opened, so every request is a first one.
async fn totals(year: &Filled) -> Result<()> {
    let period = Period { from: Some(time_of(0)), to: Some(time_of(0) + TimeDelta::days(365)) };
    let ends = [period.from, period.to].map(|end| end.map(stamp));
    let rows = "FROM weighings WHERE recorded_at >= ? AND recorded_at < ?";
    let sums = [format!("SELECT sum(net) {rows} GROUP BY instrument"), format!("SELECT sum(net) {rows}")];
    let database = rusqlite::Connection::open(year.folder.join("data/stadera.db"))?;
    let mut times: [Vec<Duration>; 3] = Default::default();
    for _ in 0..TOTALS_ROUNDS {
        let store = year.store().await?;
        let start = Instant::now();
        let totals = store.totals(None, period).await?;
        times[0].push(start.elapsed());
        store.close().await;
        let ours: Decimal = totals.iter().map(|total| total.sum + total.undated_sum).sum();
        for (sql, times) in sums.iter().zip(&mut times[1..]) {
            let start = Instant::now();
            let mut statement = database.prepare(sql)?;
            let bare = statement.query_map(ends.clone(), |row| row.get::<_, f64>(0))?.sum::<Result<f64, _>>()?;
            times.push(start.elapsed());
            ensure!(format!("{bare:.1}") == format!("{ours:.1}"), "the totals come to {ours}, and SUM to {bare}");
        }
    }
    let [ours, grouped, whole] = times.map(|times| median(times) * 1e3);
    println!("\n| a year of {} records, median of {TOTALS_ROUNDS} | ms | totals take |", year.records);
    println!("| totals by instrument, every record checked | {ours:.0} | |");
    println!("| bare SUM by instrument | {grouped:.0} | {:.2} |", ours / grouped);
    println!("| one bare SUM of all | {whole:.0} | {:.2} |", ours / whole);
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
    let stores = futures_util::future::try_join_all(ledgers.map(Filled::store)).await?;
    for turn in 0..SEARCHES {
        for ((filled, store), times) in ledgers.iter().zip(&stores).zip(&mut times) {
            let (filter, paging) = search(turn * 2_654_435_761 % filled.records, filled.records);
            let start = Instant::now();
            let found = store.weighings(&filter, paging).await?.items;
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
    dd.args(["if=data/stadera.db", "of=/dev/null", "bs=1M", "status=none"]).current_dir(&filled.folder);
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

fn spawn(program: &Path, folder: &Path, arguments: &str) -> Result<Child> {
    let mut command = Command::new(std::path::absolute(program)?);
    Ok(command
        .args(arguments.split(' '))
        .current_dir(folder)
        .stdin(Stdio::null())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()?)
}

/// What a run of a program took, as Linux reports it.
#[derive(Clone, Copy, Default)]
struct Cost {
    wall: Duration,
    cpu: Duration,
    peak_kb: u64,
}

impl Cost {
    fn median(runs: &[Self]) -> Self {
        let middle = |time: fn(&Self) -> Duration| Duration::from_secs_f64(median(runs.iter().map(time).collect()));
        let peak_kb = runs.iter().map(|run| run.peak_kb).max().unwrap_or_default();
        Self { wall: middle(|run| run.wall), cpu: middle(|run| run.cpu), peak_kb }
    }
}

impl std::fmt::Display for Cost {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{:.1} s, {:.1} s, {} MB", self.wall.as_secs_f64(), self.cpu.as_secs_f64(), self.peak_kb / 1000)
    }
}

fn measure(mut child: Child) -> Result<Cost> {
    let start = Instant::now();
    let mut cost = Cost::default();
    if let Some(mut output) = child.stdout.take() {
        std::thread::spawn(move || std::io::copy(&mut output, &mut std::io::sink()));
    }
    while child.try_wait()?.is_none() {
        let [status, stat] = ["status", "stat"]
            .map(|file| std::fs::read_to_string(format!("/proc/{}/{file}", child.id())).unwrap_or_default());
        let peak = status.split_once("VmHWM:").and_then(|(_, rest)| rest.split_whitespace().next()?.parse().ok());
        cost.peak_kb = peak.unwrap_or(cost.peak_kb);
        // The 14th and 15th fields are the user and the system time, in ticks of 10 ms.
        let ticks: u64 = stat.split(' ').skip(13).take(2).filter_map(|ticks| ticks.parse::<u64>().ok()).sum();
        cost.cpu = cost.cpu.max(Duration::from_millis(ticks * 10));
        std::thread::sleep(Duration::from_millis(10));
    }
    cost.wall = start.elapsed();
    let mut said = String::new();
    child.stderr.take().context("no standard error")?.read_to_string(&mut said)?;
    ensure!(child.wait()?.success(), "the program failed: {said}");
    Ok(cost)
}

/// Each with its arguments, in which `TENTH` stands for the start of the ledger's last tenth.
const COMMANDS: [(&str, &str); 5] = [
    ("verify", "verify --config plant.toml"),
    ("export as CSV", "export --config plant.toml"),
    ("export as JSON Lines", "export --config plant.toml --format jsonl"),
    ("export the last tenth as a bundle", "export --config plant.toml --format bundle --from TENTH"),
    ("verify that bundle", "verify --bundle tenth.bundle"),
];

fn commands(filled: &Filled, args: &Args) -> Result<()> {
    let tenth = stamp(time_of(filled.records / 10 * 9));
    let run = |program: &Path, arguments: &str| {
        // An export is noted in this file, and an earlier release refuses the one that a later has made.
        for name in ["access.db", "access.db-wal", "access.db-shm"] {
            drop(std::fs::remove_file(filled.folder.join("data").join(name)));
        }
        measure(spawn(program, &filled.folder, &arguments.replace("TENTH", &tenth))?)
    };
    run(&args.stadera, "export --config plant.toml --format bundle --from TENTH -o tenth.bundle")?;
    let beside = if args.baseline.is_some() { " baseline | times as fast | by CPU time |" } else { "" };
    println!("\n| {} records: time, CPU time, peak memory | this program |{beside}", filled.records);
    for (name, arguments) in COMMANDS {
        let mut ours = Vec::new();
        let mut theirs = Vec::new();
        for _ in 0..args.rounds.max(1) {
            set_cached(filled, true)?;
            ours.push(run(&args.stadera, arguments)?);
            theirs.extend(args.baseline.as_ref().map(|baseline| run(baseline, arguments)).transpose()?);
        }
        let ours = Cost::median(&ours);
        print!("| {name} | {ours} |");
        if !theirs.is_empty() {
            let theirs = Cost::median(&theirs);
            print!(
                " {theirs} | {:.2} | {:.2} |",
                theirs.wall.div_duration_f64(ours.wall),
                theirs.cpu.div_duration_f64(ours.cpu)
            );
        }
        println!();
    }
    Ok(())
}

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<()> {
    let args = Args::parse();
    let has = |part| args.parts.contains(&part);
    if cfg!(debug_assertions) && args.parts != [Part::Commands] {
        println!("This is a debug build, in which only the figures of `--parts commands` mean anything.");
    }
    let scratch = scratch()?;
    let folder = args.keep.as_deref().unwrap_or(scratch.path());
    std::fs::create_dir_all(folder)?;
    if has(Part::Appends) {
        appends().await?;
    }
    if has(Part::Totals) {
        totals(&Filled::in_folder(folder, YEAR.0, YEAR.1).await?).await?;
    }
    if has(Part::Searches) || has(Part::Commands) {
        let small = Filled::in_folder(folder, SMALL, SECONDS_A_RECORD).await?;
        let sizes = [small, Filled::in_folder(folder, args.records, SECONDS_A_RECORD).await?];
        if has(Part::Searches) {
            searches(&sizes).await?;
        }
        if has(Part::Commands) {
            sizes.iter().try_for_each(|filled| commands(filled, &args))?;
        }
    }
    Ok(())
}
