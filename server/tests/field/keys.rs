//! No key is accepted and ignored in silence: each either acts where it stands, or is objected to.

use std::path::Path;

use serde_json::json;
use stadera::config::{Config, Problem};
use stadera_wire::{Model, Protocol};
use tempfile::TempDir;

use super::{host, instrument, scale};
use crate::harness::{Server, run, stadera};

/// A line of an `[[instrument]]`, and the `model/protocol` pairs on which it acts. `*` stands for any ending.
const UNIT_KEYS: [(&str, &str); 15] = [
    ("name = 'Silo'", "*"),
    ("area = 'Yard'", "*"),
    ("unit = 't'", "*"),
    ("high = 5", "*"),
    ("address = 2", "*/modbus* */slave rin1pl/adder rin1pl/single rin1pl/repeater rin1pl/pushbutton2"),
    ("poll_ms = 500", "*/modbus* */slave ce1/request*"),
    ("trade = true", "dat1400/modbus* dat1400/slave dat1400/automatic dat1400/on-demand"),
    ("decimals = 2", "dat400/* rin1pl/* ce1/* modbus/* !dat400/modbus* !rin1pl/modbus*"),
    ("capacity = 100", "* !dat1400/modbus* !dat400/modbus* !rin1pl/modbus* !w2x/*"),
    ("sends = 'gross'", "dat1400/* !*/modbus*"),
    ("sends = 'net'", "dat1400/* rin1pl/* !*/modbus* !rin1pl/slave !rin1pl/adder"),
    ("sends = 'total'", "rin1pl/pushbutton* rin1pl/repeater"),
    ("digits = 'five-low'", "ce1/*"),
    ("max_rate = 100", "ce1/*"),
    ("auto_weigh_above = 5", "* !ce1/* !w2x/* !*/automatic !*/on-demand !*/single"),
];
/// Likewise for a `[[bus]]` that leads to a gateway.
const BUS_KEYS: [(&str, &str); 5] = [
    ("baud = 9600", "*"),
    ("frame = '8E1'", ""),
    ("timeout_ms = 900", "*/modbus* */slave ce1/request* rin1pl/single"),
    ("gap_us = 900", "*/modbus* */slave ce1/* rin1pl/single"),
    ("echo = true", "*/modbus-rtu */slave ce1/* rin1pl/single"),
];

fn acts_on(places: &str, model: Model, protocol: Protocol) -> bool {
    let fits =
        |pattern: &str, name: &str| pattern.strip_suffix('*').map_or(pattern == name, |stem| name.starts_with(stem));
    let names = |place: &str| {
        let (models, protocols) = place.split_once('/').unwrap_or((place, "*"));
        fits(models, model.name()) && fits(protocols, protocol.name())
    };
    places.split_whitespace().any(names) && !places.split(" !").skip(1).any(names)
}

fn objections(text: &str) -> Vec<Problem> {
    Config::parse(text, Path::new("plant.toml")).map_or_else(|error| error.problems, |config| config.warnings)
}

/// Whether the line that holds `line` is objected to.
fn is_objected_to(text: &str, line: &str) -> bool {
    let number = text.lines().position(|each| each == line).map(|at| at + 1);
    objections(text).iter().any(|objection| objection.line == number)
}

fn plant(model: Model, protocol: Protocol, bus_line: &str, unit_line: &str) -> String {
    let mut text = format!("[[bus]]\nid = 'b'\ntcp = 'gateway:502'\n{bus_line}\n");
    text += &format!("[[instrument]]\nid = 'i'\nbus = 'b'\nmodel = '{model}'\nprotocol = '{protocol}'\n{unit_line}\n");
    if model == Model::Dat1400 && !bus_line.is_empty() && (protocol.is_modbus() || protocol == Protocol::Slave) {
        text += "address = 1\n";
    }
    if protocol == Protocol::Adder && !unit_line.starts_with("decimals") {
        text += "decimals = 0\n";
    }
    if model == Model::Modbus {
        text += "profile = 'p'\n[[profile]]\nid = 'p'\nregister = 0\ntype = 'i32'\n";
    }
    text
}

