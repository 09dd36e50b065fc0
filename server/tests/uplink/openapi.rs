//! The OpenAPI document, held against the route table and against the running server.

use std::collections::BTreeSet;
use std::process::Command;

use serde_json::Value;

use super::Site;
use crate::harness::{Server, eventually};

const DOCUMENT: &str = "/api/v1/openapi.json";
const SEARCHES: &str = "weighings gaps audit totals exports/weighings exports/gaps exports/audit exports/bundle";

#[test]
fn every_api_route_is_described() {
    let server = Server::start("");
    let (text, mut names) = (server.get(DOCUMENT).body, BTreeSet::new());
    let document: Value = serde_json::from_str(&text).unwrap();
    for route in stadera::web::routes().iter().filter(|route| route.path.starts_with("/api/")) {
        let (path, operation) = (route.path, &document["paths"][route.path][route.method.as_str().to_lowercase()]);
        let responses = operation["responses"].as_object().unwrap_or_else(|| panic!("{path} is not described"));
        assert!(responses.keys().any(|status| status.starts_with('2')), "{path} never succeeds");
        assert!(names.insert(operation["operationId"].to_string()), "{path} repeats a name");
        let parameters = operation["parameters"].as_array().unwrap();
        assert_eq!(parameters.iter().filter(|each| each["in"] == "path").count(), path.matches('{').count(), "{path}");
    }
    for reference in text.split("#/components/schemas/").skip(1) {
        let name = reference.split('"').next().unwrap();
        assert!(document["components"]["schemas"][name].is_object(), "{name} is not defined");
        assert!(!name.ends_with(char::is_numeric), "two types are called {name}");
    }
}

#[test]
fn a_search_takes_exactly_the_parameters_that_are_described() {
    let server = Server::start("");
    let document = server.get(DOCUMENT).json();
    for path in SEARCHES.split(' ').map(|list| format!("/api/v1/{list}")) {
        let refusal = server.get(&format!("{path}?nonsense=1")).json();
        let taken: BTreeSet<_> =
            refusal["detail"].as_str().unwrap().split_once("use ").unwrap().1.split(", ").collect();
        let described = document["paths"][&path]["get"]["parameters"].as_array().unwrap();
        assert_eq!(taken, described.iter().map(|each| each["name"].as_str().unwrap()).collect(), "{path}");
    }
}

/// `SCHEMATHESIS_EXAMPLES` makes the run longer.
#[test]
#[ignore = "needs schemathesis"]
fn schemathesis_finds_no_fault() {
    let mut site = Site::start("");
    let seq = site.weigh()["seq"].clone();
    // A crane with a hoist whose port is missing, for adders and alarms to be there.
    let bus = Server::bus("gone", site.server.path("no-port").to_str().unwrap());
    let hoist = "[[instrument]]\nid = 'hoist'\nbus = 'gone'\nmodel = 'dat1400'\nprotocol = 'modbus-rtu'";
    site.server.rewrite(&format!("{}{bus}{hoist}\n[[adder]]\nid = 'crane'\nmembers = ['unit', 'hoist']", site.plant));
    assert_eq!(site.server.post("/api/v1/reload", Value::Null).status, 200);
    eventually(|| site.server.items("alarms"), |alarms| !alarms.is_empty());
    // Real names now and then, or nearly every answer would be 404.
    let settings = include_str!("schemathesis.toml").replace("\"SEQ\"", &seq.to_string());
    std::fs::write(site.server.path("schemathesis.toml"), settings).unwrap();
    let examples = std::env::var("SCHEMATHESIS_EXAMPLES").unwrap_or("10".into());
    let output = Command::new(std::env::var_os("PYTHON").unwrap_or("python3".into()))
        .args(["-m", "schemathesis.cli", "run", &format!("{}{DOCUMENT}", site.server.url), "--max-examples", &examples])
        .args(["--header", &format!("Authorization: Bearer {}", site.server.token)])
        .env("no_proxy", "*")
        .current_dir(&site.server.folder)
        .output()
        .unwrap();
    let report = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    println!("{report}");
    assert!(output.status.success() && report.contains(" passed"));
    assert_eq!(site.server.cli(&["verify"]).code, Some(0));
}
