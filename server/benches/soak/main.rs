//! A long run of the whole server under load and faults: `cargo bench --bench soak -- --minutes 30 --units 1000`.
//!
//! It fails unless memory, open files and the write-ahead logs stay flat, and the ledger ends equal to the simulated
//! units' alibi memories, record for record. Linux only; everything stays on loopback.
#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic, unreachable_pub)]

mod fleet;
#[allow(dead_code, unused_imports)]
#[path = "../../tests/harness/mod.rs"]
mod harness;
mod visitors;

use std::collections::BTreeSet;
use std::fs;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread::{scope, sleep};
use std::time::{Duration, Instant};

use clap::Parser;

use fleet::Fleet;
use harness::{Server, eventually};
use visitors::Visitors;

const REPORTS: u32 = 30;
/// How far the last third's peak may lie above the middle third's: a tenth, and this much of each gauge.
const SLACK: Gauges = [4, 16, 8];
const GAUGES: [&str; 3] = ["MB of memory", "open files", "MB of WAL"];

type Gauges = [u64; 3];

#[derive(Parser)]
struct Args {
    #[arg(long, default_value_t = 30, value_parser = clap::value_parser!(u32).range(1..))]
    minutes: u32,
    #[arg(long, default_value_t = 1000)]
    units: usize,
    /// Open live streams
    #[arg(long, default_value_t = 20)]
    viewers: usize,
    /// Publish to the broker on this loopback port too
    #[arg(long)]
    mqtt_port: Option<u16>,
    /// Cargo passes it
    #[arg(long, hide = true)]
    bench: bool,
}

fn main() {
    let args = Args::parse();
    rlimit::increase_nofile_limit(u64::MAX).unwrap();
    let fleet = Fleet::start(args.units);
    let uplink = args.mqtt_port.map(|port| format!("[mqtt]\nurl = 'mqtt://127.0.0.1:{port}'\n"));
    let mut server = Server::start(&(uplink.unwrap_or_default() + &fleet.plant()));
    eventually(|| metric(&server, "instrument_ok"), |ok| *ok == args.units as u64);

    let (running, visitors) = (AtomicBool::new(true), Visitors::new(&server));
    fleet.inject_faults();
    let peaks = scope(|threads| {
        threads.spawn(|| fleet.operate(&running));
        visitors.start(threads, &running, args.viewers, args.units);
        let peaks = watch(&server, Duration::from_secs(60) * args.minutes / REPORTS);
        running.store(false, Ordering::Relaxed);
        peaks
    });
    println!("{} faults struck; {visitors}", fleet.clear_faults());
    let failures = visitors.failures();
    println!("{} polls, {} failed", metric(&server, "polls_total"), metric(&server, "polls_failed_total"));

    compare(&server, &fleet);
    eventually(|| metric(&server, "uplink_lag_records"), |lag| *lag == 0);
    assert!(!server.process.stderr().contains("panicked"), "an actor went down");
    server.stop();
    let verified = server.cli(&["verify"]);
    assert_eq!(verified.code, Some(0), "{verified:?}");
    print!("{}", verified.stdout);
    assert_eq!(failures, 0, "requests failed");
    judge(&peaks);
}

/// The sum of a family of `/metrics`.
fn metric(server: &Server, name: &str) -> u64 {
    let (page, name) = (server.get("/metrics").body, format!("stadera_{name}"));
    let samples = page.lines().filter(|line| line.split(['{', ' ']).next() == Some(&name));
    samples.map(|line| line.rsplit(' ').next().unwrap().parse::<u64>().unwrap()).sum()
}

/// Reads the gauges every second, and gives their peaks in each period.
fn watch(server: &Server, period: Duration) -> Vec<Gauges> {
    let start = Instant::now();
    let report = |number| {
        let mut peaks = Gauges::default();
        while start.elapsed() < period * number {
            peaks.iter_mut().zip(gauges(server)).for_each(|(peak, now)| *peak = now.max(*peak));
            sleep(Duration::from_secs(1));
        }
        let figures: Vec<_> = peaks.iter().zip(GAUGES).map(|(peak, name)| format!("{peak:4} {name}")).collect();
        println!("{:5} s  {}", start.elapsed().as_secs(), figures.join("  "));
        peaks
    };
    (1..=REPORTS).map(report).collect()
}

/// A server that has died reads as nothing, and fails the comparison later.
fn gauges(server: &Server) -> Gauges {
    let process = format!("/proc/{}", server.process.id());
    let status = fs::read_to_string(format!("{process}/status")).unwrap_or_default();
    let kibibytes = status.split_once("VmRSS:").and_then(|(_, rest)| rest.split_whitespace().next()?.parse().ok());
    let files = fs::read_dir(format!("{process}/fd")).map_or(0, Iterator::count);
    let data = fs::read_dir(server.path("data")).unwrap().flatten();
    let logs = data.filter(|file| file.file_name().to_string_lossy().ends_with("-wal"));
    let wal: u64 = logs.flat_map(|file| file.metadata()).map(|file| file.len()).sum();
    [kibibytes.unwrap_or(0_u64) * 1024 / 1_000_000, files as u64, wal / 1_000_000]
}

/// Reads the ledger with plain SQL, until the server has caught up with the units.
fn compare(server: &Server, fleet: &Fleet) {
    let database = rusqlite::Connection::open(server.path("data/stadera.db")).unwrap();
    let mut query = database.prepare("SELECT instrument, alibi_id, net FROM weighings").unwrap();
    let look = || {
        let stored = fleet.memories();
        let rows = query.query_map([], |row| row.try_into()).unwrap().map(Result::unwrap);
        let rows: Vec<(String, u32, String)> = rows.collect();
        let (count, recorded) = (rows.len(), BTreeSet::from_iter(rows));
        (count, stored.len(), stored.symmetric_difference(&recorded).take(20).cloned().collect::<Vec<_>>())
    };
    let (count, ..) = eventually(look, |(recorded, stored, differing)| recorded == stored && differing.is_empty());
    assert!(count > 0, "nothing was weighed");
    let by_source = "SELECT group_concat(n || ' ' || source, ', ') \
                     FROM (SELECT source, count(*) AS n FROM weighings GROUP BY source)";
    let sources: String = database.query_row(by_source, [], |row| row.get(0)).unwrap();
    println!("the ledger equals the alibi memories: {count} weighings ({sources})");
}

/// The first third is left out, since caches fill in it.
fn judge(peaks: &[Gauges]) {
    let thirds: Vec<_> = peaks.chunks(peaks.len() / 3).collect();
    for (at, name) in GAUGES.iter().enumerate() {
        let [middle, last] = [1, 2].map(|third| thirds[third].iter().map(|peaks| peaks[at]).max().unwrap());
        println!("{name}: {middle} in the middle third, {last} in the last");
        assert!(last <= middle + middle / 10 + SLACK[at], "{name} grew");
    }
}
