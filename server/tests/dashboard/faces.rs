//! What a tile says of limits and alarms, and in which language.

use serde_json::json;

use super::alarms::alarm;
use super::device::{Gateway, Says};
use super::live::stream_of;
use crate::harness::{Server, eventually};

fn tile(server: &Server, id: &str) -> String {
    let page = server.get("/").body;
    page.split_once(&format!("data-face=\"{id}\"")).unwrap().1.split_once("</article>").unwrap().0.into()
}

#[test]
fn a_hoists_bar_is_drawn_against_its_limit_however_that_is_given() {
    let gateway = Gateway::start(&[Says::Tenths(4000); 4]);
    let units = ["hoist = { rated_load = 400 }", "hoist = { rated_load = 500, limit = 400 }", "", ""];
    let units = units.map(|keys| format!("capacity = 800\n{keys}"));
    let adder = "[[adder]]\nid = 'crane'\nmembers = ['unit-3', 'unit-4']\nmember_limit = 400\n";
    let server = Server::start(&(gateway.plant(&units.each_ref().map(String::as_str)) + adder));
    for id in ["unit-1", "unit-2", "unit-3"] {
        let tile = eventually(|| tile(&server, id), |tile| tile.contains(">400.0<"));
        assert!(
            tile.contains("width=\"83.3%\"") && tile.contains("M83.3 0v1") && tile.contains("Limit 400 kg"),
            "{tile}"
        );
        assert!(server.get(&format!("/trends/{id}")).body.contains("Limit · 400"), "{id}");
    }
}

#[test]
fn a_tile_tells_an_unseen_alarm_from_an_acknowledged_and_from_a_cleared_one() {
    let gateway = Gateway::start(&[Says::Tenths(950)]);
    let server = Server::start(&gateway.plant(&["high = 90\nalarm_delay_ms = 0"]));
    let shown = |words: &str| eventually(|| tile(&server, "unit-1"), |tile| tile.contains(words));
    let raised = alarm(&server, "high", "unacknowledged");
    assert!(!shown(">High level<").contains("acknowledged<"));
    server.post(&format!("/api/v1/alarms/{}/acknowledge", raised["id"]), json!({}));
    assert!(shown("Still active, acknowledged").contains("data-tone=\"warn\""));

    gateway.script(1, &[Says::Overload, Says::Tenths(950)]);
    let overload = alarm(&server, "overload", "returned-unacknowledged");
    assert!(shown("Cleared, to acknowledge: Overload").contains(">High level<"), "an active alarm must not hide it");
    assert!(server.get("/?q=overload").body.contains("data-face=\"unit-1\""));
    server.post(&format!("/api/v1/alarms/{}/acknowledge", overload["id"]), json!({}));
    assert!(!tile(&server, "unit-1").contains("Cleared"));
}

#[test]
fn a_level_alarm_says_how_far_the_value_went_even_across_a_restart() {
    let gateway = Gateway::start(&[Says::Tenths(910), Says::Tenths(90)]);
    let mut server = Server::start(&gateway.plant(&["high = 90", "low = 10"]));
    alarm(&server, "high", "unacknowledged");
    alarm(&server, "low", "unacknowledged");
    gateway.script(1, &[Says::Tenths(990), Says::Tenths(920)]);
    gateway.script(2, &[Says::Tenths(10), Says::Tenths(80)]);
    for _ in 0..2 {
        server.wait_for("unit-1", json!({ "gross": "92.0" }));
        server.wait_for("unit-2", json!({ "gross": "8.0" }));
        assert_eq!(alarm(&server, "high", "unacknowledged")["detail"], "reached 99.0 kg, above the level of 90 kg");
        assert_eq!(alarm(&server, "low", "unacknowledged")["detail"], "reached 1.0 kg, below the level of 10 kg");
        server.stop();
        server.restart();
    }
}

#[test]
fn tiles_and_the_stream_follow_the_readers_language_and_the_api_does_not() {
    let gateway = Gateway::start(&[Says::Tenths(7568)]);
    let server = Server::start(&gateway.plant(&["name = 'Müller  Silo'\ncapacity = 999.5"]));
    server.wait_for("unit-1", json!({ "gross": "756.8" }));
    let in_german = |path: &str| server.send("GET", path, &[("Accept-Language", "de")], "").body;
    for path in ["/?q=MULLER+silo", "/instruments/unit-1"] {
        let page = eventually(|| in_german(path), |page| page.contains(">756,8<"));
        assert!(page.contains("999,5 kg") && !page.contains("756.8") && !page.contains("999.5"), "{page}");
    }
    assert!(in_german("/api/v1/instruments/unit-1").contains("\"756.8\""));
    let mut english = stream_of(&server, "");
    let mut german = stream_of(&server, "?language=de");
    assert_ne!(german.next().unwrap()["alarms"]["summary"], english.next().unwrap()["alarms"]["summary"]);
    gateway.script(1, &[Says::Tenths(55)]);
    assert!(german.any(|event| event["faces"]["unit-1"]["value"] == "5,5"));
    assert!(english.any(|event| event["faces"]["unit-1"]["value"] == "5.5"));
}
