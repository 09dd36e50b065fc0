//! Searches find what pages show, forms keep what was typed, and no number passes for another.

use chrono::{Timelike, Utc};
use serde_json::json;

use super::device::{Gateway, Says};
use super::scale::{COMMANDS, answer, start};
use super::submit;
use crate::harness::{Server, eventually};

#[test]
fn a_search_finds_what_the_pages_show() {
    let gateway = Gateway::start(&[Says::Tenths(100); 3]);
    let units = ["name = 'Süd silo'", "name = 'Nord silo'", "name = 'Unit-9 spare'"];
    let adder = "[[adder]]\nid = 'crane'\nname = 'Gantry crane'\nmembers = ['unit-2', 'unit-3']\nlimit = 15\n";
    let mut server = Server::start(&gateway.plant(&units).replace("unit-3", "unit-9"));
    for (id, reference) in [("unit-1", "ACME Srl / AB123CD"), ("unit-9", "retired")] {
        let weigh = json!({ "command": "weigh", "reference": reference });
        eventually(
            || server.post(&format!("/api/v1/instruments/{id}/commands"), weigh.clone()).status,
            |it| *it == 200,
        );
    }
    server.rewrite(&(gateway.plant(&units) + adder));
    server.restart();
    let finds = |query: &str, words: &str| server.get(query).body.contains(words);
    for search in [
        "instrument=S%C3%BCd+silo",
        "instrument=sud++SILO",
        "instrument=S%C3%9CD",
        "reference=acme",
        "reference=ab123cd+acme",
    ] {
        assert!(finds(&format!("/weighings?{search}"), "<td>ACME Srl"), "{search}");
        assert!(finds(&format!("/exports/weighings?{search}"), "ACME Srl"), "{search}");
    }
    assert!(!finds("/weighings?reference=acme+other", "<td>ACME Srl"));
    assert!(finds("/weighings?instrument=silo", "like unit-1 or unit-2"));
    assert!(finds("/weighings?instrument=unit-9", "<td>retired"), "a former ID goes before a part of a name");
    assert!(finds("/audit?actor=Tester&action=Command", "Command weigh done"));
    assert!(!finds("/audit?actor=test", "Command weigh done"));
    eventually(|| server.get("/audit?instrument=gantry+crane").body, |page| page.contains("Overload: the total"));
}

#[test]
fn totals_show_the_running_shift_and_export_the_date_that_is_typed() {
    // In this zone it is now between 06:00 and 08:00, before the day's first shift.
    let zone = format!("Etc/GMT{:+}", (Utc::now().hour() as i32 + 5) % 24 - 11);
    let server = Server::start(&format!("timezone = '{zone}'\nshifts = ['09:00', '17:00']\n"));
    assert!(server.get("/totals").body.contains("href=\"/totals?span=shift\""));
    let page = server.get("/totals?span=shift").body;
    let (_, night) = page.rsplit_once("<h2>").unwrap();
    assert!(night.contains("17:00") && night.contains("class=\"badge\"") && !page.contains("not begun"), "{page}");
    assert!(server.get("/totals?span=shift&date=2999-01-01").body.contains("It has not begun yet."));

    let server = Server::start("shifts = ['09:00', '17:00']\n");
    let export = server.get("/totals?span=shift&date=2020-03-02&csv_comma=1");
    assert_eq!(
        export.header("location"),
        "/exports/totals?decimal=comma&from=2020-03-02T17:00:00Z&to=2020-03-03T09:00:00Z"
    );
    assert_eq!(server.get(export.header("location")).status, 200);
}

