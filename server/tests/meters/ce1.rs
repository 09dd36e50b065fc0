use serde_json::{Value, json};
use stadera_sim::Setup;
use stadera_wire::ce1::{Digits, Settings, TABLE};
use stadera_wire::vectors::rows;
use stadera_wire::{Model, Protocol};

use crate::cranes::rig::{Talker, Wire, alarmed, assert_documented, done, order, page_shows};
use crate::harness::{Server, eventually};

fn counter(protocol: Protocol, digits: Digits, pulses: i32) -> (Wire, Server) {
    let mode = format!("set serial_mode {}", Settings::serial_mode(protocol, digits).unwrap());
    let setup = Setup::new(Model::Ce1, protocol).with("set decimals 2").with(mode).with(format!("pulses {pulses}"));
    let wire = Wire::new(protocol, [setup]);
    let keys = format!("model = 'ce1'\nprotocol = '{protocol}'\ndecimals = 2\ndigits = '{}'", digits.name());
    let server = Server::with_unit(wire.host.endpoint(), &keys);
    (wire, server)
}

#[track_caller]
fn total(server: &Server, value: &str) -> Value {
    eventually(|| server.get("/api/v1/instruments/unit").json()["total"].clone(), |total| total["value"] == value)
}

#[test]
fn every_serial_mode_shows_the_count_and_takes_a_preset() {
    std::thread::scope(|threads| {
        for &protocol in Model::Ce1.protocols() {
            for (digits, [shown, negative]) in
                Digits::ALL.into_iter().zip([["234.56", "-12.34"], ["1234.5", "-12.3"], ["1234.56", "-12.34"]])
            {
                threads.spawn(move || {
                    let (wire, server) = counter(protocol, digits, 123_456);
                    server.wait_for("unit", json!({ "state": "ok", "value": shown, "gross": null }));
                    page_shows(&server, "/instruments/unit", &[&format!(">{shown}<")]);
                    assert!(done(&server, "preset", Some("25")).contains("sent, not confirmed"));
                    assert_eq!(wire.setting("stop"), "25.00");
                    wire.run(0, "pulses -1234");
                    server.wait_for("unit", json!({ "value": negative }));
                });
            }
        }
    });
}

#[test]
fn commands_are_confirmed_where_the_count_shows_them() {
    let (wire, server) = counter(Protocol::Request1, Digits::FiveHigh, 500);
    assert!(done(&server, "set-count", Some("77.7")).contains("from 5.0 to 77.7"));
    assert!(done(&server, "reset", None).contains("from 77.7"));
    let refused = order(&server, json!({ "command": "set-count", "value": "0.15" }));
    assert!(refused.status == 409 && refused.body.contains("steps of 0.10"), "{refused:?}");
    for (command, relays) in [("stop-on", 1), ("stop-off", 0)] {
        assert!(done(&server, command, None).contains("not confirmed"));
        eventually(|| wire.host.truth(0).unwrap().relays, |seen| *seen == relays);
    }
    total(&server, "5.0");
}

#[test]
fn the_total_runs_on_through_roll_over_resets_and_a_restart() {
    let (wire, mut server) = counter(Protocol::Request3, Digits::FiveLow, 99_900);
    total(&server, "999.00");
    for (commands, count, sum) in [
        (&["pulses 250"][..], "1.50", "1001.50"),
        (&["input 1 on", "input 1 off"], "0.00", "1001.50"),
        (&["pulses 300"], "3.00", "1004.50"),
    ] {
        commands.iter().for_each(|command| wire.run(0, command));
        server.wait_for("unit", json!({ "value": count }));
        total(&server, sum);
    }
    wire.run(0, "cable cut");
    server.wait_for("unit", json!({ "state": "offline", "value": null }));
    server.stop();
    wire.run(0, "cable ok");
    server.restart();
    server.wait_for("unit", json!({ "value": "3.00" }));
    total(&server, "1004.50");
    page_shows(&server, "/instruments/unit", &["1004.50"]);
}

#[test]
fn the_reference_frames_are_read_and_an_impossible_jump_is_flagged() {
    let [_, five_digits, _, like_cr, like_stx, _] = rows("ce1", "request3").unwrap();
    let talker = Talker::new(&like_stx);
    let server = Server::with_unit(&talker.endpoint, "model = 'ce1'\nprotocol = 'continuous'");
    server.wait_for("unit", json!({ "value": "20" }));
    talker.say(&like_cr);
    total(&server, "58");
    talker.say(b"\x02500000\x05\r");
    alarmed(&server, "unit", "uncertain");
    assert!(total(&server, "58")["uncertain"].as_u64() >= Some(1));

    let deaf = order(&server, json!({ "command": "reset" }));
    assert!(deaf.status == 409 && deaf.body.contains("did not change"), "{deaf:?}");
    assert_eq!(talker.heard(), b"\x02A\r");
    talker.say(&five_digits);
    let seen = server.wait_for("unit", json!({ "state": "fault", "value": null }));
    assert!(seen["reason"].as_str().unwrap().contains("five digits"), "{seen}");
}

#[test]
fn its_page_lists_every_parameter() {
    assert_documented("ce1", &TABLE);
}
