//! The operator's form.

use serde_json::json;

use super::Gate;
use crate::access::browser::{Browser, PASSWORD};
use crate::harness::Server;

#[test]
fn an_operator_lands_on_the_gate_and_others_do_not() {
    let server = Server::start("");
    for (role, page) in [("operator", "/gate"), ("supervisor", "/")] {
        let mut browser = Browser::signed_in(&server, role, role);
        let reply = browser.submit("/sign-in", "/sign-in", &[("name", role), ("password", PASSWORD)]);
        assert_eq!(reply.header("location"), page);
    }
    assert!(server.get("/gate").body.contains("No scale can make tickets"));
}

#[test]
fn a_plate_finds_its_open_ticket_and_then_its_last_names() {
    let gate = Gate::start("");
    gate.server.post("/api/v1/lists/products", json!({ "name": "Sand 0/4", "code": "4", "note": "Cover the load" }));
    let new = gate.press(&gate.open(), "find", &[("vehicle", "AB 123 CD")]);
    assert_eq!(new.says("A new vehicle").focus(), "customer");
    let typed = [("customer", "Rossi"), ("product", "4")];

    let refused = gate.press(&new, "first-pass", &typed);
    assert_eq!((refused.0.status, refused.focus(), refused.field("customer")), (409, "first-pass", Some("Rossi")));
    gate.drive_on(12_000);
    for _ in 0..2 {
        assert_eq!(gate.press(&refused, "first-pass", &[]).says("Ticket 1 is open").focus(), "vehicle");
    }
    gate.press(&refused, "first-pass", &[("customer", "Bauer")]).says("has been weighed already");
    assert_eq!(gate.server.items("weighings").len(), 1);
    gate.drive_off();

    gate.drive_on(32_000);
    for typed in ["#1", "https://scales.example/tickets/1?hash=00", "ab123-cd"] {
        let found = gate.press(&gate.open(), "find", &[("vehicle", typed)]);
        assert_eq!((found.focus(), found.field("vehicle")), ("second-pass", Some("AB 123 CD")));
    }
    let found = gate.press(&gate.open(), "find", &[("vehicle", "AB123CD")]);
    found.says("Deduction (kg)");
    let other = gate.press(&found, "second-pass", &[("vehicle", "ZZ 9")]);
    assert_eq!((other.says("nothing was weighed").field("customer"), other.field("number")), (Some(""), None));
    let unclear = gate.press(&found, "second-pass", &[("deduction", "1.200"), ("reason", "wet")]);
    assert_eq!((unclear.says("ambiguous").focus(), unclear.field("reason")), ("deduction", Some("wet")));
    gate.press(&unclear, "second-pass", &[("deduction", "2,5 %")]).says("Ticket 1 is closed");
    gate.server.wait_at("tickets/1", json!({ "product": "Sand 0/4", "net": "20000", "net_after_deduction": "19500" }));

    let again = gate.press(&gate.open(), "find", &[("vehicle", "AB123CD")]);
    assert_eq!((again.says("Cover the load").focus(), again.field("customer")), ("first-pass", Some("Rossi")));
    gate.press(&again, "find", &[("vehicle", "#1")]).says("Ticket 1 is not open");
}

#[test]
fn a_stored_tare_makes_the_next_ticket_in_one_weighing() {
    let gate = Gate::start("");
    gate.server.post("/api/v1/lists/vehicles", json!({ "name": "M-XY 42", "code": "7", "customer": "Bauer" }));
    gate.drive_on(9_000);
    gate.press(&gate.open(), "store-tare", &[("vehicle", "7")]).says("The tare of M-XY 42 is stored: 9000 kg");
    gate.drive_off();
    gate.drive_on(21_000);
    gate.weigh("7", &[]).says("Ticket 1 is closed");
    gate.server.wait_at("tickets/1", json!({ "kind": "stored-tare", "customer": "Bauer", "net": "12000" }));
}

#[test]
fn a_correction_made_after_the_look_up_is_kept() {
    let gate = Gate::start("");
    gate.drive_on(12_000);
    gate.weigh("AB 1", &[("customer", "Old")]).says("Ticket 1 is open");
    gate.drive_off();
    gate.drive_on(32_000);
    let found = gate.press(&gate.open(), "find", &[("vehicle", "AB 1")]);
    gate.server.post("/api/v1/tickets/1/correction", json!({ "reason": "Typo", "customer": "New" }));
    let refused = gate.press(&found, "second-pass", &[]);
    assert_eq!((refused.field("number"), refused.field("customer")), (Some("2"), Some("New")));
}
