use stadera::alarms::{Kind, Transition};

use super::acknowledge;
use crate::dashboard::alarms::alarm;
use crate::dashboard::device::{Gateway, Says};
use crate::harness::{Server, eventually};

/// A server whose journal begins with these entries. Their times are in UTC, to the second.
pub fn with_journal(plant: &str, entries: impl IntoIterator<Item = (String, String, Kind, Transition)>) -> Server {
    // The warning is an alarm, which makes the file.
    let mut server = Server::start("[[bus]]\nid = 'unused'\nserial = '/nonexistent/port'");
    server.stop();
    let database = rusqlite::Connection::open(server.path("data/alarms.db")).unwrap();
    database.execute_batch("BEGIN; DELETE FROM journal; DELETE FROM alarms").unwrap();
    for (at, subject, kind, what) in entries {
        let insert = "INSERT INTO journal (at, subject, kind, what, detail) VALUES (?, ?, ?, ?, '=1+1, più')";
        database.execute(insert, (format!("{at}.000000000Z"), subject, kind.name(), what.name())).unwrap();
    }
    database.execute_batch("COMMIT").unwrap();
    drop(database);
    server.rewrite(plant);
    server.restart();
    server
}

#[test]
fn a_chattering_silo_hides_nothing_from_the_page_the_api_or_the_file() {
    let overload = ("2025-03-01T23:00:00".into(), "unit-1".into(), Kind::Overload, Transition::Raised);
    let chatter = (0..2400).map(|second| {
        let what = if second % 2 == 0 { Transition::Raised } else { Transition::Cleared };
        (format!("2025-03-02T01:{:02}:{:02}", second / 60, second % 60), "unit-2".into(), Kind::High, what)
    });
    let plant = Gateway::start(&[Says::Tenths(1); 2]).plant(&["name = 'Paranco Più'", ""]);
    let server = with_journal(&plant, [overload].into_iter().chain(chatter));

    let mut numbers = Vec::new();
    let mut after = String::new();
    while after != "null" {
        let page = server.get(&format!("/api/v1/alarm-history?to=2025-03-02&limit=1000&after={after}")).json();
        numbers.extend(page["items"].as_array().unwrap().iter().map(|item| item["number"].as_i64().unwrap()));
        after = page["next"].to_string();
    }
    assert_eq!(numbers, (1..=2401).collect::<Vec<_>>());
    for filter in ["priority=high", "kind=overload", "subject=PARANCO+PI%C3%99", "change=raised&limit=1"] {
        let found = server.items(&format!("alarm-history?to=2025-03-02&{filter}"));
        assert!(matches!(&found[..], [one] if one["kind"] == "overload"), "{filter}: {found:?}");
    }
    assert!(server.items("alarm-history?kind=high&priority=high").is_empty());
    for wrong in ["kind=wobble", "subjct=unit-1", "from=01/03/2025", "limit=0"] {
        assert_eq!(server.get(&format!("/api/v1/alarm-history?{wrong}")).status, 400, "{wrong}");
    }
    let counts = server.items("alarm-history/counts?to=2025-03-02");
    assert_eq!(counts.iter().map(|each| &each["count"]).collect::<Vec<_>>(), [1200, 1]);

    let page = server.get("/alarms/history?to=2025-03-02").body;
    assert!(page.contains(">1200<") && page.contains("/alarms/history?after=2302&amp;to=2025-03-02"), "{page}");
    let page = server.get("/alarms/history?subject=unit-1").body;
    assert!(page.contains("/trends?show=unit-1&#38;at=2025-03-01T23:00:00Z"), "{page}");

    let file = server.get("/alarms/history/csv?to=2025-03-02&decimal=comma").body;
    let first =
        "1;2025-03-01T23:00:00.000Z;2025-03-01 23:00:00;raised;high;overload;Overload;unit-1;Paranco Più;'=1+1, più";
    assert_eq!((file.lines().count(), file.lines().nth(1)), (2402, Some(first)));
    eventually(|| server.items("audit?action=alarm.exported"), |entries| entries.len() == 1);
}

#[test]
fn an_acknowledged_alarm_that_still_holds_does_not_look_cleared() {
    let gateway = Gateway::start(&[Says::Overload]);
    let server = Server::start(&gateway.plant(&[""]));
    let raised = alarm(&server, "overload", "unacknowledged");
    acknowledge(&server, &raised, "");
    let page = server.get("/alarms").body;
    let row = page.split(&format!("id=\"alarm-{}\"", raised["id"])).nth(1).unwrap().split("</li>").next().unwrap();
    assert!(row.starts_with(" class=\"holds seen bad\"") && row.contains("Still active"), "{row}");
    assert_eq!(server.items("alarm-history?kind=overload&order=newest")[0]["change"], "acknowledged");
}
