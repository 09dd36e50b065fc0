use serde_json::{Value, json};

use super::alarms::alarm;
use super::device::{Gateway, Says};
use super::scale::{answer, start};
use crate::harness::{Server, eventually, request};

#[test]
fn a_peak_of_one_poll_is_in_the_years_view_after_a_restart() {
    let gateway = Gateway::start(&[Says::Tenths(100)]);
    let mut server = Server::start(&gateway.plant(&["poll_ms = 10\nhigh = 700"]));
    server.wait_for("unit-1", json!({ "gross": "10.0" }));
    gateway.script(1, &[Says::Tenths(6543), Says::Tenths(101)]);
    server.wait_for("unit-1", json!({ "gross": "10.1" }));
    server.stop();
    server.restart();

    for span in ["hour", "day", "week", "month", "year"] {
        let page = server.get(&format!("/trends/unit-1?span={span}")).body;
        assert!(page.contains("max 654.3 kg") && page.contains("High · 700"), "{span}");
    }
    let csv = server.get("/trends/unit-1/csv?span=year").body;
    assert!(csv.starts_with("\u{feff}from,seconds,\"min (kg)\"") && csv.contains(",654.3\r\n"), "{csv}");
    assert!(server.get("/trends/unit-1/csv?span=year&decimal=comma").body.contains(";654,3\r\n"));
}

#[test]
fn any_period_gets_a_page_or_a_reason() {
    let server = Server::start(&Gateway::start(&[Says::Nothing]).plant(&[""]));
    for to in [i64::MIN, 0, i64::MAX] {
        assert!(server.get(&format!("/trends/unit-1?span=year&to={to}")).body.contains("No values in this period"));
    }
    assert!(server.get("/trends/unit-1?span=decade").body.contains("must be one of minute"));
    assert_eq!(server.get("/trends/nobody").status, 404);
}

/// What the page gives its script.
fn readings(page: &str) -> Value {
    let text = page.split_once("data-readings=\"").unwrap().1.split_once('"').unwrap().0;
    serde_json::from_str(&text.replace("&#34;", "\"")).unwrap()
}

#[test]
fn several_trends_share_their_time_and_a_gap_has_no_value_anywhere() {
    let gateway = Gateway::start(&[Says::Tenths(105), Says::Tenths(205), Says::Tenths(2305)]);
    let server = Server::start(&gateway.plant(&["", "", "unit = 't'"]));
    let points =
        |id: &str| server.items(&format!("trends?show={id}&span=minute"))[0]["points"].as_array().unwrap().clone();
    eventually(|| points("unit-1"), |points| !points.is_empty());
    gateway.script(1, &[Says::Overload]);
    server.wait_for("unit-1", json!({ "state": "overload" }));
    let before = points("unit-2").len();
    let during = eventually(|| points("unit-2"), |points| points.len() > before + 2);
    let in_gap = during[before + 1]["at"].as_str().unwrap();
    gateway.script(1, &[Says::Tenths(115)]);
    let all = eventually(|| points("unit-1"), |points| points.last().unwrap()["max"] == "11.5");
    assert!(all.iter().all(|point| point["at"] != in_gap));

    let three = "show=unit-1&show=unit-2,unit-3&span=minute";
    let page = server.get(&format!("/trends?{three}&at={in_gap}")).body;
    assert_eq!(page.matches("class=\"plot\"").count(), 2, "kilograms and tonnes never share an axis");
    let read: Vec<_> = page.split("class=\"reading\">").skip(1).map(|rest| rest.split_once('<').unwrap().0).collect();
    assert_eq!(read, ["No value here.", "20.5 kg", "230.5 t"]);
    let line = page.split_once("class=\"mean\" d=\"").unwrap().1.split_once('"').unwrap().0;
    assert!(line.matches('M').count() >= 2, "the line must break: {line}");
    let data = readings(&page);
    let column = (data["cursor"].as_i64().unwrap() - data["first"].as_i64().unwrap()) as usize;
    assert_eq!([0, 1].map(|place| data["series"][place]["cells"][column].as_str()), [None, Some("20.5")]);
    assert_eq!(server.get(&format!("/trends?{three}&plots=apart")).body.matches("class=\"plot\"").count(), 3);

    let csv = server.get("/api/v1/trends.csv?show=unit-1,unit-3&span=minute&decimal=comma").body;
    assert!(csv.starts_with("\u{feff}from;seconds;\"min unit-1 (kg)\"") && csv.contains("\"max unit-3 (t)\"\r\n"));
    assert!(csv.contains(&format!("{in_gap};1;;;;230,5;230,5;230,5\r\n")), "{csv}");
    let german = server.send("GET", &format!("/trends?{three}"), &[("Accept-Language", "de")], "").body;
    assert!(german.contains("230,5 t") && !german.contains("230.5"));
    assert_eq!(readings(&german)["times"][0].as_str().unwrap().matches('.').count(), 2);
}

