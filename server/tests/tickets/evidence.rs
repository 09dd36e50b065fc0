//! Tickets in the chain: bundles, restores, and records that were edited or removed.

use std::fs;

use serde_json::{Value, json};

use super::yard::{Scale, Yard, done, each, has, refused};
use crate::harness::{python, run, stadera};
use crate::ledger::books::{assert_fails, assert_succeeds, tamper};

#[test]
#[ignore = "needs Python with cryptography"]
fn a_bundle_with_every_kind_of_ticket_entry_passes_the_released_script() {
    let yard = Yard::of(Scale::alibi("bridge", ""));
    yard.load("bridge", "700.0");
    done(yard.post("tares", json!({ "instrument": "bridge", "vehicle": "AB 123" })));
    yard.visit(["800.0", "2000.5"], json!({ "vehicle": "AB 123", "customer": "\"Più\" 砂 \\ 🚚" }));
    done(yard.post_with_key("tickets/1/correction", "key", &json!({ "reason": "Forgotten", "product": "Sand" })));
    done(yard.post("tickets/2/print", json!({})));
    let bundle = yard.server.get("/api/v1/exports/bundle").body;
    for action in ["ticket.opened", "ticket.closed", "ticket.voided", "ticket.printed", "tare.stored", "load.left"] {
        assert!(bundle.contains(action), "{action}");
    }
    let first = &yard.server.items("audit?action=ledger.created")[0];
    let fingerprint = first["details"]["fingerprint"].as_str().unwrap();
    let file = yard.server.path("bundle.jsonl");
    let verifiers = |text: &str| {
        fs::write(&file, text).unwrap();
        let script = run(python("server/tests/ledger/verify_bundle.py").arg(&file).arg(fingerprint));
        [script, run(stadera(&["verify", "--fingerprint", fingerprint, "--bundle"]).arg(&file))]
    };
    verifiers(&bundle).into_iter().for_each(|ran| drop(assert_succeeds(ran)));
    verifiers(&bundle.replace("1200.5", "1100.5")).iter().for_each(|ran| assert_fails(ran, "record"));
}

#[test]
fn a_restore_brings_back_the_backups_tickets_and_numbers_go_on_from_them() {
    let mut yard = Yard::of(Scale::bridge(""));
    let kept = yard.visit(["12000", "30000"], json!({}));
    let open = yard.first("13000", json!({ "vehicle": "AB 123" }));
    let backup = yard.server.path("copy").display().to_string();
    assert_succeeds(yard.server.cli(&["backup", "--output", &backup]));
    yard.second(&open, "31000", json!({}));
    let lost = yard.first("9000", json!({ "kind": "single" }));
    yard.server.stop();
    assert_succeeds(yard.server.cli(&["restore", &backup]));
    yard.restart();

    assert_eq!(yard.get("tickets")["items"], json!([kept, open]));
    has(&yard.first("8000", json!({ "kind": "single" })), json!({ "number": 3 }));
    has(&yard.second(&open, "32000", json!({})), json!({ "net": "19000" }));
    let scanned = |ticket: &Value| {
        yard.server.get(&format!("/tickets/{}?hash={}", ticket["number"], &ticket["hash"].as_str().unwrap()[..16])).body
    };
    assert!(scanned(&lost).contains("does not belong to this ticket"));
    assert!([kept, open].iter().all(|paper| scanned(paper).contains("paper belongs to this ticket")));
}

#[test]
fn a_ticket_whose_record_was_edited_or_removed_shows_no_weight_and_keeps_its_number() {
    let mut yard = Yard::of(Scale::bridge(""));
    let tickets =
        ["10000", "11000", "12000", "13000", "14000"].map(|load| yard.first(load, json!({ "kind": "single" })));
    done(yard.post("tickets/4/void", json!({ "reason": "Refused" })));
    let database = yard.server.path("data/stadera.db");
    for sql in [
        format!("UPDATE audit SET details = replace(details, '11000', '1100') WHERE seq = {}", tickets[1]["seq"]),
        format!("UPDATE weighings SET gross = '1' WHERE seq = {}", tickets[2]["passes"][0]["seq"]),
        "DELETE FROM audit WHERE action = 'ticket.voided'".into(),
        format!("DELETE FROM audit WHERE seq = {}", tickets[4]["seq"]),
    ] {
        // A later record, so that the chain's tail is not what is cut off.
        done(yard.post("tickets/1/print", json!({})));
        tamper(&database, &sql);
    }
    let check = |yard: &Yard| {
        let items = &yard.get("tickets")["items"];
        assert_eq!(each(items, "intact"), json!([true, false, false, false, false]));
        assert_eq!(each(items, "gross"), json!(["10000", null, null, null, null]));
        let totals = yard.get("tickets/totals");
        assert_eq!((&totals["damaged"], &totals["all"][0]["gross_only"]), (&json!(4), &json!("10000")));
        refused(yard.post("tickets/2/print", json!({})), 409, "damaged or gone");
        assert!(!yard.server.get("/tickets/2").body.contains("1100"));
    };
    check(&yard);
    yard.server.stop();
    yard.restart();
    check(&yard);
    has(&yard.first("15000", json!({})), json!({ "number": 6 }));
}
