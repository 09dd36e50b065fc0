//! The office file. None of this needs a database.

use std::net::TcpListener;

use crate::harness::{Ran, run, stadera};

const BROKER: &str = "[mqtt]\nurl = 'mqtt://127.0.0.1:1'\n";

fn with_file(arguments: &[&str], text: &str) -> Ran {
    let folder = tempfile::TempDir::new().unwrap();
    std::fs::write(folder.path().join("office.toml"), text).unwrap();
    run(stadera(arguments).args(["--log", "trace", "--config"]).arg(folder.path().join("office.toml")))
}

#[test]
fn every_mistake_in_an_office_file_is_named_at_once() {
    let pin = "AB".repeat(32);
    let site = |name: &str, pin: &str| format!("[[site]]\nname = '{name}'\nfingerprint = '{pin}'\n");
    let sites = [site("north", &pin), site("north", "abc"), site("south", &pin.to_lowercase())].concat();
    let ran = with_file(&["office"], &format!("[office]\nlisen = ':1'\n{sites}"));
    for cause in ["no [mqtt] table", "database_url", "lisen", "64 hex digits", "same `name`", "same `fingerprint`"] {
        assert!(ran.code == Some(1) && ran.stderr.contains(cause), "{cause}: {ran:?}");
    }
    let good = format!(
        "\u{feff}[office]\r\ndatabase_url = 'postgres:///office?host=/run/postgresql'\r\n{BROKER}{}",
        site("a", &pin)
    );
    assert!(with_file(&["check"], &good).stdout.contains("names one site"));
    assert!(with_file(&["check"], &good.replace("[office]", "[ofice]")).stderr.contains("no [office] table"));
    assert!(with_file(&["verify"], &good).stderr.contains("head office's file"));
}

#[test]
fn no_failure_repeats_the_database_password() {
    // It hangs up on whoever connects.
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let place = listener.local_addr().unwrap();
    std::thread::spawn(move || listener.incoming().for_each(drop));
    for (value, cause) in [
        (format!("'postgres://a:hunter2@{place}/office'"), "cannot connect"),
        (format!("'postgres://{place}/office?password=hunter2'"), "cannot connect"),
        (format!("'postgres://{place}/office?pasword=hunter2'"), "no parameters but"),
        (format!("'postgres://{place}/office?sslmode=hunter2'"), "cannot be read"),
        (format!("'postgres://a:1/hunter2@{place}/office'"), "percent-encoded"),
        (format!("'mysql://a:hunter2@{place}/office'"), "a URL like"),
        (format!("['postgres://a:hunter2@{place}']"), "a URL like"),
        (format!("postgres://a:hunter2@{place}"), "not valid TOML"),
    ] {
        for command in [&["office"][..], &["token", "list"]] {
            let ran =
                with_file(command, &format!("[office]\nlisten = '127.0.0.1:0'\ndatabase_url = {value}\n{BROKER}"));
            assert!(ran.stderr.contains(cause) && !ran.stderr.contains("hunter2"), "{value}: {ran:?}");
        }
    }
}

#[test]
fn the_office_file_of_the_compose_profile_is_sound() {
    let ran = with_file(&["check"], include_str!("../../../deploy/compose/office/office.toml"));
    assert_eq!(ran.code, Some(0), "{ran:?}");
}
