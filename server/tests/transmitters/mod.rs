//! The DAT 1400 and the DAT 400, from the load to the API and the setup pages.

mod modbus;
mod peers;
mod protocols;
mod setup;

use serde_json::{Value, json};
use stadera_sim::{Host, Line, Setup};
use stadera_wire::{Model, Protocol};
use tempfile::TempDir;

use crate::harness::{Reply, Server};

/// A simulated unit on a pty, or for Modbus TCP on a socket.
struct Wired {
    host: Host,
    _folder: TempDir,
}

impl Wired {
    fn new(protocol: Protocol, setup: Setup) -> Self {
        let (folder, line) = (TempDir::new().unwrap(), Line::new([setup], 1).unwrap());
        let host = match protocol {
            Protocol::ModbusTcp => Host::tcp(line, ([127, 0, 0, 1], 0).into()),
            _ => Host::pty(line, folder.path().join("tty")),
        };
        Self { host: host.unwrap(), _folder: folder }
    }

    fn run(&self, line: &str) {
        self.host.run(0, line).unwrap();
    }

    fn setting(&self, key: &str) -> String {
        self.host.with(|line, _| line.units()[0].setting(key)).unwrap()
    }
}

/// A 1500 kg scale with a division of 0.2 kg, and a server that knows it as `unit`.
struct Scale {
    unit: Wired,
    server: Server,
}

impl Scale {
    fn new(model: Model, protocol: Protocol, keys: &str, prepare: impl FnOnce(Setup) -> Setup) -> Self {
        let unit = Wired::new(protocol, prepare(Setup::new(model, protocol).baud(115_200).with("scale 1500 0.2")));
        let keys = format!("model = '{model}'\nprotocol = '{protocol}'\n{keys}");
        Self { server: Server::with_unit(unit.host.endpoint(), &keys), unit }
    }

    #[track_caller]
    fn wait_for(&self, wanted: Value) -> Value {
        self.server.wait_for("unit", wanted)
    }

    /// Puts a load on, and waits until the server shows it at rest with this gross weight.
    #[track_caller]
    fn settle(&self, line: &str, gross: &str) {
        self.unit.run(line);
        self.wait_for(json!({"state": "ok", "gross": gross, "stable": true}));
    }

    /// `line` is a command's name, then its value if it takes one.
    fn command(&self, line: &str) -> Reply {
        let (command, value) = line.split_once(' ').map_or((line, None), |(name, value)| (name, Some(value)));
        crate::cranes::rig::order(&self.server, json!({"command": command, "value": value}))
    }

    #[track_caller]
    fn done(&self, line: &str) -> Value {
        let reply = self.command(line);
        assert_eq!(reply.status, 200, "{line}: {}", reply.body);
        reply.json()
    }

    #[track_caller]
    fn refused(&self, line: &str, why: &str) {
        let reply = self.command(line);
        assert!(reply.status == 409 && reply.body.contains(why), "{line}: {reply:?}");
    }

    /// Cycles the power, after which the unit holds only what it has saved.
    fn restart_unit(&self) {
        self.unit.run("power off");
        self.unit.run("power on");
    }
}
