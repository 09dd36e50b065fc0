//! The server among other programs: a broker, Prometheus, API clients, and what starts it.

mod api_page;
pub mod broker;
mod compose;
pub mod limits;
mod metrics;
mod modbus;
mod mqtt;
mod opcua;
mod openapi;
mod program;

use serde_json::{Value, json};
use stadera_sim::{Host, Line, Setup};
use stadera_wire::{Model, Protocol};

use crate::harness::{Server, eventually};

/// A server with one scale in trade mode, `unit`, which holds 100 kg.
struct Site {
    server: Server,
    scale: Host,
    /// The tables of the scale and its bus.
    plant: String,
    weighed: u32,
}

impl Site {
    /// `more` follows the `[server]` heading.
    fn start(more: &str) -> Self {
        let unit = Setup::new(Model::Dat1400, Protocol::ModbusTcp).trade().with("load 100");
        let scale = Host::tcp(Line::new([unit], 1).unwrap(), ([127, 0, 0, 1], 0).into()).unwrap();
        let keys = "id = 'unit'\nbus = 'line'\nmodel = 'dat1400'\nprotocol = 'modbus-tcp'\ntrade = true";
        let plant = format!("{}timeout_ms = 5000\n[[instrument]]\n{keys}\n", Server::bus("line", scale.endpoint()));
        let server = Server::start(&format!("{more}\n{plant}"));
        server.wait_for("unit", json!({ "net": "100.0" }));
        Self { server, scale, plant, weighed: 0 }
    }

    /// Weighs a new load, and gives the record.
    fn weigh(&mut self) -> Value {
        self.weighed += 1;
        let load = format!("{}.0", 100 + self.weighed * 10);
        self.scale.run(0, &format!("load {load}")).unwrap();
        self.server.wait_for("unit", json!({ "net": load, "stable": true }));
        let reply = self.server.command("unit", "weigh");
        assert_eq!(reply.status, 200, "{reply:?}");
        reply.json()["weighing"].clone()
    }

    /// The value of one series of `/metrics`, which is named without its prefix.
    fn metric(&self, series: &str) -> Option<String> {
        let (page, start) = (self.server.get("/metrics").body, format!("stadera_{series} "));
        page.lines().find_map(|line| line.strip_prefix(&start)).map(Into::into)
    }

    #[track_caller]
    fn wait_for_metric(&self, series: &str, wanted: &str) {
        eventually(|| self.metric(series), |seen| seen.as_deref() == Some(wanted));
    }
}
