//! CSV, JSON Lines and signed bundles, from the command line and over HTTP.

use std::fs;
use std::io::{Read, Write};
use std::net::TcpStream;

use serde_json::{Value, json};
use stadera::ledger::{Audit, Capture, Source};

use super::books::{Books, assert_fails, assert_succeeds, tamper};
use crate::harness::{Ran, eventually, python, run, stadera};

/// Records 2 on 2 March, 3 to 7 on 3 March, and 8 on 4 March.
fn three_days() -> Books {
    let books = Books::new();
    books.see(1, "10.0");
    books.set_clock("2020-03-03T08:00:00Z");
    books.see(2, "1250.50");
    let odd = Capture { reference: Some("=cmd|\"più\";+1".into()), ..books.capture("-0.5", Source::Commanded) };
    books.report(5, odd).unwrap();
    books.wait(books.ledger.void(3, "maria", "@wrong lorry")).unwrap();
    books
        .wait(books.ledger.audit(Audit::new("maria", "note.made", "two\nlines \u{2028}").details(json!({ "a": [1] }))))
        .unwrap();
    books.set_clock("2020-03-04T08:00:00Z");
    books.see(6, "30.0");
    books
}

fn bundle_of_one_day(books: &Books) -> String {
    assert_succeeds(books.cli(&["export", "--format", "bundle", "--from", "2020-03-03", "--to", "2020-03-03"]))
}

fn verify_bundle(books: &Books, text: &str, fingerprint: &str) -> Ran {
    fs::write(books.path("bundle.jsonl"), text).unwrap();
    run(stadera(&["verify", "--fingerprint", fingerprint, "--bundle"]).arg(books.path("bundle.jsonl")))
}

#[test]
fn csv_keeps_numbers_as_numbers_and_text_as_text_with_either_decimal_sign() {
    let books = three_days();
    for (sign, delimiter, nets) in [("point", b',', ["1250.50", "-0.5"]), ("comma", b';', ["1250,50", "-0,5"])] {
        assert_succeeds(books.cli(&[
            "export",
            "--decimal",
            sign,
            "--from",
            "2020-03-03",
            "--to",
            "2020-03-03",
            "-o",
            "out.csv",
        ]));
        let text = fs::read_to_string(books.path("out.csv")).unwrap();
        let text = text.strip_prefix('\u{feff}').expect("a byte-order mark");
        let mut reader = csv::ReaderBuilder::new().delimiter(delimiter).from_reader(text.as_bytes());
        let rows: Vec<std::collections::HashMap<String, String>> = reader.deserialize().map(Result::unwrap).collect();
        let column = |name: &str| rows.iter().map(|row| row[name].as_str()).collect::<Vec<_>>();
        assert_eq!(reader.headers().unwrap().iter().skip(21).collect::<Vec<_>>(), ["hash", "local_time", "period"]);
        assert_eq!(column("net"), nets);
        assert_eq!(column("reference"), ["", "'=cmd|\"più\";'+1"]);
        assert_eq!(column("voided_by"), ["6", ""]);
        assert_eq!(column("local_time"), ["2020-03-03 09:00:01", "2020-03-03 09:00:02"]);
    }
    assert_eq!(assert_succeeds(books.cli(&["export", "--instrument", "other"])).lines().count(), 1, "the header alone");
    let gaps = assert_succeeds(books.cli(&["export", "--format", "jsonl", "--records", "gaps"]));
    assert_eq!(serde_json::from_str::<Value>(&gaps).unwrap()["last_id"], 4);
}

