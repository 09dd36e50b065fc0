//! A Mosquitto of the test's own, and its own client as the subscriber.

use std::net::{Ipv4Addr, SocketAddr, TcpListener, TcpStream};
use std::path::PathBuf;
use std::process::Command;
use std::sync::atomic::{AtomicU8, Ordering};

use serde_json::Value;
use tempfile::TempDir;

use crate::harness::{Process, eventually, run};

/// A free port for a program that cannot pick its own. No other test uses its loopback address, so it stays free.
pub fn reserve() -> SocketAddr {
    static NEXT: AtomicU8 = AtomicU8::new(2);
    let [.., high, low] = std::process::id().to_be_bytes();
    let ip = Ipv4Addr::new(127, high, low, NEXT.fetch_add(1, Ordering::Relaxed));
    TcpListener::bind((ip, 0)).unwrap().local_addr().unwrap()
}

/// Runs Mosquitto until it listens. Debian keeps it off an ordinary user's path.
pub fn mosquitto(config: PathBuf, address: SocketAddr) -> Process {
    let path = format!("{}:/usr/sbin", std::env::var("PATH").unwrap());
    let process = Process::start(Command::new("mosquitto").env("PATH", path).arg("-c").arg(config));
    eventually(|| TcpStream::connect(address), Result::is_ok).unwrap();
    process
}

pub struct Broker {
    process: Process,
    /// Open to anyone.
    pub address: SocketAddr,
    pub folder: TempDir,
}

impl Broker {
    pub fn start() -> Self {
        Self::with(TempDir::new().unwrap(), "")
    }

    /// `more` may add a listener with rules of its own.
    pub fn with(folder: TempDir, more: &str) -> Self {
        let (address, config) = (reserve(), folder.path().join("mosquitto.conf"));
        // `user` counts only for root, who would otherwise lose the right to this folder.
        let text = format!(
            "per_listener_settings true\nuser root\npersistence true\npersistence_location {}/\n{more}\n\
             listener {} {}\nallow_anonymous true\n",
            folder.path().display(),
            address.port(),
            address.ip()
        );
        std::fs::write(&config, text).unwrap();
        Self { process: mosquitto(config, address), address, folder }
    }

    /// An `[mqtt]` table for it.
    pub fn table(&self) -> String {
        format!("[mqtt]\nurl = 'mqtt://{}'\ninterval_ms = 100\n", self.address)
    }

    pub fn signal(&self, signal: &str) {
        self.process.signal(signal);
    }

    pub fn stop(&mut self, signal: &str) {
        self.signal(signal);
        self.process.wait();
    }

    pub fn resume(&mut self) {
        self.process = mosquitto(self.folder.path().join("mosquitto.conf"), self.address);
    }

    /// A subscriber to everything, with a session that outlasts its connections.
    pub fn subscribe(&self) -> Subscriber {
        let session = ["-t", "stadera/#", "-q", "1", "-c", "-i", "office"];
        assert_eq!(run(subscriber(self.address).args(session).arg("-E")).code, Some(0));
        Subscriber(Process::start(subscriber(self.address).args(session).args(["-F", "%t %q %p"])))
    }

    /// What it retains under `stadera/{topic}`, or null.
    pub fn retained(&self, topic: &str) -> Value {
        retained(self.address, topic)
    }

    #[track_caller]
    pub fn wait_for(&self, topic: &str, key: &str, wanted: impl Into<Value>) -> Value {
        let wanted = wanted.into();
        eventually(|| self.retained(topic), |seen| seen[key] == wanted)
    }
}

fn subscriber(address: SocketAddr) -> Command {
    let mut command = Command::new("mosquitto_sub");
    command.args(["-h", &address.ip().to_string(), "-p", &address.port().to_string()]);
    command
}

pub fn retained(address: SocketAddr, topic: &str) -> Value {
    let once = ["-t", &format!("stadera/{topic}"), "--retained-only", "-C", "1", "-W", "1"];
    serde_json::from_str(&run(subscriber(address).args(once)).stdout).unwrap_or_default()
}

pub struct Subscriber(Process);

impl Subscriber {
    /// Each message as `TOPIC QOS PAYLOAD`.
    pub fn lines(&self) -> String {
        self.0.stdout()
    }

    /// What came under `stadera/{topic}`.
    pub fn messages(&self, topic: &str) -> Vec<Value> {
        let (lines, start) = (self.lines(), format!("stadera/{topic} "));
        let payloads = lines.lines().filter_map(|line| Some(line.strip_prefix(&start)?.split_once(' ')?.1));
        payloads.filter_map(|payload| serde_json::from_str(payload).ok()).collect()
    }

    /// Waits for a head of `site` that covers `record`.
    #[track_caller]
    pub fn wait_for(&self, site: &str, record: &Value) {
        let covers = |head: &Value| head["seq"].as_i64() >= record["seq"].as_i64();
        eventually(|| self.messages(&format!("{site}/head")), |heads| heads.iter().any(covers));
    }
}
