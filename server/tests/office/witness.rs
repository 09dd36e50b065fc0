//! What the office makes of forgeries, wrong pins, and holes that an old site cannot be asked to fill.

use serde_json::{Value, json};
use stadera::tickets::Sheet;

use super::signer::Signer;
use super::{Rig, acknowledge, alarm, total};
use crate::harness::{Ran, eventually};

/// The bundle of all of a simulated site's records.
fn bundle(site: &Signer) -> String {
    let zeros = "0".repeat(64);
    let last = site.seq.to_string();
    let hash = hex::encode(site.records.last().unwrap().hash);
    let name = site.name.as_str();
    let signed = [Some("stadera-bundle-1"), Some(name), None, None, Some("1"), Some(&last), Some(&zeros), Some(&hash)];
    let opening = format!(
        r#"{{"format":"stadera-bundle-1","site":"{name}","from":null,"to":null,"first_seq":1,"last_seq":{last},"prev":"{zeros}"}}"#
    );
    let closing = format!(r#"{{"hash":"{hash}","key":"{}","signature":"{}"}}"#, site.key(), site.sign(&signed));
    let records = site.records.iter().map(|record| serde_json::to_string(record).unwrap());
    [opening].into_iter().chain(records).chain([closing]).map(|line| line + "\r\n").collect()
}

fn import(rig: &Rig, text: &str) -> Ran {
    std::fs::write(rig.path("bundle"), text).unwrap();
    rig.cli(&["office", "--import", rig.path("bundle").to_str().unwrap()])
}

#[test]
#[ignore = "needs postgresql, mosquitto and its clients"]
fn every_further_rollback_is_an_alarm_and_a_version_that_goes_on_is_none() {
    let mut first = Signer::new("north", "north");
    let rig = Rig::new(&first.table());
    let office = rig.office();
    let write = |site: &mut Signer, net: &str| {
        let stored = office.items("weighings").len();
        let seq = site.weigh(1, net).seq as usize;
        rig.send(site, seq..=seq);
        eventually(|| office.items("weighings").len(), |count| *count > stored);
    };
    let open_alarms = || office.items("alarms").iter().filter(|alarm| alarm["acknowledged_at"].is_null()).count();
    write(&mut first, "1.0");
    let mut second = first.clone();
    write(&mut first, "1.0");
    write(&mut second, "2.0");
    acknowledge(&office, "fork");
    let mut third = second.clone();
    write(&mut second, "2.0");
    assert_eq!(open_alarms(), 0);
    for (site, net) in [(&mut third, "3.0"), (&mut second, "2.0"), (&mut first, "1.0")] {
        write(site, net);
        acknowledge(&office, "fork");
        write(site, net);
        assert_eq!(open_alarms(), 0);
    }
    write(&mut second, "2.0");
    assert_eq!((open_alarms(), total(&office)), (1, json!("4.0")));
}

#[test]
#[ignore = "needs postgresql, mosquitto and its clients"]
fn an_old_bundle_does_not_pass_for_what_the_site_is_writing() {
    let mut north = Signer::new("north", "north");
    let rig = Rig::new(&north.table());
    let office = rig.office();
    let mut dropped = north.weigh(2, "1.0").clone();
    rig.send(north.weigh(3, "1.0"), 1..=5);
    office.wait_at("sites/north", json!({ "verified_seq": 5 }));
    assert!(import(&rig, &bundle(dropped.weigh(2, "2.0"))).stdout.contains("lacked 2"));
    acknowledge(&office, "fork");
    office.wait_at("sites/north", json!({ "astray": false, "problem": null }));
    assert!(import(&rig, &bundle(dropped.weigh(4, "2.0"))).stdout.contains("lacked 4"));
    office.wait_at("sites/north", json!({ "astray": true, "verified_seq": 5 }));
}

#[test]
#[ignore = "needs postgresql, mosquitto and its clients"]
fn a_site_that_signs_with_another_key_is_incomplete_until_the_pinned_one_signs_again() {
    let mut north = Signer::new("north", "north");
    let rig = Rig::new(&north.table());
    let office = rig.office();
    let incomplete = || office.get("/api/v1/totals?from=2000-01-01").json()["incomplete"].clone();
    rig.send(north.weigh(1, "1.0"), 1..=1);
    office.wait_at("sites/north", json!({ "verified_seq": 1 }));
    let mut anew = Signer::new("north", "a new ledger");
    rig.send(anew.weigh(1, "2.0"), 1..=1);
    acknowledge(&office, "wrong-key");
    let state = office.wait_at("sites/north", json!({ "other_key": anew.fingerprint() }));
    assert!(state["problems"].to_string().contains(&anew.fingerprint()), "{state}");
    assert_eq!(incomplete(), json!(["north"]));
    rig.send(north.weigh(1, "1.0"), 2..=2);
    office.wait_at("sites/north", json!({ "verified_seq": 2, "other_key": null }));
    assert_eq!(incomplete(), json!([]));
}

#[test]
#[ignore = "needs postgresql, mosquitto and its clients"]
fn two_pins_that_were_swapped_are_put_right_with_no_record_left_over() {
    let mut sites = ["north", "south"].map(|name| Signer::new(name, name));
    let rig = Rig::new(&(Signer::new("north", "south").table() + &Signer::new("south", "north").table()));
    let mut office = rig.office();
    for site in &mut sites {
        rig.send(site.weigh(2, "1.0"), 1..=2);
        office.wait_at(&format!("sites/{}", site.name), json!({ "other_key": site.fingerprint() }));
    }
    office.stop();
    rig.pin(&sites.iter().map(Signer::table).collect::<String>());
    let office = rig.office();
    for site in &sites {
        office.wait_at(&format!("sites/{}", site.name), json!({ "verified_seq": 2, "other_key": null }));
    }
    assert_eq!(rig.cluster.sql("SELECT count(*) FROM pending"), "0");
}

#[test]
#[ignore = "needs postgresql, mosquitto and its clients"]
fn a_forgery_neither_passes_for_a_record_nor_keeps_the_true_one_out() {
    let mut north = Signer::new("north", "north");
    let rig = Rig::new(&north.table());
    let mut office = rig.office();
    rig.send(north.weigh(3, "10.0"), 1..=3);
    office.wait_at("sites/north", json!({ "verified_seq": 3, "problem": null }));

    let mut forger = north.clone();
    let forged = forger.weigh(1, "666.0").clone().message(&forger.records[3]);
    rig.publish("north/ledger", std::slice::from_ref(&forged));
    rig.send(north.weigh(1, "10.0"), 4..=4);
    office.wait_at("sites/north", json!({ "verified_seq": 4 }));
    let kept = office.items(&format!("alarms/{}/messages", alarm(&office, "forged")["id"]));
    assert!(kept[0]["payload"].as_str().unwrap().contains("666.0"));
    acknowledge(&office, "forged");

    let mut unstorable = Signer::new("nor\0th", "x");
    let unstorable = unstorable.weigh(1, "666.0").clone().message(&unstorable.records[0]);
    let edited = north.message(&north.records[1]).replace("10.0", "666.0");
    rig.publish("north/ledger", &[edited, "{".into(), unstorable, "9".repeat(5 << 20)]);
    rig.publish("north/head", &[north.head(&north.records[3]).replace(r#""seq":4"#, r#""seq":9"#)]);
    eventually(|| alarm(&office, "forged"), |alarm| alarm["count"] == 5);
    acknowledge(&office, "forged");

    // The forged head is retained, and so comes again. A true head that is repeated is no rollback either.
    office.stop();
    let office = rig.office();
    rig.send(&north, 1..=2);
    rig.send(north.weigh(1, "10.0"), 5..=5);
    office.wait_at("sites/north", json!({ "verified_seq": 5, "signed_seq": 5, "problem": null }));
    assert_eq!(total(&office), "50.0");
    assert!(!office.get("/weighings").body.contains("666"));
}

#[test]
#[ignore = "needs postgresql, mosquitto and its clients"]
fn a_wrong_pin_verifies_nothing_and_a_changed_one_loses_nothing() {
    let mut north = Signer::new("north", "north");
    let other = Signer::new("north", "another key");
    let rig = Rig::new(&other.table());
    let mut office = rig.office();
    rig.send(north.weigh(3, "10.0"), 1..=3);
    rig.publish("a%2Fb/status", &[json!({ "online": true, "fingerprint": north.fingerprint() }).to_string()]);
    assert!(alarm(&office, "wrong-key")["detail"].as_str().unwrap().contains(&north.fingerprint()));
    assert_eq!((office.items("weighings").len(), &office.items("sites")[0]["verified_seq"]), (0, &json!(0)));
    eventually(
        || office.items("unknown-sites"),
        |all| *all == [json!({ "name": "a/b", "fingerprint": north.fingerprint() })],
    );
    assert_eq!((office.items("sites").len(), office.get("/api/v1/weighings?site=a/b").status), (1, 404));

    office.stop();
    rig.pin(&north.table());
    office = rig.office();
    office.wait_at("sites/north", json!({ "verified_seq": 3, "problem": null }));

    office.stop();
    rig.pin(&(other.table() + &north.table().replace("'north'", "'north-2025'")));
    office = rig.office();
    assert!(alarm(&office, "key-changed")["detail"].as_str().unwrap().contains(&north.fingerprint()));
    assert_eq!(["north", "north-2025"].map(|site| office.items(&format!("weighings?site={site}")).len()), [0, 3]);
}

#[test]
#[ignore = "needs postgresql, mosquitto and its clients"]
fn an_old_sites_holes_are_shown_until_its_bundle_fills_them() {
    let mut north = Signer::new("north", "north");
    let mut south = Signer::new("south", "south");
    let rig = Rig::new(&(north.table() + &south.table()));
    let office = rig.office();
    rig.send(north.weigh(1300, "1.50"), 1291..=1300);
    let state = office.wait_at("sites/north", json!({ "verified_seq": 0, "signed_seq": 1300, "missing": 1290 }));
    assert!(state["problem"].as_str().unwrap().contains("bundle"), "{state}");
    assert_eq!(total(&office), "15.00");
    assert_eq!(office.get("/api/v1/weighings?alibi_id=1&site=north").json()["incomplete"], json!(["north"]));
    assert!(office.get("/totals?from=2026-01-01").body.contains("may be incomplete"));
    assert!(rig.verified(&office, "site=north", &north.fingerprint()).contains("1291 to 1300"));

    let import = |text: String| import(&rig, &text);
    assert!(import(bundle(Signer::new("north", "x").weigh(2, "1.50"))).stderr.contains("no [[site]] pins"));
    assert!(import(bundle(&north).replacen("1.50", "2.50", 1)).stderr.contains("record 1 "));
    assert_eq!(total(&office), "15.00");
    assert_eq!([0, 1].map(|_| import(bundle(&north)).stdout.contains("lacked 0")), [false, true]);
    office.wait_at("sites/north", json!({ "verified_seq": 1300, "problem": null }));

    let ticket = |number: i64, net: Option<&str>| {
        let sheet =
            Sheet { vehicle: Some("AB 123".into()), net: net.map(|net| net.parse().unwrap()), ..Sheet::default() };
        let mut details = json!(sheet);
        details["number"] = number.into();
        details
    };
    south.weigh(2, "0.25").audit("ticket.opened", ticket(1, None)).audit("ticket.closed", ticket(1, Some("7.5")));
    south.audit("ticket.opened", ticket(2, None)).audit("ticket.voided", json!({ "number": 2 }));
    rig.send(&south, 1..=6);
    office.wait_at("sites/south", json!({ "verified_seq": 6 }));
    let alarms = json!({ "total": 1, "items": [{ "subject": "silo", "title": "Overload", "priority": "high" }] });
    rig.publish("south/status", &[json!({ "online": true }).to_string()]);
    rig.publish("south/alarms", &[alarms.to_string()]);
    office.wait_at("sites/south", json!({ "alarm_count": 1 }));
    assert!(office.get("/sites/south").body.contains("Overload"));
    let column = |list: &str, key: &str| Value::from_iter(office.items(list).iter().map(|item| item[key].clone()));
    assert_eq!(total(&office), "1950.50");
    assert_eq!(column("weighings?alibi_id=2", "site"), json!(["north", "south"]));
    assert_eq!(column("weighings?reference=PI%C3%99-7", "seq"), json!([7]));
    assert_eq!(column("tickets?vehicle=ab-123", "state"), json!(["closed", "void"]));
    assert_eq!(column("tickets?number=1", "net"), json!(["7.5"]));
    let next = &office.get("/api/v1/weighings?limit=3").json()["next"];
    assert_eq!(column(&format!("weighings?limit=2&after={next}"), "seq"), json!([2, 3]));
    for page in [
        "/",
        "/sites/south",
        "/alarms",
        "/tickets",
        "/audit?actor=tester",
        "/users",
        "/api/v1/openapi.json",
        "/exports/totals?from=2026-01-01",
    ] {
        assert_eq!(office.get(page).status, 200, "{page}");
    }

    rig.cluster.sql("UPDATE records SET line = replace(line, '0.25', '9.25')");
    assert_eq!(column("weighings?site=south", "net"), json!([null, null]));
}
