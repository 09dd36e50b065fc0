use chrono::{TimeDelta, Utc};
use serde_json::{Value, json};

use super::receiver::{Mood, Receiver};
use super::{ONLY_HIGH, acknowledge, assert_secret_is_kept, channel, reload};
use crate::dashboard::alarms::alarm;
use crate::dashboard::device::{Gateway, Says};
use crate::harness::{Server, eventually};
use crate::operations::shim::Clocks;

const SOUND: Says = Says::Tenths(10);

fn test(server: &Server, id: &str) -> (u16, String) {
    let reply = server.post(&format!("/api/v1/notifications/{id}/test"), Value::Null);
    (reply.status, reply.body)
}

/// A channel takes a test only between two rounds, so after two of them it has seen all that happened before.
fn settle(server: &Server, id: &str) {
    for _ in 0..2 {
        eventually(|| test(server, id), |(status, _)| *status != 503);
    }
    channel(server, id, json!({ "waiting": 0 }));
}

fn alarms_in(receiver: &Receiver) -> Vec<String> {
    receiver.events(0).into_iter().filter(|event| !event.starts_with("null")).collect()
}

#[test]
fn an_alarm_and_its_end_are_posted_in_the_channels_language() {
    let gateway = Gateway::start(&[Says::Overload]);
    let [english, german] = [Mood::Accepts; 2].map(Receiver::start);
    let tables = english.table("priority = 'high'\npages_url = 'https://scales.example/'")
        + &german.table("priority = 'high'\nlanguage = 'de'");
    let server = Server::start(&(gateway.plant(&[r#"name = 'Silo "A" <b>{ $x }'"#]) + &tables));
    let raised = &english.wait_for(1)[0];
    let fixed = ["kind", "subject", "priority", "state"].map(|name| raised[name].as_str().unwrap());
    assert_eq!(fixed, ["overload", "unit-1", "high", "unacknowledged"]);
    let text = raised["text"].as_str().unwrap();
    assert!(
        text.starts_with("[plant] Alarm: Overload · Silo \"A\" <b>{ $x }\nThe load is above the range.\n"),
        "{text}"
    );
    assert!(text.contains("\nhttps://scales.example/trends?show=unit-1&at="), "{text}");
    assert!(german.wait_for(1)[0]["text"].as_str().unwrap().contains("Überlast"));

    gateway.script(1, &[SOUND]);
    assert_eq!(english.events(2), ["raised unit-1", "cleared unit-1"]);
    assert_eq!(english.accepted()[1]["state"], "returned-unacknowledged");
    eventually(|| server.items("audit?action=notify.sent"), |entries| entries.len() == 4);
    assert_secret_is_kept(&server);
}

#[test]
fn what_waits_outlasts_a_kill_and_the_failing_channel_is_one_alarm() {
    let gateway = Gateway::start(&[Says::Overload]);
    let broken = Receiver::start(Mood::Answers(500));
    let other = Receiver::start(Mood::Accepts);
    let mut server = Server::start(&(gateway.plant(&[""]) + &broken.table("") + &other.table("")));
    let failing = alarm(&server, "notify", "unacknowledged");
    assert_eq!(failing["subject"], "notify:webhook-1");
    assert!(failing["detail"].as_str().unwrap().contains("HTTP 500"), "{failing}");
    eventually(|| other.events(0), |events| events.contains(&"raised notify:webhook-1".into()));
    gateway.script(1, &[SOUND]);
    alarm(&server, "overload", "returned-unacknowledged");
    broken.set(Mood::HangsUp);
    server.restart();
    eventually(|| server.items("notifications"), |all| all[0]["trouble"].is_string());
    assert_eq!(alarm(&server, "notify", "unacknowledged")["count"], 1);
    assert_secret_is_kept(&server);

    broken.set(Mood::Accepts);
    alarm(&server, "notify", "returned-unacknowledged");
    settle(&server, "webhook-1");
    server.stop();
    server.restart();
    settle(&server, "webhook-1");
    let mut accepted = broken.accepted();
    assert!(accepted.iter().all(|json| json["kind"] != "notify"), "it was told of itself");
    accepted.retain(|json| json["kind"] == "overload");
    assert_eq!(accepted.iter().map(|json| &json["event"]).collect::<Vec<_>>(), ["raised", "cleared"]);
    assert_eq!(accepted[0]["id"], broken.refused()[0]["id"]);
}

#[test]
fn a_flood_is_one_digest() {
    let gateway = Gateway::start(&[Says::Overload; 30]);
    let receiver = Receiver::start(Mood::Accepts);
    let plant = gateway.plant(&[""; 30]);
    let server = Server::start(&plant);
    let overloads = || server.items("alarms").iter().filter(|alarm| alarm["kind"] == "overload").count();
    eventually(overloads, |count| *count == 30);
    reload(&server, &(plant + &receiver.table(ONLY_HIGH)));
    let digest = &receiver.wait_for(1)[0];
    assert_eq!([&digest["kind"], &digest["priority"], &digest["state"]], ["digest", "high", "unacknowledged"]);
    assert_eq!(digest["alarms"].as_array().unwrap().len(), 30);
    assert!(digest["text"].as_str().unwrap().ends_with("… and 15 more."), "{digest}");
    channel(&server, "webhook-1", json!({ "waiting": 0 }));
    assert_eq!(receiver.accepted().len(), 1);
}

#[test]
fn a_channel_hears_only_of_its_priority_and_area_and_of_nothing_shelved() {
    let gateway = Gateway::start(&[Says::Overload, Says::Overload, SOUND]);
    let receiver = Receiver::start(Mood::Accepts);
    let units = ["area = 'Silos'", "area = 'Gate'", "area = 'Silos'\nhigh = 0.5\nalarm_delay_ms = 0"];
    let server = Server::start(&(gateway.plant(&units) + &receiver.table("priority = 'high'\narea = 'silos'")));
    alarm(&server, "high", "unacknowledged");
    receiver.wait_for(1);
    let is_own = |alarm: &Value| alarm["subject"] == "unit-1" && alarm["kind"] == "overload";
    let own = || server.items("alarms").into_iter().find(is_own).unwrap();
    let path = format!("/api/v1/alarms/{}", own()["id"]);
    assert_eq!(server.post(&format!("{path}/shelve"), json!({ "minutes": 5 })).status, 204);
    for (says, is_active) in [(SOUND, false), (Says::Overload, true)] {
        gateway.script(1, &[says]);
        eventually(own, |alarm| alarm["active"] == is_active);
    }
    settle(&server, "webhook-1");
    assert_eq!(alarms_in(&receiver), ["raised unit-1"]);
    assert_eq!(server.post(&format!("{path}/unshelve"), json!({})).status, 204);
    eventually(|| alarms_in(&receiver), |events| *events == ["raised unit-1"; 2]);
}

#[test]
fn escalation_and_hours_wait_for_their_time_and_skip_what_was_acknowledged() {
    let gateway = Gateway::start(&[Says::Overload; 2]);
    let [manager, later] = [Mood::Accepts; 2].map(Receiver::start);
    let [start, end] = [1, 3].map(|hours| (Utc::now() + TimeDelta::hours(hours)).format("%R"));
    let tables = manager.table("priority = 'high'\nescalate_after = '10 min'\nsend = ['raised', 'acknowledged']")
        + &later.table(&format!("priority = 'high'\nhours = '{start}-{end}'"));
    let mut server = Server::start(&(gateway.plant(&[""; 2]) + &tables));
    let mut clocks = Clocks::new(server.folder.path(), 0);
    clocks.restart(&mut server);
    let overload = |id: &str| {
        let look =
            || server.items("alarms").into_iter().find(|each| each["subject"] == id && each["kind"] == "overload");
        eventually(look, Option::is_some).unwrap()
    };
    overload("unit-2");
    acknowledge(&server, &overload("unit-1"), "");
    settle(&server, "webhook-1");
    settle(&server, "webhook-2");
    assert!(alarms_in(&manager).is_empty() && alarms_in(&later).is_empty());

    clocks.pass(7200);
    eventually(|| alarms_in(&manager), |events| *events == ["escalated unit-2"]);
    eventually(|| alarms_in(&later), |events| *events == ["raised unit-2"]);
    acknowledge(&server, &overload("unit-2"), "on my way");
    eventually(|| alarms_in(&manager), |events| *events == ["escalated unit-2", "acknowledged unit-2"]);
    assert!(manager.accepted().last().unwrap()["text"].as_str().unwrap().contains("By token:tester: on my way"));
}

#[test]
fn a_hanging_channel_delays_no_other_and_a_reload_keeps_its_queue() {
    let gateway = Gateway::start(&[Says::Overload]);
    let [hanging, other, mended] = [Mood::Hangs, Mood::Accepts, Mood::Accepts].map(Receiver::start);
    let plant = gateway.plant(&[""]);
    let server = Server::start(&(plant.clone() + &hanging.table(ONLY_HIGH) + &other.table(ONLY_HIGH)));
    eventually(|| hanging.refused(), |refused| !refused.is_empty());
    assert_eq!(other.events(1), ["raised unit-1"]);
    std::fs::write(server.path("hook"), format!("\u{feff}{} \r\n", mended.url)).unwrap();
    reload(&server, &format!("{plant}[[notify]]\nwebhook_file = 'hook'\n{ONLY_HIGH}{}", other.table(ONLY_HIGH)));
    assert_eq!(mended.wait_for(1)[0]["id"], hanging.refused()[0]["id"]);
    let reloaded = &server.items("audit?action=config.reloaded")[0];
    assert!(reloaded["message"].as_str().unwrap().contains("notify webhook-1 changed"), "{reloaded}");

    reload(&server, &(plant + &other.table(ONLY_HIGH)));
    settle(&server, "webhook-1");
    assert_eq!(alarms_in(&other), ["raised unit-1"], "a channel that moved up was told again");
    assert_secret_is_kept(&server);
}

#[test]
fn a_test_says_why_it_failed_and_is_audited() {
    let receiver = Receiver::start(Mood::Accepts);
    let server = Server::start(&receiver.table("id = 'chat'"));
    eventually(|| test(&server, "chat"), |(status, _)| *status == 204);
    assert!(receiver.accepted()[0]["text"].as_str().unwrap().contains("token:tester sent this test"));
    for (mood, cause) in
        [(Mood::Answers(302), "redirects"), (Mood::Answers(404), "revoked"), (Mood::HangsUp, "reached")]
    {
        receiver.set(mood);
        let (status, body) = test(&server, "chat");
        assert!(status == 409 && body.contains(cause), "{body}");
        assert!(server.get("/notifications").body.contains(cause));
    }
    assert_eq!(test(&server, "other").0, 404);
    eventually(|| server.items("audit?action=notify.tested&actor=token:tester"), |entries| entries.len() == 4);
    assert_secret_is_kept(&server);
}

#[test]
fn a_damaged_queue_is_an_alarm_that_is_itself_sent() {
    let receiver = Receiver::start(Mood::Accepts);
    let mut server = Server::start("");
    server.stop();
    std::fs::write(server.path("data/notify.db"), [0xFF; 4096]).unwrap();
    server.rewrite(&receiver.table(""));
    server.restart();
    assert_eq!(receiver.wait_for(1)[0]["kind"], "alarms-lost");
    assert!(server.path("data/notify.db.unread").exists());
}

#[test]
fn people_are_told_while_the_disk_refuses_every_save() {
    let gateway = Gateway::start(&[Says::Overload]);
    let receiver = Receiver::start(Mood::Accepts);
    let mut server = Server::start("");
    server.stop();
    for obstacle in ["data/alarms.db-wal", "data/notify.db-wal"] {
        std::fs::create_dir(server.path(obstacle)).unwrap();
    }
    server.rewrite(&(gateway.plant(&[""]) + &receiver.table(ONLY_HIGH)));
    server.restart();
    assert_eq!(receiver.events(1), ["raised unit-1"]);
    assert!(alarm(&server, "notify", "unacknowledged")["detail"].as_str().unwrap().contains("notify.db"));
}
