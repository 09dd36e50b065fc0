//! The people and programs that use the server meanwhile: viewers, readers, exporters, and one who orders weighings.

use std::fmt;
use std::io::{self, Read};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::thread::{Scope, sleep};
use std::time::{Duration, Instant};

use crate::fleet::id;
use crate::harness::Server;

const PAGES: [&str; 8] =
    ["/", "/alarms", "/weighings", "/audit", "/buses", "/instruments/unit-0", "/api/v1/instruments", "/metrics"];
const EXPORTS: [&str; 3] = ["weighings?format=csv", "audit?format=jsonl", "bundle"];
/// A viewer hangs up after this long, and another comes.
const VISIT: Duration = Duration::from_secs(20);

pub struct Visitors<'a> {
    server: &'a Server,
    agent: ureq::Agent,
    streams: AtomicU64,
    pages: AtomicU64,
    exports: AtomicU64,
    commands: AtomicU64,
    failures: AtomicU64,
}

impl<'a> Visitors<'a> {
    pub fn new(server: &'a Server) -> Self {
        let agent = ureq::Agent::config_builder().proxy(None).timeout_global(Some(Duration::from_secs(300)));
        let [streams, pages, exports, commands, failures] = Default::default();
        Self {
            server,
            agent: agent.max_idle_connections(0).build().new_agent(),
            streams,
            pages,
            exports,
            commands,
            failures,
        }
    }

    pub fn start<'s>(&'s self, threads: &'s Scope<'s, '_>, running: &'s AtomicBool, viewers: usize, units: usize) {
        let repeat = |count: &'s AtomicU64, pause_ms, visit: fn(&Self, usize, usize) -> anyhow::Result<()>| {
            threads.spawn(move || {
                for turn in (0..).take_while(|_| running.load(Relaxed)) {
                    let outcome =
                        visit(self, turn, units).inspect_err(|error| eprintln!("a request failed: {error:#}"));
                    if outcome.is_ok() { count } else { &self.failures }.fetch_add(1, Relaxed);
                    sleep(Duration::from_millis(pause_ms));
                }
            });
        };
        (0..viewers).for_each(|_| repeat(&self.streams, 100, |all, _, _| all.view()));
        repeat(&self.pages, 500, |all, turn, _| all.download(PAGES[turn % PAGES.len()]));
        repeat(&self.exports, 10_000, |all, turn, _| {
            all.download(&format!("/api/v1/exports/{}", EXPORTS[turn % EXPORTS.len()]))
        });
        repeat(&self.commands, 100, |all, _, units| all.weigh(fastrand::usize(..units)));
    }

    pub fn failures(&self) -> u64 {
        self.failures.load(Relaxed)
    }

    fn bearer(&self) -> String {
        format!("Bearer {}", self.server.token)
    }

    fn open(&self, path: &str) -> anyhow::Result<impl Read> {
        let request = self.agent.get(format!("{}{path}", self.server.url)).header("Authorization", self.bearer());
        Ok(request.call()?.into_body().into_reader())
    }

    fn download(&self, path: &str) -> anyhow::Result<()> {
        Ok(io::copy(&mut self.open(path)?, &mut io::sink()).map(drop)?)
    }

    fn view(&self) -> anyhow::Result<()> {
        let (mut stream, start, mut buffer) = (self.open("/api/v1/live")?, Instant::now(), vec![0; 1 << 16]);
        while start.elapsed() < VISIT {
            anyhow::ensure!(stream.read(&mut buffer)? > 0, "the live stream ended");
        }
        Ok(())
    }

    /// A refusal, and an outcome that the line's faults left unknown, are right answers too.
    fn weigh(&self, unit: usize) -> anyhow::Result<()> {
        let request = self.agent.post(format!("{}/api/v1/instruments/{}/commands", self.server.url, id(unit)));
        match request.header("Authorization", self.bearer()).send(r#"{"command": "weigh"}"#) {
            Ok(_) | Err(ureq::Error::StatusCode(409 | 504)) => Ok(()),
            Err(error) => Err(error.into()),
        }
    }
}

impl fmt::Display for Visitors<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { streams, pages, exports, commands, failures, .. } = self;
        write!(
            f,
            "{streams:?} streams, {pages:?} pages, {exports:?} exports, {commands:?} commands, {failures:?} failed"
        )
    }
}
