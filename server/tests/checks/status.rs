//! A scale's status, its due date and its alarms.

use chrono::{DateTime, Days, Utc};

use super::{SCALE, alarms, check, start, status};
use crate::harness::{Server, eventually};
use crate::ledger::books::tamper;

#[track_caller]
fn wait_for(server: &Server, state: &str, raised: &[&str]) {
    eventually(|| (status(server), alarms(server)), |(status, alarms)| status["state"] == state && alarms == raised);
}

#[test]
fn the_newest_check_decides_and_a_failure_outlasts_a_kill() {
    let (host, mut server) = start();
    wait_for(&server, "unchecked", &["overdue"]);
    let passed = check(&server, "500");
    assert_eq!(alarms(&server), [""; 0]);
    let made_at: DateTime<Utc> = passed["recorded_at"].as_str().unwrap().parse().unwrap();
    let due = (made_at.date_naive() + Days::new(30)).to_string();
    assert_eq!(status(&server)["due"], due);
    assert!(server.get("/instruments/unit").body.contains(&due) && server.get("/checks").body.contains(&due));

    assert_eq!(check(&server, "501")["passed"], false);
    assert_eq!(alarms(&server), ["failed"]);
    server.restart();
    wait_for(&server, "failed", &["failed"]);

    server.rewrite(&format!(
        "{}[[instrument]]\nid = 'unit'\nbus = 'line'\n{SCALE}",
        Server::bus("line", host.endpoint())
    ));
    server.process.signal("HUP");
    eventually(|| alarms(&server), Vec::is_empty);
    assert_eq!((server.items("checks").len(), server.items("instruments/unit/checks").len()), (0, 2));
}

#[test]
fn removing_a_failed_check_does_not_bring_back_the_pass_before_it() {
    let (_host, mut server) = start();
    check(&server, "500");
    let failed = check(&server, "501");
    server.restart();
    server.stop();
    tamper(&server.path("data/stadera.db"), &format!("DELETE FROM audit WHERE seq = {}", failed["seq"]));
    server.restart();
    wait_for(&server, "unknown", &["overdue"]);
    assert_eq!(server.get(super::CHECKS).json()["damaged_records"], 1);
}

#[test]
#[cfg(target_os = "linux")]
fn a_check_falls_overdue_after_its_day_and_one_from_the_future_does_not_count() {
    const DAY_S: i64 = 86_400;
    let (_host, mut server) = start();
    // The server's clock is put at noon, so that no day ends during the test.
    let to_noon_s = DAY_S * 3 / 2 - Utc::now().timestamp() % DAY_S;
    let mut clocks = crate::operations::shim::Clocks::new(server.folder.path(), to_noon_s);
    clocks.restart(&mut server);
    check(&server, "500");
    clocks.step(30 * DAY_S);
    assert_eq!(status(&server)["state"], "passed");
    clocks.step(DAY_S);
    wait_for(&server, "overdue", &["overdue"]);
    check(&server, "500");
    wait_for(&server, "passed", &[]);
    clocks.step(-31 * DAY_S);
    wait_for(&server, "overdue", &["overdue"]);
}
