//! The forms of buses, instruments and adders.

use std::fs;

use serde_json::json;
use stadera::service::plant_file::models;
use stadera_sim::{Host, Line, Setup};
use stadera_wire::{Model, Protocol};

use super::{Form, Site, notice};

/// Its port is missing, which does not matter to a form.
const PLANT: &str = "[[bus]]\nid = 'line'\nserial = 'no-port'\n\n\
                     [[instrument]]\nid = 'silo'\nbus = 'line'\nmodel = 'DAT400'\nprotocol = 'modbus-rtu'\nhigh = 1.250\n";
const SILO: &str = "/plant/instrument/silo";

#[test]
fn a_crane_is_built_by_hand_audited_and_taken_apart_again() {
    let hoist = |address| Setup::new(Model::Rin1pl, Protocol::ModbusRtu).address(address).with("load 500");
    let mut site = Site::start("# Ours.\n");
    let host = Host::pty(Line::new([hoist(1), hoist(2)], 1).unwrap(), site.server.path("tty")).unwrap();
    let before = site.file();
    site.save("/plant/bus", &[("serial", host.endpoint()), ("timeout_ms", "2000")]);
    for (name, address) in [("Paranco è", "1"), ("Paranco è", "2")] {
        let form = site.new_instrument("rin1pl/modbus-rtu");
        let typed = [("name", name), ("bus", "line-1"), ("address", address), ("hoist.rated_load", "2 500,5")];
        assert_eq!(site.send(&form, &typed).status, 303);
    }
    site.save(
        "/plant/adder",
        &[("id", "crane"), ("members", "paranco-e"), ("members", "paranco-e-2"), ("limit", "4000")],
    );
    site.server.wait_at("adders/crane", json!({ "state": "ok" }));
    let config = site.config();
    assert_eq!(config.instruments[1].hoist.as_ref().unwrap().rated_load.to_string(), "2500.5");
    assert_eq!(config.warnings, []);

    site.save("/plant/adder/crane", &[("limit", "4500")]);
    let entries = site.server.items("audit?action=config&actor=anna&order=newest");
    assert_eq!(entries[1]["action"], "config.edited");
    assert!(entries[0]["details"].to_string().contains(r#""limit":["4000","4500"]"#), "{}", entries[0]);

    assert!(site.remove("/plant/instrument/paranco-e").contains("is a member of the adder"));
    assert!(site.remove("/plant/bus/line-1").contains("still has instruments"));
    for table in ["adder/crane", "instrument/paranco-e", "instrument/paranco-e-2"] {
        assert!(site.remove(&format!("/plant/{table}")).contains("removed"));
    }
    assert_eq!(site.file(), before);
    assert_eq!(site.server.items("instruments").len(), 0);
}

#[test]
fn every_model_and_protocol_has_a_form_with_only_the_keys_that_act_on_it() {
    let mut site = Site::start(PLANT);
    for model in models() {
        for protocol in model.protocols {
            assert!(site.new_instrument(&format!("{model}/{protocol}")).value("bus").is_some(), "{model} {protocol}");
        }
    }
    for (make, has, lacks) in [
        ("dat1400/modbus-tcp", "trade address poll_ms", "decimals capacity sends digits"),
        ("dat400/continuous", "decimals capacity", "trade address poll_ms"),
        ("ce1/request1", "digits max_rate", "hoist.limit profile"),
        ("modbus/modbus-rtu", "profile decimals", "digits"),
        ("indicator/mt-sics", "mode poll_ms", "format variant"),
        ("indicator/custom", "format address", "variant"),
    ] {
        let form = site.new_instrument(make);
        assert!(has.split(' ').all(|key| form.value(key).is_some()), "{make}: {:?}", form.fields);
        assert!(lacks.split(' ').all(|key| form.value(key).is_none()), "{make}: {:?}", form.fields);
    }
}

#[test]
fn a_form_that_is_sent_as_it_came_changes_nothing_in_any_language() {
    let mut site = Site::start(PLANT);
    let before = site.file();
    for language in ["en", "de"] {
        site.browser.send("POST", "/language", &[("language", language), ("next", "/")]);
        assert_eq!(site.open(SILO).value("high"), Some(if language == "de" { "1,250" } else { "1.250" }));
        site.save(SILO, &[]);
        site.save("/plant/bus/line", &[]);
    }
    assert_eq!(site.file(), before);
    assert_eq!(site.server.items("audit?action=config.edited").len(), 0);
}

#[test]
fn another_model_shows_its_fields_first_and_drops_the_keys_of_the_former() {
    let mut site = Site::start(PLANT);
    let shown = site.fill(SILO, &[("make", "ce1/request1"), ("name", "Counter")]);
    assert!(notice(&shown.body).contains("Nothing is saved yet"));
    assert_eq!(site.send(&Form::on(&shown.body, SILO), &[("digits", "five-low")]).status, 303);
    assert!(site.file().contains("digits = \"five-low\"") && site.file().contains("name = \"Counter\""));
    let shown = site.fill(SILO, &[("make", "w2x/modbus-rtu")]);
    assert_eq!(site.send(&Form::on(&shown.body, SILO), &[]).status, 303);
    assert!(!site.file().contains("digits"));
}

#[test]
fn a_mistake_is_named_and_leaves_the_file_and_the_typing_as_they_were() {
    let mut site = Site::start(PLANT);
    let before = site.file();
    fs::create_dir(site.server.path("folder")).unwrap();
    std::os::unix::fs::symlink("data/ledger.key", site.server.path("link")).unwrap();
    for (page, key, typed, cause) in [
        (SILO, "address", "300", "address"),
        (SILO, "address", "1,5", "Address: "),
        (SILO, "low", "2.500", "type 2500"),
        (SILO, "low", "5", "low"),
        (SILO, "bus", "nowhere", "No bus has the id"),
        (SILO, "name", "a\"\n[server]\ndata_dir = \"x", "name"),
        (SILO, "data_dir", "x", "cannot be set from these pages"),
        ("/plant/bus/line", "x = 1\nserial", "data/ledger.key", "cannot be set from these pages"),
        ("/plant/bus/line", "serial", "data/ledger.key", "is not a serial port"),
        ("/plant/bus/line", "serial", "link", "is not a serial port"),
        ("/plant/bus/line", "serial", "folder", "is not a serial port"),
        ("/plant/bus", "id", "line", "is taken"),
    ] {
        let reply = site.fill(page, &[(key, typed)]);
        assert!(reply.status == 400 && notice(&reply.body).contains(cause), "{key}: {}", notice(&reply.body));
        assert!(Form::on(&reply.body, page).value(key).is_none_or(|shown| shown == typed), "{key}");
    }
    assert_eq!(site.fill("/plant/bus/line", &[("serial", "link")]).status, 400);
    assert_eq!(site.browser.get("/plant/mqtt").status, 404);
    assert_eq!(site.file(), before);
}

#[test]
fn text_stays_text() {
    let mut site = Site::start(PLANT);
    for name in [r#"a" # b"#, r"C:\new\u0041", "'''\"\"\"", "1e3", "true", "[[bus]]", "<b>&amp;", "秤 🐘\u{2028}x"] {
        site.save(SILO, &[("name", name)]);
        assert_eq!(site.config().instruments[0].name, name);
        assert_eq!(site.open(SILO).value("name"), Some(name));
    }
}

#[test]
fn a_change_meanwhile_is_never_overwritten() {
    let mut site = Site::start(PLANT);
    let stale = site.open(SILO);
    site.save(SILO, &[("name", "First")]);
    let reply = site.send(&stale, &[("area", "Second")]);
    assert!(reply.status == 409 && notice(&reply.body).contains("after you opened this page"));

    let by_hand = site.file() + "low = 1\n";
    fs::write(site.server.path("plant.toml"), &by_hand).unwrap();
    let reply = site.fill(SILO, &[("area", "Second")]);
    assert!(reply.status == 409 && notice(&reply.body).contains("until it is reloaded"));
    assert_eq!(site.file(), by_hand);
    site.browser.submit("/plant", "/plant/reload", &[]);
    site.save(SILO, &[("area", "Second")]);
    assert_eq!(site.file(), by_hand + "area = \"Second\"\n");
}
