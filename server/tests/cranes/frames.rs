//! A limiter's ASCII frames, written by hand from the manual.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use serde_json::{Value, json};
use stadera_sim::Setup;
use stadera_wire::{Model, Protocol};

use super::rig::{Peer, Talker, Wire, alone, audited, done, order, page_shows, sealed};
use crate::harness::{Server, eventually};

const STX: u8 = 2;

fn limiter(protocol: &str, keys: &str) -> String {
    format!("model = 'rin1pl'\nprotocol = '{protocol}'\n{keys}")
}

/// The frame of `protocol` with this text in its weight fields.
fn frame(protocol: &str, text: &str) -> Vec<u8> {
    let repeater_width = 4 + usize::from(text.contains('.'));
    match protocol {
        "slave" => sealed(0x81, &format!("N2{text:>8}{text:>8}")),
        "single" => sealed(0x81, &format!("2{text:>8}")),
        "pushbutton" => format!("\x02\"{text:>8}\r").into(),
        "pushbutton2" => format!("A{text:>8}#B       0#C{text:>8}#").into(),
        "repeater" => format!("\x0200{text:>repeater_width$}\x03").into(),
        _ => sealed(STX, &format!("2{text:>8}")),
    }
}

/// Serves one limiter for each case of protocol, keys and bytes, and waits until each shows what it should.
fn read_all(cases: Vec<(&str, &str, Vec<u8>, Value)>) -> (Vec<Talker>, Server) {
    let talkers: Vec<_> =
        cases.iter().map(|(protocol, _, bytes, _)| Talker::start(bytes, *protocol == "slave")).collect();
    let table = |at: usize| alone(&format!("u{at}"), &talkers[at].endpoint, &limiter(cases[at].0, cases[at].1));
    let server = Server::start(&(0..cases.len()).map(table).collect::<String>());
    for (at, (.., wanted)) in cases.into_iter().enumerate() {
        server.wait_for(&format!("u{at}"), wanted);
    }
    (talkers, server)
}

const PROTOCOLS: [&str; 7] = ["slave", "continuous", "din105", "single", "pushbutton", "pushbutton2", "repeater"];

#[test]
fn decimals_apply_on_every_protocol_and_a_fields_own_point_outranks_them() {
    let texts = [
        ("decimals = 1", "1234", "123.4"),
        ("", "1234", "1234"),
        ("decimals = 1", "12.34", "12.34"),
        ("decimals = 2", "-.5", "-0.5"),
        ("decimals = 1", "5.", "5"),
    ];
    for (keys, text, net) in texts {
        read_all(PROTOCOLS.map(|protocol| (protocol, keys, frame(protocol, text), json!({ "net": net }))).into());
    }
}

#[test]
fn a_unit_that_drops_its_point_is_not_scaled_by_the_config() {
    let case = |protocol| (protocol, "decimals = 1", frame(protocol, "123.4"), json!({ "net": "123.4" }));
    let (talkers, server) = read_all(PROTOCOLS.map(case).into());
    for (at, protocol) in PROTOCOLS.into_iter().enumerate() {
        talkers[at].say(&frame(protocol, "123"));
        let seen = server.wait_for(&format!("u{at}"), json!({ "state": "fault", "net": null }));
        assert!(seen["reason"].as_str().unwrap().contains("`decimals`"), "{seen}");
        assert_eq!(seen["last_good"]["net"], "123.4", "{protocol}");
    }
}

#[test]
fn other_readings_of_the_manual_are_understood_and_a_foreign_id_is_named() {
    let with_stx = b"\x022    6000\x0336\x04";
    let (_talkers, server) = read_all(vec![
        ("repeater", "", b"\x0207 812\x03".into(), json!({ "state": "fault" })),
        ("repeater", "", b"\x0200 812\x03\x0201 500\x03".into(), json!({ "net": "500" })),
        ("din105", "", with_stx.into(), json!({ "gross": "6000" })),
        ("continuous", "", with_stx.into(), json!({ "gross": "6000" })),
        ("slave", "", sealed(0x81, "N:   150.0    2000"), json!({ "state": "fault", "gross": null })),
    ]);
    assert!(server.wait_for("u0", json!({}))["reason"].as_str().unwrap().contains("address = 7"));
}

