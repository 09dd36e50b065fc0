//! The backups that the server takes by itself.

use std::fs;

use serde_json::{Value, json};

use super::shim::Clocks;
use super::{fails, names, succeeds};
use crate::dashboard::alarms::alarm;
use crate::harness::{Server, eventually, run, stadera};

const HOURLY: &str = "[backup]\nfolder = 'copies'\nevery = '1h'\nkeep = 2\n";
const TEN_YEARS_S: i64 = 3653 * 86_400;

/// Waits until these are the numbers of those kept, newest first.
#[track_caller]
fn wait_for_kept(server: &Server, numbers: &[u32]) -> Vec<Value> {
    let number = |kept: &Value| kept["name"].as_str().unwrap().split('-').nth(2).unwrap().parse::<u32>().unwrap();
    eventually(|| server.items("backups"), |kept| kept.iter().map(number).eq(numbers.iter().copied()))
}

#[test]
fn backups_come_on_time_and_the_oldest_go_whatever_the_clock_says() {
    let mut server = Server::start("");
    fs::create_dir_all(server.path("copies/by-hand")).unwrap();
    server.rewrite(HOURLY);
    let mut clocks = Clocks::new(server.folder.path(), TEN_YEARS_S);
    clocks.restart(&mut server);
    wait_for_kept(&server, &[1]);
    clocks.step(-TEN_YEARS_S);
    clocks.restart(&mut server);
    eventually(|| server.get("/api/v1/backups").json(), |seen| seen["next_at"].is_string() && seen["running"] == false);
    wait_for_kept(&server, &[1]);
    // The machine's uptime is real, so it does not show the time that is let pass here.
    clocks.pass(3600);
    wait_for_kept(&server, &[2, 1]);
    clocks.pass(3600);
    let kept = wait_for_kept(&server, &[3, 2]);

    let kept: Vec<_> = kept.iter().map(|kept| kept["name"].as_str().unwrap()).collect();
    assert_eq!(names(&server.path("copies")), ["by-hand", kept[1], kept[0]]);
    assert!(server.get("/backups").body.contains(kept[0]));
    eventually(
        || server.items("audit?action=ledger.backed_up"),
        |entries| entries.last().is_some_and(|last| last["details"]["removed"][0].is_string()),
    );
    server.stop();
    let newest = server.path("copies").join(kept[0]);
    succeeds(run(stadera(&["verify", "--backup"]).arg(&newest)));
    succeeds(server.cli(&["restore", newest.to_str().unwrap()]));
}

#[test]
fn a_failure_is_an_alarm_until_a_backup_succeeds_and_displaces_no_good_one() {
    let server = Server::start("[backup]\nfolder = 'copies'\nkeep = 1\n");
    let back_up = || assert_eq!(server.post("/api/v1/backups", json!({})).status, 204);
    wait_for_kept(&server, &[1]);
    fs::rename(server.path("copies"), server.path("unmounted")).unwrap();
    fs::write(server.path("copies"), "").unwrap();
    back_up();
    assert!(alarm(&server, "backup", "unacknowledged")["detail"].as_str().unwrap().contains("cannot write in"));
    fs::remove_file(server.path("copies")).unwrap();
    fs::rename(server.path("unmounted"), server.path("copies")).unwrap();
    back_up();
    alarm(&server, "backup", "returned-unacknowledged");
    let good = wait_for_kept(&server, &[2]);

    let database = rusqlite::Connection::open(server.path("data/stadera.db")).unwrap();
    let trigger =
        "SELECT name FROM sqlite_schema WHERE type = 'trigger' AND tbl_name = 'audit' AND sql LIKE '%UPDATE%'";
    let trigger: String = database.query_row(trigger, [], |row| row.get(0)).unwrap();
    database.execute_batch(&format!("DROP TRIGGER {trigger}; UPDATE audit SET message = 'x' WHERE seq = 2")).unwrap();
    back_up();
    assert!(alarm(&server, "backup", "unacknowledged")["detail"].as_str().unwrap().contains("record 2 was changed"));
    wait_for_kept(&server, &[3, 2]);
    back_up();
    let kept = wait_for_kept(&server, &[4, 2]);
    assert!(kept[0]["name"].as_str().unwrap().ends_with("-faulty") && kept[1] == good[0], "{kept:?}");
    let failures = eventually(|| server.items("audit?action=ledger.backup_failed"), |failures| failures.len() == 3);
    assert_eq!(failures[0]["actor"], "token:tester");
}

#[test]
fn one_that_hangs_is_overdue() {
    let mut server = Server::start("");
    let turn = fs::File::create(server.path("data/backup.lock")).unwrap();
    turn.lock().unwrap();
    server.rewrite(HOURLY);
    let mut clocks = Clocks::new(server.folder.path(), 0);
    clocks.restart(&mut server);
    server.process.after("waiting for another backup");
    clocks.pass(3601);
    assert!(alarm(&server, "backup", "unacknowledged")["detail"].as_str().unwrap().contains("overdue"));
    turn.unlock().unwrap();
    alarm(&server, "backup", "returned-unacknowledged");
}

#[test]
fn the_table_is_checked_and_follows_a_reload() {
    let server = Server::start("");
    assert_eq!(server.post("/api/v1/backups", json!({})).status, 409);
    for (keys, cause) in [
        ("keep = 3", "[backup] has no `folder`"),
        ("folder = 'plant.toml'", "is not a folder"),
        ("folder = 'x'\nevery = '1.5h'", "`every` cannot be"),
        ("folder = 'x'\nevery = '6h'\nat = '02:00'", "cannot go with `every`"),
        ("folder = 'x'\nkeep = 0", "`keep` cannot be 0"),
    ] {
        server.rewrite(&format!("[backup]\n{keys}\n"));
        fails(server.cli(&["check"]), cause);
    }
    server.rewrite("[backup]\nfolder = 'copies'\nat = '02:30'\n");
    assert!(succeeds(server.cli(&["reload"])).contains("backup"));
    wait_for_kept(&server, &[1]);
    eventually(
        || server.get("/api/v1/backups").json(),
        |seen| seen["next_at"].as_str().is_some_and(|at| at.contains("T02:30:0")),
    );
}
