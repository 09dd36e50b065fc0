//! Members that do not add up: a tare, a ring with more units, and one load seen twice.

use std::time::Instant;

use serde_json::{Value, json};
use stadera::config::Config;
use stadera_wire::Protocol;

use super::adders::{crane, plant};
use super::rig::{Peer, Talker, alarm, alarmed, alone, audited, page_shows, sealed, xor};
use crate::harness::{Server, eventually};

const NO_VERDICT: &str = r#"{ "state": "fault", "gross": null, "net": null, "load": null, "over_limit": null }"#;

fn no_verdict(server: &Server, id: &str) -> String {
    let seen = server.wait_at(&format!("adders/{id}"), serde_json::from_str(NO_VERDICT).unwrap());
    seen["reason"].as_str().unwrap().into()
}

/// Limiters `a` and `b` on buses of their own, summed with a limit of 10000.
fn apart(endpoints: [&str; 2], protocol: &str) -> String {
    let keys = format!("model = 'rin1pl'\nprotocol = '{protocol}'");
    let adder = "[[adder]]\nid = 'crane'\nmembers = ['a', 'b']\nlimit = 10000\n";
    [&alone("a", endpoints[0], &keys), &alone("b", endpoints[1], &keys), adder].concat()
}

fn streamed(net: i32, tared: bool) -> Vec<u8> {
    sealed(2, &format!("{}{net:>8}", if tared { ':' } else { '2' }))
}

/// One round of a ring, such as `A4000 B4000`.
fn round(units: &str) -> Vec<u8> {
    let frame = |unit: &str| {
        let data = format!("\x02{0}{1:0>6}{1:0>6}\x03", &unit[..1], &unit[1..]);
        let sums: String = data.as_bytes().chunks(5).map(|part| format!("{:02X}", xor(part))).collect();
        format!("{data}{sums}\x04").into_bytes()
    };
    units.split(' ').flat_map(frame).collect()
}

#[test]
fn a_tare_takes_the_verdict_away_and_ends_no_overload() {
    let [a, b] = [(); 2].map(|()| Talker::new(&streamed(6000, false)));
    let server = Server::start(&apart([&a.endpoint, &b.endpoint], "continuous"));
    crane(&server, json!({ "gross": "12000", "over_limit": true, "mismatch": null }));
    a.say(&streamed(0, true));
    assert!(no_verdict(&server, "crane").starts_with("a: it is tared"));
    alarmed(&server, "crane", "no-total");
    page_shows(&server, "/adders/crane", &["No total", "No gross load", "clear the tare"]);
    assert!(alarm(&server, "crane", "adder-limit").is_some());
    assert_eq!(alarm(&server, "crane", "adder-mismatch"), None);
    assert_eq!(server.items("audit?action=overload.ended"), [Value::Null; 0]);
    a.say(&streamed(1000, false));
    crane(&server, json!({ "gross": "7000", "over_limit": false }));
    audited(&server, "overload.ended", |entry| entry["details"]["complete"] == false);
}

#[test]
fn a_lone_hoist_is_judged_by_its_gross_load_too() {
    let hoist = Talker::new(&streamed(1200, false));
    let server = Server::with_unit(&hoist.endpoint, "model = 'rin1pl'\nprotocol = 'din105'\nhoist.rated_load = 1000");
    alarmed(&server, "unit", "member-limit");
    hoist.say(&streamed(0, true));
    assert!(no_verdict(&server, "unit").contains("tared"));
    alarmed(&server, "unit", "no-total");
    assert!(alarm(&server, "unit", "member-limit").is_some());
    hoist.say(&streamed(0, false));
    eventually(|| ["no-total", "member-limit"].map(|kind| alarm(&server, "unit", kind)), |both| *both == [None, None]);
}

