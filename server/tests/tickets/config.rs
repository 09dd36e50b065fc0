//! The plant file's keys for tickets.

use std::path::Path;

use stadera::config::Config;

fn read(tables: &str, keys: &str) -> Result<Config, String> {
    let unit = "[[instrument]]\nid = 'unit'\nbus = 'line'\nprotocol = 'modbus-rtu'";
    let model = if keys.contains("model") { "" } else { "model = 'dat1400'" };
    let plant = format!("{tables}\n[[bus]]\nid = 'line'\ntcp = '127.0.0.1:1'\n{unit}\n{model}\n{keys}\n");
    Config::parse(&plant, Path::new("plant.toml")).map_err(|error| error.to_string())
}

#[test]
fn each_mistake_is_named_with_its_cure() {
    for (tables, keys, said) in [
        ("", "ticket = 'yes'", "true, false, or a table such as { minimum"),
        ("", "ticket = { minimun = 400 }", "minimum"),
        ("", "ticket = { minimum = 0 }", "above"),
        ("", "ticket = { minimum = 200, empty_below = 200 }", "one load could get two tickets"),
        ("", "capacity = 60\nticket = { minimum = 400 }", "the scale's own unit"),
        ("", "model = 'w2x'\nticket = true", "tickets need a scale"),
        ("[tickets]\nfirst_number = 0", "", "first_number"),
        ("[tickets]\ntare_valid_for = 30", "", "tare_valid_for"),
        ("[tickets]\ntare_tolerance_percent = -1", "", "tare_tolerance_percent"),
        ("[tickets]\ntare_days = 30", "", "tare_days"),
    ] {
        let error = read(tables, keys).unwrap_err();
        assert!(error.contains(said), "{tables}{keys}: {error}");
    }
}

#[test]
fn a_scales_rules_are_read_in_every_form_of_table() {
    for keys in ["ticket = { minimum = 400 }", "ticket.minimum = 400", "[instrument.ticket]\nminimum = '400'"] {
        let rules = read("", keys).unwrap().instruments[0].ticket;
        assert_eq!((rules.is_weighbridge, rules.minimum), (Some(true), Some(400.into())), "{keys}");
    }
}
