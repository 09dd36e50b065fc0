//! What only the whole program shows: alarms, reloads and who changed a setting.

use serde_json::{Value, json};
use stadera_sim::{Habit, Host, Line, Setup};
use stadera_wire::Model::Dat1400;
use stadera_wire::Protocol::ModbusRtu;

use super::rig::stock;
use crate::harness::{Server, eventually};

const UNIT: &str = "model = 'dat1400'\nprotocol = 'modbus-rtu'\n";

fn gateway(setup: Setup, habit: Option<Habit>) -> Host {
    let line = Line::new([setup.address(1).with("scale 1500 0.2")], 1).unwrap();
    Host::tcp(habit.into_iter().fold(line, Line::with_habit), ([127, 0, 0, 1], 0).into()).unwrap()
}

fn rewrite(server: &Server, host: &Host, keys: &str) {
    server.rewrite(&format!(
        "{}[[instrument]]\nid = 'unit'\nbus = 'line'\n{UNIT}{keys}",
        Server::bus("line", host.endpoint())
    ));
    assert_eq!(server.post("/api/v1/reload", json!({})).status, 200);
}

fn alarm(server: &Server, kind: &str, active: bool) -> Value {
    let find = || server.items("alarms").into_iter().find(|alarm| alarm["kind"] == kind && alarm["active"] == active);
    eventually(find, Option::is_some).unwrap()
}

#[test]
fn trade_mode_that_the_config_leaves_out_is_an_alarm_and_loses_no_weighing() {
    let host = gateway(stock(Dat1400, ModbusRtu, &[]).trade(), None);
    let server = Server::with_unit(host.endpoint(), UNIT);
    for (count, load) in (1..).zip(["100.0", "200.0", "300.0"]) {
        host.run(0, &format!("load {load}")).unwrap();
        server.wait_for("unit", json!({ "net": load, "stable": true }));
        host.run(0, "weigh").unwrap();
        eventually(|| server.items("weighings"), |items| items.len() == count && items[count - 1]["net"] == load);
    }
    assert!(alarm(&server, "unrecorded", true)["detail"].as_str().unwrap().contains("`trade = true`"));
    rewrite(&server, &host, "trade = true");
    alarm(&server, "unrecorded", false);
    assert_eq!((server.items("weighings").len(), server.items("gaps").len()), (3, 0));
}

#[test]
fn a_second_master_is_an_alarm() {
    let host = gateway(stock(Dat1400, ModbusRtu, &[]).with("load 100"), Some(Habit::Broadcasting));
    let server = Server::with_unit(host.endpoint(), UNIT);
    assert!(alarm(&server, "second-master", true)["detail"].as_str().unwrap().contains("second master"));
    server.wait_for("unit", json!({ "net": null }));
}

#[test]
fn a_load_that_arrives_during_a_reload_is_weighed_once() {
    let host = gateway(stock(Dat1400, ModbusRtu, &[]), None);
    let server = Server::with_unit(host.endpoint(), &format!("{UNIT}auto_weigh_above = 100"));
    server.wait_for("unit", json!({ "net": "0.0" }));
    ["swing 50", "load 800"].into_iter().for_each(|command| host.run(0, command).unwrap());
    eventually(
        || server.get("/api/v1/instruments/unit").json(),
        |seen| seen["net"].as_str().is_some_and(|net| net.len() == 5),
    );
    for keys in ["name = 'Hopper'", "name = 'Hopper'\npoll_ms = 50"] {
        rewrite(&server, &host, &format!("auto_weigh_above = 100\n{keys}"));
        server.wait_for("unit", json!({ "name": "Hopper", "state": "ok" }));
    }
    host.run(0, "swing 0").unwrap();
    eventually(|| server.items("weighings"), |items| items.len() == 1 && items[0]["net"] == "800.0");
}

#[test]
fn a_setting_that_an_admin_changes_is_put_down_to_the_admin_and_is_no_alarm() {
    let host = gateway(stock(Dat1400, ModbusRtu, &[]), None);
    let server = Server::with_unit(host.endpoint(), UNIT);
    server.wait_for("unit", json!({ "net": "0.0" }));
    host.run(0, "set stability 3").unwrap();
    let written = server.post("/api/v1/instruments/unit/parameters", json!({ "parameters": { "zero_band": "50" } }));
    assert_eq!(written.status, 200, "{written:?}");
    let changes = || {
        let entries = server
            .items("audit")
            .into_iter()
            .filter(|entry| entry["action"].as_str().unwrap().starts_with("settings."));
        let actor_of = |key: &str| {
            entries
                .clone()
                .find(|entry| entry["message"].as_str().unwrap().contains(key))
                .map(|entry| entry["actor"].clone())
        };
        [actor_of("stability from"), actor_of("zero_band from")]
    };
    let [keypad, admin] = eventually(changes, |actors| actors.iter().all(Option::is_some)).map(Option::unwrap);
    assert!(keypad == "server" && admin.as_str().unwrap().contains("tester"), "{keypad} and {admin}");
}
