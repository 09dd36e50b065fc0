//! Searches, totals and the loads with no ticket, as JSON and as CSV.

use serde_json::json;

use super::yard::{Scale, Yard, done, each, has, refused};
use crate::harness::eventually;

#[test]
fn totals_add_up_closed_tickets_by_name_and_unit_and_searches_find_them() {
    let yard = Yard::with("", [Scale::bridge(""), Scale::plain("pounds", "lb", "60000 20", "")]);
    yard.load("bridge", "12000");
    done(yard.post("tares", json!({ "instrument": "bridge", "vehicle": "AB 123" })));
    let load = |weight, customer, product| {
        yard.first(
            weight,
            json!({ "vehicle": "AB 123", "kind": "stored-tare", "customer": customer, "product": product }),
        )
    };
    load("30000", "Müller", "sand");
    let second = load("22000", "=Rossi", "Sand");
    load("17000", "MÜLLER", "");
    load("40000", "Müller", "Sand");
    done(yard.post("tickets/4/void", json!({ "reason": "Refused" })));
    yard.first("9000", json!({ "product": "Sand" }));
    yard.load("pounds", "5000");
    done(yard.post("tickets", json!({ "instrument": "pounds", "kind": "single", "product": "Sand" })));

    let rows = |query: &str| {
        let items = yard.server.items(&format!("tickets/totals?{query}"));
        items
            .iter()
            .map(|it| format!("{} {} {} {}", it["name"], it["count"], it["net"], it["unit"]).replace('"', ""))
            .collect::<Vec<_>>()
    };
    assert_eq!(rows("by=product"), ["Sand 2 28000 kg", "Sand 0 0 lb", "null 1 5000 kg"]);
    assert_eq!(rows("by=customer&instrument=bridge"), ["=Rossi 1 10000 kg", "MÜLLER 2 23000 kg"]);
    assert_eq!(rows("by=vehicle&customer=m%C3%BCller"), ["AB 123 2 23000 kg"]);
    let edge = second["passes"][0]["at"].as_str().unwrap();
    assert_eq!(rows(&format!("to={edge}")), ["sand 1 18000 kg"]);
    assert_eq!(rows(&format!("by=vehicle&vehicle=ab123&from={edge}")), ["AB 123 2 15000 kg"]);
    let totals = yard.get("tickets/totals");
    has(&totals, json!({ "open": 1, "voided": 1, "damaged": 0 }));
    has(&totals["items"][1], json!({ "gross_only_count": 1, "gross_only": "5000" }));
    refused(yard.server.get("/api/v1/tickets/totals?by=driver"), 400, "driver");
    refused(yard.server.get("/api/v1/tickets?vehicel=AB"), 400, "vehicel");

    for (query, numbers) in [
        ("text=ÜLL", json!([1, 3, 4])),
        ("text=b-12&state=closed", json!([1, 2, 3])),
        ("text=5", json!([5])),
        ("product=SAND&order=newest&limit=2&after=6", json!([5, 4])),
        ("instrument=pounds", json!([6])),
    ] {
        let query = query.replace('Ü', "%C3%9C");
        assert_eq!(each(&yard.get(&format!("tickets?{query}"))["items"], "number"), numbers, "{query}");
    }

    let csv = yard.server.get("/api/v1/exports/ticket-totals?by=customer&instrument=bridge&decimal=comma").body;
    let lines: Vec<_> = csv.lines().collect();
    assert!(lines[0].starts_with("\u{feff}customer;count;net;"), "{csv}");
    assert_eq!(lines[1..], ["'=Rossi;1;10000;0;10000;kg;0;0;0", "MÜLLER;2;23000;0;23000;kg;0;0;0"]);
    let csv = yard.server.get("/api/v1/exports/tickets?state=void").body;
    assert!(csv.contains(",AB 123,Müller,Sand,40000,12000,PT,28000,,28000,kg,") && csv.contains(",Refused,"), "{csv}");
    assert_eq!(yard.server.items("audit?action=ledger.exported").len(), 2);
}

#[test]
fn a_load_with_no_ticket_is_listed_whether_it_stopped_or_its_ticket_is_void() {
    let mut yard = Yard::with("", [Scale::bridge("ticket = true"), Scale::plain("silo", "kg", "60000 20", "")]);
    let listed =
        |yard: &Yard, count| eventually(|| yard.server.items("tickets/unticketed"), |loads| loads.len() == count);
    yard.load("silo", "5000");
    yard.leave("silo");
    yard.load("bridge", "18000");
    yard.first("12000", json!({}));
    yard.first("13000", json!({}));
    yard.leave("bridge");
    yard.run("bridge", "load 60000 over 20");
    let gross = || yard.get("instruments/bridge")["gross"].as_str().unwrap().parse::<i64>().unwrap();
    eventually(gross, |gross| *gross > 6000);
    yard.leave("bridge");
    let loads = listed(&yard, 2);
    has(&loads[0], json!({ "instrument": "bridge", "weight": "18000", "unit": "kg", "void_ticket": null }));
    assert!(loads[1]["weight"].is_null() && loads[1]["peak"].is_string(), "{loads:?}");

    done(yard.post("tickets/2/void", json!({ "reason": "Gone" })));
    yard.restart();
    has(&listed(&yard, 3)[1], json!({ "weight": "13000", "void_ticket": 2 }));
    let page = yard.get("tickets/unticketed?order=newest&limit=2");
    let rest = yard.get(&format!("tickets/unticketed?order=newest&after={}", page["next"]));
    assert_eq!(rest["items"], json!([loads[0]]));
    assert_eq!(yard.get("tickets/unticketed?to=2020-01-01")["items"], json!([]));
    assert_eq!(yard.server.get("/api/v1/exports/unticketed").body.lines().count(), 4);
}

#[test]
fn a_load_is_listed_if_its_tare_is_void_or_it_was_filled_after_its_ticket() {
    let yard = Yard::of(Scale::bridge(""));
    yard.load("bridge", "40000");
    let tare = done(yard.post("tares", json!({ "instrument": "bridge", "vehicle": "AB 123" })));
    yard.first("12000", json!({ "kind": "single" }));
    yard.load("bridge", "45000");
    yard.leave("bridge");
    let seq = &tare["pass"]["seq"];
    done(yard.post(&format!("weighings/{seq}/void"), json!({ "reason": "Wrong" })));
    let loads = eventually(|| yard.server.items("tickets/unticketed"), |loads| loads.len() == 2);
    has(&loads[0], json!({ "weight": "40000", "void_tare_seq": seq, "exceeds_weighing": false }));
    has(&loads[1], json!({ "weight": "45000", "void_tare_seq": null, "exceeds_weighing": true }));
}
