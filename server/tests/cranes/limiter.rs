//! One limiter, from its firmware to its page.

use serde_json::json;
use stadera_sim::{Fault, Setup};
use stadera_wire::vectors::rows;
use stadera_wire::{Model, Protocol};

use super::rig::{Talker, Wire, alarmed, assert_documented, audited, done, order, page_shows};
use crate::harness::{Server, eventually};

fn limiter(protocol: Protocol, commands: &[&str], keys: &str) -> (Wire, Server) {
    let setup = Setup::new(Model::Rin1pl, protocol).with("scale 1000 0.1");
    let wire = Wire::new(protocol, [commands.iter().copied().fold(setup, Setup::with)]);
    let server = Server::with_unit(wire.host.endpoint(), &format!("model = 'rin1pl'\nprotocol = '{protocol}'\n{keys}"));
    (wire, server)
}

#[test]
fn every_steady_protocol_carries_a_load_and_an_overload_to_the_page() {
    let protocols = Model::Rin1pl.protocols().iter().filter(|protocol| !protocol.is_occasional());
    std::thread::scope(|threads| {
        for &protocol in protocols {
            threads.spawn(move || {
                let (wire, server) =
                    limiter(protocol, &["load 756.8"], if protocol == Protocol::Adder { "decimals = 1" } else { "" });
                server.wait_for("unit", json!({ "protocol": protocol.name(), "state": "ok", "net": "756.8" }));
                page_shows(&server, "/instruments/unit", &[">756.8<"]);
                wire.run(0, "load 1100");
                let state = if protocol == Protocol::Pushbutton { "fault" } else { "overload" };
                server.wait_for(
                    "unit",
                    json!({ "protocol": protocol.name(), "state": state, "net": null, "gross": null }),
                );
            });
        }
    });
}

#[test]
fn a_single_transmission_at_rest_is_one_process_weighing() {
    let (wire, server) = limiter(Protocol::Single, &["load 640", "swing 30"], "");
    let press = || ["input 1 on", "input 1 off"].map(|command| wire.run(0, command));
    // The server opens the port in its own time, and a frame sent before that is lost.
    let pressed = || {
        press();
        server.items("audit?action=weighing.refused")
    };
    eventually(pressed, |refusals| !refusals.is_empty());
    wire.run(0, "swing 0");
    eventually(|| wire.host.truth(0).unwrap(), |truth| truth.stable);
    press();
    let weighings = eventually(|| server.items("weighings"), |weighings| !weighings.is_empty());
    assert_eq!((weighings.len(), &weighings[0]["kind"], &weighings[0]["net"]), (1, &json!("process"), &json!("640.0")));
    page_shows(&server, "/instruments/unit", &["640.0 kg", "Not for trade"]);
}

#[test]
fn the_reference_frames_are_read() {
    let cases = [
        ("slave", "", json!({ "net": "150.0", "gross": "200.0", "stable": true })),
        ("continuous", "", json!({ "net": "4200.5", "stable": true })),
        ("pushbutton", "sends = 'total'", json!({ "net": "812.5", "gross": null })),
        ("pushbutton2", "address = 2", json!({ "net": "-20.5" })),
        ("pushbutton2", "sends = 'total'", json!({ "net": "79.5" })),
        ("repeater", "", json!({ "net": "81.5" })),
        ("single", "address = 2", json!({ "net": "640.0" })),
    ];
    let talkers = cases.each_ref().map(|(protocol, ..)| Talker::new(&rows::<1>("rin1pl", protocol).unwrap()[0]));
    let table = |(at, (protocol, keys, _)): (usize, &(&str, &str, _))| {
        let bus = Server::bus(&format!("line-{at}"), &talkers[at].endpoint);
        format!(
            "{bus}[[instrument]]\nid = 'unit-{at}'\nbus = 'line-{at}'\nmodel = 'rin1pl'\nprotocol = '{protocol}'\n{keys}\n"
        )
    };
    let server = Server::start(&cases.iter().enumerate().map(table).collect::<String>());
    for (at, (.., wanted)) in cases.into_iter().enumerate() {
        server.wait_for(&format!("unit-{at}"), wanted);
    }
    assert!(talkers[0].heard().starts_with(b"\x81N\x04"));
}

#[test]
fn a_slave_that_sums_its_address_is_understood() {
    let (_wire, server) = limiter(Protocol::Slave, &["load 12.5", "set checksum_address on"], "");
    server.wait_for("unit", json!({ "gross": "12.5" }));
}

#[test]
fn modbus_shows_relays_and_names_the_alarm() {
    let (wire, server) = limiter(Protocol::ModbusRtu, &["set version two-channel", "set setpoint_4 500"], "");
    server.wait_for(
        "unit",
        json!({ "relays": [false, true, true, true], "setpoints": [{ "number": 4, "value": "500.0" }] }),
    );
    wire.run(0, "load 600");
    let blocked = json!({ "state": "ok", "gross": "600.0", "relays": [true, false, false, false] });
    assert!(server.wait_for("unit", blocked)["alarms"][0].as_str().unwrap().contains("blocking setpoint"));
    alarmed(&server, "unit", "limiter");
    wire.run(0, "imbalance 0.5");
    let seen = server.wait_for("unit", json!({ "state": "fault", "gross": null }));
    assert!(seen["reason"].as_str().unwrap().contains("two channels disagree"), "{seen}");
}

