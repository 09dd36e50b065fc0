//! Totals go by when a weighing was made, and no edit changes one unflagged.

use serde_json::{Value, json};
use stadera::ledger::{Capture, Ledger, Period, Source, Total};

use super::books::{Books, assert_fails, tamper};
use crate::dashboard::alarms::alarm;
use crate::harness::Server;

fn figures(server: &Server, day: &str) -> Value {
    let totals = server.items(&format!("totals?from={day}&to={day}"));
    totals.iter().map(|total| json!(["sum", "count", "undated_sum", "undated"].map(|name| &total[name]))).collect()
}

#[test]
fn a_weighing_counts_when_it_was_made_and_apart_where_that_is_not_known() {
    let (server, ()) = Books::served(|books| {
        books.see(0, "1.0");
        books.see(2, "4.0");
        books.set_clock("2020-03-03T08:00:00Z");
        books.report(1, books.capture("2.0", Source::Recalled)).unwrap();
        books.see(3, "8.0");
        books.see(4, "16.0");
    });
    assert_eq!(figures(&server, "2020-03-02"), json!([["6.0", 2, "9.0", 2]]));
    assert_eq!(figures(&server, "2020-03-03"), json!([["16.0", 1, "8.0", 1]]));
    assert_eq!(figures(&server, "2020-03-04"), json!([]));
    let month = &server.items("totals?from=2020-03-01&to=2020-03-31")[0];
    assert_eq!([&month["sum"], &month["undated_sum"]], ["30.0", "1.0"]);

    let places = |time: &str| -> Value {
        let items = server.items(&format!("weighings?from=2020-03-03&to=2020-03-03&time={time}"));
        items.iter().map(|item| json!([item["alibi_id"], item["period"]])).collect()
    };
    assert_eq!(places("recorded"), json!([[1, "outside"], [3, "undated"], [4, "inside"]]));
    assert_eq!(places("made"), json!([[3, "undated"], [4, "inside"]]));
    let csv = server.get("/api/v1/exports/totals?from=2020-03-02&to=2020-03-02&decimal=comma").body;
    assert_eq!(csv.lines().nth(1), Some("scale;alibi;net;kg;2;6,0;2;9,0;0;0;0"), "{csv}");
    let page = server.get("/totals?date=2020-03-02").body;
    assert!(page.contains("<strong>6.0</strong>") && page.contains("Undated, not in the total"), "{page}");
}

/// In a new ledger, record 2 says that the memory is empty, 3 and 4 are weighings, 5 is a gap, 6 a weighing, and on the next day 7
/// fills part of the gap and 8 voids record 4.
fn write_day(books: &Books) -> Vec<i64> {
    books.wait(books.ledger.memory_empty("scale")).unwrap();
    let seqs = [(0, "1.0"), (1, "2.0"), (4, "4.0")].map(|(id, net)| books.see(id, net).weighing.seq);
    books.set_clock("2020-03-03T08:00:00Z");
    books.report(2, books.capture("8.0", Source::Recalled)).unwrap();
    books.wait(books.ledger.void(seqs[1], "maria", "wrong lorry")).unwrap();
    books.wait(books.ledger.process_weighing(books.capture("16.0", Source::Observed))).unwrap();
    seqs.into()
}

fn day_of(books: &Books, ledger: &Ledger) -> Vec<Total> {
    let period = Period::day("2020-03-02".parse().unwrap(), chrono_tz::UTC);
    books.wait(ledger.store().totals(Some("scale".into()), period)).unwrap()
}

