//! The uplink against a real Mosquitto.

use std::collections::BTreeSet;
use std::fs;
use std::process::Command;

use chrono::{DateTime, Utc};
use serde_json::{Value, json};
use tempfile::TempDir;

use super::Site;
use super::broker::{Broker, reserve};
use crate::dashboard::alarms::alarm;
use crate::harness::{Process, Server, eventually, python, run, stadera};

fn site(name: &str, broker: &Broker) -> Site {
    Site::start(&format!("site = '{name}'\n{}", broker.table()))
}

fn cursor(server: &Server) -> Value {
    serde_json::from_slice(&fs::read(server.path("data/uplink.json")).unwrap_or_default()).unwrap_or_default()
}

#[test]
#[ignore = "needs mosquitto, its clients, and Python with cryptography"]
fn two_chains_are_whole_after_a_broker_restart_and_a_kill() {
    let mut broker = Broker::start();
    let office = broker.subscribe();
    let (mut north, mut south) = (site("north", &broker), site("south", &broker));
    let first = north.weigh();
    office.wait_for("south", &south.weigh());
    eventually(|| cursor(&north.server), |cursor| cursor["seq"].as_i64() >= first["seq"].as_i64());

    broker.stop("TERM");
    let during = [north.weigh(), south.weigh()];
    south.wait_for_metric("uplink_connected", "0");
    assert_ne!(south.metric("uplink_lag_records").unwrap(), "0");
    north.server.restart();
    alarm(&south.server, "uplink", "unacknowledged");
    broker.resume();
    office.wait_for("north", &north.weigh());
    office.wait_for("south", &south.weigh());
    south.wait_for_metric("uplink_lag_records", "0");
    alarm(&south.server, "uplink", "returned-unacknowledged");

    let received = broker.folder.path().join("received");
    fs::write(&received, office.lines().rsplit_once('\n').unwrap().0).unwrap();
    let ran = run(python("server/tests/uplink/verify_messages.py").arg(received));
    assert_eq!(ran.code, Some(0), "{ran:?}");
    let proven: Value = serde_json::from_str(&ran.stdout).unwrap();
    for (name, site, missed) in [("north", &north, &during[0]), ("south", &south, &during[1])] {
        let weighings = site.server.items("weighings");
        assert!(weighings.len() == 3 && weighings[1]["hash"] == missed["hash"], "{weighings:?}");
        for weighing in weighings {
            assert_eq!(proven[name]["hashes"][weighing["seq"].as_u64().unwrap() as usize - 1], weighing["hash"]);
        }
        assert_eq!(proven[name]["fingerprint"], site.server.items("audit")[0]["details"]["fingerprint"]);
    }
    let repeats = office.messages("north/ledger").iter().filter(|record| record["hash"] == first["hash"]).count();
    assert_eq!(repeats, 1, "the cursor did not outlive the kill");
}

#[test]
#[ignore = "needs mosquitto and its clients"]
fn records_in_flight_at_a_kill_all_arrive() {
    let broker = Broker::start();
    let (office, mut site) = (broker.subscribe(), site("plant", &broker));
    office.wait_for("plant", &site.weigh());
    // Frozen, the broker leaves what is sent unacknowledged; the server then dies with it in flight.
    broker.signal("STOP");
    let in_flight = site.weigh();
    assert_ne!(site.metric("uplink_lag_records").unwrap(), "0");
    site.server.restart();
    broker.signal("CONT");
    let last = site.weigh();
    office.wait_for("plant", &last);
    let records = office.messages("plant/ledger");
    assert!(records.iter().any(|record| record["hash"] == in_flight["hash"]));
    let numbers: BTreeSet<_> = records.iter().map(|record| record["seq"].as_i64().unwrap()).collect();
    assert!((1..=last["seq"].as_i64().unwrap()).all(|seq| numbers.contains(&seq)), "{numbers:?}");
}

#[test]
#[ignore = "needs mosquitto and its clients"]
fn a_broker_that_goes_silent_is_noticed_while_values_change() {
    let broker = Broker::start();
    let site = site("plant", &broker);
    broker.wait_for("plant/status", "online", true);
    broker.signal("STOP");
    let mut loads = (100..200).cycle();
    let shake = || {
        site.scale.run(0, &format!("load {}", loads.next().unwrap())).unwrap();
        site.metric("uplink_connected").unwrap()
    };
    eventually(shake, |connected| connected == "0");
    broker.signal("CONT");
    site.wait_for_metric("uplink_connected", "1");
}

