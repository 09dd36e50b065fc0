//! Runs the commands of the walk-throughs in docs/guides, and checks the output that they promise.
//! What their reader does in a browser is done here over HTTP.

mod walk;

use std::fs;

use chrono::{Days, Utc};
use serde_json::{Value, json};

use self::walk::{SCALE, SERVER, Walk};
use crate::access::browser::{Browser, PASSWORD};
use crate::harness::{eventually, request};
use crate::setup::Form;

fn browser_of(walk: &Walk) -> Browser {
    Browser::at(&format!("http://{}", walk.swapped(SERVER)))
}

/// Sends the form of the page at `path`, with `typed` in place of what those fields held.
fn fill(browser: &mut Browser, path: &str, typed: &[(&str, &str)]) {
    let form = Form::on(&browser.get(path).body, path.split('?').next().unwrap());
    let reply = browser.send("POST", &form.action, &form.with(typed));
    assert_eq!(reply.status, 303, "{reply:?}");
}

/// Posts to the API with the browser's session.
fn post(browser: &mut Browser, path: &str, body: Value) -> Value {
    let page = browser.get("/").body;
    let csrf = page.split_once("name=\"csrf\" value=\"").unwrap().1.split('"').next().unwrap();
    let cookies: Vec<_> = browser.cookies.iter().map(|(name, value)| format!("{name}={value}")).collect();
    let headers = [("Cookie", &*cookies.join("; ")), ("X-CSRF-Token", csrf), ("Content-Type", "application/json")];
    let reply = request("POST", &format!("{}/api/v1/{path}", browser.url), &headers, &body.to_string()).unwrap();
    assert!(reply.status < 300, "{reply:?}");
    reply.json()
}

/// Waits until the plant's only scale has come to rest at `weight`.
fn see(browser: &mut Browser, weight: &str) {
    let number = |text: &str| text.parse::<rust_decimal::Decimal>().ok();
    let rests = |scale: &Value| scale["stable"] == true && scale["net"].as_str().and_then(number) == number(weight);
    eventually(|| browser.get("/api/v1/instruments").json()["items"][0].clone(), rests);
}

#[test]
fn connect_a_first_scale() {
    let mut walk = Walk::of("first-scale");
    walk.through(2);
    let mut browser = browser_of(&walk);
    let link = format!("/welcome{}", walk.terminal("serve").after("/welcome"));
    fill(&mut browser, &link, &[("name", "anna"), ("password", PASSWORD), ("again", PASSWORD)]);

    fill(&mut browser, "/plant", &[("tcp", &walk.swapped(SCALE))]);
    eventually(|| browser.get("/plant/scan").body, |page| page.contains(">756.8<"));
    fill(&mut browser, "/plant/scan", &[("0.name", "Dock scale")]);

    walk.watching(5, |weight| see(&mut browser, weight));
    post(&mut browser, "instruments/dock-scale/commands", json!({ "command": "weigh" }));
    let weighing = &browser.get("/api/v1/weighings").json()["items"][0];
    assert!(weighing["net"] == "900.0" && weighing["alibi_id"].is_u64(), "{weighing}");
    walk.stop("serve");

    walk.through(6);
    walk.assert_finished();
}

/// The weighbridge's walk-through, as far as signing in.
fn open_the_gate() -> (Walk, Browser) {
    let mut walk = Walk::of("weighbridge");
    walk.through(2);
    let mut browser = browser_of(&walk);
    assert_eq!(browser.sign_in("sara", PASSWORD).status, 303);
    see(&mut browser, "0");
    (walk, browser)
}

#[test]
fn run_a_weighbridge_for_a_day() {
    let (mut walk, mut browser) = open_the_gate();
    let mut step = |number, path, body| {
        walk.watching(number, |weight| see(&mut browser, weight));
        post(&mut browser, path, body)
    };
    let check = step(3, "instruments/bridge/checks", json!({ "nominal": "2000", "weights": "Set 17" }));
    assert_eq!(check["passed"], true);
    step(4, "tickets", json!({ "instrument": "bridge", "vehicle": "AB 123 CD", "product": "Sand" }));
    assert_eq!(step(5, "tickets/1/second-pass", json!({ "instrument": "bridge" }))["net"], "20200");
    assert_eq!(step(7, "tickets/1/correction", json!({ "product": "Gravel", "reason": "mistyped" }))["number"], 2);

    walk.through(8);
    let weighings = fs::read_to_string(walk.folder.join("weighings.csv")).unwrap();
    assert!(weighings.contains(",12400,") && weighings.contains(",32600,"), "{weighings}");
    walk.stop("serve");
    walk.assert_finished();
}

#[test]
fn audit_a_month() {
    let mut walk = Walk::of("audit");
    walk.through(1);
    let mut browser = browser_of(&walk);
    let link = format!("/sign-in/{}", walk.terminal("demo").after("/sign-in/"));
    browser.get(&link);
    let page = browser.get("/integrity").body;
    walk.swap("FINGERPRINT", page.split_once("id=\"fingerprint\">").unwrap().1.split('<').next().unwrap());
    let from = Utc::now().date_naive() - Days::new(30);
    let bundle = browser.get(&format!("/exports/bundle?from={from}")).body;
    fs::write(walk.folder.join("month.bundle"), &bundle).unwrap();
    walk.stop("demo");
    walk.through(5);

    let mut lines: Vec<_> = bundle.split_inclusive('\n').collect();
    lines.remove(2);
    fs::write(walk.folder.join("changed.bundle"), lines.concat()).unwrap();
    walk.through(6);

    let (site, mut browser) = open_the_gate();
    fs::write(site.folder.join("stadera-head.json"), browser.get("/api/v1/head").body).unwrap();
    walk.folder.clone_from(&site.folder);
    walk.through(7);
    walk.assert_finished();
}
