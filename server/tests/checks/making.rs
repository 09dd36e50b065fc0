//! Making a check: its record, its key and its refusals.

use serde_json::json;
use stadera_sim::{Host, Line, Personality, Setup};
use stadera_wire::{Model, Protocol};

use super::{CHECKS, SCALE, check, put_on, send, start};
use crate::harness::{Server, eventually};
use crate::ledger::books::assert_succeeds;

#[test]
fn a_check_is_one_entry_with_all_its_facts_and_no_weighing() {
    let (_host, server) = start();
    let made = send(&server, &[], &json!({ "nominal": 500, "weights": ["W-17", "<b>W-18"], "remark": " dry " })).json();
    let facts = json!({
        "nominal": "500", "weights": "W-17, <b>W-18", "remark": "dry", "reading": "500.2", "gross": "500.2",
        "error": "0.2", "limit": "0.5", "unit": "kg", "passed": true,
    });
    facts.as_object().unwrap().iter().for_each(|(name, value)| assert_eq!(made[name], *value, "{made}"));
    let entry = server.items("audit?action=check").remove(0);
    assert_eq!((&entry["details"], &entry["actor"], &entry["seq"]), (&facts, &json!("token:tester"), &made["seq"]));
    assert_eq!(server.items("instruments/unit/checks"), [made]);
    assert!(server.items("weighings").is_empty());
    assert!(server.get("/instruments/unit/checks").body.contains("W-17, &#60;b&#62;W-18"));
    assert_succeeds(server.cli(&["verify"]));
}

#[test]
fn a_repeated_key_makes_no_second_check_at_once_or_after_a_kill() {
    let (host, mut server) = start();
    let key = [("Idempotency-Key", "monday")];
    let request = json!({ "nominal": "500", "weights": "W-17" });
    let answers = std::thread::scope(|scope| {
        [(); 3].map(|()| scope.spawn(|| send(&server, &key, &request).json())).map(|sent| sent.join().unwrap())
    });
    assert!(answers[0]["passed"] == true && answers.iter().all(|answer| *answer == answers[0]), "{answers:?}");
    drop(host);
    server.restart();
    assert_eq!(server.send("POST", CHECKS, &key, &request.to_string()).json(), answers[0]);
    assert_eq!(send(&server, &key, &json!({ "nominal": "400", "weights": "W-17" })).status, 422);
    let unkeyed = server.post(CHECKS, request);
    assert!(unkeyed.status == 409 && unkeyed.body.contains("offline"), "{unkeyed:?}");
    assert_eq!(server.items("instruments/unit/checks").len(), 1);
}

#[test]
fn a_wrong_request_or_a_moving_load_leaves_no_check() {
    let (host, server) = start();
    for (request, status, cause) in [
        (json!({ "nominal": "500" }), 400, "missing field `weights`"),
        (json!({ "nominal": "500", "weights": " " }), 400, "say which test weights"),
        (json!({ "nominal": "500", "weights": "a\nb" }), 400, "one line"),
        (json!({ "nominal": "1.000", "weights": "W" }), 400, "ambiguous"),
        (json!({ "nominal": "-500", "weights": "W" }), 400, "above zero"),
        (json!({ "nominal": "79228162514264337593543950335", "weights": "W" }), 400, "above zero"),
        (json!({ "nominal": "500", "weights": "W", "reading": "500" }), 400, "unknown field `reading`"),
        (json!({ "nominal": "0.5", "weights": "W" }), 409, "an empty scale would pass"),
        (json!({ "nominal": "500000", "weights": "W" }), 409, "above the scale's capacity"),
    ] {
        let reply = send(&server, &[], &request);
        assert!(reply.status == status && reply.body.contains(cause), "{request}: {reply:?}");
    }
    host.run(0, "load 1400 over 60").unwrap();
    server.wait_for("unit", json!({ "stable": false }));
    let moving = send(&server, &[], &json!({ "nominal": "500", "weights": "W" }));
    assert!(moving.status == 409 && moving.body.contains("moving"), "{moving:?}");
    assert!(server.items("instruments/unit/checks").is_empty());
    assert_eq!(server.get("/api/v1/instruments/other/checks").status, 404);
}