#[test]
#[ignore = "needs mosquitto and its clients"]
fn a_changing_value_is_sent_at_most_once_an_interval() {
    let broker = Broker::start();
    let office = broker.subscribe();
    let site = Site::start(&format!("site = 'plant'\n{}", broker.table().replace("= 100", "= 700")));
    let mut loads = (100..200).cycle();
    let shake = || {
        site.scale.run(0, &format!("load {}", loads.next().unwrap())).unwrap();
        office.messages("plant/instruments/unit")
    };
    let sent = eventually(shake, |sent| sent.len() >= 4);
    let at = |message: &Value| message["at"].as_str().unwrap().parse::<DateTime<Utc>>().unwrap();
    // The stamps are cut to whole milliseconds.
    assert!(sent.windows(2).all(|pair| (at(&pair[1]) - at(&pair[0])).num_milliseconds() >= 699), "{sent:?}");
}

#[test]
#[ignore = "needs mosquitto and its clients"]
fn live_state_is_retained_and_never_outlives_its_source() {
    let mut broker = Broker::start();
    let mut site = site("a/b", &broker);
    let [status, unit, alarms] = ["status", "instruments/unit", "alarms"].map(|topic| format!("a%2Fb/{topic}"));
    broker.wait_for(&status, "online", true);
    let at_rest = eventually(|| broker.retained(&unit), |seen| seen["net"] == "100.0" && seen["stable"] == true);
    assert_eq!((&at_rest["state"], &at_rest["unit"]), (&json!("ok"), &json!("kg")));

    site.scale.run(0, "cell broken").unwrap();
    assert_eq!(broker.wait_for(&unit, "state", "fault")["net"], Value::Null);
    let kinds = |seen: &Value| seen["items"].as_array().is_some_and(|all| all.iter().any(|it| it["kind"] == "fault"));
    eventually(|| broker.retained(&alarms), kinds);
    site.scale.run(0, "cell ok").unwrap();
    broker.wait_for(&unit, "net", "100.0");

    // Killed, the broker saves nothing.
    broker.stop("KILL");
    broker.resume();
    broker.wait_for(&unit, "net", "100.0");
    broker.wait_for("a%2Fb/head", "site", "a/b");

    site.server.process.kill();
    broker.wait_for(&status, "online", false);
    site.server.restart();
    broker.wait_for(&status, "online", true);
    site.server.stop();
    broker.wait_for(&status, "online", false);
    assert_eq!(broker.wait_for(&unit, "state", "offline")["net"], Value::Null);
}

#[test]
#[ignore = "needs mosquitto and its clients"]
fn a_reload_starts_the_uplink_and_clears_a_removed_instrument() {
    let (broker, mut site) = (Broker::start(), Site::start(""));
    let office = broker.subscribe();
    let weighing = site.weigh();
    site.server.rewrite(&format!("{}{}", broker.table(), site.plant));
    site.server.process.signal("HUP");
    office.wait_for("plant", &weighing);
    assert_eq!(office.messages("plant/ledger")[0]["action"], "ledger.created");
    broker.wait_for("plant/instruments/unit", "state", "ok");

    site.server.rewrite(&broker.table());
    site.server.process.signal("HUP");
    eventually(|| office.lines(), |lines| lines.contains("stadera/plant/instruments/unit 0 \n"));
    site.server.rewrite("");
    site.server.process.signal("HUP");
    broker.wait_for("plant/status", "online", false);
}

#[test]
#[ignore = "needs mosquitto and its clients"]
fn a_cursor_of_another_chain_starts_again_and_a_damaged_record_says_nothing() {
    let broker = Broker::start();
    let mut site = site("plant", &broker);
    let (damaged, last) = (site.weigh(), site.weigh());
    broker.wait_for("plant/status", "online", true);
    site.server.stop();
    let (mut foreign, end) = (cursor(&site.server), fs::read(site.server.path("data/ledger.head")).unwrap());
    broker.wait_for("plant/head", "signature", serde_json::from_slice::<Value>(&end).unwrap()["signature"].take());
    foreign["hash"] = "00".repeat(32).into();
    fs::write(site.server.path("data/uplink.json"), foreign.to_string()).unwrap();
    let edit = format!("DROP TRIGGER weighings_stay; UPDATE weighings SET net = '1.0' WHERE seq = {}", damaged["seq"]);
    rusqlite::Connection::open(site.server.path("data/stadera.db")).unwrap().execute_batch(&edit).unwrap();

    let office = broker.subscribe();
    site.server.restart();
    let has_last = |records: &Vec<Value>| records.iter().any(|record| record["hash"] == last["hash"]);
    let records = eventually(|| office.messages("plant/ledger"), has_last);
    let flagged = json!({ "site": "plant", "seq": damaged["seq"], "intact": false });
    assert_eq!(records[damaged["seq"].as_u64().unwrap() as usize - 1], flagged);
}

