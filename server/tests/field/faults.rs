//! Faults on real ptys and sockets, as the API shows them. `simulation` holds each reading against the truth.

use std::time::Duration;

use serde_json::{Value, json};
use stadera_sim::{Fault, Host, Quirks};
use stadera_wire::Model::Dat1400;
use stadera_wire::Protocol::{self, Continuous, ModbusRtu, ModbusTcp, Slave};
use tempfile::TempDir;

use super::{counter, host, instrument, scale};
use crate::harness::{Server, eventually};

fn plant(bus: &str, host: &Host, protocol: Protocol, keys: &str) -> String {
    format!("{}timeout_ms = 200\n{}{keys}\n", Server::bus(bus, host.endpoint()), instrument(bus, Dat1400, protocol, 1))
}

/// One unit with 500 kg on it, called `line-1`, that the server already reads.
fn running(protocol: Protocol, keys: &str) -> (TempDir, Host, Server) {
    let folder = TempDir::new().unwrap();
    let host = host(&folder, "line", protocol, [scale(Dat1400, protocol, 1, "500")]);
    let server = Server::start(&plant("line", &host, protocol, keys));
    server.wait_for("line-1", json!({ "state": "ok", "net": "500.0" }));
    (folder, host, server)
}

/// Every fault at once, each on a bus of its own.
fn every_fault_is_named_and_survived(protocol: Protocol) {
    let folder = TempDir::new().unwrap();
    let counted = Fault::all(protocol).into_iter().filter_map(|fault| Some((fault, counter(fault, protocol)?)));
    let lines: Vec<_> = counted
        .zip(0..)
        .map(|((fault, name), at)| {
            (
                format!("bus{at}"),
                host(&folder, &at.to_string(), protocol, [scale(Dat1400, protocol, 1, "500")]),
                fault,
                name,
            )
        })
        .collect();
    let server = Server::start(&lines.iter().map(|(bus, host, ..)| plant(bus, host, protocol, "")).collect::<String>());
    let all_show =
        |net: &str| eventually(|| server.items("instruments"), |units| units.iter().all(|unit| unit["net"] == net));
    all_show("500.0");
    for (_, host, fault, _) in &lines {
        let brief = Duration::from_millis(500);
        let fault = match fault {
            Fault::Dead(_) => Fault::Dead(brief),
            Fault::Frozen(_) => Fault::Frozen(brief),
            other => *other,
        };
        host.inject(fault.one_in(2)).unwrap();
    }
    for (bus, _, fault, name) in &lines {
        let look = || {
            let wrong = |unit: &Value| !unit["net"].is_null() && unit["net"] != "500.0";
            assert_eq!(server.items("instruments").into_iter().find(wrong), None);
            (fault, server.get(&format!("/api/v1/buses/{bus}")).json()["faults"].clone())
        };
        eventually(look, |(_, faults)| faults[name].as_u64() > Some(0));
    }
    for (_, host, ..) in &lines {
        host.clear_faults();
        host.run(0, "load 600").unwrap();
    }
    all_show("600.0");
}

#[test]
fn faults_on_rtu() {
    every_fault_is_named_and_survived(ModbusRtu);
}

#[test]
fn faults_on_tcp() {
    every_fault_is_named_and_survived(ModbusTcp);
}

#[test]
fn faults_on_the_slave_protocol() {
    every_fault_is_named_and_survived(Slave);
}

#[test]
fn faults_on_a_stream() {
    every_fault_is_named_and_survived(Continuous);
}

