//! A head office, with a PostgreSQL and a Mosquitto of each test's own.

mod cluster;
mod config;
mod outages;
mod shuffles;
mod signer;
mod sites;
mod witness;

use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::process::Command;

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::harness::{Process, Ran, Server, run, stadera};
use crate::uplink::broker::{Broker, reserve};
use cluster::Cluster;
use signer::Signer;

/// What an office runs on. Its fields are dropped in this order.
struct Rig {
    broker: Broker,
    cluster: Cluster,
    folder: TempDir,
    token: String,
}

impl Rig {
    /// `sites` are the `[[site]]` tables.
    fn new(sites: &str) -> Self {
        let cluster = Cluster::start(reserve(), &["fsync=off"]);
        let broker = Broker::with(TempDir::new().unwrap(), "autosave_interval 1\nautosave_on_changes true");
        let mut rig = Self { broker, cluster, folder: TempDir::new().unwrap(), token: String::new() };
        rig.pin(sites);
        let made = rig.cli(&["token", "create", "tester", "--role", "admin"]);
        assert_eq!(made.code, Some(0), "{made:?}");
        rig.token = made.stdout.trim().into();
        rig
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    fn pin(&self, sites: &str) {
        let office = format!("[office]\nlisten = '127.0.0.1:0'\ndatabase_url = '{}'\n", self.cluster.url());
        std::fs::write(self.path("office.toml"), format!("{office}{}{sites}", self.broker.table())).unwrap();
    }

    fn command(&self, arguments: &[&str]) -> Command {
        let mut command = stadera(arguments);
        command.arg("--config").arg(self.path("office.toml"));
        command
    }

    fn cli(&self, arguments: &[&str]) -> Ran {
        run(&mut self.command(arguments))
    }

    /// One more office process. It answers requests as a site's server does.
    fn office(&self) -> Server {
        let mut process = Process::start(&mut self.command(&["office"]));
        Server {
            url: process.after("listening on "),
            process,
            token: self.token.clone(),
            folder: TempDir::new().unwrap(),
        }
    }

    /// Publishes each line under `stadera/{topic}`, as Mosquitto's own client does. Heads and states are retained.
    fn publish(&self, topic: &str, lines: &[String]) {
        let file = self.path("lines");
        std::fs::write(&file, lines.join("\n") + "\n").unwrap();
        let address = self.broker.address;
        let mut publisher = Command::new("mosquitto_pub");
        publisher.args(["-h", &address.ip().to_string(), "-p", &address.port().to_string(), "-q", "1", "-l"]);
        publisher.args(["-t", &format!("stadera/{topic}")]).args((!topic.ends_with("/ledger")).then_some("-r"));
        assert!(publisher.stdin(std::fs::File::open(file).unwrap()).status().unwrap().success());
    }

    /// Publishes these records of a simulated site, and a head at the last.
    fn send(&self, site: &Signer, numbers: RangeInclusive<usize>) {
        let records = &site.records[numbers.start() - 1..*numbers.end()];
        self.publish(&format!("{}/ledger", site.name), &records.iter().map(|it| site.message(it)).collect::<Vec<_>>());
        self.publish(&format!("{}/head", site.name), &[site.head(records.last().unwrap())]);
    }

    /// What `stadera verify` says of the bundle that the office exports for `query`.
    #[track_caller]
    fn verified(&self, office: &Server, query: &str, fingerprint: &str) -> String {
        let reply = office.get(&format!("/api/v1/exports/bundle?{query}"));
        assert_eq!(reply.status, 200, "{reply:?}");
        std::fs::write(self.path("exported"), reply.body).unwrap();
        let ran = run(stadera(&["verify", "--fingerprint", fingerprint, "--bundle"]).arg(self.path("exported")));
        assert_eq!(ran.code, Some(0), "{ran:?}");
        ran.stdout
    }
}

/// Waits until a site has an open alarm of this kind, and gives it.
#[track_caller]
fn alarm(office: &Server, kind: &str) -> Value {
    let open = |alarm: &Value| alarm["kind"] == kind && alarm["acknowledged_at"].is_null();
    crate::harness::eventually(|| office.items("alarms"), |all| all.iter().any(open)).into_iter().find(open).unwrap()
}

#[track_caller]
fn acknowledge(office: &Server, kind: &str) {
    let reply = office.post(&format!("/api/v1/alarms/{}/acknowledgement", alarm(office, kind)["id"]), json!({}));
    assert!(reply.status < 300, "{reply:?}");
}

/// The sum of all that is counted, across sites.
fn total(office: &Server) -> Value {
    office.get("/api/v1/totals?from=2000-01-01").json()["sums"][0]["sum"].clone()
}