#[test]
#[ignore = "needs mosquitto, its clients, and openssl"]
fn tls_and_passwords_are_checked_and_no_secret_is_recorded() {
    const PASSWORD: &str = "correct horse";
    let (folder, address) = (TempDir::new().unwrap(), reserve());
    let (at, ip) = (folder.path().display().to_string(), address.ip());
    let script = format!(
        "new() {{ n=$1; shift; openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=$n \
             -keyout $n.key -out $n.pem \"$@\"; }}
         new ca; new stranger
         for n in broker site; do
             new $n -CA ca.pem -CAkey ca.key -addext subjectAltName=IP:{ip} -addext basicConstraints=CA:FALSE
         done
         mosquitto_passwd -c -b users north '{PASSWORD}'; echo wrong > password"
    );
    let made = run(Command::new("sh").args(["-ec", &script]).current_dir(&folder));
    assert_eq!(made.code, Some(0), "{made:?}");
    let listener = format!(
        "listener {} {ip}\ncafile {at}/ca.pem\ncertfile {at}/broker.pem\nkeyfile {at}/broker.key\n\
         require_certificate true\npassword_file {at}/users",
        address.port()
    );
    let broker = Broker::with(folder, &listener);
    let table = |authority: &str, more: &str| {
        let identity = format!("tls_certificate = '{at}/site.pem'\ntls_key = '{at}/site.key'");
        format!("[mqtt]\nurl = 'mqtts://{address}'\nca_file = '{at}/{authority}.pem'\n{identity}\n{more}\n")
    };
    let from_file = format!("username = 'north'\npassword_file = '{at}/password'");

    let mut server = Server::start(&table("stranger", &from_file));
    assert!(server.process.after("cannot publish to").contains("check ca_file"));
    server.rewrite(&table("ca", &from_file));
    server.process.signal("HUP");
    server.process.after("check the username and the password");
    fs::write(format!("{at}/password"), format!("\u{feff}{PASSWORD}\r\n")).unwrap();
    broker.wait_for("plant/status", "online", true);

    server.rewrite(&table("ca", &format!("password = '{PASSWORD}'")).replace("://", &format!("://north:{PASSWORD}@")));
    let refused = server.post("/api/v1/reload", json!({}));
    assert_eq!(refused.status, 409);
    eventually(|| server.items("audit?action=config.refused"), |entries| !entries.is_empty());
    let told = [refused.body, server.get("/api/v1/audit").body, server.process.stderr()].concat();
    assert!(told.contains("password_file") && !told.contains(PASSWORD), "{told}");

    server.stop();
    broker.wait_for("plant/status", "online", false);
    server.rewrite(&table("ca", ""));
    let environment = [("STADERA_MQTT_USERNAME", "north"), ("STADERA_MQTT_PASSWORD", PASSWORD)];
    let _again = Process::start(stadera(&["serve", "--config"]).arg(server.path("plant.toml")).envs(environment));
    broker.wait_for("plant/status", "online", true);
}

#[test]
fn a_silent_broker_holds_up_neither_a_weighing_nor_a_stop() {
    let silent = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let mut site = Site::start(&format!("[mqtt]\nurl = 'mqtt://{}'", silent.local_addr().unwrap()));
    assert_eq!(site.weigh()["net"], "110.0");
    assert_eq!(site.metric("uplink_connected").unwrap(), "0");
    assert_ne!(site.metric("uplink_lag_records").unwrap(), "0");
    site.server.stop();
}

#[test]
fn the_demo_of_a_real_plant_never_calls_its_broker() {
    let (broker, folder) = (std::net::TcpListener::bind("127.0.0.1:0").unwrap(), TempDir::new().unwrap());
    let file = folder.path().join("plant.toml");
    fs::write(&file, format!("[mqtt]\nurl = 'mqtt://{}'", broker.local_addr().unwrap())).unwrap();
    let mut demo = Process::start(stadera(&["demo", "--listen", "127.0.0.1:0", "--config"]).arg(file));
    let url = demo.after("The demo is at ");
    assert_eq!(crate::harness::request("GET", &format!("{url}/healthz"), &[], "").unwrap().status, 200);
    demo.signal("TERM");
    assert_eq!(demo.wait().code, Some(0));
    broker.set_nonblocking(true).unwrap();
    assert!(broker.accept().is_err());
}
