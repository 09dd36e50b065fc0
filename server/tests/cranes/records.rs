//! What cranes leave behind: lifts, overloads and used life.

use rust_decimal::Decimal;
use serde_json::{Value, json};
use stadera_wire::Protocol;

use super::adders::{crane, hoists, plant};
use super::rig::{alarmed, audited, page_shows};
use crate::harness::{Server, eventually};

fn number(value: &Value) -> Decimal {
    value.as_str().map_or(Decimal::ZERO, |text| text.parse().unwrap())
}

#[test]
fn a_lift_and_its_overload_are_recorded_and_survive_a_kill() {
    let wire = hoists(Protocol::Slave, &[&[], &[]]);
    let mut server = Server::start(&plant(wire.host.endpoint(), Protocol::Slave, &["", ""], "limit = 1000"));
    for (load, total, lifting) in [(0, "0", false), (400, "800", true), (575, "1150", true), (0, "0", false)] {
        (0..2).for_each(|hoist| wire.run(hoist, &format!("load {load} over 0")));
        crane(&server, json!({ "gross": total, "lifting": lifting }));
    }
    audited(&server, "overload.ended", |entry| entry["subject"] == "crane" && entry["details"]["peak"] == "1150");
    let lifts = eventually(|| server.items("adders/crane/lifts"), |lifts| !lifts.is_empty());
    assert_eq!((&lifts[0]["peak"], &lifts[0]["over_limit"]), (&json!("1150"), &json!(true)));
    assert!(lifts[0]["duration_ms"].as_u64() >= Some(300));

    server.restart();
    assert_eq!(server.items("adders/crane/lifts"), lifts);
    page_shows(&server, "/adders/crane", &["1150 kg"]);
    page_shows(&server, "/adders/crane/report", &["1150 kg", "The overload of the total lasted"]);

    wire.run(0, "load 300 over 0");
    crane(&server, json!({ "gross": "300", "lifting": true }));
    server.stop();
    server.restart();
    let newest = server.get("/api/v1/adders/crane/lifts?limit=1").json();
    assert_eq!((&newest["items"][0]["peak"], &newest["items"][0]["complete"]), (&json!("300"), &json!(false)));
    assert_eq!(server.items(&format!("adders/crane/lifts?after={}", newest["next"])), lifts);
}

#[test]
fn life_is_counted_by_the_motor_or_estimated_and_survives_a_restart() {
    let motor = ["load 4000", "set input_2 motor", "set safety on"];
    let wire = hoists(Protocol::ModbusRtu, &[&motor, &["load 4000"]]);
    let hoist = "hoist = { rated_load = 2000, group = '1Am', used_hours = 730 }";
    let mut server = Server::start(&plant(wire.host.endpoint(), Protocol::ModbusRtu, &[hoist; 2], ""));
    let lives =
        |server: &Server| [0, 1].map(|at| server.get("/api/v1/adders/crane").json()["members"][at]["life"].clone());
    let grown = |life: &Value| number(&life["used_hours"]) > 730.into();

    let [idle, hanging] = eventually(|| lives(&server), |[_, hanging]| grown(hanging));
    assert_eq!(
        (grown(&idle), &hanging["estimated"], &hanging["spectrum_factor"]),
        (false, &json!(true), &json!("8.00000"))
    );
    wire.run(0, "input 2 on");
    let [running, _] = eventually(|| lives(&server), |[running, _]| grown(running));
    assert_eq!((&running["estimated"], &running["group"]), (&json!(false), &json!("M4 (1Am)")));
    alarmed(&server, "a", "overhaul");

    server.stop();
    (0..2).for_each(|hoist| wire.run(hoist, "power off"));
    server.restart();
    assert!(number(&lives(&server)[0]["used_hours"]) >= number(&running["used_hours"]));
    page_shows(
        &server,
        "/adders/crane/report",
        &["91.2 % of its life used", "Estimated from the load", "km = 8.00000"],
    );
}

#[test]
fn a_hoist_in_no_adder_has_a_page_and_is_no_adder() {
    let wire = hoists(Protocol::Slave, &[&["load 1200"]]);
    let server =
        Server::with_unit(wire.host.endpoint(), "model = 'rin1pl'\nprotocol = 'slave'\nhoist.rated_load = 1000");
    page_shows(&server, "/adders/unit", &["1200", "Over limit"]);
    audited(&server, "overload.began", |entry| entry["details"]["member"] == "unit");
    assert_eq!((server.items("adders").len(), server.get("/adders/other").status), (0, 404));
}
