//! Totals and limits.

use serde_json::{Value, json};
use stadera::config::Config;
use stadera_sim::Setup;
use stadera_wire::vectors::rows;
use stadera_wire::{Model, Protocol};

use super::rig::{Talker, Wire, alarmed, audited, page_shows};
use crate::harness::Server;

/// Hoists `a`, `b` and so on with these keys each, on the bus `line`, summed as `crane` with those keys.
pub(super) fn plant(endpoint: &str, protocol: Protocol, hoists: &[&str], keys: &str) -> String {
    let ids = &["a", "b", "c", "d"][..hoists.len()];
    let hoist = |(at, keys): (usize, &&str)| {
        let address = if keys.contains("address") { String::new() } else { format!("address = {}", at + 1) };
        format!(
            "[[instrument]]\nid = '{}'\nbus = 'line'\nmodel = 'rin1pl'\nprotocol = '{protocol}'\n{address}\n{keys}\n",
            ids[at]
        )
    };
    let hoists: String = hoists.iter().enumerate().map(hoist).collect();
    format!("{}{hoists}[[adder]]\nid = 'crane'\nmembers = {ids:?}\n{keys}\n", Server::bus("line", endpoint))
}

pub(super) fn hoists(protocol: Protocol, commands: &[&[&str]]) -> Wire {
    let setup = |(address, own): (u8, &&[&str])| {
        own.iter()
            .copied()
            .fold(Setup::new(Model::Rin1pl, protocol).address(address).ring(commands.len() as u8), Setup::with)
    };
    Wire::new(protocol, (1..).zip(commands).map(setup))
}

#[track_caller]
pub(super) fn crane(server: &Server, wanted: Value) -> Value {
    server.wait_at("adders/crane", wanted)
}

#[test]
fn polled_members_with_different_decimals_sum_exactly_and_a_missing_one_is_named() {
    let wire = hoists(
        Protocol::Slave,
        &[&["scale 5000 0.1", "load 1200.1"], &["scale 5000 0.02", "load 0.22"], &["load 800"]],
    );
    let server = Server::start(&plant(wire.host.endpoint(), Protocol::Slave, &["", "name = '<Rear>'", ""], ""));
    let whole = json!({ "state": "ok", "gross": "2000.32", "net": "2000.32", "over_limit": false, "reason": null });
    let shares: Vec<_> = crane(&server, whole.clone())["members"]
        .as_array()
        .unwrap()
        .iter()
        .map(|member| member["share"].clone())
        .collect();
    assert_eq!(shares, ["60.0", "0.0", "40.0"]);
    assert_eq!(server.items("adders")[0]["id"], "crane");
    for path in ["/", "/cranes", "/adders/crane"] {
        assert!(!page_shows(&server, path, &["2000.32"]).contains("<Rear>"));
    }
    for (harm, state, cure) in [
        ("load 6000", "overload", "load 0.22"),
        ("cell broken", "fault", "cell ok"),
        ("power off", "offline", "power on"),
    ] {
        wire.run(1, harm);
        let seen = crane(&server, json!({ "state": state, "gross": null, "net": null, "over_limit": null }));
        assert!(seen["reason"].as_str().unwrap().contains("<Rear> (b)"), "{seen}");
        assert!(!page_shows(&server, "/adders/crane", &["No total", "(b)"]).contains(">2000.32<small>"));
        alarmed(&server, "crane", "no-total");
        wire.run(1, cure);
        crane(&server, whole.clone());
    }
    audited(&server, "overload.began", |entry| {
        entry["details"]["member"] == "b" && entry["details"]["limit"].is_null()
    });
}

