//! Scanning from the pages, and `stadera scan` into a file that holds something already.

use std::fs;
use std::process::Stdio;

use serde_json::json;
use stadera::config::Config;
use stadera_indicators::Dialect;
use stadera_sim::{Host, Line, Setup};
use stadera_wire::{Model, Protocol};
use tempfile::TempDir;

use super::{Form, Site, notice};
use crate::harness::{Server, eventually, run, stadera};

const SCAN: &str = "/plant/scan";

fn scale(protocol: Protocol, address: u8, load: &str) -> Setup {
    Setup::new(Model::Dat1400, protocol).address(address).with("scale 3000 0.5").with(format!("load {load}"))
}

fn on_tcp(unit: Setup) -> Host {
    Host::tcp(Line::new([unit], 1).unwrap(), ([127, 0, 0, 1], 0).into()).unwrap()
}

fn on_own_port(load: &str) -> Host {
    on_tcp(Setup::new(Model::Dat1400, Protocol::ModbusTcp).with(format!("load {load}")))
}

impl Site {
    #[track_caller]
    fn scan_shows(&mut self, wanted: &str) -> String {
        eventually(|| self.browser.get(SCAN).body, |page| page.contains(wanted))
    }
}

#[test]
fn found_units_show_their_weights_and_are_added_one_by_one() {
    let mut site = Site::start("");
    let units = [scale(Protocol::ModbusRtu, 1, "500"), scale(Protocol::ModbusRtu, 3, "75.5")];
    let host = Host::pty(Line::new(units, 1).unwrap(), site.server.path("tty")).unwrap();
    assert!(site.browser.get("/plant").body.contains(&format!("<option value=\"{}\"", host.endpoint())));
    site.save("/plant", &[("serial", host.endpoint()), ("baud", "9600"), ("addresses", "1-3"), ("timeout_ms", "200")]);
    site.scan_shows(">75.5<");
    host.run(1, "load 120").unwrap();
    site.scan_shows(">120.0<");

    site.save(SCAN, &[("add", "1"), ("1.name", "Lab scale"), ("1.unit", "lb")]);
    site.server.wait_for("lab-scale", json!({ "net": "120.0", "unit": "lb" }));
    let page = site.scan_shows("Added as lab-scale");
    assert!(page.contains("has left the line") && !page.contains(">500.0<"), "an old weight is still shown");
    site.save(SCAN, &[]);
    site.server.wait_for("dat1400-1", json!({ "net": "500.0" }));
    assert_eq!((site.config().buses.len(), site.config().warnings.len()), (1, 0));
    assert_eq!(site.server.items("audit?action=scan.started")[0]["actor"], "anna");

    std::os::unix::fs::symlink(host.endpoint(), site.server.path("alias")).unwrap();
    let reply = site.fill("/plant", &[("other_serial", "alias")]);
    assert!(reply.status == 409 && notice(&reply.body).contains("as bus \"line-1\""), "{}", notice(&reply.body));
}

#[test]
fn a_scan_tells_its_progress_and_frees_its_port_when_stopped() {
    let mut site = Site::start("");
    let host =
        Host::pty(Line::new([scale(Protocol::ModbusRtu, 32, "5")], 1).unwrap(), site.server.path("tty")).unwrap();
    site.save("/plant", &[("other_serial", "tty")]);
    let page = site.scan_shows("baud: listening");
    assert!(page.contains("<progress") && page.contains("http-equiv=\"refresh\""));
    assert!(notice(&site.fill("/plant", &[("other_serial", "tty")]).body).contains("is still running"));
    site.browser.submit(SCAN, "/plant/scan/stop", &[]);
    assert!(site.browser.get(SCAN).body.contains("It was stopped"));
    assert!(tokio_serial::new(host.endpoint(), 9600).open().is_ok());

    for (key, typed) in [("other_serial", "plant.toml"), ("tcp", "127.0.0.1"), ("tcp", "")] {
        assert_eq!(site.fill("/plant", &[(key, typed)]).status, 400, "{typed}");
    }
}

#[test]
fn a_polled_address_is_refused_under_any_name_and_another_port_of_its_host_is_asked_about() {
    let polled = on_own_port("10");
    let other = on_own_port("20");
    let unit = "[[instrument]]\nid = 'a'\nbus = 'line'\nmodel = 'dat1400'\nprotocol = 'modbus-tcp'\n";
    let mut site = Site::start(&(Server::bus("line", polled.endpoint()) + unit));
    for host in ["127.0.0.1", "LocalHost", "127.000.000.001"] {
        let address = polled.endpoint().replace("127.0.0.1", host);
        let reply = site.fill("/plant", &[("tcp", &address), ("another_line", &address)]);
        assert!(notice(&reply.body).contains("none was started"), "{host}: {}", notice(&reply.body));
    }
    let asked = site.fill("/plant", &[("tcp", other.endpoint()), ("addresses", "1")]);
    assert!(asked.status == 409 && asked.body.contains("is a line of its own"));
    assert_eq!(site.server.items("audit?action=scan.started").len(), 0);
    assert_eq!(site.send(&Form::on(&asked.body, "/plant"), &[("another_line", other.endpoint())]).status, 303);
    site.scan_shows(">20.0<");
}

#[test]
fn of_two_readings_of_one_stream_the_user_picks_one() {
    let setup = Setup::indicator(Dialect::new("yaohua-reversed", None).unwrap());
    let host = on_tcp(setup.with("scale 3000 0.5").with("load 123.5"));
    let mut site = Site::start("");
    site.save("/plant", &[("tcp", host.endpoint())]);
    let page = site.scan_shows(">123.5<");
    assert!(notice(&site.fill(SCAN, &[]).body).contains("Tick the instruments"));
    assert!(notice(&site.fill(SCAN, &[("add", "0"), ("add", "1")]).body).contains("only the one"));
    let right = page.split("name=\"add\"").skip(1).position(|find| find.contains(">123.5<")).unwrap();
    site.save(SCAN, &[("add", &right.to_string())]);
    assert_eq!(site.config().instruments[0].speaks.name, "yaohua-reversed");
}

#[test]
fn a_scan_on_the_command_line_fits_into_a_file_however_that_is_written() {
    let host = on_own_port("10");
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("plant.toml");
    let scan = || stadera(&["scan", "--addresses", "1", "--tcp", host.endpoint()]);
    let append = || scan().stdout(fs::File::options().append(true).open(&path).unwrap()).stderr(Stdio::null()).status();

    fs::write(&path, "[server]\nsite = 'No line end'").unwrap();
    assert!(append().unwrap().success());
    assert_eq!(Config::load(&path).unwrap().instruments.len(), 1);

    let elsewhere = fs::read_to_string(&path).unwrap().replace(host.endpoint(), "127.0.0.1:1");
    fs::write(&path, &elsewhere).unwrap();
    let pasted = elsewhere + &run(scan().arg("--config").arg(&path)).stdout;
    assert_eq!(Config::parse(&pasted, &path).unwrap().instruments.len(), 2);

    fs::write(&path, b"\xFF\xFE#\0\n\0").unwrap();
    assert!(!append().unwrap().success());
    assert_eq!(path.metadata().unwrap().len(), 6);
}