#[test]
fn modbus_commands_are_done_refused_with_a_reason_or_settled_after_a_lost_reply() {
    let (wire, server) = limiter(Protocol::ModbusRtu, &["load 200"], "");
    server.wait_for("unit", json!({ "gross": "200.0", "stable": true }));
    let refused = order(&server, json!({ "command": "zero" }));
    assert!(refused.status == 409 && refused.body.contains("zero band"), "{refused:?}");
    wire.host.inject(Fault::DropReply.once().when_request_has(&[16, 0x01, 0xF4])).unwrap();
    done(&server, "tare", None);
    assert_eq!(wire.host.faults_struck(), 1);
    server.wait_for("unit", json!({ "net": "0.0", "tared": true }));
    done(&server, "calibrate-span", Some("250"));
    server.wait_for("unit", json!({ "gross": "250.0", "tared": false }));
}

#[test]
fn parameters_are_written_and_a_change_at_the_unit_is_audited() {
    let (wire, server) = limiter(Protocol::ModbusRtu, &[], "");
    let written = order(
        &server,
        json!({ "command": "write-parameters", "parameters": { "setpoint_2": "750.5", "delay_2": "1.5" } }),
    );
    assert_eq!(
        (written.status, wire.setting("setpoint_2"), wire.setting("delay_2")),
        (200, "750.5".into(), "1.5".into()),
        "{written:?}"
    );
    wire.run(0, "set setpoint_2 990");
    audited(&server, "settings.changed", |entry| entry["message"].as_str().unwrap().contains("990.0"));
}

#[test]
fn the_signal_shows_on_the_page() {
    let (wire, server) = limiter(Protocol::ModbusRtu, &["load 250"], "");
    for (load, signal) in [("250", "0.500000"), ("-12.5", "-0.025000")] {
        wire.run(0, &format!("load {load}"));
        server.wait_for("unit", json!({ "extras": { "Signal, mV/V": signal } }));
    }
    page_shows(&server, "/instruments/unit", &["Signal, mV/V", "-0.025000"]);
}

#[test]
fn the_factorys_passwords_are_given_and_any_other_is_named_in_the_refusal() {
    let (wire, server) = limiter(Protocol::ModbusRtu, &["set setpoint_2 500"], "");
    let write = |key: &str| json!({ "command": "write-parameters", "parameters": { key: "400" } });
    done(&server, "reset-counters", None);
    assert_eq!(order(&server, write("system_capacity")).status, 200);
    wire.run(0, "set general_password 77");
    for command in [write("setpoint_2"), json!({ "command": "calibrate-zero" })] {
        let refused = order(&server, command);
        assert!(refused.status == 409 && refused.body.contains("password"), "{refused:?}");
    }
    assert_eq!(wire.setting("setpoint_2"), "500.0");
}

#[test]
fn a_lost_request_is_unknown_and_a_test_weight_takes_the_decimals_of_the_moment() {
    let (wire, server) = limiter(Protocol::ModbusRtu, &["load 200"], "");
    server.wait_for("unit", json!({ "gross": "200.0", "stable": true }));
    wire.host.inject(Fault::DropRequest.once().when_request_has(&[16, 0x01, 0xF4])).unwrap();
    assert_eq!(order(&server, json!({ "command": "tare" })).status, 504);
    wire.run(0, "scale 1000 1");
    done(&server, "calibrate-span", Some("250"));
    server.wait_for("unit", json!({ "gross": "250" }));
}

#[test]
fn firmware_without_the_signal_is_still_read() {
    use std::io::{Read, Write};

    let listener = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let endpoint = listener.local_addr().unwrap().to_string();
    // The map of release 4c46a13 ends at 24, and here holds a load of 123.4.
    let settings = stadera_wire::rin1pl::Settings::default();
    let word = move |address: u16| match address {
        2 | 4 => Some(1234),
        10 => Some(1),
        20 => Some(0x5231),
        ..25 => Some(0),
        _ => stadera_wire::rin1pl::TABLE.read(&settings.0, address).ok(),
    };
    std::thread::spawn(move || {
        for mut stream in listener.incoming().flatten() {
            let mut request = [0; 12];
            while stream.read_exact(&mut request).is_ok() {
                let start = u16::from_be_bytes([request[8], request[9]]);
                let words: Option<Vec<u16>> = (start..).take(request[11].into()).map(&word).collect();
                let read = |words: Vec<u16>| {
                    [3, 2 * request[11]].into_iter().chain(words.into_iter().flat_map(u16::to_be_bytes)).collect()
                };
                let pdu: Vec<u8> = words.map_or(vec![0x83, 2], read);
                stream.write_all(&[&request[..5], &[pdu.len() as u8 + 1, request[6]], &pdu].concat()).ok();
            }
        }
    });
    let server = Server::with_unit(&endpoint, "model = 'rin1pl'\nprotocol = 'modbus-tcp'");
    let seen = server.wait_for("unit", json!({ "state": "ok", "gross": "123.4" }));
    assert!(seen["extras"]["Signal, mV/V"].is_null(), "{seen}");
}

#[test]
fn its_page_lists_every_parameter() {
    assert_documented("rin1pl", &stadera_wire::rin1pl::TABLE);
}
