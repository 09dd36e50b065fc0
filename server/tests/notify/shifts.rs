use std::sync::LazyLock;

use chrono::{DateTime, Days, Utc};
use serde_json::{Value, json};
use stadera::alarms::{Kind, Transition};
use stadera_sim::{Host, Line, Setup};
use stadera_wire::{Model, Protocol};

use super::channel;
use super::history::with_journal;
use super::receiver::{Mood, Receiver};
use crate::harness::{Server, eventually};
use crate::operations::shim::Clocks;

const SHIFTS: &str = "shifts = ['06:00', '14:00', '22:00']\n";
const HOUR_S: i64 = 3600;

/// Half an hour before the end of tomorrow's first shift.
pub fn clocks_at() -> DateTime<Utc> {
    static AT: LazyLock<DateTime<Utc>> =
        LazyLock::new(|| (Utc::now().date_naive() + Days::new(1)).and_hms_opt(13, 30, 0).unwrap().and_utc());
    *AT
}

/// A server at [`clocks_at`] that has recorded one weighing, and whose one channel has seen the shift running.
pub fn weighed_plant(tables: &str) -> (Host, Server, Clocks) {
    let setup = Setup::new(Model::Dat1400, Protocol::ModbusTcp).with("scale 1500 0.2").with("load 756.8").trade();
    let host = Host::tcp(Line::new([setup], 1).unwrap(), "127.0.0.1:0".parse().unwrap()).unwrap();
    let unit = "[[instrument]]\nid = 'unit'\nbus = 'line'\nmodel = 'dat1400'\nprotocol = 'modbus-tcp'\ntrade = true\n";
    let mut server = Server::start("");
    server.stop();
    server.rewrite(&format!("{SHIFTS}{}{unit}{tables}", Server::bus("line", host.endpoint())));
    let clocks = Clocks::new(server.folder.path(), (clocks_at() - Utc::now()).num_seconds());
    clocks.restart(&mut server);
    server.wait_for("unit", json!({ "gross": "756.8", "stable": true }));
    eventually(|| server.command("unit", "weigh"), |reply| reply.status == 200);
    let count = "SELECT count(*) FROM channels";
    let saved = || rusqlite::Connection::open(server.path("data/notify.db"))?.query_row(count, [], |row| row.get(0));
    eventually(|| server.path("data/notify.db").exists().then(saved), |count| *count == Some(Ok(1_i64)));
    (host, server, clocks)
}

#[test]
fn each_report_is_sent_once_across_kills_and_settings_of_the_clock() {
    let receiver = Receiver::start(Mood::Answers(503));
    let (_host, mut server, mut clocks) = weighed_plant(&receiver.table("send = 'shift-report'"));
    let delivered = |server: &Server, count| {
        eventually(|| server.items("audit?action=notify.sent"), |entries| entries.len() >= count);
        channel(server, "webhook-1", json!({ "waiting": 0 }));
    };
    clocks.step(HOUR_S);
    channel(&server, "webhook-1", json!({ "waiting": 1 }));
    server.process.kill();
    receiver.set(Mood::Accepts);
    clocks.restart(&mut server);
    delivered(&server, 1);
    let report = &receiver.accepted()[0]["report"];
    assert_eq!((&report["totals"][0]["sum"], &report["running"]), (&json!("756.8"), &json!(false)));

    // The clock goes back into the reported shift, and the server is then down for the rest of it and for two more.
    server.stop();
    clocks.step(-HOUR_S);
    clocks.restart(&mut server);
    server.stop();
    clocks.step(17 * HOUR_S);
    clocks.restart(&mut server);
    delivered(&server, 3);
    let starts: Vec<_> =
        receiver.accepted().iter().map(|json| json["report"]["from"].to_string()[12..17].to_owned()).collect();
    assert_eq!(starts, ["06:00", "14:00", "22:00"]);
    assert!(receiver.accepted()[2]["text"].as_str().unwrap().contains("The server was stopped from"));
}

