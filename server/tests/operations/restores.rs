//! What `restore` refuses, and what it does with the files beside the ledger.

use std::fs;
use std::path::Path;

use super::{cli, fails, names, site, succeeds};
use crate::harness::Server;

fn edit(database: &Path, sql: &str) {
    let database = rusqlite::Connection::open(database).unwrap();
    let all = "SELECT group_concat('DROP TRIGGER ' || name, ';'), group_concat(sql, ';') FROM sqlite_schema WHERE type = 'trigger'";
    let (drop, create): (String, String) = database.query_row(all, [], |row| row.try_into()).unwrap();
    database.execute_batch(&format!("{drop}; {sql}; {create}")).unwrap();
}

#[test]
fn an_edited_backup_is_refused_unless_forced_and_then_the_ledger_says_so() {
    for (sql, finding) in [
        ("UPDATE weighings SET net = '1.0' WHERE seq = 11", "record 11 was changed"),
        ("DELETE FROM audit WHERE seq = 16", "record 16 is missing"),
        ("DELETE FROM audit WHERE seq = 25", "its tail was cut off"),
    ] {
        let site = site("4c46a13");
        edit(&site.path().join("backup/stadera.db"), sql);
        let before = succeeds(cli(site.path(), "verify"));
        fails(cli(site.path(), "restore backup"), finding);
        assert_eq!(succeeds(cli(site.path(), "verify")), before);
        assert!(!names(&site.path().join("data")).iter().any(|name| name.starts_with("re")));

        let restored = succeeds(cli(site.path(), "restore backup --force"));
        assert!(restored.contains("It was forced") && restored.contains(finding), "{restored}");
        assert!(cli(site.path(), "export --records audit").stdout.contains("It was forced"));
    }
}

#[test]
fn another_sites_backup_is_refused_unless_forced() {
    let theirs = site("4c46a13");
    let backup = theirs.path().join("backup").display().to_string();
    // The same name does not make it the same ledger.
    let mut server = Server::start("site = 'fixture'");
    server.stop();
    fails(server.cli(&["restore", &backup]), "data_dir holds another ledger");
    fs::remove_dir_all(server.path("data")).unwrap();
    server.rewrite("site = 'north'");
    fails(server.cli(&["restore", &backup]), "this config is for another site");
    assert!(succeeds(server.cli(&["restore", &backup, "--force"])).contains("It was forced"));
    succeeds(server.cli(&["verify"]));
}

#[test]
fn users_go_back_only_if_asked_or_damaged_and_never_under_an_old_log() {
    let tokens = |site: &Path| succeeds(cli(site, "token list"));
    let kept = site("4c46a13");
    assert!(succeeds(cli(kept.path(), "restore backup")).contains("access.db stays as it is"));
    assert!(tokens(kept.path()).contains("later"));

    let asked = site("4c46a13");
    assert!(succeeds(cli(asked.path(), "restore backup --also access.db")).contains("access.db is back"));
    let damaged = site("4c46a13");
    fs::write(damaged.path().join("data/access.db"), [0xFF; 8192]).unwrap();
    assert!(succeeds(cli(damaged.path(), "restore backup")).contains("access.db was damaged"));
    for site in [asked, damaged] {
        let tokens = tokens(site.path());
        assert!(tokens.contains("erp") && !tokens.contains("later"), "{tokens}");
    }
}

#[test]
fn alarms_come_back_with_a_lost_disk_and_sessions_do_not() {
    let site = site("4c46a13");
    let alarms = fs::read(site.path().join("data/alarms.json")).unwrap();
    succeeds(cli(site.path(), "backup --output newer"));
    fs::remove_dir_all(site.path().join("data")).unwrap();
    succeeds(cli(site.path(), "restore newer"));
    assert_eq!(fs::read(site.path().join("data/alarms.json")).unwrap(), alarms);
    let sessions = |folder| {
        let database = rusqlite::Connection::open(site.path().join(folder).join("access.db")).unwrap();
        database.query_row("SELECT count(*) FROM sessions", [], |row| row.get::<_, i64>(0)).unwrap()
    };
    assert_eq!([sessions("newer"), sessions("data")], [1, 0]);
}

#[test]
fn a_backup_removes_the_key_that_a_killed_one_of_the_first_release_left() {
    let site = site("4c46a13");
    for folder in ["copies/.tmpA1b2C3", "copies/.tmpothers"] {
        super::copy(&site.path().join("backup"), &site.path().join(folder));
    }
    fs::write(site.path().join("copies/.tmpothers/ledger.key"), "another site's").unwrap();
    succeeds(cli(site.path(), "backup --output copies/monday"));
    assert_eq!(names(&site.path().join("copies")), [".tmpothers", "monday"]);
}

#[test]
fn the_bundled_sqlite_has_no_fault_in_resetting_its_log() {
    assert!(rusqlite::version_number() >= 3_051_003, "{}", rusqlite::version());
}
