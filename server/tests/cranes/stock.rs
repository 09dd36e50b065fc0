//! Limiters and counters as their manuals describe them, with each reading of a doubtful sentence.

use serde_json::json;
use stadera_sim::{Personality, Setup, Switch};
use stadera_wire::ce1::{Digits, Settings};
use stadera_wire::{Model, Protocol};

use super::adders::{crane, plant};
use super::rig::{Wire, alarmed, alone, done};
use crate::harness::{Server, eventually};

fn stock(model: Model, protocol: Protocol) -> Setup {
    Setup::new(model, protocol).personality(Personality::Stock)
}

#[test]
fn a_limiter_is_read_on_every_steady_protocol_with_each_switch() {
    let protocols =
        Personality::Stock.protocols(Model::Rin1pl).into_iter().filter(|protocol| !protocol.is_occasional());
    let mut units = Vec::new();
    for protocol in protocols {
        for switch in Switch::all(Model::Rin1pl, protocol).into_iter().map(Some).chain([None]) {
            let setup = stock(Model::Rin1pl, protocol).with("scale 900 0.1").with("load 756.8");
            let id = format!("{protocol}-{}", switch.map_or("plain", Switch::name));
            units.push((id, protocol, Wire::new(protocol, [switch.into_iter().fold(setup, Setup::switch)])));
        }
    }
    let table = |(id, protocol, wire): &(String, Protocol, Wire)| {
        alone(id, wire.host.endpoint(), &format!("model = 'rin1pl'\nprotocol = '{protocol}'\ndecimals = 1"))
    };
    let server = Server::start(&units.iter().map(table).collect::<String>());
    for (id, _, wire) in &units {
        server.wait_for(id, json!({ "state": "ok", "net": "756.8" }));
        wire.run(0, "load 990");
    }
    for (id, protocol, _) in &units {
        let state = if *protocol == Protocol::Pushbutton { "fault" } else { "overload" };
        server.wait_for(id, json!({ "state": state, "net": null }));
    }
}

#[test]
fn a_ring_has_a_total_only_if_every_unit_is_listed() {
    let hoist =
        |address| stock(Model::Rin1pl, Protocol::Adder).address(address).ring(3).with("scale 9000 1").with("load 4000");
    let wire = Wire::new(Protocol::Adder, [1, 2, 3].map(hoist));
    let with = |members| plant(wire.host.endpoint(), Protocol::Adder, &vec!["decimals = 0"; members], "");
    let server = Server::start(&with(2));
    alarmed(&server, "crane", "adder-mismatch");
    crane(&server, json!({ "state": "fault", "gross": null }));
    server.rewrite(&with(3));
    server.process.signal("HUP");
    crane(&server, json!({ "state": "ok", "gross": "12000" }));
}

#[test]
fn a_member_that_answers_only_t_gives_no_verdict() {
    let hoist = |address| stock(Model::Rin1pl, Protocol::Slave).address(address).with("scale 9000 1").with("load 4000");
    let wire = Wire::new(Protocol::Slave, [hoist(1), hoist(2).switch(Switch::OnlyT)]);
    let server = Server::start(&plant(wire.host.endpoint(), Protocol::Slave, &["", ""], "limit = 9000"));
    server.wait_for("b", json!({ "net": "4000" }));
    let seen = crane(&server, json!({ "state": "fault", "load": null, "over_limit": null }));
    assert!(seen["reason"].as_str().unwrap().contains("b: it answers only with its net"), "{seen}");
}

#[test]
fn a_counter_that_shows_its_preset_keeps_its_total() {
    std::thread::scope(|threads| {
        for &protocol in Model::Ce1.protocols() {
            threads.spawn(move || {
                let mode = format!("set serial_mode {}", Settings::serial_mode(protocol, Digits::Six).unwrap());
                let setup = stock(Model::Ce1, protocol).switch(Switch::PresetShown).with(mode).with("pulses 100");
                let wire = Wire::new(protocol, [setup]);
                let server =
                    Server::with_unit(wire.host.endpoint(), &format!("model = 'ce1'\nprotocol = '{protocol}'"));
                server.wait_for("unit", json!({ "value": "100" }));
                for (command, count, total) in [("stop-after", "101", "101"), ("preset", "1", "102")] {
                    assert!(done(&server, command, Some("400")).contains("was received"));
                    wire.run(0, "pulses 1");
                    assert_eq!(server.wait_for("unit", json!({ "value": count }))["total"]["value"], total);
                }
            });
        }
    });
}

#[test]
fn a_slave_port_read_as_single_gives_both_its_pulses_and_the_load_when_asked() {
    let wire =
        Wire::new(Protocol::Slave, [stock(Model::Rin1pl, Protocol::Slave).with("scale 900 0.1").with("load 640")]);
    let server = Server::with_unit(wire.host.endpoint(), "model = 'rin1pl'\nprotocol = 'single'");
    eventually(|| wire.host.truth(0).unwrap(), |truth| truth.stable);
    done(&server, "transmit", None);
    wire.run(0, "load 700 over 0");
    eventually(|| wire.host.truth(0).unwrap(), |truth| truth.stable && truth.gross == "700.0".parse().ok());
    wire.run(0, "weigh");
    let weighings = eventually(|| server.items("weighings"), |weighings| weighings.len() > 1);
    assert_eq!(weighings.iter().map(|weighing| &weighing["net"]).collect::<Vec<_>>(), ["640.0", "700.0"]);
}
