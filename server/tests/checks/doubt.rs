//! What a failed check puts in doubt.

use serde_json::{Value, json};
use stadera::checks::{Measurement, TestLoad};
use stadera::ledger::{Capture, Source};

use super::{check, put_on, start};
use crate::harness::{Server, eventually};
use crate::ledger::books::{Books, SCALE};

fn record(books: &Books, reading: i64) -> i64 {
    let found = Measurement::new(TestLoad::new(500.into(), "W-17", "").unwrap(), reading.into(), 1.into(), "kg".into());
    books.wait(books.ledger.audit(found.audit("maria", SCALE))).unwrap()
}

/// The alibi IDs of the whole list, read in pages of `limit`.
fn listed(server: &Server, check: i64, limit: usize) -> Vec<Value> {
    let mut ids = Vec::new();
    let mut after = Some(0);
    while let Some(cursor) = after {
        let page = server.get(&format!("/api/v1/checks/{check}/weighings?limit={limit}&after={cursor}")).json();
        ids.extend(page["items"].as_array().unwrap().iter().map(|weighing| weighing["alibi_id"].clone()));
        after = page["next"].as_i64();
    }
    ids
}

#[test]
fn the_list_runs_from_good_check_to_good_check_with_what_was_recalled_later() {
    let (server, [first_failure, good, failure, open_failure]) = Books::served(|books| {
        let see = |id, time| {
            books.set_clock(time);
            let capture = books.capture("10.0", Source::Observed);
            books.report(id, Capture { after: Some(capture.by), ..capture }).unwrap();
        };
        see(1, "2020-03-03T08:00:00Z");
        let first_failure = record(books, 490);
        books.set_clock("2020-03-04T08:00:00Z");
        let good = record(books, 500);
        // The clock is set back, which must not take this weighing out of the list.
        see(2, "2020-03-04T07:00:00Z");
        let elsewhere = Capture { instrument: "other".into(), ..books.capture("5", Source::Observed) };
        books.wait(books.ledger.process_weighing(elsewhere)).unwrap();
        see(3, "2020-03-05T08:00:00Z");
        record(books, 503);
        let failure = record(books, 504);
        see(5, "2020-03-06T08:00:00Z");
        books.set_clock("2020-03-07T08:00:00Z");
        record(books, 501);
        see(6, "2020-03-08T08:00:00Z");
        books.report(4, books.capture("10.0", Source::Recalled)).unwrap();
        see(7, "2020-03-09T08:00:00Z");
        [first_failure, good, failure, record(books, 510)]
    });
    for limit in [1, 2, 3, 100] {
        assert_eq!(listed(&server, failure, limit), [2, 3, 5, 4], "in pages of {limit}");
    }
    assert_eq!(listed(&server, first_failure, 100)[0], 1);
    assert_eq!(listed(&server, open_failure, 100), [6, 4, 7]);
    assert_eq!(server.get(&format!("/api/v1/checks/{good}/weighings")).status, 409);
    assert_eq!(server.get("/api/v1/checks/1/weighings").status, 404);
    assert_eq!(server.get(&format!("/checks/{failure}")).body.matches("10.0 kg").count(), 4);
}

#[test]
fn a_ticket_is_in_doubt_if_either_of_its_passes_is() {
    let (host, server) = start();
    let pass = |path: &str, mut order: Value| {
        order["instrument"] = "unit".into();
        eventually(|| server.post(&format!("/api/v1/tickets{path}"), order.clone()), |reply| reply.status < 300);
    };
    let next_load = |load| {
        put_on(&host, &server, "0.0");
        eventually(
            || server.items("audit?action=load.left&order=newest&limit=1"),
            |left| {
                left.first().is_some_and(|left| {
                    left["seq"].as_i64() > server.items("weighings").last().unwrap()["seq"].as_i64()
                })
            },
        );
        put_on(&host, &server, load);
    };
    pass("", json!({ "vehicle": "EARLY" }));
    next_load("600.0");
    pass("", json!({ "vehicle": "ACROSS" }));
    check(&server, "600");
    next_load("900.0");
    pass("/2/second-pass", json!({}));
    let failed = check(&server, "910")["seq"].clone();
    let tickets = server.items(&format!("checks/{failed}/tickets"));
    assert_eq!(tickets.iter().map(|ticket| &ticket["vehicle"]).collect::<Vec<_>>(), ["ACROSS"]);
    let page = server.get(&format!("/checks/{failed}")).body;
    assert!(page.contains("ACROSS") && page.contains("300.0 kg") && !page.contains("EARLY"), "{page}");
}
