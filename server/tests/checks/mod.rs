//! Checks of a simulated scale with test weights. What needs a browser is in `browser/auditor.js`.

mod doubt;
mod making;
mod status;

use serde_json::{Value, json};
use stadera_sim::{Host, Line, Setup};
use stadera_wire::{Model, Protocol};

use crate::harness::{Reply, Server, eventually};

const CHECKS: &str = "/api/v1/instruments/unit/checks";
const SCALE: &str = "model = 'dat1400'\nprotocol = 'modbus-tcp'\ntrade = true\n";

/// A scale of 1500 kg in steps of 0.2, with 500.2 kg on it and a limit of 0.5.
fn start() -> (Host, Server) {
    let setup = Setup::new(Model::Dat1400, Protocol::ModbusTcp).with("scale 1500 0.2").with("load 500.2").trade();
    let host = Host::tcp(Line::new([setup], 1).unwrap(), "127.0.0.1:0".parse().unwrap()).unwrap();
    let server = Server::with_unit(host.endpoint(), &format!("{SCALE}check = {{ tolerance = 0.5, every_days = 30 }}"));
    server.wait_for("unit", json!({ "gross": "500.2", "stable": true }));
    (host, server)
}

fn put_on(host: &Host, server: &Server, load: &str) {
    host.run(0, &format!("load {load}")).unwrap();
    server.wait_for("unit", json!({ "gross": load, "stable": true }));
}

/// Asks until the answer is not that a busy machine has let the reading go stale.
fn send(server: &Server, headers: &[(&str, &str)], body: &Value) -> Reply {
    eventually(
        || server.send("POST", CHECKS, headers, &body.to_string()),
        |reply| !reply.body.contains("no weight to check"),
    )
}

fn check(server: &Server, nominal: &str) -> Value {
    let reply = send(server, &[], &json!({ "nominal": nominal, "weights": "W-17" }));
    assert_eq!(reply.status, 200, "{reply:?}");
    reply.json()
}

fn status(server: &Server) -> Value {
    server.items("checks").remove(0)
}

/// The kinds of the alarms about checks whose condition holds.
fn alarms(server: &Server) -> Vec<String> {
    let active = server.items("alarms").into_iter().filter(|alarm| alarm["state"] != "returned-unacknowledged");
    active.filter_map(|alarm| Some(alarm["kind"].as_str()?.strip_prefix("check-")?.to_owned())).collect()
}
