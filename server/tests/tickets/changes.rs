//! Voids, corrections and prints, and who may do what.

use serde_json::{Value, json};

use super::yard::{Scale, Yard, done, each, has, refused};

#[test]
fn a_correction_is_a_void_and_a_linked_ticket_with_the_same_passes() {
    let mut yard = Yard::with("[tickets]\nfirst_number = 4711", [Scale::bridge("")]);
    let wrong = yard.visit(["12000", "30000"], json!({ "vehicle": "AB 123", "customer": "Rosi", "product": "Sand" }));
    let correct = |number: i64, body| yard.post(&format!("tickets/{number}/correction"), body);
    refused(correct(4711, json!({ "reason": "None", "customer": "Rosi" })), 409, "changes nothing");
    refused(correct(4711, json!({ "reason": " ", "customer": "Rossi" })), 409, "give a reason");
    refused(correct(4711, json!({ "reason": "Less", "net": "100" })), 400, "net");
    let too_much = json!({ "reason": "Wet", "deduction": { "amount": 18001, "reason": "Wet" } });
    refused(correct(4711, too_much), 409, "more than the net weight");

    let deduction = json!({ "amount": 500, "reason": "Soil" });
    let right =
        done(correct(4711, json!({ "reason": "Typo", "customer": "Rossi", "product": "", "deduction": deduction })));
    has(&right, json!({ "number": 4712, "replaces": 4711, "vehicle": "AB 123", "customer": "Rossi", "product": null }));
    has(&right, json!({ "passes": wrong["passes"], "net": "18000", "net_after_deduction": "17500" }));
    has(&right["marks"], json!({ "deduction": "entered" }));
    refused(correct(4711, json!({ "reason": "Again", "customer": "X" })), 409, "ticket 4711 is void");

    yard.reload("[tickets]\nfirst_number = 9000", |plant| plant);
    yard.restart();
    let old = yard.get("tickets/4711");
    has(&old, json!({ "state": "void", "customer": "Rosi", "net": "18000" }));
    has(&old["void"], json!({ "reason": "Typo", "actor": "token:tester", "replaced_by": 4712 }));
    has(&yard.get("tickets/totals")["all"][0], json!({ "count": 1, "net": "18000", "deducted": "500" }));

    // The correction of an open ticket is open, and takes the second pass.
    yard.first("12000", json!({ "vehicle": "XY 1" }));
    let open = done(yard.post("tickets/4713/correction", json!({ "reason": "Plate", "vehicle": "XY 7" })));
    has(&yard.second(&open, "20000", json!({})), json!({ "number": 4714, "net": "8000", "replaces": 4713 }));
    assert_eq!(yard.get("tickets/unticketed")["items"], json!([]));
}

#[test]
fn a_weighing_cannot_be_voided_under_a_ticket_that_stands() {
    let yard = Yard::of(Scale::bridge(""));
    let void = |what: &str, id: &Value| yard.post(&format!("{what}/{id}/void"), json!({ "reason": "Wrong" }));
    yard.load("bridge", "12000");
    let tare = done(yard.post("tares", json!({ "instrument": "bridge", "vehicle": "AB 123" })));
    let ticket = yard.first("30000", json!({ "vehicle": "AB 123", "kind": "stored-tare" }));
    let other_vehicle = json!({ "reason": "Plate", "vehicle": "XY 1" });
    refused(yard.post("tickets/1/correction", other_vehicle), 409, "the stored tare belongs to the vehicle");
    for weighing in [&tare["pass"]["seq"], &ticket["passes"][0]["seq"]] {
        refused(void("weighings", weighing), 409, "ticket 1 rests on weighing");
    }
    has(&done(void("tickets", &ticket["number"])), json!({ "state": "void" }));
    refused(void("tickets", &ticket["number"]), 409, "ticket 1 is void");

    let unseen = yard.post(&format!("weighings/{}/void", tare["pass"]["seq"]), json!({ "reason": "\u{200b}" }));
    assert!(unseen.status != 200 && unseen.body.contains("reason"), "{unseen:?}");
    done(void("weighings", &tare["pass"]["seq"]));
    yard.arrive("bridge", "30000");
    let order = json!({ "instrument": "bridge", "vehicle": "AB 123", "kind": "stored-tare" });
    refused(yard.post("tickets", order), 409, "has no stored tare");
}

#[test]
fn each_print_after_the_first_is_a_numbered_reprint_on_record() {
    let mut yard = Yard::of(Scale::bridge(""));
    let print = |yard: &Yard, key| done(yard.post_with_key("tickets/1/print", key, &json!({})))["copy"].clone();
    let open = yard.first("12000", json!({}));
    assert_eq!(print(&yard, "slip"), 0);
    yard.second(&open, "30000", json!({}));
    assert_eq!(["a", "b", "a"].map(|key| print(&yard, key)), [0, 1, 0]);
    yard.restart();
    assert_eq!(print(&yard, "c"), 2);
    let said = each(&yard.get("audit?action=ticket.printed")["items"], "message");
    assert_eq!((said.as_array().unwrap().len(), &said[3]), (4, &json!("Ticket 1 printed again, as reprint 2")));
}

#[test]
fn an_operator_weighs_and_makes_tickets_and_an_auditor_only_reads_them() {
    let yard = Yard::of(Scale::bridge(""));
    let callers = ["viewer", "auditor", "operator"].map(|role| yard.caller(role));
    let statuses = |method, path: &str, body: Value| {
        callers.each_ref().map(|caller| caller(method, &format!("/api/v1/{path}"), body.clone()).status)
    };
    let command = |name| statuses("POST", "instruments/bridge/commands", json!({ "command": name }));
    yard.load("bridge", "12000");
    assert_eq!(command("weigh"), [403, 403, 200]);
    assert_eq!(statuses("POST", "tickets", json!({ "instrument": "bridge" })), [403, 403, 200]);
    assert_eq!(statuses("GET", "tickets/1", json!({})), [403, 200, 200]);
    assert_eq!(statuses("POST", "tickets/1/void", json!({ "reason": "Mine" })), [403; 3]);
    assert_eq!(statuses("POST", "tickets/1/correction", json!({ "reason": "Mine", "customer": "Me" })), [403; 3]);
    for records in ["tickets/totals", "tickets/unticketed", "weighings", "audit", "exports/tickets"] {
        assert_eq!(statuses("GET", records, json!({})), [403, 200, 403], "{records}");
    }

    let yard = Yard::of(Scale::alibi("bridge", ""));
    let operator = yard.caller("operator");
    for name in ["zero", "tare", "clear-tare", "save"] {
        assert_eq!(operator("POST", "/api/v1/instruments/bridge/commands", json!({ "command": name })).status, 403);
    }
    let page = operator("GET", "/instruments/bridge", json!({})).body;
    assert!(page.contains("value=\"weigh\"") && !page.contains("value=\"zero\""), "{page}");
}
