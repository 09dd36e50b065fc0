//! Each interlock refuses with its reason, and leaves neither a ticket nor a weighing.

use serde_json::json;

use super::yard::{Scale, Yard, done, has, refused};
use crate::harness::eventually;

#[test]
fn only_a_whole_load_at_rest_above_the_minimum_is_weighed() {
    let yard = Yard::of(Scale::alibi("bridge", "ticket = { minimum = 200 }"));
    let order = || yard.post("tickets", json!({ "instrument": "bridge" }));
    yard.load("bridge", "199.9");
    refused(order(), 409, "199.9 kg is under the minimum of 200 kg");

    yard.run("bridge", "load 2900 over 600");
    yard.server.wait_for("bridge", json!({ "stable": false }));
    refused(order(), 409, "is not at rest");

    yard.load("bridge", "1000.0");
    done(yard.server.command("bridge", "tare"));
    refused(order(), 409, "a tare is set");

    yard.run("bridge", "cell broken");
    yard.server.wait_for("bridge", json!({ "state": "fault" }));
    refused(order(), 409, "has no weight");
    assert!(yard.server.items("tickets").is_empty() && yard.server.items("weighings").is_empty());
}

#[test]
fn one_load_gets_one_ticket_across_a_void_a_reload_and_a_crash() {
    let mut yard = Yard::of(Scale::bridge(""));
    let order = |yard: &Yard| yard.post("tickets", json!({ "instrument": "bridge" }));
    refused(order(&yard), 409, "under the minimum");
    yard.first("12000", json!({}));
    let not_emptied = "has not been empty since ticket 1";
    refused(yard.post("tickets/1/second-pass", json!({ "instrument": "bridge" })), 409, not_emptied);
    yard.load("bridge", "9000");
    refused(order(&yard), 409, not_emptied);
    done(yard.post("tickets/1/void", json!({ "reason": "Test" })));
    refused(order(&yard), 409, not_emptied);
    yard.reload("", |plant| plant + "name = 'Gate'");
    eventually(|| order(&yard).body, |body| body.contains("Gate has not been empty"));
    yard.restart();
    refused(order(&yard), 409, not_emptied);

    // That it was empty outlasts a crash too.
    yard.arrive("bridge", "12000");
    yard.restart();
    has(&done(order(&yard)), json!({ "number": 2 }));
    assert_eq!(yard.server.items("weighings").len(), 2);
}

#[test]
fn a_vehicle_that_is_filled_on_the_scale_is_weighed_and_flagged() {
    let yard = Yard::of(Scale::bridge(""));
    yard.first("12000", json!({}));
    yard.load("bridge", "30000");
    let ticket = done(yard.post("tickets/1/second-pass", json!({ "instrument": "bridge" })));
    has(&ticket, json!({ "net": "18000", "flags": [{ "flag": "stayed-on-scale" }] }));
}

#[test]
fn a_vehicle_has_one_open_ticket_and_no_pass_closes_two() {
    let yard = Yard::of(Scale::bridge(""));
    let close = |number: i64| yard.post(&format!("tickets/{number}/second-pass"), json!({ "instrument": "bridge" }));
    yard.first("12000", json!({ "vehicle": "MÜ-AB 123" }));
    yard.arrive("bridge", "14000");
    refused(yard.post("tickets", json!({ "instrument": "bridge", "vehicle": "müab123" })), 409, "the open ticket 1");
    done(yard.post("tickets", json!({ "instrument": "bridge", "vehicle": "MU-AB 123" })));
    refused(close(1), 409, "has not been empty since ticket 2");
    yard.arrive("bridge", "30000");
    done(close(1));
    refused(close(1), 409, "closed already");
    refused(close(2), 409, "has not been empty since ticket 1");
    refused(close(3), 404, "there is no ticket 3");
    has(&yard.first("12000", json!({ "vehicle": "MÜ-AB 123" })), json!({ "number": 3 }));
}

#[test]
fn an_expired_tare_is_refused() {
    let yard = Yard::with("[tickets]\ntare_valid_for = '1s'", [Scale::bridge("")]);
    yard.load("bridge", "12000");
    done(yard.post("tares", json!({ "instrument": "bridge", "vehicle": "AB 123" })));
    yard.arrive("bridge", "30000");
    eventually(|| yard.server.get("/tickets/tares").body, |page| page.contains("Expired"));
    let order = json!({ "instrument": "bridge", "vehicle": "AB 123", "kind": "stored-tare" });
    refused(yard.post("tickets", order), 409, "the stored tare of AB 123 expired on 20");
}

#[test]
fn a_request_that_is_wrong_in_itself_names_its_mistake() {
    let yard = Yard::with("", [Scale::bridge(""), Scale::plain("silo", "kg", "60000 20", "ticket = false")]);
    yard.load("bridge", "12000");
    for (order, status, reason) in [
        (json!({}), 400, "instrument"),
        (json!({ "instrument": "bridge", "vehicel": "AB" }), 400, "vehicel"),
        (json!({ "instrument": "bridge", "net": "100" }), 400, "net"),
        (json!({ "instrument": "brigde" }), 404, "no instrument with the ID `brigde`"),
        (json!({ "instrument": "silo" }), 409, "`ticket = false`"),
        (json!({ "instrument": "bridge", "vehicle": "A\nB" }), 400, "`vehicle` must be one line"),
        (json!({ "instrument": "bridge", "customer": "\u{202e}x" }), 400, "`customer` must be one line"),
        (json!({ "instrument": "bridge", "product": "é".repeat(101) }), 400, "at most 100 characters"),
        (json!({ "instrument": "bridge", "kind": "stored-tare" }), 400, "name the vehicle"),
        (json!({ "instrument": "bridge", "deduction": { "amount": 5, "reason": "Wet" } }), 400, "needs a net weight"),
    ] {
        refused(yard.post("tickets", order), status, reason);
    }
    assert!(yard.server.items("weighings").is_empty());
}