#[test]
fn every_key_acts_or_is_objected_to_on_every_model_and_protocol() {
    for (model, protocol) in Model::ALL.iter().flat_map(|model| model.protocols().iter().map(|each| (*model, *each))) {
        for (line, places) in UNIT_KEYS {
            let objected = is_objected_to(&plant(model, protocol, "", line), line);
            assert_eq!(objected, !acts_on(places, model, protocol), "{line} on {model}, {protocol}");
        }
        // With no address, a DAT 1400 that only sends is on its own Ethernet port.
        let own_port = model == Model::Dat1400 && !protocol.is_polled();
        for (line, places) in BUS_KEYS {
            let objected = is_objected_to(&plant(model, protocol, line, ""), line);
            assert_eq!(objected, own_port || !acts_on(places, model, protocol), "{line} on {model}, {protocol}");
        }
    }
}

/// Each line that is doubtful says so, and what its warning must hold.
const DOUBTS: &str = r#"[[bus]]
id = "line"
serial = "/dev/ttyUSB0"
baud = 96000                    # has no rate of 96000 baud
[[bus]]
id = "spare"                    # no instrument uses bus "spare"
tcp = "127.0.0.1:502"
[[bus]]
id = "gateway"
tcp = "localhost:502"           # bus "spare" already uses
baud = 38400                    # 19200
[[profile]]
id = "short"
register = 40008                # register = 7 with function = 3
type = "u16"
word_order = "low-first"        # one word
decimals = 2                    # scale = 0.01
status_register = 3             # none of its bits
[[profile]]
id = "idle"                     # no instrument uses profile "idle"
register = 0x9C48
type = "i32"
status_register = 30008         # status_register = 7 with function = 4
fault_bit = 1
[[instrument]]
id = "packer"
model = "dat400"
bus = "line"
protocol = "on-demand"          # add decimals = 0
[[instrument]]
id = "belt"
model = "modbus"
profile = "short"
bus = "gateway"
protocol = "modbus-tcp"
decimals = 1                    # its profile's `scale` or `decimals`
[[instrument]]
id = "mains"
model = "w2x"
bus = "gateway"
protocol = "modbus-tcp"
address = 2
"#;

#[test]
fn check_prints_each_warning_with_line_cause_and_cure_and_succeeds() {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("plant.toml");
    std::fs::write(&path, DOUBTS).unwrap();
    let ran = run(stadera(&["check", "--config"]).arg(&path));
    assert_eq!(ran.code, Some(0), "{ran:?}");
    let reports: Vec<_> = ran.stdout.split("plant.toml:").skip(1).collect();
    let expected: Vec<_> =
        DOUBTS.lines().zip(1..).filter_map(|(line, at)| Some((at, line.split_once("# ")?.1))).collect();
    assert_eq!(reports.len(), expected.len(), "{}", ran.stdout);
    for (report, (at, words)) in reports.into_iter().zip(expected) {
        assert!(report.starts_with(&format!("{at}: warning: ")) && report.contains("cure: "), "{report}");
        assert!(report.contains(words), "{report} lacks {words}");
    }
    assert!(!ran.stdout.contains("sound"), "{}", ran.stdout);
}

#[test]
fn a_six_digit_register_number_is_one_mistake_with_its_cure() {
    let text = plant(Model::Modbus, Protocol::ModbusTcp, "", "").replace("register = 0", "register = 400008");
    let [mistake] = &objections(&text)[..] else { panic!("{:?}", objections(&text)) };
    assert_eq!(mistake.cure, "write register = 7 with function = 3");
}

#[test]
fn two_spellings_of_one_address_are_one_endpoint() {
    let text = "bus = [{ id = 'a', tcp = '127.0.0.10:502' }, { id = 'b', tcp = '127.000.000.010:0502' }]";
    let causes: Vec<_> = objections(text).into_iter().map(|objection| objection.cause).collect();
    assert!(causes.contains(&"bus \"a\" already uses 127.0.0.10:502 under another name".into()), "{causes:?}");
    assert_eq!(run(&mut stadera(&["scan", "--tcp", "127.1:502"])).code, Some(2));
}

#[test]
fn decimals_place_the_point_in_a_profiles_register() {
    let folder = TempDir::new().unwrap();
    let host = host(&folder, "line", Protocol::ModbusRtu, [scale(Model::Dat1400, Protocol::ModbusRtu, 1, "12.5")]);
    let server = Server::start(&format!(
        "{}{}decimals = 2\nprofile = 'p'\n[[profile]]\nid = 'p'\nregister = 1\ntype = 'i32'",
        Server::bus("line", host.endpoint()),
        instrument("line", Model::Modbus, Protocol::ModbusRtu, 1)
    ));
    server.wait_for("line-1", json!({ "gross": "1.25" }));
}
