//! The tickets' pages and their forms, with no script.

use serde_json::json;

use super::yard::{Scale, Yard, has};
use crate::access::browser::Browser;

#[test]
fn a_supervisor_finds_corrects_and_voids_a_ticket_and_an_operator_only_sees_it() {
    let yard = Yard::of(Scale::bridge(""));
    yard.visit(["12000", "30000"], json!({ "vehicle": "AB 123", "customer": "<b>Rossi</b>" }));
    let mut operator = Browser::signed_in(&yard.server, "gate", "operator");
    let page = operator.get("/tickets/1").body;
    assert!(page.contains("No alibi ID") && page.contains("not for trade") && !page.contains("<b>Rossi"), "{page}");
    assert!(!page.contains("/tickets/1/void") && !page.contains("/records/"));

    let mut supervisor = Browser::signed_in(&yard.server, "shift", "supervisor");
    assert!(supervisor.get("/tickets?text=ab1").body.contains("href=\"/tickets/1\""));
    assert!(supervisor.get("/tickets?text=xy").body.contains("No ticket matches"));
    assert_eq!(supervisor.get("/tickets?from=yesterday").status, 400);
    let mut correct = |deduction| {
        let names = [("vehicle", "AB 123"), ("customer", "Bianchi"), ("reason", "Wrong name"), ("key", "once")];
        let fields = [("deduction", deduction), ("in_percent", "true"), ("deduction_reason", "Wet")];
        supervisor.submit("/tickets/1", "/tickets/1/correction", &[&names[..], &fields].concat())
    };
    let kept = correct("two");
    assert!(kept.status == 400 && kept.body.contains("value=\"Bianchi\"") && kept.body.contains("value=\"two\""));
    for _ in 0..2 {
        assert!(correct("2,5").header("location").contains("/tickets/2?"));
    }
    has(&yard.get("tickets/2"), json!({ "customer": "Bianchi", "net": "18000", "net_after_deduction": "17550" }));

    let this_month = supervisor.get("/tickets/totals");
    assert!(this_month.header("location").contains("/tickets/totals?from="));
    assert!(supervisor.get("/tickets/totals?by=customer").body.contains("17550"));
    let voided = supervisor.submit("/tickets/2", "/tickets/2/void", &[("reason", "Sent back")]);
    let page = supervisor.get(voided.header("location")).body;
    assert!(page.contains("Voided by shift") && page.contains("Sent back"), "{page}");
    yard.leave("bridge");
    let loads = || yard.server.get("/tickets/unticketed").body;
    crate::harness::eventually(loads, |page| page.matches("Ticket 2</a> is void").count() == 2);
}
