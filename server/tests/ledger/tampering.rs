//! `stadera verify` against someone who can write to the database.

use std::fs;

use stadera::ledger::Any;

use super::books::{Books, assert_fails, assert_succeeds, tamper};

const DATABASE: &str = "data/stadera.db";

/// Record 1 opens the ledger, 2 to 5 are weighings, 6 is a gap, 7 a weighing and 8 voids record 3.
fn books() -> Books {
    let books = Books::new();
    for id in [0, 1, 2, 3, 6] {
        books.see(id, &format!("{id}00.5"));
    }
    books.wait(books.ledger.void(3, "maria", "wrong lorry")).unwrap();
    books
}

#[track_caller]
fn each_is_found(books: &Books, cases: &[(String, &str)]) {
    books.close();
    assert!(assert_succeeds(books.cli(&["verify"])).starts_with("Records 1 to 8 of plant are whole.\n"));
    let whole = fs::read(books.path(DATABASE)).unwrap();
    for (sql, finding) in cases {
        tamper(&books.path(DATABASE), sql);
        let ran = books.cli(&["verify"]);
        assert!(ran.code == Some(1) && ran.stderr.contains(finding), "{sql}: {ran:?}");
        fs::write(books.path(DATABASE), &whole).unwrap();
    }
}

#[test]
fn a_change_to_any_column_is_found() {
    let books = books();
    let database = rusqlite::Connection::open(books.path(DATABASE)).unwrap();
    let mut cases = Vec::new();
    for (table, seq, finding) in [("weighings", 4, "record 4 "), ("gaps", 6, "record 6 "), ("audit", 8, "record 8 ")] {
        let mut columns = database.prepare("SELECT name, type FROM pragma_table_info(?)").unwrap();
        for column in columns.query_map([table], |row| <(String, String)>::try_from(row)).unwrap() {
            let (name, kind) = column.unwrap();
            let changed = match kind.as_str() {
                "INTEGER" => format!("ifnull({name}, 0) + 100"),
                "TEXT" => format!("ifnull({name} || '0', '')"),
                _ => format!("zeroblob(length({name}))"),
            };
            cases.push((format!("UPDATE {table} SET {name} = {changed} WHERE seq = {seq}"), finding));
        }
    }
    drop(database);
    assert_eq!(cases.len(), 21 + 12 + 12);
    each_is_found(&books, &cases);
}

#[test]
fn removed_inserted_and_reordered_records_are_named() {
    let copy = |seq| {
        format!(
            "CREATE TEMP TABLE copy AS SELECT * FROM gaps; UPDATE copy SET seq = {seq}; INSERT INTO gaps SELECT * FROM copy"
        )
    };
    let swap = "UPDATE weighings SET seq = 99 WHERE seq = 3; UPDATE weighings SET seq = 3 WHERE seq = 4; \
                UPDATE weighings SET seq = 4 WHERE seq = 99";
    let cases = [
        ("DELETE FROM weighings WHERE seq = 4".into(), "record 4 is missing"),
        ("DELETE FROM gaps".into(), "record 6 is missing"),
        ("DELETE FROM audit WHERE seq = 8; DELETE FROM weighings WHERE seq = 7".into(), "record 7 is missing"),
        ("DELETE FROM audit; DELETE FROM gaps; DELETE FROM weighings".into(), "record 1 is missing"),
        (copy(3), "record 3 was inserted"),
        (copy(9), "record 9 was changed, moved or inserted"),
        (copy(0), "record 0 was inserted"),
        (copy(i64::MAX), "record 9 is missing"),
        ("UPDATE weighings SET seal = x'00' WHERE seq = 5".into(), "record 5 was changed"),
        ("UPDATE weighings SET unit = unit || char(0) WHERE seq = 5".into(), "record 5 was changed"),
        (swap.into(), "record 3 was changed, moved"),
        ("UPDATE weighings SET reference = CAST(x'ff' AS TEXT) WHERE seq = 5".into(), "record 5 was changed"),
    ];
    each_is_found(&books(), &cases);
}

