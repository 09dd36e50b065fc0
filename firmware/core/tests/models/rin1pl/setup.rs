//! Calibration, parameters and the safety counters.

use stadera_core::Signal;
use stadera_core::engine::Refusal;
use stadera_wire::rin1pl::{Alarm, Counters, Operation, P, TABLE};

use super::{Limiter, TWO_CHANNEL};

#[test]
fn every_numbered_parameter_of_the_manual_is_in_the_table() {
    let mut numbers: Vec<_> = TABLE.params.iter().filter_map(|param| param.number).collect();
    numbers.sort_unstable();
    let runs = [1001..=1004, 1006..=1006, 1102..=1103, 1105..=1106, 1109..=1109, 1301..=1302, 1304..=1306, 1401..=1402];
    let more = [1404..=1408, 1410..=1414, 1416..=1420, 1422..=1428, 1501..=1514, 1602..=1604, 1708..=1708];
    assert_eq!(numbers, runs.into_iter().chain(more).flatten().collect::<Vec<_>>());
}

#[test]
fn test_weights_and_linearisation_replace_the_data_sheet_until_it_is_asked_for() {
    let mut rig = Limiter::running("dead_load=40");
    for (raw, operation) in
        [(100, Operation::CalibrateZero), (1100, Operation::CalibrateSpan(2000)), (2100, Operation::AddPoint(5000))]
    {
        rig.load(raw);
        rig.unit.operate(operation).unwrap();
    }
    assert_eq!(rig.unit.operate(Operation::AddPoint(4000)), Err(Refusal::TestWeight));
    rig.power_cycle();
    for (raw, gross) in [(100, "0"), (600, "1000"), (1600, "3500")] {
        rig.load(raw);
        assert_eq!(rig.gross().unwrap(), gross);
    }
    rig.unit.operate(Operation::CalibrateTheoretical).unwrap();
    assert_eq!(rig.gross().unwrap(), "1560");
}

#[test]
fn matching_the_second_channel_removes_a_false_imbalance() {
    for (matches, alarms) in [(true, vec![]), (false, vec![Alarm::Imbalance])] {
        let mut rig = Limiter::running("version=two-channel");
        for (load, operation) in [(0, Operation::MatchZero), (2000, Operation::MatchSpan), (9000, Operation::ResetPeak)]
        {
            rig.hang(load);
            rig.signals[1] = Some(Signal(load * 23_000 + 5_000_000));
            rig.pass(2000);
            if matches {
                rig.unit.operate(operation).unwrap();
            }
        }
        let [first, second] = rig.unit.signals().map(|signal| signal.unwrap().0);
        assert_eq!((rig.alarms(), first.abs_diff(second) < 1000), (alarms, matches));
    }
}

#[test]
fn a_new_division_keeps_what_the_setpoints_mean() {
    let mut rig = Limiter::running(&format!("{TWO_CHANNEL} hysteresis_4=500"));
    let division = |text| P::Division.param().kind.parse(text, Default::default()).unwrap();
    for (text, setpoint) in [("0.5", 50_000), ("2", 5000)] {
        rig.unit.set_parameter(P::Division, division(text)).unwrap();
        assert_eq!(rig.unit.settings()[P::Setpoint4], setpoint);
    }
    assert_eq!(rig.unit.set_parameter(P::Division, division("0.01")), Err(Refusal::Invalid));
}

#[test]
fn damaged_settings_are_no_calibration_and_not_the_factorys() {
    let mut rig = Limiter::new("setpoint_1=100");
    rig.flash.damage(0, rig.unit.settings().0.len());
    rig.power_cycle();
    assert_eq!(
        (rig.load(500)[1..].to_owned(), rig.alarms(), rig.gross()),
        ("000".into(), vec![Alarm::NoCalibration], None)
    );
    assert!(rig.unit.set_parameter(stadera_wire::rin1pl::P::CellCapacity, 10_000).is_err());
    rig.set("cell_capacity=10000");
    assert_eq!(rig.load(0), "1110");
}

#[test]
fn the_counters_weigh_running_time_by_the_cube_of_the_load_and_are_kept() {
    let mut rig = Limiter::running("safety=on input_1=motor system_capacity=4000");
    for (load, motor, seconds) in [(4000, true, 30), (2000, true, 24), (4000, false, 20), (0, true, 6), (0, false, 10)]
    {
        rig.input(0, false);
        rig.load(load);
        rig.input(0, motor);
        rig.pass(seconds * 1000);
    }
    rig.power_cycle();
    assert_eq!(rig.unit.live().counters, Some(Counters { operations: 550, running_s: 60 }));
    rig.unit.operate(Operation::ResetCounters).unwrap();
    rig.power_cycle();
    assert_eq!(rig.unit.live().counters, Some(Counters::default()));
}

#[test]
fn lost_counters_are_an_alarm_until_they_are_reset() {
    let mut rig = Limiter::running("safety=on");
    rig.unit.operate(Operation::ResetCounters).unwrap();
    rig.flash.damage(4, 4);
    rig.power_cycle();
    assert_eq!((rig.load(0), rig.alarms()), ("0000".into(), vec![Alarm::SafetyMemory]));
    rig.unit.operate(Operation::ResetCounters).unwrap();
    assert_eq!(rig.load(0), "1110");
}