#[test]
fn weights_on_a_tared_vessel_are_read_as_net() {
    let (host, server) = start();
    eventually(|| server.command("unit", "tare").status, |status| *status == 200);
    put_on(&host, &server, "599.8");
    let made = check(&server, "100");
    assert_eq!([&made["reading"], &made["gross"], &made["error"]], ["99.6", "599.8", "-0.4"]);
}

#[test]
fn the_form_takes_a_decimal_comma_and_keeps_what_was_typed_when_refused() {
    let (_host, server) = start();
    let submit = |form| {
        server.send("POST", "/instruments/unit/checks", &[("Content-Type", "application/x-www-form-urlencoded")], form)
    };
    let refused = submit("nominal=1,000&weights=W-17&key=page-1");
    assert!(refused.status == 400 && refused.body.contains("ambiguous") && refused.body.contains("value=\"W-17\""));
    for _ in 0..2 {
        let made = eventually(|| submit("nominal=499,9&weights=W-17&key=page-1"), |reply| reply.status == 303);
        assert!(server.get(made.header("location")).body.contains("+0.3 kg"));
    }
    assert_eq!(server.items("instruments/unit/checks").len(), 1);
}

#[test]
fn the_config_check_names_each_mistake() {
    let server = Server::with_unit("127.0.0.1:1", SCALE);
    let refused = server.post(CHECKS, json!({ "nominal": 500, "weights": "W" }));
    assert!(refused.status == 409 && refused.body.contains("check = { tolerance"), "{refused:?}");
    let meter = "model = 'w2x'\nprotocol = 'modbus-tcp'\n";
    for (model, keys, cause) in [
        (SCALE, "check = 0.5", "check = { tolerance = 0.5, every_days = 30 }"),
        (SCALE, "check = { every_days = 30 }", "tolerance"),
        (SCALE, "check = { tolerance = 0 }", "tolerance"),
        (SCALE, "check = { tolerance = 0.5, every_days = 0 }", "from 1 to 3660"),
        (SCALE, "check = { tolerance = 0.5, every_day = 30 }", "every_days"),
        (SCALE, "capacity = 30\ncheck = { tolerance = 50 }", "no check could fail"),
        (meter, "check = { tolerance = 0.5 }", "it needs a scale"),
    ] {
        let bus = Server::bus("line", "127.0.0.1:1");
        server.rewrite(&format!("{bus}[[instrument]]\nid = 'unit'\nbus = 'line'\n{model}{keys}\n"));
        let ran = server.cli(&["check"]);
        assert!(ran.code != Some(0) && format!("{}{}", ran.stdout, ran.stderr).contains(cause), "{keys}: {ran:?}");
    }
}

#[test]
fn decimals_that_were_just_changed_at_the_keypad_are_not_recorded_wrongly() {
    let setup = Setup::new(Model::Dat400, Protocol::ModbusRtu)
        .personality(Personality::Stock)
        .with("scale 10000 1")
        .with("load 5000");
    let host = Host::tcp(Line::new([setup], 1).unwrap(), "127.0.0.1:0".parse().unwrap()).unwrap();
    let server = Server::with_unit(
        host.endpoint(),
        "model = 'dat400'\nprotocol = 'modbus-rtu'\npoll_ms = 0\ncheck = { tolerance = 1 }",
    );
    server.wait_for("unit", json!({ "gross": "5000", "stable": true }));
    host.run(0, "scale 1000 0.1").unwrap();
    let made =
        eventually(|| server.post(CHECKS, json!({ "nominal": 500, "weights": "W" })), |reply| reply.status == 200);
    assert_eq!(made.json()["reading"], "500.0");
}
