//! The ASCII protocols of both models.

use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;

use serde_json::json;
use stadera_sim::Fault;
use stadera_wire::Model::{Dat400, Dat1400};
use stadera_wire::Protocol::{Automatic, Continuous, OnDemand, Slave};

use super::Scale;
use crate::harness::{Server, eventually};

#[test]
fn a_dat1400_slave_takes_every_command_in_the_checksum_form_that_it_uses() {
    let prepare =
        |setup: stadera_sim::Setup| setup.trade().with("set checksum_address on").with("set com2_sends gross");
    let scale = Scale::new(Dat1400, Slave, "trade = true", prepare);
    scale.settle("load 4", "4.0");
    scale.done("zero");
    scale.settle("load 54", "50.0");
    scale.refused("zero", "zero band");
    scale.done("tare");
    scale.refused("weigh", "net weight is zero");
    scale.settle("load 254", "250.0");
    let weighing = &scale.done("weigh")["weighing"];
    assert_eq!(
        (&weighing["alibi_id"], &weighing["gross"], &weighing["net"]),
        (&json!(0), &json!("250.0"), &json!(null))
    );
    for command in ["clear-tare", "reset-peak", "show-net", "show-gross", "setpoint-2 1200.4", "force-outputs 1"] {
        scale.done(command);
    }
    assert_eq!(scale.unit.host.truth(0).unwrap().relays, 1);
    scale.refused("setpoint-1 1600", "within the capacity");
    scale.unit.run("input 2 on");
    assert_eq!(scale.done("read-inputs")["values"], json!({"input_1": "off", "input_2": "on"}));
    scale.restart_unit();
    assert_eq!(scale.unit.setting("setpoint_2"), "1200.4");

    scale.settle("load 304", "300.0");
    scale.unit.host.inject(Fault::DropReply.once().when_request_has(b"P\x04")).unwrap();
    assert_eq!(scale.command("weigh").status, 504);
    assert_eq!(scale.unit.host.alibi(0).unwrap().len(), 2, "it was sent once");
}

#[test]
fn a_dat400_slave_zeroes_and_tares_whatever_it_was_showing() {
    let scale = Scale::new(Dat400, Slave, "decimals = 1", |setup| setup.with("set view peak"));
    scale.settle("load 4", "4.0");
    scale.done("zero");
    scale.settle("load 804", "800.0");
    scale.done("tare");
    scale.settle("load 760.8", "756.8");
    scale.wait_for(json!({"net": "-43.2", "tared": true}));
    scale.done("setpoint-1 789.8");
    scale.refused("setpoint-2 0.3", "whole number of divisions");
    scale.restart_unit();
    assert_eq!(scale.unit.setting("setpoint_1"), "789.8");
    scale.unit.run("load 1510");
    scale.wait_for(json!({"state": "overload", "gross": null}));
}

#[test]
fn streams_show_weights_and_never_a_marker_as_one() {
    for (model, keys) in [(Dat1400, ""), (Dat400, "decimals = 1")] {
        let scale = Scale::new(model, Continuous, keys, |setup| setup);
        scale.settle("load -12.4", "-12.4");
        for (line, state) in [("load 1510", "overload"), ("cell broken", "fault")] {
            scale.unit.run(line);
            scale.wait_for(json!({"state": state, "gross": null, "net": null}));
        }
        assert_eq!(scale.server.items("weighings"), [] as [serde_json::Value; 0]);
    }
}

#[test]
fn pushed_weighings_are_recorded_with_their_id_if_they_have_one() {
    for (model, protocol, keys, trade) in [
        (Dat1400, Automatic, "trade = true", true),
        (Dat1400, OnDemand, "", false),
        (Dat400, Automatic, "decimals = 1", false),
        (Dat400, OnDemand, "decimals = 1", false),
    ] {
        let scale = Scale::new(model, protocol, keys, |setup| if trade { setup.trade() } else { setup });
        // Nothing tells when the server has opened the port, so the first frames may be lost.
        let mut loads = ["50.2", "70.4"].into_iter().cycle();
        let weigh = || {
            let load = loads.next().unwrap();
            scale.unit.run(&format!("load {load}"));
            eventually(|| scale.unit.host.truth(0).unwrap(), |truth| truth.stable && truth.gross == load.parse().ok());
            scale.unit.run("key PRG");
            scale.server.items("weighings")
        };
        for item in eventually(weigh, |items| !items.is_empty()) {
            assert!(item["net"] == "50.2" || item["net"] == "70.4", "{model} {protocol}: {item}");
            assert_eq!(item["alibi_id"].is_number(), trade);
        }
    }
}

