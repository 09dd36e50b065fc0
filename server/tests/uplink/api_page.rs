//! The API's page for people, and its examples.

use std::process::Command;

use serde_json::Value;

use super::Site;
use crate::harness::{Server, run};

/// The text of each `<code>` of this class.
fn commands(page: &str, class: &str) -> Vec<String> {
    let entities = [("&#34;", "\""), ("&#39;", "'"), ("&#60;", "<"), ("&#62;", ">"), ("&#38;", "&")];
    let unescaped =
        |html: &str| entities.iter().fold(html.to_owned(), |text, (entity, plain)| text.replace(entity, plain));
    page.split(&format!("<code class=\"{class}\">"))
        .skip(1)
        .map(|rest| unescaped(rest.split('<').next().unwrap()))
        .collect()
}

#[test]
fn the_page_has_every_route_with_its_fields_and_an_example() {
    let page = Server::start("").get("/api").body;
    let routes = stadera::web::routes();
    let programs: Vec<_> = routes.iter().filter(|route| route.path.starts_with("/api/")).collect();
    for route in &programs {
        assert!(page.contains(&format!(">{}</span> <code>{}</code>", route.method, route.path)), "{}", route.path);
    }
    assert!(commands(&page, "example").len() >= programs.len());
    assert!(page.contains("<code>items[].gross</code>") && page.contains("<code>Idempotency-Key</code>"));
}

#[test]
#[ignore = "needs curl"]
fn every_example_runs_as_it_is_shown() {
    let mut site = Site::start("");
    let bus = Server::bus("gone", site.server.path("no-port").to_str().unwrap());
    let hoist = "[[instrument]]\nid = 'hoist'\nbus = 'gone'\nmodel = 'dat1400'\nprotocol = 'modbus-rtu'";
    site.server.rewrite(&format!("{}{bus}{hoist}\n[[adder]]\nid = 'crane'\nmembers = ['unit', 'hoist']", site.plant));
    assert_eq!(site.server.post("/api/v1/reload", Value::Null).status, 200);
    site.weigh();
    let page = site.server.get("/api").body;
    let preamble = commands(&page, "preamble")[0].replace("stadera_…", &site.server.token);
    let mut served = 0;
    let mut failures = Vec::new();
    for example in commands(&page, "example") {
        // A stream has no end, so it is left after its first line.
        let end = if example.contains("--no-buffer") { " | head -n 1" } else { "" };
        let curl =
            "curl() { command curl --disable --silent --noproxy '*' --write-out '%{stderr}%{http_code} ' \"$@\"; }";
        let ran = run(Command::new("sh").args(["-c", &format!("{curl}\n{preamble}\n{example}{end}")]));
        let is_served =
            ran.stderr.split_whitespace().map(|status| status.starts_with('2')).reduce(|one, other| one && other);
        // `1` and `ID` stand for something of the reader's own, and the plant may not be in the state for an action.
        let may_be_absent = ["/1\"", "/1/", "/ID\"", "/ID/"].iter().any(|stand_in| example.contains(stand_in));
        let is_switched_off = ran.stdout.contains("add [opcua] to the plant file");
        let is_excused = (ran.stderr == "404 " && (may_be_absent || is_switched_off))
            || (ran.stderr == "409 " && example.contains("-X POST"));
        if is_served != Some(true) && !is_excused {
            failures.push((example, ran));
        }
        served += usize::from(is_served == Some(true));
    }
    assert!(failures.is_empty(), "{failures:#?}");
    assert!(served >= 25, "only {served} were served");
}
