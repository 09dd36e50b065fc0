//! Verification, exports and totals of several pages, which workers read side by side.

use std::fs;
use std::io::Read;
use std::process::Stdio;

use serde_json::Value;
use stadera::ledger::{Contents, Export, Paging, Period, Selection, Store, Total, WeighingFilter, verify_bundle};

use super::books::{Books, assert_fails, assert_succeeds, tamper};
use crate::harness::stadera;

const DATABASE: &str = "data/stadera.db";
/// Record 1 opens the ledger, and weighings of 100.5 kg follow up to this one.
const LAST: i64 = 4001;

fn books() -> Books {
    let books = Books::new();
    books.fill(LAST as u32 - 1);
    books
}

fn everything() -> Selection {
    Selection::Weighings(WeighingFilter::default())
}

fn rest_of(books: &Books, export: &mut Export) -> Vec<u8> {
    std::iter::from_fn(|| books.wait(export.next()).unwrap()).flatten().collect()
}

fn totals(books: &Books) -> Vec<Total> {
    books.wait(books.ledger.store().totals(None, Period::default())).unwrap()
}

#[test]
fn the_first_finding_is_named_whichever_page_it_is_on() {
    let books = books();
    books.close();
    let whole = fs::read(books.path(DATABASE)).unwrap();
    let change = |seqs| format!("UPDATE weighings SET net = '1.0' WHERE seq IN ({seqs})");
    let remove = |first, last| format!("DELETE FROM weighings WHERE seq BETWEEN {first} AND {last}");
    let second = "CREATE TEMP TABLE copy AS SELECT * FROM audit; UPDATE copy SET seq = 1000; INSERT INTO audit SELECT * FROM copy";
    let hide = "DROP INDEX weighings_by_time; CREATE INDEX weighings_by_time ON weighings (recorded_at) WHERE seq != 4; \
                PRAGMA writable_schema = ON; UPDATE sqlite_schema SET sql = replace(sql, ' WHERE seq != 4', '')";
    let cases = [
        (change("1000, 1001"), "record 1000 was changed"),
        (change("1001, 2001, 3001"), "record 1001 was changed"),
        (remove(1000, 1000), "record 1000 is missing"),
        (remove(1001, 2000), "record 1001 is missing"),
        (second.into(), "record 1000 was inserted"),
        // The index is found out first, but the records' findings come before it.
        (format!("{}; {hide}", change("4001")), "record 4001 was changed"),
    ];
    for (sql, finding) in cases {
        tamper(&books.path(DATABASE), &sql);
        assert_fails(&books.cli(&["verify"]), finding);
        fs::write(books.path(DATABASE), &whole).unwrap();
    }
}

#[test]
fn a_page_from_another_history_of_the_same_key_does_not_follow() {
    let mut books = Books::new();
    books.fill(998);
    books.close();
    let fork = [DATABASE, "data/ledger.head"].map(|name| (books.path(name), fs::read(books.path(name)).unwrap()));
    let other = books.path("other.db");
    for net in ["1.0", "2.0"] {
        fs::copy(books.path(DATABASE), &other).unwrap();
        fork.iter().for_each(|(path, bytes)| fs::write(path, bytes).unwrap());
        books.reopen();
        assert_eq!([998, 999, 1000].map(|id| books.see(id, net).weighing.seq), [1000, 1001, 1002]);
        books.close();
    }
    let splice = "REPLACE INTO weighings SELECT * FROM other.weighings WHERE seq = 1001; DETACH other";
    tamper(&books.path(DATABASE), &format!("ATTACH '{}' AS other; {splice}", other.display()));
    for command in [&["verify"][..], &["export", "--format", "bundle"]] {
        assert_fails(&books.cli(command), "record 1001 does not follow");
    }
    let store = books.wait(Store::open(&books.path("data"))).unwrap();
    books.wait(store.patrol(900)).unwrap();
    assert_eq!(books.wait(store.damage()).unwrap().first_seq, Some(1001));
}

#[test]
fn a_weighing_that_only_an_index_still_lists_is_exported_as_damaged() {
    let books = Books::new();
    books.fill(5);
    let instrument = books.see(5, "1.0").weighing.instrument.clone();
    books.close();
    let define = |sql| {
        format!(
            "PRAGMA writable_schema = ON; UPDATE sqlite_schema SET sql = {sql} WHERE name = 'weighings_by_instrument'"
        )
    };
    // An index that seems to hold no row is left as it is by the removal.
    tamper(&books.path(DATABASE), &define("sql || ' WHERE seq < 0'"));
    tamper(&books.path(DATABASE), "DELETE FROM weighings WHERE seq = 4");
    tamper(&books.path(DATABASE), &define("replace(sql, ' WHERE seq < 0', '')"));
    let exported = books.cli(&["export", "--instrument", &instrument]);
    assert!(exported.stderr.contains("1 of them are damaged"), "{exported:?}");
}

#[test]
fn an_export_gives_what_a_search_gives_damage_and_voids_included() {
    let books = books();
    for seq in [1001, 1002, 3000] {
        books.wait(books.ledger.void(seq, "maria", "wrong lorry")).unwrap();
    }
    let edits = format!(
        "UPDATE weighings SET reference = CAST(x'ff' AS TEXT) WHERE seq = 2001; UPDATE weighings SET seal = x'00' WHERE seq = 2002; \
         DELETE FROM weighings WHERE seq = 3001; UPDATE audit SET actor = 'other' WHERE seq = {}",
        LAST + 3
    );
    tamper(&books.path(DATABASE), &edits);
    let mut searched = Vec::new();
    let mut after = Some(0);
    while after.is_some() {
        let page = books.wait(books.ledger.store().items(&everything(), Paging::following(after))).unwrap();
        searched.extend(page.items.iter().map(|item| serde_json::to_string(item).unwrap()));
        after = page.next;
    }
    assert_eq!(searched.len() as i64, LAST - 2);
    let lines = books.cli(&["export", "--format", "jsonl"]);
    assert!(lines.stderr.contains("3 of them are damaged"), "{}", lines.stderr);
    assert!(lines.stdout.lines().eq(&searched));
    let csv = books.cli(&["export"]).stdout;
    let seq_of = |line: &String| serde_json::from_str::<Value>(line).unwrap()["seq"].to_string();
    assert!(csv.lines().skip(1).map(|line| line.split(',').next().unwrap()).eq(searched.iter().map(seq_of)));
}