#[test]
fn no_edit_or_removal_changes_a_total_unflagged() {
    let edits = [
        "UPDATE audit SET action = 'note.made' WHERE seq = 8",
        "UPDATE audit SET refers_seq = 3 WHERE seq = 8",
        "UPDATE audit SET refers_seq = NULL WHERE seq = 8",
        "DELETE FROM audit WHERE seq = 8",
        "UPDATE gaps SET last_id = 2",
        "UPDATE gaps SET instrument = 'other'",
        "DELETE FROM gaps",
        "UPDATE weighings SET instrument = 'other' WHERE seq = 3",
        "UPDATE weighings SET recorded_at = '2021', happened_after = '2021', happened_by = '2021' WHERE seq < 7",
        "DELETE FROM weighings WHERE seq = 3",
        "DELETE FROM weighings WHERE seq = 7",
    ];
    for sql in edits {
        let mut books = Books::new();
        write_day(&books);
        let whole = &day_of(&books, &books.ledger)[0];
        assert_eq!((whole.sum.to_string(), whole.voided, whole.missing, whole.damaged), ("13.0".into(), 1, 1, 0));
        let flagged = |books: &Books| day_of(books, &books.ledger).iter().map(|total| total.damaged).sum::<i64>() > 0;
        tamper(&books.path("data/stadera.db"), sql);
        assert!(flagged(&books), "while it runs: {sql}");
        books.reopen();
        assert!(flagged(&books), "after a restart: {sql}");
        assert_fails(&books.cli(&["export", "--records", "totals", "--from", "2020-03-02"]), "run `stadera verify`");
        books.close();
        std::fs::remove_file(books.path("data/ledger.catalog")).unwrap();
        books.reopen();
        assert!(flagged(&books), "without its catalog: {sql}");
    }
}

#[test]
fn a_forged_catalog_is_made_anew() {
    let mut books = Books::new();
    write_day(&books);
    let whole = day_of(&books, &books.ledger);
    books.close();
    let path = books.path("data/ledger.catalog");
    let saved = std::fs::read_to_string(&path).unwrap();
    assert!(saved.contains(r#""voids":{"4":8}"#));
    std::fs::write(&path, saved.replace(r#""voids":{"4":8}"#, r#""voids":{}"#)).unwrap();
    books.reopen();
    assert_eq!(day_of(&books, &books.ledger), whole);
}

#[test]
fn damage_that_no_search_meets_is_an_alarm_and_shows_in_every_answer() {
    let (server, seqs) = Books::served(write_day);
    let removed = seqs[0];
    tamper(
        &server.path("data/stadera.db"),
        &format!("DELETE FROM weighings WHERE seq = {removed}; UPDATE gaps SET last_id = 900"),
    );
    assert!(
        alarm(&server, "damaged", "unacknowledged")["detail"].as_str().unwrap().contains(&format!("record {removed}"))
    );
    assert_eq!(server.get("/api/v1/weighings").json()["damaged_records"], 2);
    assert_eq!(server.get("/api/v1/exports/weighings").header("stadera-damaged-records"), "2");
    let bundle = server.get("/api/v1/exports/bundle");
    assert!(bundle.status == 409 && bundle.body.contains(&format!("record {removed}")), "{}", bundle.body);
    let gaps = server.items("gaps");
    assert_eq!((&gaps[0]["last_id"], &gaps[0]["intact"]), (&json!(3), &json!(false)));
    let metrics = server.get("/metrics").body;
    assert!(metrics.contains("ledger_damaged_records 2\n") && metrics.contains("weighings{instrument=\"scale\"} 1\n"));
    for page in ["/weighings", "/audit", "/integrity", "/totals?date=2020-03-02", &format!("/records/{removed}")] {
        assert!(server.get(page).body.contains("notice bad"), "{page}");
    }
}

#[test]
fn a_replay_never_answers_from_a_damaged_record() {
    use stadera::ledger::{Begun, Finished, Outcome};
    for sql in [
        "UPDATE audit SET details = replace(details, 'done', 'refused') WHERE action = 'command.done'",
        "UPDATE audit SET subject = 'other' WHERE action = 'command.requested'",
        "UPDATE audit SET key = '8' WHERE action = 'command.requested'",
        "UPDATE weighings SET net = '9.0'",
    ] {
        let books = Books::new();
        let begin = || books.wait(books.ledger.begin_command("scale", json!({ "command": "weigh" }), "erp", Some("7")));
        let Ok(Begun::Fresh(seq)) = begin() else { panic!("not fresh") };
        let capture = Capture { command: Some(seq), ..books.capture("5.0", Source::Commanded) };
        let weighing = Some(books.wait(books.ledger.process_weighing(capture)).unwrap().weighing.seq);
        books
            .wait(books.ledger.finish_command(seq, Finished { outcome: Outcome::Done, reason: None, weighing }))
            .unwrap();
        tamper(&books.path("data/stadera.db"), sql);
        let replay = begin().unwrap();
        assert!(
            matches!(replay, Begun::Repeat(_, Finished { outcome: Outcome::Unknown, weighing: None, .. })),
            "{sql}"
        );
    }
}
