//! From a load on the cell to a record on a page, exactly once.

use serde_json::{Value, json};
use stadera_sim::{Fault, Host};
use stadera_wire::Model::{Dat1400, Rin1pl};
use stadera_wire::Protocol::{self, Automatic, ModbusRtu, ModbusTcp, Slave};
use tempfile::TempDir;

use super::{host, instrument, scale};
use crate::harness::{Process, Server, eventually, stadera};

struct Scale {
    host: Host,
    server: Server,
    _folder: TempDir,
}

impl Scale {
    fn trade(protocol: Protocol, first_id: u32) -> Self {
        let folder = TempDir::new().unwrap();
        let setup = scale(Dat1400, protocol, 1, "0").trade().with(format!("next-id {first_id}"));
        let host = host(&folder, "line", protocol, [setup]);
        let server = Server::start(&format!(
            "{}{}trade = true",
            Server::bus("line", host.endpoint()),
            instrument("line", Dat1400, protocol, 1)
        ));
        if protocol.is_polled() {
            server.wait_for("line-1", json!({ "state": "ok" }));
        }
        Self { host, server, _folder: folder }
    }

    fn settle(&self, load: u32) {
        self.host.run(0, &format!("load {load}")).unwrap();
        let settled = |truth: &stadera_sim::Truth| {
            truth.stable && truth.gross.is_some_and(|gross| gross.digits == load as i32 * 10)
        };
        eventually(|| self.host.truth(0).unwrap(), settled);
    }

    fn weigh_at_keypad(&self, load: u32) {
        self.settle(load);
        self.host.run(0, "key PRG").unwrap();
        eventually(
            || self.host.alibi(0).unwrap(),
            |memory| memory.last().is_some_and(|(_, net)| net.digits == load as i32 * 10),
        );
    }

    /// Waits until the ledger holds exactly these IDs and nets.
    #[track_caller]
    fn has_recorded(&self, wanted: &[(u32, &str)]) -> Vec<Value> {
        let mut wanted: Vec<_> = wanted.iter().map(|(id, net)| json!([id, net]).to_string()).collect();
        wanted.sort();
        let matches = |items: &Vec<Value>| {
            let mut seen: Vec<_> =
                items.iter().map(|item| json!([item["alibi_id"], item["net"]]).to_string()).collect();
            seen.sort();
            seen == wanted
        };
        eventually(|| self.server.items("weighings"), matches)
    }

    /// Sends `weigh` once the server has a value, which a busy machine may take from it for a moment.
    fn weigh(&self, key: &str) -> crate::harness::Reply {
        self.server.wait_for("line-1", json!({ "state": "ok", "stable": true }));
        let body = r#"{"command": "weigh", "reference": "lot 7"}"#;
        self.server.send("POST", "/api/v1/instruments/line-1/commands", &[("Idempotency-Key", key)], body)
    }
}

#[test]
fn a_load_on_the_simulator_becomes_a_weighing_on_a_page() {
    let folder = TempDir::new().unwrap();
    let link = folder.path().join("pty").display().to_string();
    for (protocol, port, place) in [("modbus-rtu", "--pty", link.as_str()), ("modbus-tcp", "--tcp", "127.0.0.1:0")] {
        let mut sim = Process::start(&mut stadera(&["sim", "dat1400", "--protocol", protocol, port, place, "--trade"]));
        let endpoint = sim.after(" on ");
        let server = Server::with_unit(&endpoint, &format!("model = 'dat1400'\nprotocol = '{protocol}'\ntrade = true"));
        sim.say("load 756.8");
        server.wait_for("unit", json!({ "state": "ok", "gross": "756.8", "stable": true }));
        let reply = server.command("unit", "weigh");
        assert_eq!(reply.status / 100, 2, "{reply:?}");
        let [weighing] = &server.items("weighings?alibi_id=0")[..] else { panic!("not one weighing") };
        assert_eq!((&weighing["kind"], &weighing["net"]), (&json!("alibi"), &json!("756.8")));
        for page in ["/", "/instruments/unit", "/weighings?alibi_id=0"] {
            assert!(server.get(page).body.contains("756.8"), "{page}");
        }
    }
}

