//! What a ticket says after one pass or two.

use serde_json::json;

use super::yard::{Scale, Yard, done, each, has, refused};
use crate::harness::eventually;

#[test]
fn a_scale_with_no_ticket_config_makes_tickets_in_either_order() {
    let yard = Yard::of(Scale::alibi("bridge", ""));
    let open = yard.first("2400.5", json!({}));
    has(&open, json!({ "number": 1, "state": "open", "vehicle": null, "gross": null, "net": null, "unit": "kg" }));
    let delivery = yard.second(&open, "900.0", json!({ "product": "Sand" }));
    has(
        &delivery,
        json!({ "state": "closed", "gross": "2400.5", "tare": "900.0", "net": "1500.5", "product": "Sand" }),
    );
    has(&delivery["marks"], json!({ "gross": null, "tare": null, "net": "calculated" }));

    let order = json!({ "vehicle": " AB 123 ", "customer": "Rossi & Söhne", "product": "Gravel" });
    let pickup = yard.visit(["800.0", "2000.0"], order);
    has(&pickup, json!({ "number": 2, "gross": "2000.0", "tare": "800.0", "net": "1200.0", "vehicle": "AB 123" }));
    assert_eq!(yard.get("tickets")["items"], json!([delivery, pickup]));

    let weighings = &yard.get("weighings")["items"];
    let passes = json!([&delivery["passes"][0], &delivery["passes"][1], &pickup["passes"][0], &pickup["passes"][1]]);
    assert_eq!(each(&passes, "seq"), each(weighings, "seq"));
    assert_eq!(each(&passes, "alibi_id"), json!([0, 1, 2, 3]));
    assert_eq!(each(&passes, "weight"), each(weighings, "gross"));
    assert_eq!(each(weighings, "reference"), json!([null, null, "AB 123", "AB 123"]));
}

#[test]
fn two_scales_keep_their_own_decimals_and_only_exact_units_are_converted() {
    let scales = [
        Scale::bridge(""),
        Scale::alibi("fine", ""),
        Scale::plain("tonnes", "t", "60 0.02", ""),
        Scale::plain("pounds", "lb", "60000 20", ""),
    ];
    let yard = Yard::with("", scales);
    [("fine", "2500.5"), ("tonnes", "30.02"), ("pounds", "40000")]
        .into_iter()
        .for_each(|(id, load)| yard.load(id, load));
    let close =
        |number: i64, id: &str| yard.post(&format!("tickets/{number}/second-pass"), json!({ "instrument": id }));

    yard.first("1000", json!({}));
    refused(close(1, "pounds"), 409, "cannot be subtracted exactly");
    assert!(yard.server.items("weighings?instrument=pounds").is_empty());
    let mixed = done(close(1, "fine"));
    has(&mixed, json!({ "gross": "2500.5", "tare": "1000", "net": "1500.5", "flags": [] }));
    assert_eq!(each(&mixed["passes"], "alibi_id"), json!([null, 0]));

    yard.first("12000", json!({}));
    let converted = done(close(2, "tonnes"));
    has(&converted, json!({ "gross": "30020", "tare": "12000", "net": "18020", "unit": "kg" }));
    has(&converted["marks"], json!({ "gross": "calculated", "tare": null }));
    has(&converted["passes"][1], json!({ "weight": "30.02", "unit": "t" }));
}

#[test]
fn a_stored_tare_is_marked_and_dated_and_a_deduction_leaves_the_net_alone() {
    let mut yard = Yard::of(Scale::bridge(""));
    yard.load("bridge", "12000");
    let order = json!({ "instrument": "bridge", "vehicle": "ab-123", "kind": "stored-tare" });
    refused(yard.post("tickets", order.clone()), 409, "has no stored tare");
    let tare = done(yard.post("tares", json!({ "instrument": "bridge", "vehicle": "AB 123" })));
    refused(yard.post("tickets", json!({ "instrument": "bridge" })), 409, "not been empty since a tare was stored");
    yard.arrive("bridge", "11000");
    refused(yard.post("tickets", order), 409, "11000 kg is not above the stored tare of 12000 kg");

    yard.restart();
    assert_eq!(yard.get("tares")["items"], json!([tare]));
    let deduction = json!({ "percent": "2.5", "reason": "Moisture" });
    let ticket = yard.first("30020", json!({ "vehicle": "ab-123", "kind": "stored-tare", "deduction": deduction }));
    has(&ticket, json!({ "state": "closed", "tare": "12000", "net": "18020", "stored_tare": tare }));
    has(&ticket, json!({ "net_after_deduction": "17569" }));
    has(&ticket["deduction"], json!({ "amount": "451", "percent": "2.5", "reason": "Moisture" }));
    has(&ticket["marks"], json!({ "gross": null, "tare": "stored", "net": "calculated", "deduction": "calculated" }));

    let single = yard.first("8000", json!({ "kind": "single" }));
    has(&single, json!({ "number": 2, "state": "closed", "gross": "8000", "tare": null, "net": null }));
}

#[test]
fn a_tare_far_from_the_vehicles_earlier_ones_is_flagged() {
    let yard = Yard::of(Scale::bridge(""));
    let flags = |vehicle, tare| yard.visit([tare, "30000"], json!({ "vehicle": vehicle }))["flags"].clone();
    assert_eq!(flags("AB 123", "12000"), json!([]));
    assert_eq!(flags("ab123", "13000"), json!([{ "flag": "unusual-tare", "usual": "12000", "unit": "kg" }]));
    assert_eq!(flags("AB 123", "12600"), json!([]));
    assert_eq!(each(&yard.get("tickets?flagged=true")["items"], "number"), json!([2]));
}

#[test]
fn a_weighing_from_the_keypad_or_an_automatic_one_is_the_pass_and_is_used_once() {
    let yard = Yard::with("", [Scale::alibi("keypad", ""), Scale::bridge("auto_weigh_above = 1000")]);
    yard.load("keypad", "1500.0");
    yard.run("keypad", "weigh");
    yard.load("bridge", "9000");
    let weighings = eventually(|| yard.server.items("weighings"), |weighings| weighings.len() == 2);
    for weighing in &weighings {
        let order = json!({ "instrument": weighing["instrument"] });
        assert_eq!(done(yard.post("tickets", order.clone()))["passes"][0]["seq"], weighing["seq"]);
        refused(yard.post("tickets", order), 409, "has not been empty since ticket");
    }
    assert_eq!(yard.server.items("weighings").len(), 2);
}

#[test]
fn a_stored_tare_far_from_the_one_it_replaced_is_flagged() {
    let yard = Yard::of(Scale::bridge(""));
    for tare in ["9000", "14000"] {
        yard.arrive("bridge", tare);
        done(yard.post("tares", json!({ "instrument": "bridge", "vehicle": "AB 123" })));
    }
    let ticket = yard.first("30000", json!({ "vehicle": "AB 123", "kind": "stored-tare" }));
    has(&ticket, json!({ "tare": "14000", "flags": [{ "flag": "unusual-tare", "usual": "9000", "unit": "kg" }] }));
}

#[test]
fn a_scales_first_ticket_does_not_take_the_weighing_of_an_earlier_load() {
    let yard = Yard::of(Scale::bridge(""));
    yard.load("bridge", "12000");
    done(yard.server.command("bridge", "weigh"));
    yard.arrive("bridge", "30000");
    let ticket = yard.first("12000", json!({}));
    assert_eq!(ticket["passes"][0]["seq"], yard.server.items("weighings")[1]["seq"]);
}
