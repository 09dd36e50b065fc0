//! What people type: named where it has two readings, and refused quickly where there is too much of it.

use std::fmt::Write;
use std::path::Path;
use std::process::Command;

use serde_json::json;
use stadera::config::Config;

use super::{cli, fails, site};
use crate::harness::{Process, Server, run, stadera};

#[test]
fn a_number_or_date_with_two_readings_in_the_plant_file_is_a_warning() {
    let warnings = |keys: &str| {
        let unit = "[[instrument]]\nid = 'h'\nbus = 'line'\nmodel = 'rin1pl'\nprotocol = 'modbus-rtu'\naddress = 1";
        let text = format!("{}{unit}\nhoist = {{ group = 'M5', {keys} }}", Server::bus("line", "127.0.0.1:1"));
        let warnings = Config::parse(&text, Path::new("plant.toml")).unwrap().warnings;
        warnings.iter().map(|each| format!("{}; {}", each.cause, each.cure)).collect::<String>()
    };
    for keys in ["rated_load = 6.300", "rated_load = '6.300'"] {
        assert!(
            warnings(keys).contains("is read as 6.3; write 6300 if the point groups thousands, or 6.3000"),
            "{keys}"
        );
    }
    assert!(warnings("rated_load = 6300, overhauled = '04-03-26'").contains("is read as 0004-03-26"));
    for keys in ["rated_load = 6300", "rated_load = 6.3000", "rated_load = 0.250", "rated_load = 1250.125"] {
        assert!(!warnings(keys).contains("ambiguous"), "{keys}");
    }
}

#[test]
fn a_quoted_number_with_two_readings_in_the_api_is_refused() {
    let mut sim = Process::start(&mut stadera(&["sim", "dat400", "--protocol", "modbus-rtu", "--tcp", "127.0.0.1:0"]));
    let server =
        Server::with_unit(&sim.after("listening on "), "model = 'dat400'\nprotocol = 'modbus-rtu'\naddress = 1");
    server.wait_for("unit", json!({ "state": "ok" }));
    let command =
        |value| server.post("/api/v1/instruments/unit/commands", json!({ "command": "setpoint-1", "value": value }));
    let write =
        |value| server.post("/api/v1/instruments/unit/parameters", json!({ "parameters": { "setpoint_1": value } }));
    for reply in [command("2.000"), write("2.000")] {
        assert!(reply.status != 200 && reply.body.contains("2.000 is ambiguous; type 2000"), "{reply:?}");
    }
    assert_eq!([command("2000").status, write("2.0000").status], [200; 2]);
}

#[test]
fn a_time_that_the_clocks_repeat_is_refused_with_both_readings() {
    let site = site("4c46a13");
    fails(cli(site.path(), "export --from 2026-10-25T02:30"), "2026-10-25T02:30:00+02:00 for the first");
}

#[test]
fn only_the_first_misspelt_names_are_compared_with_all_the_others() {
    let mut text = String::new();
    for number in 0..10_000 {
        text += &Server::bus(&format!("line-{number}"), &format!("127.0.0.1:{}", number + 1));
        let keys = "model = 'dat400'\nprotocol = 'modbus-rtu'\naddress = 1";
        writeln!(text, "[[instrument]]\nid = 'unit-{number}'\nbus = 'lnie-{number}'\n{keys}").unwrap();
    }
    let problems = Config::parse(&text, Path::new("plant.toml")).unwrap_err().problems;
    assert_eq!((problems.len(), problems[0].cure.as_str()), (10_000, "did you mean \"line-0\"?"));
    assert_eq!(problems.iter().filter(|problem| problem.cure.starts_with("did you mean")).count(), 50);
}

#[test]
fn a_huge_plant_file_is_refused_within_a_gibibyte() {
    let folder = tempfile::tempdir().unwrap();
    for (start, repeated) in [("a = [", "1,"), ("", "[[a]]\n"), ("", "\n"), ("a = [", "{b.c.d=1},")] {
        std::fs::write(
            folder.path().join("plant.toml"),
            start.to_owned() + &repeated.repeat(15_000_000 / repeated.len()),
        )
        .unwrap();
        let limited = format!("ulimit -v 1048576; exec '{}' check --config plant.toml", env!("CARGO_BIN_EXE_stadera"));
        fails(run(Command::new("sh").args(["-c", &limited]).current_dir(&folder)), "the file is too large");
    }
}