#[test]
fn a_refused_form_comes_back_as_it_was_typed() {
    let (host, server) = start(false);
    let page = answer(&server, |_| "command=setpoint-2&value=1,250".into());
    assert!(page.contains("<details open>") && page.matches("value=\"1,250\"").count() == 1, "{page}");
    let page =
        submit(&server, "/instruments/unit/setup/calibration", "command=calibrate-span&step=span&value=12kg!").body;
    assert!(page.contains("value=\"12kg!\""), "{page}");
    let page = submit(&server, "/users", "change=add-user&name=anna&role=auditor&password=short").body;
    assert!(page.contains("value=\"anna\"") && page.contains("\"auditor\" selected") && !page.contains("\"short\""));
    let empty = server.get("/exports/bundle?from=2020-02-01&to=2020-02-29");
    let page = server.get(empty.header("location")).body;
    assert!(page.contains("Nothing was recorded in that period") && page.contains("value=\"2020-02-29\""), "{page}");

    host.run(0, "cell broken").unwrap();
    server.wait_for("unit", json!({ "state": "fault" }));
    let page = submit(&server, COMMANDS, "command=weigh&key=once&reference=lot+%227%22").body;
    assert!(page.contains("Weigh was refused") && page.contains("value=\"lot &#34;7&#34;\""), "{page}");
}

#[test]
fn saving_one_group_of_parameters_keeps_the_others_typed_and_unsaved() {
    let (_host, server) = start(false);
    let form = "group=Setpoints&setpoint_1=93,4&was.setpoint_1=0.0&zero_band=150&was.zero_band=100";
    let page = submit(&server, "/instruments/unit/setup", form).body;
    assert!(page.contains("name=\"setpoint_1\" value=\"93.4\""), "{page}");
    assert!(page.contains("name=\"zero_band\" value=\"150\"") && page.matches("Not saved").count() == 1);
    let italian = server.send("GET", "/instruments/unit/setup", &[("Accept-Language", "it")], "").body;
    assert!(italian.contains("name=\"setpoint_1\" value=\"93,4\"") && !italian.contains("\"zero_band\" value=\"150\""));
    let headers = [("Content-Type", "application/x-www-form-urlencoded"), ("Accept-Language", "it")];
    server.send("POST", "/instruments/unit/setup", &headers, "setpoint_1=93,4&was.setpoint_1=93.4");
    assert_eq!(server.items("audit?action=command.requested").len(), 1, "a value shown with a comma is no edit");
}

#[test]
fn a_records_number_and_a_division_are_called_what_they_are() {
    let (host, mut server) = start(false);
    answer(&server, |_| "command=weigh".into());
    let seq = &server.items("weighings")[0]["seq"];
    let done = &server.items("audit?action=command.done")[0]["seq"];
    assert!(server.get(&format!("/records/{done}")).body.contains(&format!(">record {seq}</a>")));
    submit(&server, &format!("/records/{seq}/void"), "reason=wrong+lot");
    for path in [format!("/records/{seq}"), "/audit".into()] {
        let page = server.get(&path).body;
        assert!(page.contains(&format!("in record {seq} is void")) && !page.contains(&format!("Weighing {seq}")));
    }
    assert!(server.get(&format!("/records/{seq}")).body.contains("<dt>division</dt><dd>0.2</dd>"));
    server.stop();
    host.run(0, "set division 5").unwrap();
    server.restart();
    eventually(|| server.get("/alarms").body, |page| page.contains("that is from 0.2 to 0.5"));
}

#[test]
fn a_cranes_report_gives_each_overload_once_and_no_date_from_minutes_of_use() {
    let gateway = Gateway::start(&[Says::Tenths(0)]);
    let server = Server::start(&gateway.plant(&["hoist = { rated_load = 400, group = 'M5' }"]));
    server.wait_for("unit-1", json!({ "gross": "0.0" }));
    gateway.script(1, &[Says::Tenths(4100), Says::Tenths(4500), Says::Tenths(0)]);
    eventually(|| server.items("audit?action=overload.ended"), |ended| ended.len() == 1);
    gateway.script(1, &[Says::Tenths(4200)]);
    eventually(|| server.items("audit?action=overload.began"), |began| began.len() == 2);
    let page = server.get("/adders/unit-1/report").body;
    let (_, table) = page.split_once("<tbody>").unwrap();
    assert_eq!(table.matches("<tr>").count(), 2, "{table}");
    assert!(table.contains("peak was 450.0 kg") && table.contains("is 420.0 kg") && table.contains("no end on record"));
    assert!(page.contains("too little use to tell"));
}