#[test]
fn a_ledger_that_grows_meanwhile_is_read_as_it_was() {
    let books = books();
    let store = books.ledger.store();
    let [list, bundle] = [Contents::JsonLines(everything()), Contents::Bundle(Period::default())].map(|contents| {
        let mut export = books.wait(Export::begin(store, contents)).unwrap();
        (books.wait(export.next()).unwrap().unwrap(), export)
    });
    let mut id = LAST as u32 - 2;
    let grow = |_, _| {
        id += 1;
        std::thread::scope(|scope| scope.spawn(|| books.see(id, "7.0")).join().unwrap());
    };
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap();
    assert_eq!(runtime.block_on(store.verify(grow)).unwrap().last_seq, LAST);
    assert!(store.head().unwrap().seq > LAST);
    let [list, bundle] = [list, bundle].map(|(first, mut export)| [first, rest_of(&books, &mut export)].concat());
    assert_eq!(String::from_utf8(list).unwrap().lines().count() as i64, LAST - 1);
    assert_eq!(verify_bundle(&bundle[..], |_, _| ()).unwrap().last_seq, LAST);
}

#[test]
fn of_several_faults_in_a_long_bundle_the_first_is_named() {
    let books = books();
    let mut export = books.wait(Export::begin(books.ledger.store(), Contents::Bundle(Period::default()))).unwrap();
    let bundle = String::from_utf8(rest_of(&books, &mut export)).unwrap();
    assert!(bundle.len() > 2_000_000);
    for first in [2, 900, 1500, 2600, 3990] {
        let mut lines: Vec<_> = bundle.lines().map(|line| line.as_bytes().to_vec()).collect();
        lines[first] = bundle.lines().nth(first).unwrap().replace("100.5", "100.6").into();
        lines[first + 5] = b"\xff".into();
        lines.truncate(3999);
        let finding = verify_bundle(&lines.join(&b'\n')[..], |_, _| ()).unwrap_err().to_string();
        assert!(finding.starts_with(&format!("record {first} ")), "{finding}");
    }
}

#[test]
fn a_page_that_cannot_be_read_fails_the_whole() {
    let books = books();
    books.close();
    let database = rusqlite::Connection::open(books.path(DATABASE)).unwrap();
    let leaves =
        "SELECT pageno * pgsize - pgsize FROM dbstat WHERE name = 'weighings' AND pagetype = 'leaf' ORDER BY path";
    let leaves: Vec<usize> =
        database.prepare(leaves).unwrap().query_map([], |row| row.get(0)).unwrap().map(Result::unwrap).collect();
    drop(database);
    let mut bytes = fs::read(books.path(DATABASE)).unwrap();
    bytes[leaves[leaves.len() * 5 / 8]] = 0xff;
    fs::write(books.path(DATABASE), bytes).unwrap();
    assert_fails(&books.cli(&["verify"]), "record 2001 or one of those up to 3000 cannot be read");
    for what in [["--format", "csv"], ["--format", "bundle"], ["--records", "totals"]] {
        assert_fails(&books.cli(&["export", "-o", "out", what[0], what[1]]), "malformed");
        assert!(!books.path("out").exists());
    }
}

#[test]
fn an_export_into_a_closed_pipe_ends() {
    let books = books();
    let mut command = stadera(&["export", "--config"]);
    let mut export =
        command.arg(books.path("plant.toml")).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    export.stdout.take().unwrap().read_exact(&mut [0; 100]).unwrap();
    let said = String::from_utf8(export.wait_with_output().unwrap().stderr).unwrap();
    assert!(!said.contains("panicked") && !said.contains("4000"), "{said}");
    assert_succeeds(books.cli(&["verify"]));
}

#[test]
fn totals_of_several_pages_see_an_edit_of_any_column_that_follows_a_request() {
    let mut books = books();
    books.wait(books.ledger.void(3001, "maria", "wrong lorry")).unwrap();
    let figures = |totals: Vec<Total>| {
        let sum: rust_decimal::Decimal = totals.iter().map(|total| total.sum).sum();
        let count = |figure: fn(&Total) -> i64| totals.iter().map(figure).sum::<i64>();
        (sum.to_string(), count(|total| total.count), count(|total| total.voided), count(|total| total.damaged))
    };
    // The first weighing is undated.
    assert_eq!(figures(totals(&books)), ("401799.0".into(), 3998, 1, 0));
    let edits = "UPDATE weighings SET reference = 'x' WHERE seq = 1001; UPDATE weighings SET net = '9.0' WHERE seq = 1002; \
                 DELETE FROM weighings WHERE seq = 2001; UPDATE weighings SET seal = zeroblob(16) WHERE seq = 4001";
    tamper(&books.path(DATABASE), edits);
    let flagged = ("401397.0".to_owned(), 3994, 1, 4);
    assert_eq!(figures(totals(&books)), flagged);
    books.reopen();
    assert_eq!(figures(totals(&books)), flagged);
}
