//! A plant with more units than a page holds.

use std::collections::BTreeSet;

use serde_json::json;

use super::device::{Gateway, Says};
use super::live::stream_of;
use crate::harness::{Server, eventually};

const UNITS: usize = 170;

/// The IDs of a page's tiles, in their order.
fn tiles(page: &str) -> Vec<&str> {
    page.split(r#"class="tile" data-face=""#).skip(1).map(|rest| rest.split('"').next().unwrap()).collect()
}

/// Units that nothing answers for, each with a bus and an area of its own, and the longest names that a config takes.
fn dead_plant(units: usize) -> String {
    let long = "\"".repeat(250);
    let unit = |n| {
        let id = format!("{n:x<64}");
        format!(
            "[[bus]]\nid = '{id}'\nserial = '/dev/absent/{id}'\n[[instrument]]\nid = 'u{}'\nbus = '{id}'\n\
             model = 'dat1400'\nprotocol = 'modbus-rtu'\nname = '{long}{n}'\narea = '{long}{n}'\nunit = '{long}'\n\
             check = {{ tolerance = 1 }}\n",
            &id[..63]
        )
    };
    (0..units).map(unit).collect()
}

#[test]
fn trouble_comes_first_and_every_unit_can_be_found() {
    let gateway = Gateway::start(&[Says::Tenths(10); UNITS]);
    let keys: Vec<_> = (1..=UNITS)
        .map(|n| {
            let level = if n == 160 { "high = 0.5\nalarm_delay_ms = 0" } else { "" };
            format!("poll_ms = 1000\narea = 'Hall {}'\n{level}", n % 3)
        })
        .collect();
    let server = Server::start(&gateway.plant(&keys.iter().map(String::as_str).collect::<Vec<_>>()));
    let mut events = stream_of(&server, "?only=unit-2,nobody&counts=true");
    let first = events.next().unwrap();
    assert_eq!(first["faces"].as_object().unwrap().keys().collect::<Vec<_>>(), ["unit-2"]);
    assert!(events.any(|event| event["counts"]["ok"] == UNITS && event["counts"]["trouble"] == 1));

    gateway.script(UNITS, &[Says::Overload]);
    let told = events.find(|event| event["counts"]["overload"] == 1 && event["counts"]["trouble"] == 2).unwrap();
    assert_eq!(told["counts"]["latest"], "Latest trouble: unit-170, Overload");
    assert_eq!((&told["counts"]["tone"], &told["faces"]["unit-170"]), (&json!("bad"), &json!(null)));
    eventually(|| server.get("/").body, |page| tiles(page)[..3] == ["unit-170", "unit-160", "unit-1"]);

    let pages = || [1, 2, 3].map(|number| server.get(&format!("/?page={number}")).body);
    eventually(pages, |pages| pages.iter().flat_map(|page| tiles(page)).collect::<BTreeSet<_>>().len() == UNITS);
    let count = |query: &str| tiles(&server.get(&format!("/?{query}")).body).len();
    assert_eq!(count("page=99"), 10);
    assert_eq!(count("q=&area=hall+0&bus=line&state="), UNITS / 3);
    assert_eq!((count("bus=other"), count("q=unit-17"), count("state=overload")), (0, 2, 1));
    assert!(server.get("/?bus=line&view=tiles").body.contains("?bus=line&#38;view=tiles&#38;page=2"));
    assert_eq!(server.get("/?state=sleepy").status, 400);

    let whole = stream_of(&server, "").next().unwrap();
    assert_eq!((whole["faces"].as_object().unwrap().len(), whole.get("counts")), (UNITS, None));
}

#[test]
fn no_page_grows_with_the_plant() {
    let server = Server::start(&dead_plant(410));
    eventually(|| server.items("alarms").len(), |alarms| *alarms >= 410);
    for language in ["en", "it", "de"] {
        for view in ["tiles", "compact", "wall"] {
            let page = server.send("GET", &format!("/?view={view}"), &[("Accept-Language", language)], "").body;
            assert_eq!(tiles(&page).len(), 80);
            assert!(page.len() < 300_000, "{} bytes as {view} in {language}", page.len());
        }
    }
    let paths = "/buses /alarms /alarms/history /trends /plant /plant/instrument /plant/adder /weighings /audit \
        /tickets /gate /checks /shift-report /integrity";
    for path in paths.split(' ') {
        let page = server.get(path);
        assert_eq!(page.status, 200, "{path}");
        let named =
            (0..410).filter(|n| page.body.contains(&format!("\"u{n}x")) || page.body.contains(&format!("/u{n}x")));
        assert!(named.count() <= 210, "{path}");
    }
    for path in ["/buses?q=409x", "/plant?q=u409x", "/trends?find=u409x", "/checks?page=3"] {
        assert!(server.get(path).body.contains("409x"), "{path}");
    }
}

#[test]
fn the_bound_on_trends_is_told_on_the_page_by_check_and_in_the_metrics() {
    let server = Server::start("history_mb = 50");
    assert!(server.get("/trends").body.contains("of at most 50 MB"));
    assert!(server.cli(&["check"]).stdout.contains("of at most 50 MB"));
    assert!(server.get("/metrics").body.contains("stadera_history_limit_bytes 50000000\n"));
    server.rewrite("history_mb = 0");
    assert!(server.cli(&["check"]).stderr.contains("history_mb"));
}