#[test]
fn keypad_weighings_are_stored_once_across_kills_an_outage_and_the_wrap() {
    let mut scale = Scale::trade(ModbusRtu, 959_998);
    scale.weigh_at_keypad(100);
    scale.has_recorded(&[(959_998, "100.0")]);
    scale.server.restart();
    scale.server.wait_for("line-1", json!({ "state": "ok" }));
    scale.server.process.kill();
    [200, 300, 400].into_iter().for_each(|load| scale.weigh_at_keypad(load));
    scale.server.restart();
    let records = scale.has_recorded(&[(959_998, "100.0"), (959_999, "200.0"), (0, "300.0"), (1, "400.0")]);
    assert_eq!(records.iter().filter(|record| record["source"] == "recalled").count(), 2);
    assert!(scale.server.items("gaps").iter().all(|gap| gap["last_id"] == 959_997), "only what came before the first");
    scale.server.stop();
    assert_eq!(scale.server.cli(&["verify"]).code, Some(0));
}

#[test]
fn a_replaced_instrument_starts_a_new_epoch() {
    let scale = Scale::trade(ModbusTcp, 0);
    [100, 200].into_iter().for_each(|load| scale.weigh_at_keypad(load));
    scale.has_recorded(&[(0, "100.0"), (1, "200.0")]);
    scale.host.run(0, "replace").unwrap();
    scale.weigh_at_keypad(300);
    scale.has_recorded(&[(0, "100.0"), (1, "200.0"), (0, "300.0")]);
    assert!(scale.server.items("audit").iter().any(|entry| entry["action"] == "alibi.restarted"));
}

#[test]
fn fewer_decimals_than_the_last_weighing_has_are_no_empty_memory() {
    for first in [0, 7] {
        let scale = Scale::trade(ModbusTcp, first);
        scale.host.run(0, "load 100.5").unwrap();
        scale.server.wait_for("line-1", json!({ "net": "100.5", "stable": true }));
        assert_eq!(scale.weigh("before").status, 200);
        scale.host.run(0, "set decimals 0").unwrap();
        scale.server.wait_for("line-1", json!({ "net": "100" }));
        scale.host.run(0, "load 300").unwrap();
        scale.server.wait_for("line-1", json!({ "net": "300", "stable": true }));
        assert_eq!(scale.weigh("after").status, 200);
        scale.has_recorded(&[(first, "100.5"), (first + 1, "300")]);
        assert!(scale.server.items("audit?action=alibi.restarted").is_empty());
    }
}

#[test]
fn a_pushed_weighing_that_cannot_be_read_is_owned_up_to() {
    let scale = Scale::trade(Automatic, 0);
    let mut loads = (1..).map(|step| step % 20 * 100 + 100);
    eventually(|| (scale.settle(loads.next().unwrap()), scale.server.items("weighings")).1, |items| !items.is_empty());
    let owned_up = || scale.server.items("audit?action=weighing.unreadable").len();
    for fault in [Fault::Flip, Fault::Midway] {
        let before = owned_up();
        scale.host.inject(fault.once()).unwrap();
        scale.settle(loads.next().unwrap());
        eventually(owned_up, |entries| *entries > before);
    }
}

#[test]
fn a_lost_reply_to_weigh_is_settled_by_reading_back_and_its_key_repeats_it() {
    let mut scale = Scale::trade(ModbusRtu, 0);
    scale.settle(100);
    scale.host.inject(Fault::DropReply.once().when_request_has(b"\x01\x10")).unwrap();
    let first = scale.weigh("key-1");
    assert_eq!((first.status / 100, scale.host.faults_struck()), (2, 1), "{first:?}");
    scale.settle(200);
    scale.server.restart();
    assert_eq!(scale.weigh("key-1").json(), first.json());
    let records = scale.has_recorded(&[(0, "100.0")]);
    assert_eq!((&records[0]["source"], &records[0]["reference"]), (&json!("commanded"), &json!("lot 7")));
    assert_eq!(scale.host.alibi(0).unwrap().len(), 1);
}

