//! A plant that asks for more polls than one thread is given.

use serde_json::json;
use stadera_sim::{Host, Line, Setup};
use stadera_wire::{Model, Protocol};

use crate::harness::{Server, eventually};

/// Each asks for over a hundred polls a second, and costs nothing, since its port is not there.
const ABSENT_UNITS: usize = 150;

#[test]
fn scales_on_every_thread_weigh_follow_a_reload_and_stop() {
    let scale = || {
        let setup = Setup::new(Model::Dat1400, Protocol::ModbusTcp).trade().with("load 100");
        Host::tcp(Line::new([setup], 1).unwrap(), ([127, 0, 0, 1], 0).into()).unwrap()
    };
    let scales = [scale(), scale()];
    let folder = tempfile::TempDir::new().unwrap();
    let plant = |poll_ms: u32| {
        let mut tables = String::new();
        // Buses are dealt out in turn, so the first two land on different threads.
        for (id, scale) in ["a", "b"].into_iter().zip(&scales) {
            tables += &Server::bus(id, scale.endpoint());
            tables += &format!("timeout_ms = 5000\n[[instrument]]\nid = '{id}'\nbus = '{id}'\npoll_ms = {poll_ms}\n");
            tables += "model = 'dat1400'\nprotocol = 'modbus-tcp'\ntrade = true\n";
        }
        for number in 0..ABSENT_UNITS {
            tables += &Server::bus(&format!("n{number}"), &format!("{}/{number}", folder.path().display()));
            tables += &format!("baud = 115200\n[[instrument]]\nid = 'n{number}'\nbus = 'n{number}'\npoll_ms = 0\n");
            tables += "model = 'dat1400'\nprotocol = 'modbus-rtu'\n";
        }
        tables
    };
    let mut server = Server::start(&plant(100));
    for (round, load) in [(1, 200), (2, 300)] {
        for (id, scale) in ["a", "b"].into_iter().zip(&scales) {
            scale.run(0, &format!("load {load}")).unwrap();
            server.wait_for(id, json!({ "gross": format!("{load}.0"), "stable": true }));
            eventually(|| server.command(id, "weigh").status, |status| *status == 200);
        }
        server.rewrite(&plant(100 + round));
        assert_eq!(server.post("/api/v1/reload", json!({})).status, 200);
    }
    assert_eq!(server.items("weighings").len(), 4);
    assert_eq!(server.items("buses?limit=2").iter().map(|bus| &bus["id"]).collect::<Vec<_>>(), ["a", "b"]);
    server.stop();
    assert_eq!(server.cli(&["verify"]).code, Some(0));
}
