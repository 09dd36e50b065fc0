use std::io::{BufRead, BufReader};

use serde_json::{Value, json};

use super::device::{Gateway, Says};
use crate::harness::{Server, eventually};

fn stream(server: &Server) -> impl Iterator<Item = Value> + use<> {
    stream_of(server, "")
}

/// The events of a live stream, until it ends.
pub(super) fn stream_of(server: &Server, query: &str) -> impl Iterator<Item = Value> + use<> {
    let config = ureq::Agent::config_builder().proxy(None).timeout_global(Some(std::time::Duration::from_secs(45)));
    let request = config.build().new_agent().get(format!("{}/api/v1/live{query}", server.url));
    let response = request.header("Authorization", format!("Bearer {}", server.token)).call().unwrap();
    let lines = BufReader::new(response.into_body().into_reader()).lines();
    lines.filter_map(|line| Some(serde_json::from_str(line.unwrap().strip_prefix("data: ")?).unwrap()))
}

#[test]
fn a_unit_in_trouble_comes_first_with_its_reason_and_no_value() {
    let gateway = Gateway::start(&[Says::Tenths(111), Says::Tenths(7568)]);
    let server = Server::start(&gateway.plant(&["area = 'Yard'", "area = 'Mill'\nname = '<Cement>'"]));
    let page = eventually(|| server.get("/").body, |page| page.contains(">756.8<") && page.contains(">11.1<"));
    assert!(page.find("Yard") < page.find("Mill") && !page.contains("<Cement>"));

    gateway.script(2, &[Says::Overload]);
    let seen = server.wait_for("unit-2", json!({ "state": "overload", "gross": null, "net": null, "value": null }));
    assert_eq!(seen["last_good"]["gross"], "756.8");
    let page = eventually(|| server.get("/").body, |page| page.contains("The load is above the range."));
    assert!(page.find("Mill") < page.find("Yard"));
    assert!(page.contains("Last good value 756.8 kg") && !page.contains(">756.8<"));
    let filtered = server.get("/?q=yard").body;
    assert!(filtered.contains("unit-1") && !filtered.contains("unit-2"));
}

#[test]
fn the_list_of_instruments_comes_in_pages() {
    let server = Server::start(&Gateway::start(&[Says::Tenths(1); 3]).plant(&[""; 3]));
    let first = server.get("/api/v1/instruments?limit=2").json();
    assert_eq!((first["items"].as_array().unwrap().len(), &first["next"]), (2, &json!("unit-2")));
    let last = server.get("/api/v1/instruments?limit=2&after=unit-2").json();
    assert_eq!((&last["items"][0]["id"], &last["next"]), (&json!("unit-3"), &Value::Null));
    for (path, status) in [("?limit=0", 400), ("?limit=1001", 400), ("?after=nobody", 400), ("/nobody", 404)] {
        let reply = server.get(&format!("/api/v1/instruments{path}"));
        assert_eq!((reply.status, reply.header("content-type")), (status, "application/problem+json"), "{path}");
    }
}

#[test]
fn an_empty_plant_says_what_to_do() {
    assert!(Server::start("").get("/").body.contains("stadera scan"));
}

#[test]
fn the_stream_starts_whole_sends_changes_and_ends_with_its_token() {
    let gateway = Gateway::start(&[Says::Tenths(10), Says::Tenths(20)]);
    let server = Server::start(&gateway.plant(&[""; 2]));
    let mut events = stream(&server);
    assert!(events.next().unwrap()["faces"]["unit-2"]["state"].is_string());
    gateway.script(1, &[Says::Tenths(55)]);
    assert!(events.any(|event| event["faces"]["unit-1"]["value"] == "5.5"));
    assert!(events.any(|event| event["faces"] == json!({})), "a quiet plant costs only a heartbeat");
    gateway.script(1, &[Says::Overload]);
    assert!(events.any(|event| event["faces"]["unit-1"]["value"] == ""));
    assert_eq!(server.cli(&["token", "revoke", "tester"]).code, Some(0));
    events.for_each(drop);
}

#[test]
fn a_stop_ends_the_stream_cleanly() {
    let mut server = Server::start("");
    let mut events = stream(&server);
    assert_eq!(events.next().unwrap()["alarms"]["summary"], "No alarms");
    server.stop();
    events.for_each(drop);
}
