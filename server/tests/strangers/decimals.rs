//! No weight is shown, recorded or written except with the decimals in force.

use stadera::field::CommandError;
use stadera_sim::{Setup, Switch};
use stadera_wire::Model::{Dat400, Dat1400, W2x};
use stadera_wire::Protocol::ModbusRtu;

use super::rig::{Rig, SERIAL, answer_with, in_virtual_time, pass, read_registers, stock};

fn dat400s() -> [Setup; 4] {
    let stock = |switches| stock(Dat400, ModbusRtu, switches);
    [
        Setup::new(Dat400, ModbusRtu),
        stock(&[]),
        stock(&[Switch::CountsKept]),
        stock(&[Switch::CapacityChecked, Switch::BusyWhileSaving]),
    ]
}

#[test]
fn weights_are_written_in_the_division_that_the_unit_picks_meanwhile() {
    for setup in dat400s() {
        in_virtual_time(async {
            let rig = Rig::one(Dat400, ModbusRtu, "", setup.with("signal 0.5")).await;
            rig.order("write-parameters cell_capacity=3000 capacity=1500 dead_load=750 setpoint_1=1000").await.unwrap();
            assert_eq!(
                ["division", "dead_load", "setpoint_1"].map(|key| rig.saved(key).unwrap()),
                ["0.2", "750.0", "1000.0"]
            );
            pass(3000).await;
            assert_eq!(rig.value(0).unwrap(), "0.0");
        });
    }
}

#[test]
fn a_chosen_division_outlasts_the_dead_load_that_picks_another() {
    for (setup, [division, dead_load]) in
        dat400s().into_iter().flat_map(|setup| [["0.5", "50.5"], ["0.1", "756.9"]].map(|each| (setup.clone(), each)))
    {
        in_virtual_time(async {
            let rig = Rig::one(Dat400, ModbusRtu, "", setup.with("set dead_load 0")).await;
            let restore = format!(
                "write-parameters cell_capacity=3000 capacity=1500 division={division} dead_load={dead_load} setpoint_1=120.5"
            );
            rig.order(&restore).await.unwrap();
            assert_eq!(
                ["division", "dead_load", "setpoint_1"].map(|key| rig.saved(key).unwrap()),
                [division, dead_load, "120.5"]
            );
        });
    }
}

#[test]
fn a_division_that_changes_with_no_cue_is_never_recorded_and_soon_shown() {
    for (model, weighs) in [(Dat400, true), (Dat400, false), (Dat1400, true), (Dat1400, false)] {
        in_virtual_time(async {
            let setup = stock(model, ModbusRtu, &[]).with("scale 10000 1").with("load 5000");
            let rig = Rig::new(SERIAL, (model, ModbusRtu, 8), "", setup, |line| line);
            pass(12_300).await;
            assert_eq!(rig.value(0).unwrap(), "5000");
            rig.run("scale 1000 0.1", 0).await;
            if weighs {
                assert_eq!(rig.order("weigh").await.unwrap().weighing.unwrap().net.unwrap().to_string(), "500.0");
            } else {
                pass(5000).await;
            }
            assert_eq!(rig.value(0).unwrap(), "500.0", "{model}");
        });
    }
}

#[test]
fn an_automatic_weighing_has_the_decimals_of_its_moment() {
    in_virtual_time(async {
        let setup = stock(Dat400, ModbusRtu, &[]).with("scale 10000 1");
        let rig = Rig::new(SERIAL, (Dat400, ModbusRtu, 8), "auto_weigh_above = 100", setup, |line| line);
        pass(9000).await;
        rig.run("load 5000 over 2", 1900).await;
        rig.run("scale 1000 0.1", 6000).await;
        assert_eq!(rig.weighings(), ["500.0"]);
    });
}

#[test]
fn a_setpoint_is_written_in_a_division_that_changed_a_moment_ago() {
    in_virtual_time(async {
        let rig = Rig::one(Dat400, ModbusRtu, "", stock(Dat400, ModbusRtu, &[])).await;
        rig.run("scale 1000 0.1", 0).await;
        rig.order("temporary-setpoint-1 120").await.unwrap();
        assert_eq!(rig.seen(0).scale.setpoints, [(1, "120.0".parse().unwrap())]);
    });
}

#[test]
fn registers_that_a_unit_refuses_do_not_hide_its_division() {
    in_virtual_time(async {
        let setup = stock(Dat1400, ModbusRtu, &[Switch::GravityRefused]).with("scale 1500 0.1");
        let rig = Rig::one(Dat1400, ModbusRtu, "", setup).await;
        rig.order("setpoint-1 120").await.unwrap();
        assert_eq!(rig.saved("setpoint_1").unwrap(), "120.0");
    });
}

#[test]
fn with_the_division_unknown_no_weight_is_written_or_listed() {
    in_virtual_time(async {
        let register = |address| match address {
            2 => Some(4),
            39 => Some(2304),
            28 => None,
            _ => Some(0),
        };
        let peer = move |cable| answer_with(cable, move |request| read_registers(request, register));
        let rig = Rig::with_peer(SERIAL, (W2x, ModbusRtu, 1), "decimals = 1", peer);
        pass(3000).await;
        assert_eq!(rig.value(0).unwrap(), "230.4");
        let refused = rig.order("setpoint-1 120").await;
        assert!(matches!(&refused, Err(CommandError::Refused(why)) if why.contains("its division")), "{refused:?}");
        let values = rig.order("read-parameters").await.unwrap().values;
        assert!(values.contains_key("integration") && !values.contains_key("setpoint_1"));
    });
}

#[test]
fn an_alibi_weighing_is_not_recorded_if_its_decimals_changed_unseen() {
    in_virtual_time(async {
        let setup = stock(Dat1400, ModbusRtu, &[]).with("scale 1500 0.5").trade().with("load 700");
        let rig = Rig::one(Dat1400, ModbusRtu, "trade = true", setup).await;
        for command in ["cable cut", "weigh", "load 0", "scale 15000 5", "cable ok"] {
            rig.run(command, 3000).await;
        }
        assert_eq!(rig.weighings(), [""; 0]);
        assert!(rig.audited("weighing.unreadable")[0].contains("around alibi ID 0"));
    });
}
