//! Simulated units behind a server, and a talker that repeats bytes which come from outside the project's codecs.

use std::io::{Read, Write};
use std::net::TcpListener;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use serde_json::{Value, json};
use stadera_sim::{Host, Line, Setup};
use stadera_wire::Protocol;
use stadera_wire::param::Table;
use tempfile::TempDir;

use crate::harness::{Reply, Server, eventually};

/// A line of simulated units: behind a pty where the protocol allows it, and on TCP otherwise.
pub struct Wire {
    pub host: Host,
    _folder: TempDir,
}

impl Wire {
    pub fn new(protocol: Protocol, setups: impl IntoIterator<Item = Setup>) -> Self {
        let (line, folder) = (Line::new(setups, 1).unwrap(), TempDir::new().unwrap());
        let host = match protocol {
            Protocol::ModbusTcp => Host::tcp(line, ([127, 0, 0, 1], 0).into()),
            _ => Host::pty(line, folder.path().join("tty")),
        };
        Self { host: host.unwrap(), _folder: folder }
    }

    #[track_caller]
    pub fn run(&self, unit: usize, command: &str) {
        self.host.run(unit, command).unwrap();
    }

    pub fn setting(&self, key: &str) -> String {
        self.host.with(|line, _| line.units()[0].setting(key).unwrap())
    }
}

/// Sends the same bytes twenty times a second to whoever connects, and keeps what it is sent.
pub struct Talker {
    pub endpoint: String,
    /// What it says, and what it has heard.
    talk: Arc<Mutex<[Vec<u8>; 2]>>,
}

impl Talker {
    pub fn new(bytes: &[u8]) -> Self {
        Self::start(bytes, false)
    }

    /// If `polled`, it speaks only when it has been sent something: unasked replies would look like a second master's.
    pub fn start(bytes: &[u8], polled: bool) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let (endpoint, talk) =
            (listener.local_addr().unwrap().to_string(), Arc::new(Mutex::new([bytes.into(), Vec::new()])));
        let shared = Arc::downgrade(&talk);
        std::thread::spawn(move || {
            for mut stream in listener.incoming().flatten() {
                stream.set_read_timeout(Some(Duration::from_millis(50))).unwrap();
                loop {
                    let mut buffer = [0; 256];
                    let read = stream.read(&mut buffer);
                    let is_silent = polled && read.is_err();
                    let count = read.unwrap_or(0);
                    let Some(talk) = shared.upgrade() else { return };
                    let [said, heard] = &mut *talk.lock().unwrap();
                    heard.extend(&buffer[..count]);
                    if !is_silent && stream.write_all(said).is_err() {
                        break;
                    }
                }
            }
        });
        Self { endpoint, talk }
    }

    pub fn say(&self, bytes: &[u8]) {
        self.talk.lock().unwrap()[0] = bytes.into();
    }

    pub fn heard(&self) -> Vec<u8> {
        self.talk.lock().unwrap()[1].clone()
    }
}

/// A unit on TCP whose bytes a test writes itself. `turn` gets what has come since the last turn, which may be
/// nothing, about fifty times a second.
pub struct Peer {
    pub endpoint: String,
    _alive: Arc<()>,
}

impl Peer {
    pub fn new(mut turn: impl FnMut(&[u8]) -> Vec<u8> + Send + 'static) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let peer = Self { endpoint: listener.local_addr().unwrap().to_string(), _alive: Arc::new(()) };
        let alive = Arc::downgrade(&peer._alive);
        std::thread::spawn(move || {
            for mut stream in listener.incoming().flatten() {
                stream.set_read_timeout(Some(Duration::from_millis(20))).unwrap();
                stream.set_nodelay(true).unwrap();
                let mut buffer = [0; 256];
                while alive.strong_count() > 0 {
                    let read = stream.read(&mut buffer);
                    if matches!(read, Ok(0)) || stream.write_all(&turn(&buffer[..read.unwrap_or(0)])).is_err() {
                        break;
                    }
                }
            }
        });
        peer
    }
}

/// One instrument on a bus of its own.
pub fn alone(id: &str, endpoint: &str, keys: &str) -> String {
    format!("{}[[instrument]]\nid = '{id}'\nbus = '{id}'\n{keys}\n", Server::bus(id, endpoint))
}

pub fn xor(bytes: &[u8]) -> u8 {
    bytes.iter().fold(0, |sum, byte| sum ^ byte)
}

/// A limiter's frame: `start`, `body`, ETX, the checksum of the body, and EOT.
pub fn sealed(start: u8, body: &str) -> Vec<u8> {
    [&[start], format!("{body}\x03{:02X}\x04", xor(body.as_bytes())).as_bytes()].concat()
}

/// The detail of the active alarm of this kind for `subject`.
pub fn alarm(server: &Server, subject: &str, kind: &str) -> Option<String> {
    let is_it = |alarm: &Value| alarm["subject"] == subject && alarm["kind"] == kind && alarm["active"] == true;
    server.items("alarms").into_iter().find(is_it).map(|alarm| alarm["detail"].as_str().unwrap().into())
}

/// Waits until the page at `path` holds every one of `texts`.
#[track_caller]
pub fn page_shows(server: &Server, path: &str, texts: &[&str]) -> String {
    eventually(|| server.get(path).body, |page| texts.iter().all(|text| page.contains(text)))
}

/// Sends a command to `unit`, and again while it is refused only because a loaded machine let the reading go stale.
#[track_caller]
pub fn order(server: &Server, body: Value) -> Reply {
    let send = || server.post("/api/v1/instruments/unit/commands", body.clone());
    eventually(send, |reply| !["the instrument is", "nothing was sent"].iter().any(|why| reply.body.contains(why)))
}

#[track_caller]
pub fn done(server: &Server, command: &str, value: Option<&str>) -> String {
    let reply = order(server, json!({ "command": command, "value": value }));
    assert_eq!(reply.status, 200, "{reply:?}");
    reply.body
}

/// Waits for an audit entry with this action that is `wanted`.
#[track_caller]
pub fn audited(server: &Server, action: &str, wanted: impl Fn(&Value) -> bool) -> Value {
    let found = || server.items(&format!("audit?action={action}"));
    eventually(found, |entries| entries.iter().any(&wanted)).into_iter().find(wanted).unwrap()
}

/// Waits until an alarm of this kind is active for `subject`.
#[track_caller]
pub fn alarmed(server: &Server, subject: &str, kind: &str) {
    eventually(|| alarm(server, subject, kind), Option::is_some);
}

#[track_caller]
pub fn assert_documented(model: &str, table: &Table) {
    let page = std::fs::read_to_string(format!("{}/docs/instruments/{model}.md", env!("CARGO_MANIFEST_DIR"))).unwrap();
    let reference = table.reference().to_string();
    assert!(page.contains(&reference), "the page of the {model} should hold this table:\n{reference}");
}
