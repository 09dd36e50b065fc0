//! Indicators wherever a weight is used, through the real program.

use serde_json::json;
use stadera_sim::{Host, Line, Setup};

use super::{keys, usual};
use crate::dashboard::alarms::alarm;
use crate::harness::{Process, Server, eventually, run, stadera};
use crate::uplink::broker::Broker;

/// An indicator in pounds on a TCP port, with its tables in the plant file.
fn scale(id: &str, protocol: &str, more_keys: &str) -> (Host, String) {
    let line = Line::new([Setup::indicator(usual(protocol)).unit("lb")], 1).unwrap();
    let host = Host::tcp(line, ([127, 0, 0, 1], 0).into()).unwrap();
    let unit = format!("[[instrument]]\nid = '{id}'\nbus = '{id}'\n{}{more_keys}\n", keys(&usual(protocol)));
    let tables = Server::bus(id, host.endpoint()) + &unit;
    (host, tables)
}

#[test]
fn a_scale_in_its_own_unit_raises_alarms_leaves_a_trend_and_is_weighed_by_itself() {
    let (host, tables) = scale("bridge", "yaohua-a12", "high = 900\nauto_weigh_above = 100");
    let server = Server::start(&tables);
    server.wait_for("bridge", json!({ "gross": "0.0", "unit": "lb", "stable": true, "stable_is_derived": true }));
    host.run(0, "load 950").unwrap();
    assert!(alarm(&server, "high", "unacknowledged")["detail"].as_str().unwrap().contains("level of 900 lb"));
    let weighings = eventually(|| server.items("weighings"), |weighings| !weighings.is_empty());
    assert_eq!(["kind", "gross", "unit"].map(|key| weighings[0][key].as_str().unwrap()), ["process", "950.0", "lb"]);
    eventually(
        || server.get("/trends/bridge/csv?span=hour").body,
        |trend| trend.contains("950.0") && trend.contains("lb"),
    );
    assert!(server.get("/instruments/bridge").body.contains("Stable (estimated)"));
}

#[test]
fn an_adder_sums_a_stream_and_a_polled_scale_but_never_two_units() {
    let adder = "[[adder]]\nid = 'beam'\nmembers = ['left', 'right']\n";
    let (left, left_tables) = scale("left", "toledo-continuous", "unit = 'lb'");
    let (right, right_tables) = scale("right", "mt-sics", "unit = 'lb'\nsends = 'gross'");
    let plant = format!("{left_tables}{right_tables}{adder}");
    let mut server = Server::start(&plant);
    left.run(0, "load 410.5").unwrap();
    right.run(0, "load 300").unwrap();
    server.wait_at("adders/beam", json!({ "gross": "710.5", "unit": "lb" }));

    server.rewrite(&plant.replace("unit = 'lb'", ""));
    server.restart();
    let reason = || server.get("/api/v1/adders/beam").json()["reason"].to_string();
    eventually(reason, |reason| reason.contains("its frames are in lb"));
    assert!(server.get("/api/v1/adders/beam").json()["gross"].is_null());
}

#[test]
#[ignore = "needs mosquitto and its clients"]
fn mqtt_carries_its_weight_in_its_own_unit() {
    let broker = Broker::start();
    let (host, tables) = scale("bridge", "rice-lake", "");
    let _server = Server::start(&format!("site = 'plant'\n{}\n{tables}", broker.table()));
    host.run(0, "load 1250.5").unwrap();
    assert_eq!(broker.wait_for("plant/instruments/bridge", "gross", "1250.5")["unit"], "lb");
}

#[test]
#[cfg(target_os = "linux")]
fn the_simulators_command_serves_a_clone_on_a_pty() {
    let folder = tempfile::TempDir::new().unwrap();
    let link = folder.path().join("tty").display().to_string();
    let arguments = ["sim", "indicator", "--protocol", "toledo-continuous", "--variant", "flintec", "--pty", &link];
    let mut simulator = Process::start(&mut stadera(&arguments));
    simulator.after("listening on ");
    simulator.say("load 20");
    let server = Server::with_unit(&link, "model = 'indicator'\nprotocol = 'toledo-continuous'\nvariant = 'flintec'");
    server.wait_for("unit", json!({ "gross": "20.0", "stable": true, "stable_is_derived": false }));
    assert_eq!(server.command("unit", "tare").status, 200);
    server.wait_for("unit", json!({ "gross": "20.0", "net": "0.0", "tared": true }));

    for (more, wanted) in [
        (&["--protocol", "toledo"][..], "write one of mt-sics, toledo-continuous"),
        (&["--protocol", "sma", "--variant", "keli"], "it has none"),
        (&["--protocol", "rice-lake", "--mode", "poll"], "cannot be polled"),
        (&["--protocol", "sbi", "--address", "3"], "cannot carry the address"),
        (&["--protocol", "sbi", "--stock"], "an indicator"),
    ] {
        let ran = run(stadera(&["sim", "indicator", "--tcp", "127.0.0.1:0"]).args(more));
        assert!(ran.code != Some(0) && ran.stderr.contains(wanted), "{ran:?}");
    }
}
