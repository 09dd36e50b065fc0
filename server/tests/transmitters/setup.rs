//! Parameters, the guided calibration and backups, through the API and the pages' forms.

use serde_json::{Value, json};
use stadera_sim::Fault;
use stadera_wire::Model::{Dat400, Dat1400};
use stadera_wire::Protocol::{ModbusRtu, ModbusTcp};

use super::Scale;
use crate::harness::Reply;

const API: &str = "/api/v1/instruments/unit";
const PAGES: &str = "/instruments/unit/setup";

impl Scale {
    fn write(&self, parameters: Value) -> Reply {
        self.server.post(&format!("{API}/parameters"), json!({ "parameters": parameters }))
    }

    /// Sends a form, and gives the page that the browser ends on.
    fn submit_as(&self, kind: &str, page: &str, body: &str) -> String {
        let reply = self.server.send("POST", &format!("{PAGES}{page}"), &[("Content-Type", kind)], body);
        if reply.status == 303 { self.server.get(reply.header("location")).body } else { reply.body }
    }

    fn submit(&self, page: &str, fields: &[(&str, &str)]) -> String {
        self.submit_as("application/x-www-form-urlencoded", page, &serde_urlencoded::to_string(fields).unwrap())
    }

    fn upload(&self, file: &str) -> String {
        let body = format!(
            "--x\r\nContent-Disposition: form-data; name=\"file\"; filename=\"a.json\"\r\n\r\n{file}\r\n--x--\r\n"
        );
        self.submit_as("multipart/form-data; boundary=x", "/backup/compare", &body)
    }
}

#[track_caller]
fn assert_says(text: &str, words: &str) {
    assert!(text.contains(words), "no \"{words}\" in {text}");
}

#[test]
fn parameters_are_checked_read_back_saved_and_audited() {
    let scale = Scale::new(Dat1400, ModbusTcp, "", |setup| setup);
    scale.settle("load 100", "100.0");
    for (parameters, why) in [
        (json!({"filter": "10", "setpiont_1": "5"}), "is it `setpoint_1`"),
        (json!({"filter": "10", "setpoint_1": "5.25"}), "finer than"),
        (json!({"filter": "3"}), "it takes manual, 50, 25"),
        (json!({"password": "1234"}), "keypad"),
        (json!({"filter": "10", "setpoint_1": "1600"}), "nothing was changed"),
    ] {
        let reply = scale.write(parameters);
        assert_eq!((reply.status, scale.unit.setting("filter").as_str()), (409, "2"));
        assert_says(&reply.body, why);
    }
    let changed = scale.write(json!({"decimals": "2", "division": "5", "setpoint_1": "50.25"})).json();
    assert_says(changed["message"].as_str().unwrap(), "setpoint_1 from 0.0 to 50.25");
    scale.wait_for(json!({"gross": "100.00", "capacity": "1500.00"}));
    assert_says(&scale.write(json!({"setpoint_1": "50.25"})).body, "already had");
    scale.restart_unit();
    let items = scale.server.items("instruments/unit/parameters");
    let value = |key: &str| items.iter().find(|item| item["key"] == key).map(|item| item["value"].clone());
    assert_eq!([value("setpoint_1"), value("password")], [Some(json!("50.25")), None]);
    assert_says(&scale.server.get("/api/v1/audit").body, "decimals from 1 to 2");

    scale.unit.run("set trade on");
    assert_says(&scale.write(json!({"stability": "0"})).body, "sealed");
}

#[test]
fn the_form_writes_only_what_was_edited_and_keeps_a_refused_entry() {
    let scale = Scale::new(Dat400, ModbusRtu, "", |setup| setup.with("set setpoint_2 300"));
    scale.wait_for(json!({"state": "ok"}));
    assert_says(&scale.server.get(PAGES).body, "name=\"setpoint_2\" value=\"300.0\"");
    let edit = |text| {
        scale.submit(
            "",
            &[("setpoint_1", text), ("was.setpoint_1", "0.0"), ("setpoint_2", "9.0"), ("was.setpoint_2", "9.0")],
        )
    };
    let refused = edit("1,250");
    assert_says(&refused, "ambiguous");
    assert_says(&refused, "name=\"setpoint_1\" value=\"1,250\"");
    assert_says(&edit("93,4"), "setpoint_1 from 0.0 to 93.4");
    assert_eq!(["setpoint_1", "setpoint_2"].map(|key| scale.unit.setting(key)), ["93.4", "300.0"]);
}

