//! An office fed by the real server.

use std::path::PathBuf;
use std::process::Command;

use serde_json::{Value, json};

use super::{Rig, acknowledge, alarm, total};
use crate::harness::{Server, eventually, run};
use crate::ledger::books::Books;

/// A site that has published `weighings` before any office listened, with its fingerprint. The rig pins it.
fn site_with_a_past(weighings: u32) -> (Rig, Server, String) {
    let rig = Rig::new("");
    let (site, ()) = Books::served(|books| books.fill(weighings));
    site.rewrite(&rig.broker.table());
    site.post("/api/v1/reload", json!({}));
    let fingerprint = rig.broker.wait_for("plant/status", "online", true)["fingerprint"].as_str().unwrap().to_owned();
    rig.broker.wait_for("plant/head", "seq", site.get("/api/v1/head").json()["seq"].clone());
    rig.pin(&format!("[[site]]\nname = 'plant'\nfingerprint = '{fingerprint}'\n"));
    (rig, site, fingerprint)
}

#[track_caller]
fn caught_up(office: &Server, site: &Server) -> Value {
    let look = || (office.get("/api/v1/sites/plant").json(), site.get("/api/v1/head").json());
    eventually(look, |(state, head)| state["verified_seq"] == head["seq"] && state["astray"] == false).0
}

fn void(site: &Server, weighing: &Value) {
    let reply = site.post(&format!("/api/v1/weighings/{}/void", weighing["seq"]), json!({ "reason": "spilt" }));
    assert_eq!(reply.status, 200, "{reply:?}");
}

#[test]
#[ignore = "needs postgresql, mosquitto and its clients"]
fn the_office_asks_for_what_came_before_it_and_then_answers_as_the_site_does() {
    let (rig, site, fingerprint) = site_with_a_past(1200);
    let office = rig.office();
    void(&site, &site.items("weighings?limit=3")[2]);
    let state = caught_up(&office, &site);
    assert_eq!((&state["online"], &state["problem"]), (&json!(true), &Value::Null), "{state}");

    let without = |mut items: Vec<Value>| {
        items
            .iter_mut()
            .for_each(|item| item.as_object_mut().unwrap().retain(|key, _| key != "site" && key != "counted"));
        items
    };
    let day = "from=2020-03-02T08:05:00Z&to=2020-03-02T08:30:00Z";
    for query in
        ["limit=1000", "after=1000&limit=7", "order=newest&after=50", "alibi_id=7", day, &format!("time=made&{day}")]
    {
        let theirs = site.items(&format!("weighings?{query}"));
        assert!(
            !theirs.is_empty() && without(office.items(&format!("weighings?site=plant&{query}"))) == theirs,
            "{query}"
        );
    }
    for period in [day, "from=2000-01-01"] {
        assert_eq!(without(office.items(&format!("totals?{period}"))), site.items(&format!("totals?{period}")));
    }
    let csv = office.get("/api/v1/exports/weighings").body;
    assert_eq!((csv.lines().count(), csv.matches("alibi_id").count()), (1201, 1));

    let whole = format!("1 to {}", state["verified_seq"]);
    assert!(rig.verified(&office, "site=plant", &fingerprint).contains(&whole));
    let exported = std::fs::read_to_string(rig.path("exported")).unwrap();
    assert!(exported.starts_with(r#"{"format":"stadera-bundle-1""#), "released verifiers know no other");
}

#[test]
#[ignore = "needs postgresql, mosquitto and its clients"]
fn a_restore_is_followed_and_a_silent_rollback_is_not_and_both_keep_what_was_lost() {
    let (rig, mut site, fingerprint) = site_with_a_past(5);
    let office = rig.office();
    let weighings = site.items("weighings");
    caught_up(&office, &site);
    let all = total(&office);
    let backup = rig.path("backup").display().to_string();
    assert_eq!(site.cli(&["backup", "-o", &backup]).code, Some(0));
    void(&site, &weighings[2]);
    caught_up(&office, &site);
    assert_ne!(total(&office), all);

    site.stop();
    assert_eq!(site.cli(&["restore", &backup]).code, Some(0));
    let copy =
        |from: PathBuf, to: PathBuf| assert_eq!(run(Command::new("cp").arg("-a").args([from, to])).code, Some(0));
    copy(site.path("data"), site.path("old"));
    site.restart();
    alarm(&office, "restored");
    assert!(caught_up(&office, &site)["problem"].as_str().unwrap().contains("restored from a backup"));
    assert_eq!(total(&office), all);
    acknowledge(&office, "restored");
    office.wait_at("sites/plant", json!({ "problem": null }));

    void(&site, &weighings[3]);
    caught_up(&office, &site);
    let witnessed = total(&office);
    site.stop();
    std::fs::remove_dir_all(site.path("data")).unwrap();
    copy(site.path("old"), site.path("data"));
    site.restart();
    acknowledge(&office, "fork");
    assert_ne!(office.wait_at("sites/plant", json!({ "astray": true }))["problem"], Value::Null);
    assert_eq!(total(&office), witnessed);
    assert_eq!(office.get("/api/v1/totals?from=2000-01-01").json()["incomplete"], json!(["plant"]));
    assert!(office.get("/sites/plant").body.contains("Count the site"));

    assert_eq!(office.post("/api/v1/sites/plant/follow", json!({})).status, 200);
    caught_up(&office, &site);
    assert_eq!(total(&office), all);
    let versions = office.items("sites/plant/versions");
    assert_eq!(versions.len(), 2);
    for version in versions {
        rig.verified(&office, &format!("site=plant&version={}", version["hash"].as_str().unwrap()), &fingerprint);
        assert!(std::fs::read_to_string(rig.path("exported")).unwrap().contains("weighing.voided"));
    }
}

#[test]
#[ignore = "needs postgresql, mosquitto and its clients"]
fn no_request_makes_a_site_do_more_than_resend() {
    let (rig, site, _) = site_with_a_past(20);
    let last = site.get("/api/v1/head").json()["seq"].clone();
    let listener = rig.broker.subscribe();
    let ask = |request: &str| rig.publish("plant/resend", &[request.into()]);
    let answered = || {
        ask(r#"{"ranges": [[-9, 2], [22, 9223372036854775807]]}"#);
        listener.messages("plant/resent/head").iter().any(|head| head["seq"] == last)
    };
    eventually(answered, |is_answered| *is_answered);
    ["weigh", r#"{"command": "zero"}"#, r#"{"ranges": [[1e99, null]]}"#].into_iter().for_each(ask);
    let is_asked_for = |record: &Value| !(3..22).contains(&record["seq"].as_i64().unwrap());
    assert!(listener.messages("plant/resent/ledger").iter().all(is_asked_for));
    assert_eq!(site.get("/api/v1/head").json()["seq"], last);

    // This is retained and too large to take, and still the ledger gets through.
    ask(&"x".repeat(100_000));
    void(&site, &site.items("weighings")[0]);
    rig.broker.wait_for("plant/head", "seq", last.as_i64().unwrap() + 1);
}