#[test]
fn a_report_counts_only_the_time_within_its_shift_and_an_overlap_once() {
    use Transition::{Cleared, Raised};
    let unit = |id| format!("[[instrument]]\nid = '{id}'\nbus = 'line'\nmodel = 'dat1400'\nprotocol = 'modbus-rtu'\n");
    let bus = "[[bus]]\nid = 'line'\nserial = '/nonexistent/port'\n";
    let plant = format!("{SHIFTS}timezone = 'Europe/Rome'\n{bus}{}{}address = 2\n", unit("a"), unit("b"));
    // Rome's clocks go back in this night, whose shift lasts from 20:00 to 05:00 UTC.
    let server = with_journal(
        &plant,
        [
            ("25T10:00:00", "b", Kind::Overload, Raised),
            ("25T10:00:05", "b", Kind::Overload, Cleared),
            ("25T19:00:00", "a", Kind::Contact, Raised),
            ("25T20:05:00", "line", Kind::Bus, Raised),
            ("25T20:10:00", "a", Kind::Contact, Cleared),
            ("25T20:20:00", "line", Kind::Bus, Cleared),
            ("25T23:00:00", "a", Kind::Overload, Raised),
            ("25T23:00:30", "a", Kind::Overload, Cleared),
            ("26T04:00:00", "a", Kind::Overload, Raised),
            ("26T04:59:00", "b", Kind::Contact, Raised),
            ("26T05:30:00", "b", Kind::Contact, Cleared),
        ]
        .map(|(at, subject, kind, what)| (format!("2025-10-{at}"), subject.into(), kind, what)),
    );
    let report = server.get("/api/v1/shift-report?at=2025-10-26T04:00").json();
    assert_eq!([&report["from"], &report["to"]], ["2025-10-25T20:00:00Z", "2025-10-26T05:00:00Z"]);
    let offline = json!([
        { "instrument": "a", "count": 1, "seconds": 1200 },
        { "instrument": "b", "count": 2, "seconds": 960 },
    ]);
    assert_eq!(report["offline"], offline);
    let lengths: Vec<_> = report["overloads"].as_array().unwrap().iter().map(|each| &each["seconds"]).collect();
    assert_eq!(lengths, [&json!(30), &Value::Null]);
    assert_eq!([&report["alarm_count"], &report["alarms"][0]["count"]], [4, 2]);
    let page = server.get("/shift-report?at=2025-10-25T22:00").body;
    assert!(
        ["22:00 to 06:00", "Overloads: 2", "20 min", "not cleared"].iter().all(|text| page.contains(text)),
        "{page}"
    );
    let too_early = server.get("/api/v1/shift-report?at=2025-01-01").json();
    assert_eq!(too_early["alarms_known_from"], "2025-10-25T10:00:00Z");
    assert!(report["alarms_known_from"].is_null());
    assert_eq!(server.get("/api/v1/shift-report?at=9000-01-01").status, 409);
    assert_eq!(server.get("/api/v1/shift-report?at=yesterday").status, 400);
}

#[test]
fn a_report_tells_a_crash_from_a_stop() {
    // The one shift begins far from now, so that the test lies within it.
    let mut server =
        Server::start(&format!("shifts = ['{}']", (Utc::now() + chrono::TimeDelta::hours(12)).format("%R")));
    server.stop();
    server.restart();
    server.restart();
    let report = server.get("/api/v1/shift-report").json();
    let orderly: Vec<_> = report["stops"].as_array().unwrap().iter().map(|stop| &stop["orderly"]).collect();
    assert!(report["running"] == true && orderly == [&json!(true), &json!(false)], "{report}");
}

#[test]
fn a_bus_outage_stays_with_the_instruments_that_the_bus_had() {
    // The one shift begins far from now, so that the test lies within it.
    let start = (Utc::now() + chrono::TimeDelta::hours(12)).format("%R").to_string();
    let unit = |id: &str, address: u8| {
        format!(
            "[[instrument]]\nid = '{id}'\nbus = 'line'\nmodel = 'dat1400'\nprotocol = 'modbus-rtu'\naddress = {address}\n"
        )
    };
    let plant = |second: &str| {
        format!(
            "shifts = ['{start}']\n[[bus]]\nid = 'line'\nserial = '/nonexistent/port'\n{}{}",
            unit("a", 1),
            unit(second, 2)
        )
    };
    let offline = |server: &Server| -> Vec<Value> {
        let report = server.get("/api/v1/shift-report").json();
        report["offline"].as_array().unwrap().iter().map(|each| each["instrument"].clone()).collect()
    };
    let mut server = Server::start(&plant("removed"));
    eventually(|| offline(&server), |ids| ids.contains(&json!("removed")));
    server.stop();
    server.rewrite(&plant("added"));
    server.restart();
    assert_eq!(offline(&server), ["a", "removed"]);
}