#[test]
fn a_pendants_total_needs_every_field_and_the_right_sum() {
    let total = "sends = 'total'";
    let cases = [
        (total, "A  O-L   #B    2000#C    2000#", "fault", None),
        (total, "A    2000#B^^^^^^^^#C    2000#", "overload", None),
        (total, "A________#B    2000#C    2000#", "underload", None),
        (total, "A    1000#B    2000#C    2000#", "fault", None),
        (total, "A    1000#B    2000#C    7000#", "fault", None),
        (total, "A    1000#B    2000#C    3000#", "ok", Some("3000")),
        ("sends = 'total'\naddress = 3", "A    1000#B    2000#C    7000#", "ok", Some("7000")),
        ("sends = 'total'\naddress = 3", "A  O-L   #B    2000#C    7000#", "fault", None),
        ("address = 2", "A  O-L   #B    2000#C    2000#", "ok", Some("2000")),
    ];
    let case = |(keys, text, state, net): (_, &str, &str, Option<&str>)| {
        ("pushbutton2", keys, text.into(), json!({ "state": state, "net": net }))
    };
    let (_talkers, server) = read_all(cases.map(case).into());
    assert!(!page_shows(&server, "/instruments/u8", &["Net of unit B"]).contains("Net of the crane"));
}

#[test]
fn a_unit_that_ignores_n_is_read_by_t_without_a_timeout_in_each_poll() {
    let asked = Arc::new([0, 0].map(AtomicUsize::new));
    let counts = Arc::clone(&asked);
    let peer = Peer::new(move |request| {
        let is_t = request == b"\x81T\x04";
        counts[usize::from(is_t)].fetch_add(usize::from(!request.is_empty()), Relaxed);
        if is_t { sealed(0x81, "T   12345") } else { Vec::new() }
    });
    let server = Server::with_unit(&peer.endpoint, &limiter("slave", "decimals = 1"));
    server.wait_for("unit", json!({ "state": "ok", "net": "1234.5", "gross": null }));
    eventually(|| asked[1].load(Relaxed), |answered| *answered >= 10);
    let ignored = asked[0].load(Relaxed);
    done(&server, "transmit", None);
    eventually(|| asked[1].load(Relaxed), |answered| *answered >= 30);
    assert_eq!((asked[0].load(Relaxed), &server.items("weighings")[0]["net"]), (ignored, &json!("1234.5")));
}

#[test]
fn a_limiter_is_asked_for_its_transmission_where_its_port_answers() {
    for protocol in ["slave", "single"] {
        let wire = Wire::new(Protocol::Slave, [Setup::new(Model::Rin1pl, Protocol::Slave).with("load 640")]);
        let server = Server::with_unit(wire.host.endpoint(), &limiter(protocol, ""));
        eventually(|| wire.host.truth(0).unwrap(), |truth| truth.stable);
        done(&server, "transmit", None);
        let [weighing] = &server.items("weighings")[..] else { panic!("one weighing is wanted") };
        assert_eq!((&weighing["kind"], &weighing["gross"]), (&json!("process"), &json!("640")));
        audited(&server, "command", |entry| entry.to_string().contains("transmit"));
        page_shows(&server, "/instruments/unit", &["Transmit the load"]);

        wire.run(0, "swing 90");
        eventually(|| wire.host.truth(0).unwrap(), |truth| !truth.stable);
        let moving = order(&server, json!({ "command": "transmit" }));
        assert!(moving.status == 409 && moving.body.contains("moving"), "{moving:?}");
    }
    let wire = Wire::new(Protocol::Single, [Setup::new(Model::Rin1pl, Protocol::Single)]);
    let server = Server::with_unit(wire.host.endpoint(), &limiter("single", ""));
    let silent = order(&server, json!({ "command": "transmit" }));
    assert!(silent.status == 409 && silent.body.contains("set to Slave"), "{silent:?}");
}