#[test]
fn a_ring_of_four_is_overheard() {
    let wire = hoists(Protocol::Adder, &[&["load 100"], &["load 200"], &["load 300"], &["load 400"]]);
    let server = Server::start(&plant(wire.host.endpoint(), Protocol::Adder, &["decimals = 0"; 4], ""));
    crane(&server, json!({ "gross": "1000" }));
    wire.run(0, "cable cut");
    assert!(
        crane(&server, json!({ "state": "offline", "gross": null }))["reason"].as_str().unwrap().starts_with("a: ")
    );
    wire.run(3, "load 450");
    server.wait_for("d", json!({ "gross": "450" }));
    wire.run(0, "cable ok");
    crane(&server, json!({ "gross": "1050" }));
}

#[test]
fn the_reference_ring_is_summed_without_sending_a_byte() {
    let [a, d] = rows("rin1pl", "adder").unwrap();
    let talker = Talker::new(&[&a[..], &d].concat());
    let server =
        Server::start(&plant(&talker.endpoint, Protocol::Adder, &["decimals = 1", "decimals = 1\naddress = 4"], ""));
    crane(&server, json!({ "net": "147.5", "gross": "297.5" }));
    talker.say(&[&a[..], &d[..5], b"9", &d[6..]].concat());
    crane(&server, json!({ "state": "offline", "net": null }));
    assert_eq!(talker.heard(), b"");
}

#[test]
fn limits_warn_then_alarm_and_keep_the_value() {
    let wire = hoists(Protocol::Slave, &[&["load 460"], &["load 460"]]);
    let keys = "limit = 1000\nmember_limit = 800\nhysteresis = 50\ndelay_ms = 200";
    let server =
        Server::start(&plant(wire.host.endpoint(), Protocol::Slave, &["", "hoist = { rated_load = 450 }"], keys));
    crane(&server, json!({ "gross": "920", "level": "warning", "over_limit": false }));
    alarmed(&server, "crane", "adder-warning");
    for (load, total, over) in [("load 541", "1001", true), ("load 500", "960", true), ("load 490", "950", false)] {
        wire.run(0, load);
        crane(&server, json!({ "state": "ok", "gross": total, "over_limit": over }));
        if over {
            alarmed(&server, "crane", "adder-limit");
        }
    }
    wire.run(0, "load 0");
    wire.run(1, "load 750");
    alarmed(&server, "b", "member-warning");
    wire.run(1, "load 810");
    crane(&server, json!({ "gross": "810", "imbalanced": true, "level": "normal" }));
    ["member-limit", "imbalance"]
        .into_iter()
        .zip(["b", "crane"])
        .for_each(|(kind, subject)| alarmed(&server, subject, kind));
    page_shows(&server, "/adders/crane", &["Over limit", "Uneven load"]);
}

#[test]
fn a_reload_changes_the_limit() {
    let wire = hoists(Protocol::Slave, &[&["load 500"], &["load 500"]]);
    let with = |keys| plant(wire.host.endpoint(), Protocol::Slave, &["", ""], keys);
    let server = Server::start(&with("limit = 2000"));
    crane(&server, json!({ "gross": "1000", "over_limit": false }));
    server.rewrite(&with("limit = 900"));
    server.process.signal("HUP");
    crane(&server, json!({ "gross": "1000", "over_limit": true }));
}

#[test]
fn a_crane_that_cannot_be_summed_is_a_config_error() {
    for (hoists, keys, cause) in [
        (&[""][..], "", "two to four members"),
        (&["", "unit = 't'"], "", "different units"),
        (&["", "sends = 'peak'"], "", "cannot be a member"),
        (&["", ""], "limit = 100\nhysteresis = 90", "would never end"),
        (&["", "hoist = { group = 'M5' }"], "", "has no `rated_load`"),
        (&["", "hoist = { rated_load = 5, group = 'M9' }"], "", "`group` cannot be"),
        (&["", "hoist = { rated_load = 5, used_hours = 3 }"], "", "has no `group`"),
    ] {
        let error =
            Config::parse(&plant("localhost:1", Protocol::Slave, hoists, keys), "plant.toml".as_ref()).unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
}
