//! Two office processes, while each part dies in turn.

use serde_json::json;

use super::cluster::PASSWORD;
use super::signer::Signer;
use super::{Rig, total};
use crate::harness::{Process, Server, eventually, request};

const HOLDERS: &str =
    "SELECT string_agg(n::text, ' ') FROM (SELECT count(*) AS n FROM pg_locks WHERE classid = 2 GROUP BY pid) AS held";

#[test]
#[ignore = "needs postgresql, mosquitto and its clients"]
fn nothing_is_lost_or_doubled_whatever_dies() {
    let mut sites = ["a", "b", "c", "d"].map(|name| Signer::new(name, name));
    let mut rig = Rig::new(&sites.iter().map(Signer::table).collect::<String>());
    let mut first = rig.office();
    let mut second = rig.office();
    eventually(|| rig.cluster.sql(HOLDERS), |held| held == "2 2");
    // These sites cannot be asked, so whatever the office let slip would stay missing.
    let mut round = |rig: &Rig| {
        for site in &mut sites {
            let last = site.weigh(100, "1.0").seq as usize;
            rig.send(site, last - 99..=last);
        }
    };
    let settled = |office: &Server, seq: i64| {
        let is_settled = |site: &serde_json::Value| site["verified_seq"] == seq && site["problem"].is_null();
        let look = || office.get("/api/v1/sites").json();
        eventually(look, |all| all["items"].as_array().is_some_and(|all| all.iter().all(is_settled)));
    };
    round(&rig);
    first.process.kill();
    round(&rig);
    rig.cluster.crash();
    round(&rig);
    let refused = second.get("/api/v1/sites");
    assert!(refused.status == 503 && !refused.body.contains(PASSWORD), "{refused:?}");
    rig.cluster.resume();
    settled(&second, 300);

    rig.publish("a/status", &[json!({ "online": true }).to_string()]);
    second.wait_at("sites/a", json!({ "online": true }));
    rig.broker.stop("KILL");
    eventually(
        || second.items("sites"),
        |all| all.iter().all(|site| site["online"] == false && site["problem"].is_string()),
    );
    second.process.kill();
    rig.broker.resume();
    round(&rig);
    let third = rig.office();
    settled(&third, 400);
    assert_eq!((total(&third), rig.cluster.sql("SELECT count(*) FROM records")), (json!("1600.0"), "1600".into()));
    assert!(!second.process.stderr().contains(PASSWORD));
}

#[test]
#[ignore = "needs postgresql, mosquitto and its clients"]
fn a_session_and_its_role_hold_in_every_process() {
    let rig = Rig::new("");
    let mut add = Process::start(&mut rig.command(&["user", "add", "Anna", "--role", "viewer"]));
    add.say("a long password");
    assert_eq!(add.wait().code, Some(0));
    let offices = [rig.office(), rig.office()];
    let csrf = "0".repeat(64);
    let sign_in = |name: &str, password: &str| {
        let headers =
            [("Cookie", &*format!("stadera_sign_in={csrf}")), ("Content-Type", "application/x-www-form-urlencoded")];
        request(
            "POST",
            &format!("{}/sign-in", offices[0].url),
            &headers,
            &format!("name={name}&password={password}&csrf={csrf}"),
        )
        .unwrap()
    };
    assert_eq!([sign_in("anna", "wrong").status, sign_in("an%00na", "wrong").status], [401, 401]);
    let session = sign_in("anna", "a+long+password").header("set-cookie").split(';').next().unwrap().to_owned();
    let status =
        |path: &str| request("GET", &format!("{}{path}", offices[1].url), &[("Cookie", &session)], "").unwrap().status;
    assert_eq!([status("/"), status("/weighings"), status("/api/v1/tickets")], [200, 403, 403]);
    assert_eq!(rig.cli(&["user", "role", "ANNA", "--role", "auditor"]).code, Some(0));
    assert_eq!([status("/weighings"), status("/users")], [200, 403]);
    assert_eq!(rig.cli(&["user", "remove", "anna"]).code, Some(0));
    assert_eq!(status("/api/v1/sites"), 401);
    let actions = ["user.added", "session.refused", "session.started", "access.refused", "user.removed"];
    eventually(
        || offices[1].items("audit"),
        |log| actions.iter().all(|action| log.iter().any(|it| it["action"] == *action)),
    );
    assert_eq!(rig.cli(&["token", "revoke", "tester"]).code, Some(0));
    assert_eq!(offices.each_ref().map(|office| office.get("/api/v1/sites").status), [401, 401]);
}
