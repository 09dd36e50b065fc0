//! No way in passes a password: not the keypad's other menus, not Modbus, not an order.

use stadera_core::engine::Refusal;
use stadera_core::order;
use stadera_wire::rin1pl::{COMMAND, LOCKED_OUT, Operation, P, PASSWORD};

use super::{Limiter, TWO_CHANNEL};

fn on_modbus(settings: &str) -> Limiter {
    Limiter::running(&format!("{TWO_CHANNEL} com2_protocol=modbus-rtu {settings}"))
}

impl Limiter {
    /// Whether the write was taken.
    fn write(&mut self, start: u16, words: &[u16]) -> bool {
        let bytes = |words: &[u16]| words.iter().flat_map(|word| word.to_be_bytes()).collect::<Vec<_>>();
        let count = words.len() as u16;
        self.modbus(&[vec![1, 16], bytes(&[start, count]), vec![2 * count as u8], bytes(words)].concat())[1] == 16
    }

    /// Writes a parameter's own value back.
    fn rewrite(&mut self, name: P) -> bool {
        let words = name.param().encode(self.unit.settings()[name]);
        self.write(name.param().register.unwrap(), &words)
    }

    fn locked_out(&mut self) -> usize {
        self.modbus(&[1, 3, 0, LOCKED_OUT as u8, 0, 1])[4].into()
    }
}

#[test]
fn the_general_password_closes_every_parameter_and_leaves_the_operators_commands() {
    let mut rig = on_modbus("general_password=77");
    assert!(P::ALL.iter().all(|name| !rig.rewrite(*name)));
    assert!(!rig.write(2845, &[0]) && rig.unit.settings()[P::Setpoint4] == 5000);
    for code in [4, 5, 0x21, 0x22, 0x23, 0x24, 0x25] {
        assert!(!rig.write(COMMAND, &[0, 100, code]), "{code}");
    }
    assert_eq!(rig.locked_out(), P::ALL.len() + 8);
    assert!([1, 2, 3, 0x20].into_iter().all(|code| rig.write(COMMAND + 2, &[code])));
}

#[test]
fn each_other_password_closes_its_own_part() {
    for (password, closed) in
        [(55, P::Sensitivity), (55, P::Load1), (55, P::CalibrationPassword), (2792, P::SystemCapacity)]
    {
        let mut rig = on_modbus("calibration_password=55");
        assert!(rig.rewrite(P::Setpoint4) && !rig.rewrite(closed), "{closed:?}");
        assert!(rig.write(PASSWORD, &[1325]) && !rig.rewrite(closed), "{closed:?}");
        assert!(rig.write(PASSWORD, &[password]) && rig.rewrite(closed), "{closed:?}");
    }
    for (password, operation) in [(55, Operation::CalibrateZero), (1687, Operation::ResetCounters)] {
        let mut rig = on_modbus("calibration_password=55");
        assert!(!rig.write(COMMAND, &operation.emit()));
        assert!(rig.write(PASSWORD, &[password]) && rig.write(COMMAND, &operation.emit()));
    }
}

#[test]
fn a_password_lasts_half_a_minute_and_a_wrong_one_costs_five_seconds() {
    let mut rig = on_modbus("general_password=77");
    assert!(!rig.write(PASSWORD, &[76]) && !rig.write(PASSWORD, &[77]) && !rig.rewrite(P::Setpoint4));
    rig.pass(5000);
    assert!(rig.write(PASSWORD, &[77]) && rig.rewrite(P::Setpoint4));
    rig.pass(30_000);
    assert!(!rig.rewrite(P::Setpoint4));
}

#[test]
fn under_a_calibration_password_the_data_sheet_waits_for_the_theoretical_calibration() {
    for (name, value, then) in
        [(P::Sensitivity, 30_000, "4500"), (P::CellCapacity, 8000, "5500"), (P::DeadLoad, 2500, "5000")]
    {
        let mut rig = Limiter::running("calibration_password=55 dead_load=500");
        rig.unit.set_parameter(name, value).unwrap();
        rig.power_cycle();
        rig.load(7500);
        assert_eq!(rig.gross().unwrap(), "7000", "{name:?}");
        rig.unit.operate(Operation::CalibrateTheoretical).unwrap();
        assert_eq!(rig.gross().unwrap(), then, "{name:?}");
    }
    let mut uncalibrated = Limiter::running("calibration_password=55 cell_capacity=0");
    assert_eq!(uncalibrated.unit.set_parameter(P::CellCapacity, 10_000), Err(Refusal::Sealed));
}

#[test]
fn an_order_needs_the_passwords_of_what_it_changes() {
    let mut rig = Limiter::running(&format!("{TWO_CHANNEL} general_password=77 calibration_password=55"));
    for (text, outcome) in [
        ("setpoint_4 = 0", Err(Refusal::Sealed)),
        ("general_password = 0", Err(Refusal::Sealed)),
        ("unlock = 77\nsensitivity = 3", Err(Refusal::Sealed)),
        ("unlock = 77\nsetpoint_4 = 0\nsetpoint_5 = 0", Err(Refusal::Invalid)),
        ("\n", Err(Refusal::Invalid)),
        ("\u{feff}unlock = 77\r\nunlock = 55\r\nsensitivity = 3\r\nsystem_capacity = 4000", Ok(())),
    ] {
        assert_eq!(order::obey(&mut rig.unit, text), outcome, "{text}");
    }
    assert_eq!([P::Setpoint4, P::Sensitivity].map(|name| rig.unit.settings()[name]), [5000, 30_000]);
}