#[test]
fn a_bundle_verifies_only_whole_and_against_its_own_key() {
    let books = three_days();
    let (bundle, fingerprint) = (bundle_of_one_day(&books), books.ledger.store().fingerprint());
    let whole = assert_succeeds(verify_bundle(&books, &bundle.replace('\n', "\r\n"), &fingerprint.to_uppercase()));
    assert!(whole.starts_with("Records 3 to 7 of plant are whole."), "{whole}");

    let lines: Vec<_> = bundle.split_inclusive('\n').collect();
    let arranged = |order: &[usize]| order.iter().map(|at| lines[*at]).collect::<String>();
    let cases = [
        (bundle.replace("1250.50", "1250.51"), "record 3 was changed"),
        (bundle.replace("\"net\":\"-0.5\"", "\"net\":\"-0.5\",\"Net\":\"9\""), "record 5 is missing or was changed"),
        (arranged(&[0, 1, 3, 4, 5, 6]), "record 4 is missing"),
        (arranged(&[0, 2, 1, 3, 4, 5, 6]), "record 3 is missing"),
        (arranged(&[0, 1, 2, 2, 3, 4, 5, 6]), "record 4 was inserted"),
        (arranged(&[0, 1, 2, 3, 4, 6]), "record 7 is missing"),
        (arranged(&[0, 1, 2, 3, 4, 5]), "no signature"),
        (arranged(&[0, 1, 2, 3, 4, 5, 6, 5]), "added after the signature"),
        (bundle.replace("2020-03-02T23", "2020-03-01T23"), "the signature does not fit"),
        ("seq,net\n".into(), "not a bundle"),
        (bundle_of_one_day(&three_days()), "signed by the key"),
    ];
    for (text, finding) in cases {
        assert_fails(&verify_bundle(&books, &text, &fingerprint), finding);
    }
}

#[test]
fn a_bundle_is_not_signed_when_a_record_was_taken_from_its_edge() {
    for sql in [
        "DELETE FROM weighings WHERE seq = 3",
        "UPDATE audit SET recorded_at = '2020-03-04T07:00:00.000Z' WHERE seq = 7",
    ] {
        let books = three_days();
        tamper(&books.path("data/stadera.db"), sql);
        let export =
            books.cli(&["export", "--format", "bundle", "--from", "2020-03-03", "--to", "2020-03-03", "-o", "out"]);
        assert_fails(&export, "beside the period, is missing or damaged");
        assert!(!books.path("out").exists());
    }
}

#[test]
#[ignore = "needs Python with cryptography"]
fn a_script_written_from_the_documented_format_agrees() {
    let books = three_days();
    let (bundle, fingerprint) = (bundle_of_one_day(&books), books.ledger.store().fingerprint());
    let script = |text: &str| {
        fs::write(books.path("bundle.jsonl"), text).unwrap();
        run(python("server/tests/ledger/verify_bundle.py").arg(books.path("bundle.jsonl")).arg(&fingerprint))
    };
    assert_eq!(assert_succeeds(script(&bundle)), "5 records are whole\n");
    assert_fails(&script(&bundle.replace("1250.50", "1250.51")), "record 3 is bad");
    assert_fails(&script(&bundle.replace("2020-03-02T23", "2020-03-01T23")), "the signature does not fit");
}

#[test]
fn a_stalled_download_holds_up_nothing_and_still_ends_whole() {
    // Long entries make the export far larger than the sockets' buffers.
    const ENTRIES: usize = 3500;
    let (server, ()) = Books::served(|books| {
        let entry = Audit::new("maria", "note.made", "x".repeat(6000));
        let queued: Vec<_> = (0..ENTRIES).map(|_| books.ledger.audit(entry.clone())).collect();
        queued.into_iter().for_each(|write| assert!(books.wait(write).is_ok()));
    });
    let mut download = TcpStream::connect(server.url.trim_start_matches("http://")).unwrap();
    let path = "/api/v1/exports/audit?action=note.made";
    write!(
        download,
        "GET {path} HTTP/1.1\r\nHost: x\r\nConnection: close\r\nAuthorization: Bearer {}\r\n\r\n",
        server.token
    )
    .unwrap();
    download.read_exact(&mut [0; 4096]).unwrap();

    assert_succeeds(server.cli(&["token", "create", "meanwhile", "--role", "viewer"]));
    eventually(|| server.items("audit?action=token.created").len(), |tokens| *tokens == 2);
    assert_eq!(server.items("audit?action=ledger.exported")[0]["actor"], "token:tester");
    let database = rusqlite::Connection::open(server.path("data/stadera.db")).unwrap();
    let blocked = || database.query_row("PRAGMA wal_checkpoint(TRUNCATE)", [], |row| row.get::<_, bool>(0)).unwrap();
    eventually(blocked, |blocked| !blocked);

    let mut rest = String::new();
    download.read_to_string(&mut rest).unwrap();
    assert_eq!(rest.matches(",true,").count(), ENTRIES);
    assert!(rest.ends_with("\r\n0\r\n\r\n"));
}