#[test]
fn a_guided_calibration_is_backed_up_and_restored_to_a_replacement() {
    let old = Scale::new(Dat1400, ModbusTcp, "", |setup| setup.stock().with("set cell_capacity 2000"));
    let step = |command, value: Option<&str>| {
        old.submit(
            "/calibration",
            &[("command", command)].into_iter().chain(value.map(|v| ("value", v))).collect::<Vec<_>>(),
        )
    };
    old.settle("signal 0.2", "200.0");
    assert_says(&step("calibrate-zero", None), "Put a known weight");
    old.settle("signal 0.6", "400.0");
    assert_says(&step("calibrate-point", Some("500")), "Took the point");
    old.settle("signal 1.0", "1000.0");
    assert_says(&step("calibrate-point", Some("900,4")), "Took the point");
    assert_says(&step("calibrate-end", None), "Take the weights off");
    old.restart_unit();
    old.settle("signal 0.8", "700.2");
    let file = old.server.get(&format!("{PAGES}/backup/file"));
    assert_says(file.header("content-disposition"), "attachment; filename=\"unit-");

    let new = Scale::new(Dat1400, ModbusTcp, "", |setup| setup.with("scale 60 0.005").with("set filter 10"));
    new.wait_for(json!({"state": "ok"}));
    let compare = || new.server.post(&format!("{API}/backup/compare"), file.json()).json()["items"].clone();
    let difference = json!({"key": "filter", "label": "Filter, Hz", "backup": "2", "unit": "10", "restorable": true});
    assert!(compare().as_array().unwrap().contains(&difference));
    assert_says(&new.upload(&format!("\u{FEFF}{}", file.body.replace('\n', "\r\n"))), "signal_2");
    assert_says(&new.upload(&file.body.replace("dat1400", "dat400")), "is from a dat400");
    assert_says(&new.upload(&file.body[..200]), "damaged");
    assert_says(&new.submit("/backup/restore", &[("backup", &file.body)]), "Changed and saved");
    new.restart_unit();
    new.settle("signal 0.8", "700.2");
    assert_eq!(compare(), json!([]));
}

#[test]
fn a_dat400_is_restored_to_a_replacement_that_keeps_its_address() {
    let lines = ["set cell_capacity 2000", "set division 0.5", "set setpoint_1 120.5", "set dead_load 50"];
    let old = Scale::new(Dat400, ModbusRtu, "", |setup| lines.into_iter().fold(setup, stadera_sim::Setup::with));
    old.settle("signal 0.5", "450.0");
    let mut backup = old.server.get(&format!("{API}/backup")).json();
    backup["parameters"]["address"] = json!("7");
    let new = Scale::new(Dat400, ModbusRtu, "", |setup| setup.with("scale 60 0.01"));
    new.wait_for(json!({"state": "ok"}));
    assert_says(&new.server.post(&format!("{API}/backup/restore"), backup).body, "for the keypad: address");
    new.restart_unit();
    new.settle("signal 0.5", "450.0");
    assert_eq!(
        ["capacity", "division", "setpoint_1", "address"].map(|key| new.unit.setting(key)),
        ["1500", "0.5", "120.5", "1"]
    );
}

#[test]
fn a_refused_write_owns_up_to_the_tare_that_it_cost() {
    let scale = Scale::new(Dat1400, ModbusTcp, "", |setup| setup);
    scale.settle("load 100", "100.0");
    scale.done("tare");
    assert_says(&scale.write(json!({"sensitivity": "2.001", "setpoint_1": "5000"})).body, "dropped its zero and tare");
}

#[test]
fn a_dat400_owns_up_to_a_refused_span_and_a_dropped_calibration() {
    let scale = Scale::new(Dat400, ModbusRtu, "", |setup| setup);
    scale.settle("load 1496", "1496.0");
    scale.refused("calibrate-span 1505", "capacity");
    scale.done("calibrate-span 1400");
    assert_says(&scale.write(json!({"capacity": "9000", "dead_load": "50"})).body, "nothing was changed");
    let reply = scale.write(json!({"sensitivity": "2.001", "setpoint_1": "5000"}));
    assert_eq!(reply.status, 504);
    assert_says(&reply.body, "dropped any calibration");
    scale.restart_unit();
    scale.wait_for(json!({"gross": "1400.0"}));
}

#[test]
fn repeating_a_write_that_was_not_saved_saves_it() {
    let scale = Scale::new(Dat1400, ModbusRtu, "", |setup| setup);
    scale.wait_for(json!({"state": "ok"}));
    scale.unit.host.inject(Fault::DropRequest.once().when_request_has(&[0x01, 0xF6, 0, 1, 2, 0, 7])).unwrap();
    assert_says(&scale.write(json!({"filter": "10"})).body, "saving was not confirmed");
    assert_says(&scale.write(json!({"filter": "10"})).body, "Saved");
    scale.restart_unit();
    assert_eq!(scale.unit.setting("filter"), "10");
}
