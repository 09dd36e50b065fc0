//! Both models on Modbus: commands and their read-back, on our firmware and on the vendor's map alone.

use serde_json::json;
use stadera_sim::Fault;
use stadera_wire::Model::{Dat400, Dat1400};
use stadera_wire::Protocol::{ModbusRtu, ModbusTcp};

use super::Scale;
use crate::cranes::rig::audited;
use crate::harness::eventually;

#[test]
fn our_dat1400_says_why_it_refuses() {
    let scale = Scale::new(Dat1400, ModbusTcp, "trade = true", |setup| setup.trade());
    scale.settle("load 3", "3.0");
    scale.refused("weigh", "minimum of 20 divisions");
    scale.refused("calibrate-zero", "sealed");
    scale.done("tare");
    scale.settle("load 212", "212.0");
    scale.refused("zero", "zero band");
    let weighing = &scale.done("weigh")["weighing"];
    assert_eq!([&weighing["net"], &weighing["tare"], &weighing["gross"]], ["209.0", "3.0", "212.0"]);
    scale.refused("weigh", "has not changed");
    for command in ["clear-tare", "reset-peak", "show-gross", "show-net", "setpoint-1 100", "test-analog 50", "save"] {
        scale.done(command);
    }
    scale.refused("test-analog 55", "in tens");
    scale.wait_for(json!({"net": "212.0", "relays": [true, false], "setpoints": [{"number": 1, "value": "100.0"}]}));

    scale.unit.run("set input_1 hold");
    scale.unit.run("input 1 on");
    scale.wait_for(json!({"state": "stale", "net": null}));
    scale.unit.run("input 1 off");
    scale.unit.run("set trade off");
    scale.settle("load 300", "300.0");
    scale.refused("weigh", "not in trade mode");
}

#[test]
fn a_dat1400_is_zeroed_and_calibrated_and_its_table_moved_to_a_new_zero() {
    let scale = Scale::new(Dat1400, ModbusTcp, "", |setup| setup);
    scale.settle("signal 0.004", "3.0");
    scale.done("zero");
    scale.wait_for(json!({"gross": "0.0"}));
    scale.done("calibrate-zero");
    scale.settle("signal 0.404", "300.0");
    scale.done("calibrate-span 600");
    scale.settle("signal 0.104", "150.0");
    scale.done("calibrate-table-zero");
    scale.done("setpoint-2 200");
    scale.restart_unit();
    scale.settle("signal 0.304", "300.0");
    scale.wait_for(json!({"relays": [false, true]}));
}

#[test]
fn trade_mode_that_the_config_leaves_out_is_audited() {
    let scale = Scale::new(Dat1400, ModbusTcp, "", |setup| setup.trade());
    audited(&scale.server, "config.doubted", |entry| entry["subject"] == "unit");
}

#[test]
fn a_stock_dat1400_is_judged_by_what_it_shows() {
    let scale = Scale::new(Dat1400, ModbusRtu, "trade = true", |setup| setup.trade().stock());
    scale.settle("load 3", "3.0");
    scale.done("tare");
    scale.refused("clear-tare", "tare the empty scale");
    scale.settle("load 212", "212.0");
    scale.unit.host.inject(Fault::DropReply.once().when_request_has(&[0x01, 0xF6, 0, 1, 2, 0, 0x0A])).unwrap();
    let weighing = &scale.done("weigh")["weighing"];
    assert_eq!(
        [&weighing["alibi_id"], &weighing["net"], &weighing["gross"]],
        [&json!(0), &json!("209.0"), &json!(null)]
    );
    assert_eq!((scale.unit.host.faults_struck(), scale.unit.host.alibi(0).unwrap().len()), (1, 1));
    scale.unit.run("swing 20");
    scale.wait_for(json!({"stable": false}));
    scale.refused("weigh", "moving");
}

#[test]
fn decimals_changed_at_the_unit_never_give_another_weight() {
    for (model, change) in [(Dat1400, "set decimals 2"), (Dat400, "set division 0.05")] {
        let stock = |setup: stadera_sim::Setup| if model == Dat1400 { setup.stock() } else { setup };
        let scale = Scale::new(model, ModbusRtu, "poll_ms = 0", |setup| stock(setup).with("load 100"));
        scale.wait_for(json!({"gross": "100.0", "stable": true}));
        scale.unit.run(change);
        let look = || scale.server.get("/api/v1/instruments/unit").json()["gross"].clone();
        eventually(look, |gross| {
            assert!(gross.is_null() || gross == "100.0" || gross == "100.00", "{model} showed {gross}");
            gross == "100.00"
        });
    }
}

#[test]
fn a_dat400_is_zeroed_tared_and_calibrated() {
    let scale = Scale::new(Dat400, ModbusRtu, "", |setup| setup);
    scale.settle("load 4", "4.0");
    scale.done("zero");
    scale.settle("load 804", "800.0");
    scale.done("tare");
    scale.settle("load 760.8", "756.8");
    scale.done("setpoint-1 700");
    scale.wait_for(json!({"net": "-43.2", "tared": true, "relays": [true, false], "division": "0.2"}));

    scale.done("temporary-setpoint-1 900");
    scale.wait_for(json!({"relays": [false, false], "setpoints": [{"number": 1, "value": "900.0"}]}));
    scale.done("setpoint-2 900");
    scale.done("temporary-setpoint-2 100");
    scale.wait_for(json!({"relays": [false, true]}));
    for command in ["reset-peak", "show-gross", "show-net", "test-analog 25", "save"] {
        scale.done(command);
    }

    scale.refused("calibrate-span 700.1", "whole number of divisions");
    scale.done("calibrate-span 700");
    scale.restart_unit();
    scale.wait_for(json!({"gross": "700.0", "net": "700.0"}));
    scale.done("cancel-span");
    scale.wait_for(json!({"gross": "760.8"}));
    scale.done("calibrate-zero");
    scale.done("cancel-zero");
    scale.unit.run("cell broken");
    scale.wait_for(json!({"state": "fault", "gross": null}));
}