#[test]
fn where_a_lost_reply_cannot_be_read_back_the_outcome_is_unknown_and_the_id_a_gap() {
    let scale = Scale::trade(Slave, 0);
    for (load, lost) in [(100, false), (200, true), (300, false)] {
        scale.settle(load);
        if lost {
            scale.host.inject(Fault::DropReply.once().when_request_has(b"\x81P")).unwrap();
        }
        let reply = scale.weigh(&load.to_string());
        assert_eq!(reply.body.contains("unknown"), lost, "{reply:?}");
    }
    scale.has_recorded(&[(0, "100.0"), (2, "300.0")]);
    let [gap] = &scale.server.items("gaps")[..] else { panic!("not one gap") };
    assert_eq!((&gap["first_id"], &gap["last_id"]), (&json!(1), &json!(1)));
}

#[test]
fn a_repeated_pushed_frame_is_one_weighing() {
    let scale = Scale::trade(Automatic, 0);
    scale.host.inject(Fault::Repeat.always()).unwrap();
    // Nothing shows when the port is open, so loads come until one is heard.
    let mut loads = (1..).map(|step| step % 20 * 100 + 100);
    eventually(|| (scale.settle(loads.next().unwrap()), scale.server.items("weighings")).1, |items| items.len() >= 2);
    let ids: Vec<_> = scale.server.items("weighings").iter().map(|item| item["alibi_id"].as_u64().unwrap()).collect();
    assert!(ids.windows(2).all(|pair| pair[0].abs_diff(pair[1]) == 1), "{ids:?}");
}

#[test]
fn a_changed_parameter_is_audited_and_later_weighings_point_to_it() {
    let scale = Scale::trade(ModbusTcp, 0);
    scale.weigh_at_keypad(100);
    scale.has_recorded(&[(0, "100.0")]);
    for line in ["set zero_band 50", "power off"] {
        scale.host.run(0, line).unwrap();
    }
    scale.server.wait_for("line-1", json!({ "state": "offline" }));
    scale.host.run(0, "power on").unwrap();
    let changed = |entry: &Value| entry["action"] == "settings.changed";
    let change = eventually(|| scale.server.items("audit").into_iter().find(changed), Option::is_some).unwrap();
    let message = change["message"].as_str().unwrap();
    assert!(message.contains("100") && message.contains("50"), "{message}");
    scale.weigh_at_keypad(200);
    let records = scale.has_recorded(&[(0, "100.0"), (1, "200.0")]);
    assert!(
        records.iter().all(|record| (record["settings_seq"] == change["seq"]) == (record["alibi_id"] == 1)),
        "{records:?}"
    );
}

#[test]
fn a_limiter_makes_process_weighings_on_command_and_by_itself() {
    let folder = TempDir::new().unwrap();
    let host = host(&folder, "line", Slave, [scale(Rin1pl, Slave, 1, "0")]);
    let plant = format!(
        "{}{}auto_weigh_above = 50",
        Server::bus("line", host.endpoint()),
        instrument("line", Rin1pl, Slave, 1)
    );
    let server = Server::start(&plant);
    server.wait_for("line-1", json!({ "net": "0.0" }));
    host.run(0, "load 800").unwrap();
    eventually(|| server.items("weighings"), |items| items.len() == 1);
    server.wait_for("line-1", json!({ "net": "800.0", "stable": true }));
    assert_eq!(server.command("line-1", "weigh").status / 100, 2);
    let weighings = server.items("weighings");
    assert!(
        weighings.len() == 2 && weighings.iter().all(|each| each["kind"] == "process" && each["alibi_id"].is_null())
    );
    assert!(server.get("/weighings").body.to_lowercase().contains("not for trade"));

    host.run(0, "load 2800 over 120").unwrap();
    server.wait_for("line-1", json!({ "stable": false }));
    let refused = server.command("line-1", "weigh");
    assert!(refused.status == 409 && refused.body.contains("the load is moving"), "{refused:?}");
}