/// `set` cuts the way to the unit, and then mends it.
fn is_lost_and_found(protocol: Protocol, set: fn(&mut Quirks, bool), reason: &str) {
    let (_folder, host, server) = running(protocol, "");
    host.quirks(|quirks| set(quirks, true));
    let look = || server.wait_for("line-1", json!({ "state": "offline", "net": null }));
    eventually(look, |lost| lost["reason"].as_str().unwrap().contains(reason));
    host.run(0, "load 600").unwrap();
    host.quirks(|quirks| set(quirks, false));
    server.wait_for("line-1", json!({ "state": "ok", "net": "600.0" }));
    assert!(server.get("/api/v1/buses/line").json()["faults"]["disconnect"].as_u64() > Some(0));
    let audited = |entries: &Vec<Value>, action| {
        entries.iter().any(|entry| entry["action"] == action && entry["subject"] == "line-1")
    };
    eventually(
        || server.items("audit"),
        |entries| audited(entries, "contact.lost") && audited(entries, "contact.regained"),
    );
}

#[test]
fn an_unplugged_adapter_is_opened_again() {
    for protocol in [ModbusRtu, Slave, Continuous] {
        is_lost_and_found(protocol, |quirks, on| quirks.unplugged = on, "plugged in");
    }
}

#[test]
fn a_peer_that_goes_silent_without_closing_is_dialled_again() {
    is_lost_and_found(ModbusTcp, |quirks, on| quirks.silent = on, "no reply");
}

#[test]
fn a_peer_that_closes_idle_connections_and_takes_only_one_loses_no_reading() {
    let (_folder, host, server) = running(ModbusTcp, "poll_ms = 400");
    host.quirks(|quirks| (quirks.close_idle, quirks.one_connection) = (Some(Duration::from_millis(100)), true));
    host.run(0, "load 600").unwrap();
    eventually(|| server.get("/api/v1/buses/line").json(), |bus| bus["faults"]["disconnect"].as_u64() >= Some(3));
    server.wait_for("line-1", json!({ "state": "ok", "net": "600.0" }));
}

#[test]
fn a_frozen_stream_loses_its_value_and_keeps_it_apart() {
    let (_folder, host, server) = running(Continuous, "");
    host.run(0, "freeze on").unwrap();
    let look = || server.get("/api/v1/instruments/line-1").json();
    let seen = eventually(look, |seen| {
        assert!(seen["net"].is_null() || seen["age_ms"].as_u64() <= Some(1000), "{seen}");
        seen["state"] == "offline"
    });
    assert_eq!(seen["last_good"]["net"], "500.0");
}

#[test]
fn an_echo_does_not_acknowledge_a_command() {
    for protocol in [ModbusRtu, Slave] {
        let (_folder, host, server) = running(protocol, "");
        host.inject(Fault::Echo.always()).unwrap();
        let tare: &[u8] = if protocol == Slave { b"\x81A" } else { b"\x01\x10" };
        host.inject(Fault::DropRequest.always().when_request_has(tare)).unwrap();
        let reply = server.command("line-1", "tare");
        assert!(reply.status >= 400, "{reply:?}");
        server.wait_for("line-1", json!({ "state": "ok", "net": "500.0" }));
    }
}

#[test]
fn a_missing_port_does_not_stop_the_start_and_its_page_says_why() {
    let server = Server::with_unit("/nonexistent/ttyUSB0", "model = 'dat1400'\nprotocol = 'modbus-rtu'");
    let why = |seen: &Value| seen["reason"].as_str().unwrap().contains("cannot open /nonexistent/ttyUSB0");
    eventually(|| server.wait_for("unit", json!({ "state": "offline" })), why);
    assert!(server.get("/buses/line").body.contains("check that the adapter is plugged in"));
    assert_eq!(server.get("/healthz").status, 200);
    assert_eq!(server.command("unit", "tare").status, 409);
}

#[test]
fn a_bus_page_shows_frames_beside_their_meaning() {
    let (_folder, _host, server) = running(ModbusRtu, "");
    let page = server.get("/buses/line").body;
    for text in ["01 03 00 00 00 09 85 CC", "read 9 registers from wire address 0", "500.0 kg"] {
        assert!(page.contains(text), "{text} is not in {page}");
    }
}
