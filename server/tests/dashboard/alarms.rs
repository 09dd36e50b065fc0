use serde_json::{Value, json};

use super::device::{Gateway, Says};
use super::submit;
use crate::harness::{Server, eventually};

/// Waits for the alarm of that kind to be in `state`. A loaded machine may add lost contact, so others are ignored.
#[track_caller]
pub fn alarm(server: &Server, kind: &str, state: &str) -> Value {
    let is_it = |alarm: &Value| alarm["kind"] == kind && alarm["state"] == state;
    eventually(|| server.items("alarms"), |alarms| alarms.iter().any(is_it)).into_iter().find(is_it).unwrap()
}

#[track_caller]
fn wait_until_normal(server: &Server, kind: &str) {
    eventually(|| server.items("alarms"), |alarms| alarms.iter().all(|alarm| alarm["kind"] != kind));
}

#[test]
fn a_level_alarm_is_acknowledged_once_and_survives_a_kill() {
    let gateway = Gateway::start(&[Says::Tenths(950)]);
    let mut server = Server::start(&gateway.plant(&["high = 90\ndeadband = 5\nalarm_delay_ms = 200"]));
    let raised = alarm(&server, "high", "unacknowledged");
    assert_eq!(raised["detail"], "reached 95.0 kg, above the level of 90 kg");
    assert!(server.get("/buses").body.contains(" to acknowledge</a>"), "every page shows it");

    let page = submit(&server, "/alarms/acknowledge", &format!("alarms={}.1&comment=%3Cb%3Eseen", raised["id"]));
    assert!(page.body.contains("Acknowledged: High level.") && !page.body.contains("<b>"));
    assert!(server.items("audit?action=alarm.acknowledged")[0]["message"].as_str().unwrap().ends_with("<b>seen"));

    gateway.script(1, &[Says::Tenths(870)]);
    server.restart();
    server.wait_for("unit-1", json!({ "gross": "87.0" }));
    let kept = alarm(&server, "high", "acknowledged");
    assert_eq!((&kept["id"], &kept["raised_at"]), (&raised["id"], &raised["raised_at"]));
    gateway.script(1, &[Says::Tenths(850)]);
    wait_until_normal(&server, "high");
}

#[test]
fn a_low_level_returns_at_its_deadband() {
    let gateway = Gateway::start(&[Says::Tenths(50)]);
    let server = Server::start(&gateway.plant(&["low = 10\ndeadband = 5"]));
    assert_eq!(alarm(&server, "low", "unacknowledged")["detail"], "reached 5.0 kg, below the level of 10 kg");
    gateway.script(1, &[Says::Tenths(150)]);
    alarm(&server, "low", "returned-unacknowledged");
}

#[test]
fn an_overload_of_one_poll_waits_to_be_seen() {
    let gateway = Gateway::start(&[Says::Tenths(10)]);
    let server = Server::start(&gateway.plant(&["poll_ms = 10"]));
    server.wait_for("unit-1", json!({ "state": "ok" }));
    gateway.script(1, &[Says::Overload, Says::Tenths(10)]);
    let id = &alarm(&server, "overload", "returned-unacknowledged")["id"];
    assert_eq!(server.post(&format!("/api/v1/alarms/{id}/acknowledge"), json!({})).status, 204);
    wait_until_normal(&server, "overload");
    assert_eq!(server.post(&format!("/api/v1/alarms/{id}/acknowledge"), json!({})).status, 404);
}

#[test]
fn shelving_is_bounded_and_audited() {
    let gateway = Gateway::start(&[Says::Overload]);
    let server = Server::start(&gateway.plant(&[""]));
    let path = format!("/api/v1/alarms/{}", alarm(&server, "overload", "unacknowledged")["id"]);
    for wrong in [json!({}), json!({ "minutes": 1441 }), json!({ "minutes": 5, "comment": "x".repeat(501) })] {
        assert_eq!(server.post(&format!("{path}/shelve"), wrong).status, 400);
    }
    assert_eq!(server.post(&format!("{path}/shelve"), json!({ "minutes": 5, "comment": "test weights" })).status, 204);
    alarm(&server, "overload", "shelved");
    assert_eq!(server.post(&format!("{path}/unshelve"), json!({})).status, 204);
    alarm(&server, "overload", "unacknowledged");
    let shelved = &server.items("audit?action=alarm.shelved")[..];
    assert!(
        matches!(shelved, [entry] if entry["actor"] == "token:tester" && entry["subject"] == "unit-1"),
        "{shelved:?}"
    );
}

#[test]
fn a_dead_bus_is_one_alarm_and_an_emptied_one_is_none() {
    let gateway = Gateway::start(&[Says::Nothing; 3]);
    let server = Server::start(&gateway.plant(&[""; 3]));
    assert_eq!(alarm(&server, "bus", "unacknowledged")["subject"], "line");
    server.wait_for("unit-3", json!({ "state": "offline" }));
    assert_eq!(server.items("alarms").len(), 1);
    server.rewrite(&Server::bus("line", "127.0.0.1:1"));
    server.process.signal("HUP");
    alarm(&server, "bus", "returned-unacknowledged");
}

#[test]
fn damaged_alarms_and_trends_are_alarms_and_no_reason_to_stay_down() {
    let mut server = Server::start("");
    server.stop();
    for name in ["data/alarms.json", "data/history.db"] {
        std::fs::write(server.path(name), [0xFF; 4096]).unwrap();
    }
    server.restart();
    alarm(&server, "alarms-lost", "unacknowledged");
    assert!(alarm(&server, "housekeeping", "unacknowledged")["detail"].as_str().unwrap().contains("history.db"));
}

#[test]
fn a_dead_unit_among_live_ones_is_named() {
    let gateway = Gateway::start(&[Says::Tenths(10), Says::Nothing]);
    let server = Server::start(&gateway.plant(&[""; 2]));
    assert_eq!(alarm(&server, "contact", "unacknowledged")["subject"], "unit-2");
}

#[test]
fn levels_that_contradict_each_other_stop_the_start() {
    let server = Server::start("");
    server.rewrite(&Gateway::start(&[]).plant(&["high = 10\nlow = 20", "deadband = 1"]));
    let checked = server.cli(&["check"]);
    assert!(checked.stderr.contains("`low` (20) is not below `high` (10)"), "{checked:?}");
    assert!(checked.stderr.contains("`deadband` has no level"), "{checked:?}");
}
