//! Commands and alarms that need a whole instrument.

use serde_json::json;
use stadera_sim::{Host, Line, Setup};
use stadera_wire::{Model, Protocol};

use super::alarms::alarm;
use super::submit;
use crate::harness::{Server, eventually};

pub(super) const COMMANDS: &str = "/instruments/unit/commands";

pub(super) fn start(trade: bool) -> (Host, Server) {
    let setup = Setup::new(Model::Dat1400, Protocol::ModbusTcp).with("scale 1500 0.2").with("load 756.8");
    let line = Line::new([if trade { setup.trade() } else { setup }], 1).unwrap();
    let host = Host::tcp(line, "127.0.0.1:0".parse().unwrap()).unwrap();
    let server =
        Server::with_unit(host.endpoint(), &format!("model = 'dat1400'\nprotocol = 'modbus-tcp'\ntrade = {trade}"));
    server.wait_for("unit", json!({ "gross": "756.8", "stable": true }));
    (host, server)
}

/// Sends a form until the answer is not that a busy machine has let the reading go stale.
pub(super) fn answer(server: &Server, form: impl Fn(usize) -> String) -> String {
    let mut tries = 0..;
    eventually(
        || submit(server, COMMANDS, &form(tries.next().unwrap())).body,
        |page| !page.contains("the instrument is "),
    )
}

#[test]
fn a_form_sent_twice_weighs_once() {
    let (_host, server) = start(true);
    let form = |attempt| format!("command=weigh&key=page-{attempt}&reference=lot+7");
    for _ in 0..2 {
        assert!(answer(&server, form).contains("Weighed 756.8 kg: alibi ID 0."));
    }
    assert_eq!(server.items("weighings").len(), 1);
}

#[test]
fn a_typed_setpoint_takes_either_sign_and_no_guess() {
    let (_host, server) = start(false);
    assert!(answer(&server, |_| "command=setpoint-1&value=1,250".into()).contains("1,250 is ambiguous"));
    answer(&server, |_| "command=setpoint-1&value=93,4".into());
    server.wait_for("unit", json!({ "setpoints": [{ "number": 1, "value": "93.4" }] }));
}

#[test]
fn a_changed_sealed_parameter_is_an_alarm_until_it_is_seen() {
    let (host, mut server) = start(false);
    eventually(|| server.items("audit?action=settings.read"), |entries| !entries.is_empty());
    server.stop();
    host.run(0, "set zero_band 50").unwrap();
    server.restart();
    let raised = alarm(&server, "sealed-change", "unacknowledged");
    assert!(raised["detail"].as_str().unwrap().contains("zero_band"), "{raised}");
    assert_eq!(server.post(&format!("/api/v1/alarms/{}/acknowledge", raised["id"]), json!({})).status, 204);
    assert!(server.items("alarms").iter().all(|alarm| alarm["kind"] != "sealed-change"));
}

#[test]
fn alibi_ids_that_cannot_be_recalled_are_an_alarm() {
    let (host, server) = start(true);
    answer(&server, |_| "command=weigh".into());
    for line in ["next-id 5", "load 300"] {
        host.run(0, line).unwrap();
    }
    server.wait_for("unit", json!({ "gross": "300.0", "stable": true }));
    answer(&server, |_| "command=weigh".into());
    assert_eq!(alarm(&server, "gap", "unacknowledged")["detail"], "alibi IDs 1 to 4 are not in the ledger");
}
