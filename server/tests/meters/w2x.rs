use std::process::Command;

use serde_json::json;
use stadera_sim::Setup;
use stadera_wire::{Model, Protocol};

use crate::cranes::rig::{Wire, assert_documented, audited, done, order, page_shows};
use crate::harness::{Server, eventually, run};

fn wire(protocol: Protocol) -> Wire {
    let commands = ["scale 250 0.1", "set setpoint_1 240", "set setpoint_2 200", "set limited on", "load 230.4"];
    Wire::new(
        protocol,
        [commands.into_iter().fold(Setup::new(Model::W2x, protocol).address(5).baud(9600), Setup::with)],
    )
}

fn meter(protocol: Protocol) -> (Wire, Server) {
    let wire = wire(protocol);
    let server =
        Server::with_unit(wire.host.endpoint(), &format!("model = 'w2x'\nprotocol = '{protocol}'\naddress = 5"));
    server.wait_for("unit", json!({ "state": "ok", "value": "230.4", "unit": "V", "relays": [false, true] }));
    (wire, server)
}

#[test]
fn the_value_its_relays_and_its_range_reach_the_page() {
    for &protocol in Model::W2x.protocols() {
        let (wire, server) = meter(protocol);
        page_shows(&server, "/instruments/unit", &[">230.4<", "240.0 V"]);
        for (load, state) in [("load 251", "overload"), ("load -1", "underload")] {
            wire.run(0, load);
            server.wait_for("unit", json!({ "state": state, "value": null }));
        }
    }
}

#[test]
fn setpoints_are_written_unless_the_meter_refuses_them() {
    let (wire, server) = meter(Protocol::ModbusRtu);
    done(&server, "setpoint-1", Some("220.5"));
    server.wait_for("unit", json!({ "relays": [true, true] }));
    assert_eq!(order(&server, json!({ "command": "setpoint-1", "value": "300" })).status, 409);
    let written = order(&server, json!({ "command": "write-parameters", "parameters": { "alarm_2": "min" } }));
    assert_eq!(
        (written.status, wire.setting("setpoint_1"), wire.setting("alarm_2")),
        (200, "220.5".into(), "min".into())
    );
}

#[test]
fn parameters_that_fit_only_in_another_order_are_written() {
    let (wire, server) = meter(Protocol::ModbusRtu);
    let parameters = json!({ "scale_end": "200", "setpoint_1": "180", "setpoint_2": "10" });
    let written = order(&server, json!({ "command": "write-parameters", "parameters": parameters }));
    assert_eq!((written.status, wire.setting("scale_end").as_str()), (200, "200.0"), "{written:?}");
}

#[test]
fn a_point_moved_at_the_keypad_is_followed_and_audited() {
    let (wire, server) = meter(Protocol::ModbusRtu);
    wire.run(0, "set decimals 2");
    server.wait_for("unit", json!({ "value": "23.04" }));
    audited(&server, "settings.changed", |entry| entry["message"].as_str().unwrap().contains("decimals"));
}

#[test]
#[ignore = "needs mbpoll"]
fn mbpoll_reads_the_display_at_the_manuals_address() {
    let wire = wire(Protocol::ModbusRtu);
    let arguments = ["-m", "rtu", "-P", "none", "-b", "9600", "-a", "5", "-0", "-r", "38", "-t", "4:int", "-B", "-1"];
    let read = || run(Command::new("mbpoll").args(arguments).arg(wire.host.endpoint())).stdout;
    eventually(read, |printed| printed.lines().any(|line| line.starts_with("[38]:") && line.ends_with("2304")));
}

#[test]
fn its_page_lists_every_parameter() {
    assert_documented("w2x", &stadera_wire::w2x::TABLE);
}