#[test]
fn each_role_sees_only_its_own_marks() {
    let (host, server) = start(true);
    answer(&server, |_| "command=weigh".into());
    answer(&server, |_| "command=zero".into());
    host.run(0, "cell broken").unwrap();
    alarm(&server, "fault", "unacknowledged");
    for (role, sees_records) in [("viewer", false), ("operator", false), ("auditor", true)] {
        let bearer = format!("Bearer {}", server.cli(&["token", "create", role, "--role", role]).stdout.trim());
        for path in ["/trends?show=unit", "/trends/unit", "/instruments/unit"] {
            let page =
                request("GET", &format!("{}{path}", server.url), &[("Authorization", &bearer)], "").unwrap().body;
            let marks = readings(&page)["marks"].to_string();
            assert!(marks.contains("Instrument fault"), "{role} {path}: {marks}");
            for words in ["Weighed 756.8 kg, alibi ID 0", "Zero, by token:tester: refused"] {
                assert_eq!(page.contains(words), sees_records, "{role} {path}: {marks}");
            }
        }
    }
}

#[test]
fn a_period_or_a_choice_that_cannot_be_shown_is_named_and_the_form_kept() {
    let server =
        Server::start(&format!("timezone = 'Europe/Rome'\n{}", Gateway::start(&[Says::Tenths(1); 9]).plant(&[""; 9])));
    let nine: Vec<_> = (1..=9).map(|number| format!("unit-{number}")).collect();
    for (query, status, words) in [
        (format!("show={}", nine.join(",")), 400, "8 trends at most"),
        ("span=day".into(), 400, "at least one instrument"),
        ("show=nobody".into(), 404, "nobody"),
        ("show=unit-1&from=2999-01-01".into(), 400, "has not come yet"),
        ("show=unit-1&from=1000-01-01".into(), 400, "3660 days at most"),
        ("show=unit-1&from=01/02/2026".into(), 400, "01/02/2026"),
        ("show=unit-1&from=2025-10-26T02:30".into(), 400, "2025-10-26T02:30:00+01:00"),
        ("show=unit-1&from=2020-03-02T10:00&to=2020-03-02T10:00".into(), 200, "2020-03-02T"),
        ("show=unit-1&to=1000-01-01".into(), 200, "unit-1"),
    ] {
        for path in ["/trends", "/api/v1/trends"] {
            let reply = server.get(&format!("{path}?{query}"));
            assert!(reply.status == status && reply.body.contains(words), "{path}?{query}: {reply:?}");
        }
    }
    let page = server.get("/trends?show=unit-2&from=2025-10-26T00:30:00Z&to=2025-10-26T09:00:00Z").body;
    assert!(page.contains("\"unit-2\" checked") && page.contains("name=\"to\" value=\"2025-10-26T10:00:00\""));
    assert!(
        page.contains("type=\"text\" name=\"from\" value=\"2025-10-26T02:30:00+02:00\""),
        "an hour that comes twice"
    );
    assert_eq!(server.get("/trends?show=unit-1&at=1000-01-01").status, 200);
    assert_eq!(server.get("/api/v1/trends?show=unit-1&form=2020-01-01").status, 400);
    assert!(Server::start("").get("/trends").body.contains("No instruments yet"));
}
