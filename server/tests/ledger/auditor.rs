//! What an auditor takes away: the report, the plain CSV and the verifier. `browser/verifier.js` runs the verifier.

use std::fs;

use stadera::checks::{Measurement, TestLoad};
use stadera::ledger::{Audit, Capture, Source};

use super::books::{Books, SCALE, assert_fails, assert_succeeds, tamper};

const REPORT: &str = "/integrity/report?from=2020-03-03&to=2020-03-03";

/// Something of each kind on 3 March, with records on the days around it. Gives the number of that day's change.
fn three_days(books: &Books) -> i64 {
    let change = |words| books.wait(books.ledger.audit(Audit::new("maria", "settings.changed", words).subject(SCALE)));
    books.see(1, "10.0");
    change("span of the day before").unwrap();
    books.set_clock("2020-03-03T08:00:00Z");
    let timed = |net| {
        let capture = books.capture(net, Source::Commanded);
        Capture { after: Some(capture.by), ..capture }
    };
    let full = Capture {
        gross: Some("1300.50".parse().unwrap()),
        tare: Some("50.00".parse().unwrap()),
        actor: Some("maria".into()),
        reference: Some("=più".into()),
        ..timed("1250.50")
    };
    books.report(2, full).unwrap();
    books.set_clock("2020-03-03T09:00:00Z");
    let mistaken = books.report(6, timed("30.0")).unwrap().weighing.seq;
    let changed = change("span of the day").unwrap();
    let found = Measurement::new(TestLoad::new(500.into(), "W-17", "").unwrap(), 503.into(), 1.into(), "kg".into());
    books.wait(books.ledger.audit(found.audit("maria", SCALE))).unwrap();
    books.set_clock("2020-03-04T08:00:00Z");
    books.report(4, books.capture("20.0", Source::Recalled)).unwrap();
    books.wait(books.ledger.void(mistaken, "maria", "wrong lorry")).unwrap();
    changed
}

#[test]
fn the_report_has_the_periods_gaps_voids_changes_and_checks_and_its_bundles_hash() {
    let (server, _) = Books::served(three_days);
    let page = server.get(REPORT).body;
    let bundle = server.get("/api/v1/exports/bundle?from=2020-03-03&to=2020-03-03").body;
    let closing: serde_json::Value = serde_json::from_str(bundle.lines().last().unwrap()).unwrap();
    let hash = closing["hash"].as_str().unwrap();
    for words in ["all are intact", hash, "2 IDs are still missing", "wrong lorry", "span of the day<", "W-17", "+3<"] {
        assert!(page.contains(words), "no {words:?} in {page}");
    }
    assert!(!page.contains("the day before") && page.contains("not an approved alibi memory"));
    assert!(server.get("/integrity/report?from=2019-01-01&to=2019-01-31").body.contains("Nothing was recorded"));
    assert_eq!(server.get("/integrity/report?from=1/2/2020").status, 400);
}

#[test]
fn a_change_that_is_edited_out_of_the_report_makes_it_not_whole() {
    for edit in ["UPDATE audit SET action = 'note.made'", "DELETE FROM audit"] {
        let (server, changed) = Books::served(three_days);
        tamper(&server.path("data/stadera.db"), &format!("{edit} WHERE seq = {changed}"));
        let page = server.get(REPORT).body;
        assert!(
            page.contains(&format!("Record {changed}, in or beside")) && !page.contains("all are intact"),
            "{page}"
        );
    }
}

#[test]
fn the_plain_csv_has_local_times_and_no_weight_that_must_not_be_summed() {
    let (server, _) = Books::served(three_days);
    let csv =
        assert_succeeds(server.cli(&["export", "--format", "plain", "--decimal", "comma", "--from", "2020-03-03"]));
    let rows: Vec<_> = csv.lines().map(|line| line.rsplit_once(';').unwrap().0).collect();
    let expected = [
        "\u{feff}date;time;instrument;alibi_id;reference;gross;tare;net;unit;by;note",
        "2020-03-03;09:00:01;scale;2;'=più;1300,50;50,00;1250,50;kg;maria;",
        "2020-03-03;10:00:01;scale;6;;;;;kg;;void",
        "2020-03-03;10:00:01;scale;4;;;;20,0;kg;;earlier",
    ];
    assert_eq!(rows, expected);
    for path in ["/api/v1/exports", "/exports"] {
        assert_eq!(server.get(&format!("{path}/plain-weighings?decimal=comma&from=2020-03-03")).body, csv);
    }
    assert_fails(&server.cli(&["export", "--format", "plain", "--records", "audit"]), "only weighings");
}

#[test]
fn the_verifier_is_saved_beside_a_bundle_and_is_the_one_that_is_served() {
    let (server, _) = Books::served(three_days);
    let bundle = server.path("march.bundle");
    let ran = server.cli(&["export", "--format", "bundle", "-o", bundle.to_str().unwrap()]);
    assert!(ran.code == Some(0) && ran.stderr.contains("march.verifier.html"), "{ran:?}");
    let served = server.get("/exports/verifier");
    assert_eq!(served.body, fs::read_to_string(server.path("march.verifier.html")).unwrap());
    assert!(served.header("content-disposition").starts_with("attachment"));
    let german = server.send("GET", "/exports/verifier", &[("Accept-Language", "de")], "").body;
    assert!(german.contains("<html lang=\"de\" data-decimal-sign=\",\">"));
}
