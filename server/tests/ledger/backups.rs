//! `stadera backup` and `stadera restore`.

use std::fs;

use super::books::{Books, assert_fails, assert_succeeds};
use crate::harness::{run, stadera};

#[test]
fn a_backup_taken_while_records_are_written_is_whole() {
    let books = Books::new();
    books.fill(50);
    std::thread::scope(|scope| {
        let backup = scope.spawn(|| books.cli(&["backup", "--output", "copies/monday"]));
        for id in (50..).take_while(|_| !backup.is_finished()) {
            books.see(id, "1.0");
        }
        assert_succeeds(backup.join().unwrap());
    });
    assert!(
        assert_succeeds(run(stadera(&["verify", "--backup"]).arg(books.path("copies/monday")))).contains("are whole")
    );
    assert_fails(&books.cli(&["backup", "--output", "copies/monday"]), "already exists");
    assert_fails(&books.cli(&["restore", "copies/monday"]), "another server is already using");
}

#[test]
fn a_backup_with_a_damaged_file_beside_its_ledger_does_not_verify() {
    let books = Books::new();
    books.fill(2);
    assert_succeeds(books.cli(&["backup", "--output", "copy"]));
    for name in ["access.db", "usage.db", "alarms.db", "alarms.json"] {
        std::fs::write(books.path("copy").join(name), "garbage").unwrap();
        assert_fails(&run(stadera(&["verify", "--backup"]).arg(books.path("copy"))), name);
    }
}

#[test]
fn a_restore_records_what_was_lost_and_keeps_what_it_replaced() {
    let mut books = Books::new();
    books.fill(5);
    assert_succeeds(books.cli(&["backup", "--output", "copy"]));
    (5..12).for_each(|id| assert!(books.see(id, "1.0").new));
    books.close();
    let restored = assert_succeeds(books.cli(&["restore", "copy"]));
    assert!(restored.contains("restored to record 6; records 7 to 13 were lost"), "{restored}");
    let replaced = restored.split_once("are in ").unwrap().1.trim_end().trim_end_matches('.');
    assert!(
        assert_succeeds(run(stadera(&["verify", "--backup"]).arg(books.path(replaced)))).starts_with("Records 1 to 13")
    );

    books.reopen();
    books.see(12, "1.0");
    assert_eq!(books.open_gaps(), [(1, 5, 11)], "so the lost weighings are recalled from the instrument");
    assert!(assert_succeeds(books.cli(&["verify"])).contains("has been restored: record 7"));
}

#[test]
fn a_backup_brings_back_a_lost_disk_with_its_tokens() {
    let (mut server, ()) = Books::served(|books| books.fill(3));
    let copy = server.path("copy").display().to_string();
    assert_succeeds(server.cli(&["backup", "--output", &copy]));
    server.stop();
    fs::remove_dir_all(server.path("data")).unwrap();
    assert!(assert_succeeds(server.cli(&["restore", &copy])).contains("usage.db was missing, and is back"));
    assert!(assert_succeeds(server.cli(&["restore", &copy])).contains("usage.db stays as it is"));
    server.restart();
    assert_eq!(server.items("weighings").len(), 3);
    assert_succeeds(server.cli(&["verify"]));
}

#[test]
fn damaged_trends_do_not_keep_the_ledger_from_its_backup() {
    let books = Books::new();
    books.fill(3);
    fs::write(books.path("data/history.db"), [0xFF; 4096]).unwrap();
    assert_fails(&books.cli(&["backup", "--output", "copy"]), "history.db");
    assert_succeeds(run(stadera(&["verify", "--backup"]).arg(books.path("copy"))));
    assert!(!books.path("copy/history.db").exists());
}

#[test]
fn with_no_backup_the_ledger_goes_on_from_what_is_left() {
    let mut books = Books::new();
    books.fill(3);
    books.close();
    assert_fails(&books.cli(&["restore"]), "matches its signed checkpoint");
    fs::write(books.path("data/ledger.head"), [0xFF; 999]).unwrap();
    assert_fails(&books.cli(&["serve"]), "stadera restore");
    assert_succeeds(books.cli(&["restore"]));
    books.reopen();
    assert_eq!(books.audited("ledger.restored").len(), 1);
    assert_succeeds(books.cli(&["verify"]));
}