#[test]
fn a_chain_worked_out_anew_is_found_at_its_first_forged_record() {
    let books = books();
    let mut records = books.wait(books.ledger.store().between(4, 8)).unwrap();
    let Any::Weighing(weighing) = &mut records[0].body else { panic!("not a weighing") };
    weighing.net = Some("1.0".into());
    let (mut sql, mut prev) = ("UPDATE weighings SET net = '1.0' WHERE seq = 4".to_owned(), records[0].prev);
    for record in &mut records {
        record.prev = prev;
        prev = record.digest("plant");
        let links = format!("prev = x'{}', hash = x'{}'", hex::encode(record.prev), hex::encode(prev));
        sql.extend(
            ["weighings", "gaps", "audit"]
                .map(|table| format!("; UPDATE {table} SET {links} WHERE seq = {}", record.seq)),
        );
    }
    each_is_found(&books, &[(sql, "record 4 was changed")]);
}

#[test]
fn a_schema_or_an_index_that_misleads_searches_is_found() {
    let swap_names = "ALTER TABLE weighings RENAME net TO was; ALTER TABLE weighings RENAME tare TO net; \
                      ALTER TABLE weighings RENAME was TO tare";
    let hide = "DROP INDEX weighings_by_instrument; CREATE INDEX weighings_by_instrument ON weighings (instrument) WHERE seq != 4; \
                PRAGMA writable_schema = ON; UPDATE sqlite_schema SET sql = replace(sql, ' WHERE seq != 4', '')";
    each_is_found(
        &books(),
        &[
            (swap_names.into(), "record 2 was changed"),
            ("ALTER TABLE weighings ADD weight TEXT".into(), "the table weighings was altered"),
            (hide.into(), "weighings_by_instrument"),
        ],
    );
}

#[test]
fn triggers_refuse_every_update_and_delete() {
    let books = books();
    let database = rusqlite::Connection::open(books.path(DATABASE)).unwrap();
    for table in ["weighings", "gaps", "audit"] {
        for sql in [format!("UPDATE {table} SET recorded_at = ''"), format!("DELETE FROM {table}")] {
            assert_eq!(database.execute(&sql, []).unwrap_err().to_string(), "the ledger is append-only");
        }
    }
    database.execute("DROP TRIGGER gaps_stay", []).unwrap();
    assert!(assert_succeeds(books.cli(&["verify"])).contains("Somebody has removed the trigger gaps_stay."));
}

#[test]
fn an_older_database_is_found_and_with_its_own_head_too_by_whoever_kept_a_later_one() {
    let mut books = books();
    books.close();
    let old = [DATABASE, "data/ledger.head"].map(|name| (books.path(name), fs::read(books.path(name)).unwrap()));
    books.reopen();
    books.see(7, "1.0");
    books.close();
    fs::copy(books.path("data/ledger.head"), books.path("kept.json")).unwrap();
    assert_succeeds(books.cli(&["verify", "--head", "kept.json"]));

    fs::write(&old[0].0, &old[0].1).unwrap();
    assert_fails(&books.cli(&["verify"]), "record 9 is missing");
    assert_fails(&books.cli(&["serve"]), "stadera restore");
    fs::write(&old[1].0, &old[1].1).unwrap();
    assert_fails(&books.cli(&["verify", "--head", "kept.json"]), "record 9 is missing");
    fs::remove_file(&old[1].0).unwrap();
    assert_fails(&books.cli(&["verify"]), "ledger.head");
}

#[test]
fn a_damaged_weighing_is_flagged_and_its_weight_never_shown_or_summed() {
    let (server, seq) = Books::served(|books| {
        books.wait(books.ledger.memory_empty("scale")).unwrap();
        [books.see(0, "100.5"), books.see(1, "200.5")][1].weighing.seq
    });
    tamper(&server.path(DATABASE), &format!("UPDATE weighings SET net = '987.654' WHERE seq = {seq}"));
    let items = server.items("weighings");
    assert_eq!([&items[0]["intact"], &items[1]["intact"]], [true, false]);
    assert!(items[1]["net"].is_null());
    let total = &server.items("totals?from=2020-03-02")[0];
    assert_eq!((total["sum"].as_str(), total["damaged"].as_i64()), (Some("100.5"), Some(1)));
    for page in ["/weighings".into(), format!("/records/{seq}")] {
        let body = server.get(&page).body;
        assert!(body.contains("Damaged") && !body.contains("987.654"), "{page}");
    }
    assert_fails(&server.cli(&["export"]), "1 of them are damaged");
    assert_fails(&server.cli(&["export", "--format", "bundle"]), &format!("record {seq} was changed"));
    assert_eq!(server.send("POST", "/integrity", &[], "").status, 303);
    crate::harness::eventually(
        || server.get("/integrity").body,
        |page| page.contains(&format!("record {seq} was changed")),
    );
}
