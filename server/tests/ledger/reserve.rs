//! A stop while the disk is full. A limit on the size of files stands in for it, and also cuts the reserve short.

use std::fs;

use serde_json::json;
use stadera_sim::{Host, Line, Setup};
use stadera_wire::{Model, Protocol};

use super::books::assert_succeeds;
use crate::harness::{Ran, Server};

/// Lets three automatic weighings wait for a disk on which no file can pass `bytes`, and stops the server.
fn stop_with_three_waiting(bytes: u64) -> (Server, Ran) {
    let setup = Setup::new(Model::Dat1400, Protocol::ModbusTcp).with("set filter 50").with("set stability 1");
    let host = Host::tcp(Line::new([setup], 1).unwrap(), ([127, 0, 0, 1], 0).into()).unwrap();
    let keys = "model = 'dat1400'\nprotocol = 'modbus-tcp'\npoll_ms = 20\nauto_weigh_above = 100";
    let mut server = Server::with_unit(host.endpoint(), keys);
    let settle_at = |load: u32| {
        host.run(0, &format!("load {load}")).unwrap();
        server.wait_for("unit", json!({ "gross": format!("{load}.0"), "stable": true }));
        // An automatic weighing needs the load to stay for a while.
        std::thread::sleep(std::time::Duration::from_secs(1));
    };
    settle_at(0);
    let limit = Some((bytes, rlimit::INFINITY));
    rlimit::prlimit(server.process.id() as i32, rlimit::Resource::FSIZE, limit, None).unwrap();
    [500, 0, 600, 0, 700].into_iter().for_each(settle_at);
    server.process.signal("TERM");
    let ran = server.process.wait();
    (server, ran)
}

#[test]
fn weighings_that_wait_at_a_stop_are_recorded_once_at_the_next_start() {
    let (mut server, ran) = stop_with_three_waiting(4096);
    assert_eq!(ran.code, Some(0), "{ran:?}");
    let reserve = fs::read(server.path("data/ledger.reserve")).unwrap();
    server.restart();
    server.stop();
    // As if the start had been killed before it emptied the reserve.
    fs::write(server.path("data/ledger.reserve"), reserve).unwrap();
    server.restart();
    let nets: Vec<_> = server.items("weighings").iter().map(|weighing| weighing["net"].clone()).collect();
    assert_eq!(nets, ["500.0", "600.0", "700.0"]);
    assert_eq!(server.items("audit?action=storage.recovered").len(), 1);
    assert_succeeds(server.cli(&["verify"]));
}

#[test]
fn what_the_reserve_cannot_take_fails_the_stop_and_is_audited_as_lost() {
    let (mut server, ran) = stop_with_three_waiting(1000);
    assert_eq!(ran.code, Some(1), "{ran:?}");
    server.restart();
    let lost = server.items("audit?action=entries.lost")[0]["details"]["weighings_lost"].as_u64().unwrap();
    assert!(lost > 0 && lost + server.items("weighings").len() as u64 == 3, "{lost}");
}