#[test]
fn a_dat400s_digits_need_decimals_unless_they_have_a_point() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let server =
        Server::with_unit(&listener.local_addr().unwrap().to_string(), "model = 'dat400'\nprotocol = 'continuous'");
    let (mut unit, _) = listener.accept().unwrap();
    let mut send = |frame: &[u8]| {
        unit.write_all(frame).unwrap();
        server.get("/api/v1/instruments/unit").json()
    };
    let refused = eventually(|| send(b"\x02S-00432007568008000\x034F\x04"), |seen| seen["state"] == "fault");
    assert!(refused["net"].is_null() && refused["reason"].as_str().unwrap().contains("set `decimals`"), "{refused}");
    let seen = eventually(|| send(b"\x02M -43.2 756.8 800.0\x035F\x04"), |seen| seen["state"] == "ok");
    assert_eq!([&seen["net"], &seen["gross"], &seen["stable"]], [&json!("-43.2"), &json!("756.8"), &json!(false)]);
}

#[test]
fn a_peak_sent_with_a_weighing_is_never_recorded_as_its_weight() {
    let scale = Scale::new(Dat1400, Slave, "trade = true", |setup| setup.trade().with("set com2_sends peak"));
    scale.settle("load 1200", "1200.0");
    scale.settle("load 500", "500.0");
    let reply = scale.command("weigh");
    assert!(reply.status == 504 && reply.body.contains("alibi ID 0"), "{reply:?}");
    assert!(scale.server.items("weighings").is_empty());
}

/// A DAT 1400 on Ethernet that gives these stable, untared weights to these requests, and refuses all others.
/// It also refuses one request in seven, as if that had been damaged.
fn scripted_slave(weights: &'static [(&str, &str)]) -> Server {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let server =
        Server::with_unit(&listener.local_addr().unwrap().to_string(), "model = 'dat1400'\nprotocol = 'slave'");
    let (mut unit, _) = listener.accept().unwrap();
    std::thread::spawn(move || {
        for (request, number) in BufReader::new(unit.try_clone().unwrap()).split(4).map_while(Result::ok).zip(1..) {
            let damaged = number % 7 == 0 && request[1] == b'W';
            let known = weights.iter().find(|(letters, _)| request[1..] == *letters.as_bytes() && !damaged);
            let reply = known.map_or(b"\xFF\x15\x04".to_vec(), |(letters, weight)| {
                let body = format!("{}2{weight:>8}", &letters[..1]);
                [&[0xFF], format!("{body}\x03{:02X}\x04", body.bytes().fold(0, |sum, byte| sum ^ byte)).as_bytes()]
                    .concat()
            });
            drop(unit.write_all(&reply));
        }
    });
    server
}

#[test]
fn a_flickering_digit_is_no_tare_and_n_alone_will_do() {
    for weights in [&[("WG", "209.1"), ("WN", "209.0"), ("N", "209.1")][..], &[("N", "209.0")]] {
        let server = scripted_slave(weights);
        server.wait_for("unit", json!({"state": "ok"}));
        let weighing = &server.command("unit", "weigh").json()["weighing"];
        assert_eq!([&weighing["net"], &weighing["gross"]], ["209.0", "209.0"]);
    }
}

#[test]
fn one_refusal_does_not_make_the_gross_weight_pass_for_the_net() {
    let server = scripted_slave(&[("WG", "250.0"), ("WN", "200.0"), ("N", "250.0")]);
    let polls = || server.items("buses")[0]["instruments"][0]["readings"].as_u64().unwrap();
    eventually(polls, |readings| *readings >= 10);
    assert_eq!(server.wait_for("unit", json!({"state": "ok"}))["net"], "200.0");
}
