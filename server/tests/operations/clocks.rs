//! Time limits, with a wall clock that is set forth and back.

use chrono::{DateTime, TimeDelta, Utc};
use serde_json::json;

use super::shim::Clocks;
use crate::access::browser::{Browser, PASSWORD};
use crate::dashboard::alarms::alarm;
use crate::harness::{Server, eventually};

const TEN_YEARS_S: i64 = 3653 * 86_400;

#[test]
fn shelving_and_sessions_end_on_time_after_the_clock_is_put_right() {
    #[derive(Debug, PartialEq)]
    enum Restart {
        Never,
        AfterTheStep,
        AroundTheStep,
    }
    for (wrong_s, restart) in [
        (TEN_YEARS_S, Restart::Never),
        (-TEN_YEARS_S, Restart::Never),
        (-TEN_YEARS_S, Restart::AfterTheStep),
        (TEN_YEARS_S, Restart::AroundTheStep),
    ] {
        let unit =
            "[[instrument]]\nid = 'unit'\nbus = 'line'\nmodel = 'dat400'\nprotocol = 'modbus-rtu'\naddress = 1\n";
        let mut server = Server::start(&format!("session_hours = 1\n{}{unit}", Server::bus("line", "127.0.0.1:1")));
        let mut clocks = Clocks::new(server.folder.path(), wrong_s);
        clocks.restart(&mut server);
        let mut browser = Browser::signed_in(&server, "anna", "admin");
        let id = alarm(&server, "contact", "unacknowledged")["id"].clone();
        assert_eq!(server.post(&format!("/api/v1/alarms/{id}/shelve"), json!({ "minutes": 30 })).status, 204);

        if restart == Restart::AroundTheStep {
            server.process.kill();
        }
        clocks.step(-wrong_s);
        if restart == Restart::AfterTheStep {
            server.stop();
        }
        if restart != Restart::Never {
            clocks.restart(&mut server);
            browser.url = server.url.clone();
        }
        let left = || {
            alarm(&server, "contact", "shelved")["shelved_until"].as_str().unwrap().parse::<DateTime<Utc>>().unwrap()
                - Utc::now()
        };
        eventually(left, |left| (TimeDelta::minutes(25)..=TimeDelta::minutes(30)).contains(left));
        clocks.pass(30 * 60);
        alarm(&server, "contact", "unacknowledged");
        assert_eq!(browser.get("/users").status, 200, "{wrong_s} {restart:?}");
        clocks.pass(30 * 60);
        assert_eq!(browser.get("/users").status, 303, "{wrong_s} {restart:?}");
    }
}

#[test]
fn neither_the_clock_nor_a_restart_lifts_or_prolongs_the_throttle() {
    let mut server = Server::start("");
    let mut clocks = Clocks::new(server.folder.path(), 0);
    clocks.restart(&mut server);
    let mut browser = Browser::signed_in(&server, "anna", "admin");
    assert_eq!([(); 5].map(|()| browser.sign_in("anna", "a wrong password").status), [401; 5]);
    clocks.step(TEN_YEARS_S);
    assert_eq!(browser.sign_in("anna", PASSWORD).status, 429);
    clocks.step(-2 * TEN_YEARS_S);
    clocks.restart(&mut server);
    browser.url = server.url.clone();
    assert_eq!(browser.sign_in("anna", PASSWORD).status, 429);
    clocks.pass(300);
    assert_eq!(browser.sign_in("anna", PASSWORD).status, 303);
}
