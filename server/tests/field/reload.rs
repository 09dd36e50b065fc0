//! A new config while the server runs.

use std::time::Duration;

use serde_json::{Value, json};
use stadera_sim::Fault;
use stadera_wire::Model::Dat1400;
use stadera_wire::Protocol::{ModbusRtu, Slave};
use tempfile::TempDir;

use super::{host, instrument, scale};
use crate::harness::{Server, eventually};

#[test]
fn only_changed_buses_restart_and_a_bad_file_changes_nothing() {
    let folder = TempDir::new().unwrap();
    let units = || [1, 2].map(|address| scale(Dat1400, ModbusRtu, address, "500"));
    let [kept, changed] = ["kept", "changed"].map(|name| host(&folder, name, ModbusRtu, units()));
    let bus = |id, endpoint| Server::bus(id, endpoint) + &instrument(id, Dat1400, ModbusRtu, 1);
    let first = bus("kept", kept.endpoint()) + &bus("changed", changed.endpoint());
    let server = Server::start(&first);
    let readings =
        |bus: &str| server.get(&format!("/api/v1/buses/{bus}")).json()["instruments"][0]["readings"].as_u64();
    let audited = |action: &str| {
        let find = || server.items("audit").into_iter().find(|entry: &Value| entry["action"] == action);
        eventually(find, Option::is_some).unwrap()
    };
    let before = eventually(|| readings("kept"), |count| *count > Some(20));

    server.rewrite(&(first.clone() + &instrument("changed", Dat1400, ModbusRtu, 2)));
    server.process.signal("HUP");
    assert!(audited("config.reloaded")["message"].as_str().unwrap().contains("instrument changed-2 added"));
    server.wait_for("changed-2", json!({ "net": "500.0" }));
    assert!(readings("kept") >= before, "its counters would have begun anew");

    server.rewrite(&(first.clone() + "adress = 3"));
    server.process.signal("HUP");
    assert!(audited("config.refused")["message"].as_str().unwrap().contains("did you mean `address`"));
    assert!(server.send("POST", "/buses", &[], "").body.contains("did you mean `address`"));
    server.wait_for("changed-2", json!({ "net": "500.0" }));

    server.rewrite(&first);
    assert_eq!(server.post("/api/v1/reload", json!({})).status, 200);
    assert_eq!(server.get("/api/v1/instruments/changed-2").status, 404);
}

#[test]
fn a_reload_lets_a_running_weigh_finish() {
    let folder = TempDir::new().unwrap();
    let host = host(&folder, "line", Slave, [scale(Dat1400, Slave, 1, "500").trade()]);
    let plant = format!(
        "{}timeout_ms = 3000\n{}trade = true\n",
        Server::bus("line", host.endpoint()),
        instrument("line", Dat1400, Slave, 1)
    );
    let server = Server::start(&plant);
    server.wait_for("line-1", json!({ "net": "500.0", "stable": true }));
    server.rewrite(&(plant + "name = 'Renamed'"));
    host.inject(Fault::Late(Duration::from_secs(1)).once().when_request_has(b"\x81P")).unwrap();
    std::thread::scope(|scope| {
        let weigh = scope.spawn(|| server.command("line-1", "weigh"));
        eventually(|| host.faults_struck(), |struck| *struck == 1);
        server.process.signal("HUP");
        assert_eq!(weigh.join().unwrap().status / 100, 2);
    });
    server.wait_for("line-1", json!({ "name": "Renamed" }));
    assert_eq!(server.items("weighings").len(), 1);
}