#[test]
fn a_ring_with_an_unlisted_unit_has_no_total_from_its_first_frame_and_names_the_unit() {
    let ring = Talker::new(&round("A4000 B4000 C4000"));
    let with = |members| plant(&ring.endpoint, Protocol::Adder, &vec!["decimals = 0"; members], "limit = 7000");
    let mut server = Server::start(&with(2));
    assert!(no_verdict(&server, "crane").contains("unit C (address = 3)"));
    assert!(eventually(|| alarm(&server, "crane", "adder-mismatch"), Option::is_some).unwrap().contains("unit C"));
    assert_eq!(server.items("audit?action=overload.began"), [Value::Null; 0], "8000 was never a total");

    server.rewrite(&with(3).replace(r#"["a", "b", "c"]"#, r#"["a", "b"]"#));
    server.restart();
    assert!(no_verdict(&server, "crane").contains("unit C"));
    server.rewrite(&with(3));
    server.process.signal("HUP");
    crane(&server, json!({ "state": "ok", "gross": "12000", "mismatch": null }));
    eventually(|| alarm(&server, "crane", "adder-mismatch"), Option::is_none);

    server.stop();
    server.rewrite(&with(2));
    let probe = server.cli(&["check", "--probe"]);
    assert!(probe.code != Some(0) && probe.stdout.contains("unit C"), "{probe:?}");
}

#[test]
fn a_ring_of_four_at_1200_baud_and_60_ms_apart_is_never_stale() {
    const SLOT_MS: u128 = 22 * 10 * 1000 / 1200 + 60;
    let start = Instant::now();
    let mut last_slot = 0;
    let ring = Peer::new(move |_| {
        let slot = start.elapsed().as_millis() / SLOT_MS;
        let is_due = std::mem::replace(&mut last_slot, slot) != slot;
        if is_due { round(["A100", "B200", "C300", "D400"][slot as usize % 4]) } else { Vec::new() }
    });
    let plant = plant(&ring.endpoint, Protocol::Adder, &["decimals = 0"; 4], "");
    let server = Server::start(&plant.replacen("[[instrument]]", "baud = 1200\n[[instrument]]", 1));
    crane(&server, json!({ "gross": "1000" }));
    let since = Instant::now();
    let look = || {
        assert_eq!(server.get("/api/v1/adders/crane").json()["gross"], "1000");
        assert!(server.items("instruments").iter().all(|unit| unit["state"] == "ok"));
    };
    eventually(look, |()| since.elapsed().as_millis() > 4 * 4 * SLOT_MS);
    assert!(server.items("alarms").iter().all(|alarm| alarm["kind"] != "no-total"));
}

#[test]
fn two_units_under_one_letter_give_no_total() {
    let ring = Talker::new(&round("A4000 A4000 B4000"));
    let server = Server::start(&plant(&ring.endpoint, Protocol::Adder, &["decimals = 0"; 2], "limit = 7000"));
    assert!(no_verdict(&server, "crane").contains("two units on the ring"));
    assert_eq!(server.items("audit?action=overload.began"), [Value::Null; 0]);
}

#[test]
fn two_pendants_that_send_the_rings_sum_give_no_total_and_are_flagged() {
    let [a, b] = [(); 2].map(|()| Talker::new(b"\x02\"    7000\r"));
    let server = Server::start(&apart([&a.endpoint, &b.endpoint], "pushbutton"));
    alarmed(&server, "crane", "adder-mismatch");
    assert!(no_verdict(&server, "crane").contains("the whole crane's sum"));
}

#[test]
fn one_unit_read_twice_is_flagged() {
    let start = Instant::now();
    let [a, b] = [(); 2].map(|()| Peer::new(move |_| streamed(start.elapsed().as_millis() as i32 / 200, false)));
    let server = Server::start(&apart([&a.endpoint, &b.endpoint], "continuous"));
    alarmed(&server, "crane", "adder-mismatch");
    page_shows(&server, "/cranes", &["report the same load"]);
}

#[test]
fn check_objects_to_members_that_cannot_add_up() {
    let parse = |text: &str| Config::parse(text, "plant.toml".as_ref());
    let pair = |protocol| apart(["localhost:1", "localhost:2"], protocol);
    let ring = |keys: &[&str]| plant("localhost:1", Protocol::Adder, keys, "");
    let net_profile = pair("modbus-tcp").replace("'rin1pl'", "'modbus'\nprofile = 'p'")
        + "[[profile]]\nid = 'p'\nregister = 1\ntype = 'i32'\nquantity = 'net'";
    for (text, cause) in [
        (pair("pushbutton"), "the whole crane's sum"),
        (pair("repeater"), "the whole crane's sum"),
        (pair("pushbutton2"), "no sign of a tare"),
        (net_profile, "its profile reads the net"),
        (pair("slave") + "[[adder]]\nid = 'other'\nmembers = ['b', 'a']", "is a member of \"crane\" too"),
        (ring(&["decimals = 0"; 3]).replace(", \"c\"]", "]"), "\"c\" is on the ring"),
        (alone("a", "localhost:1", "model = 'rin1pl'\nprotocol = 'repeater'\nhoist.rated_load = 5"), "lifts and life"),
    ] {
        let warnings = parse(&text).unwrap().warnings;
        assert!(warnings.iter().any(|warning| warning.cause.contains(cause)), "{cause}: {warnings:?}");
    }
    for (text, cause) in [
        (ring(&["decimals = 0", "decimals = 1"]), "different `decimals`"),
        (pair("single"), "only now and then"),
        (pair("continuous").replace("rin1pl", "ce1"), "no weight to add"),
        (pair("slave").replace("['a', 'b']", "['a', 'a']"), "a member twice"),
        (pair("pushbutton").replace("'rin1pl'", "'rin1pl'\nsends = 'total'"), "a total or a peak"),
    ] {
        let error = parse(&text).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
    for text in [
        pair("slave"),
        pair("continuous"),
        ring(&["decimals = 1"; 4]),
        include_str!("../../src/demo/plant.toml").into(),
    ] {
        assert_eq!(parse(&text).unwrap().warnings, []);
    }
}

#[test]
fn a_hoist_in_two_adders_has_one_steady_alarm() {
    let [a, b] = [800, 100].map(|load| Talker::new(&streamed(load, false)));
    let second = "member_limit = 5000\n[[adder]]\nid = 'strict'\nmembers = ['a', 'b']\nmember_limit = 700";
    let server = Server::start(&(apart([&a.endpoint, &b.endpoint], "continuous") + second));
    alarmed(&server, "a", "member-limit");
    // An alarm that two adders fought over would be raised ten times a second while this one waits out its delay.
    alarmed(&server, "crane", "imbalance");
    let alarms = server.items("alarms");
    let over = alarms.iter().find(|alarm| alarm["kind"] == "member-limit").unwrap();
    assert_eq!((&over["active"], &over["count"]), (&json!(true), &json!(1)));
}
