use stadera_core::Signal;
use stadera_core::engine::Refusal;
use stadera_core::w2x::{End, Level, W2x};
use stadera_wire::ascii::Field;
use stadera_wire::vectors::rows;
use stadera_wire::w2x::P;

use crate::rig::{Flash, Rig};

type Meter = Rig<W2x<Flash>>;

fn meter(settings: &str) -> Meter {
    Rig::new(|flash| W2x::new(flash).unwrap(), settings)
}

impl Meter {
    /// Applies thousandths of the input range for `millis`, and gives the display.
    fn apply_for(&mut self, permille: i32, millis: u32) -> String {
        self.signals[0] = Some(Signal(permille * (Signal::PER_MV_V / 1000)));
        self.pass(millis);
        match self.unit.display() {
            Field::Weight(value) => value.to_string(),
            marker => format!("{marker:?}"),
        }
    }

    fn apply(&mut self, permille: i32) -> String {
        self.apply_for(permille, 1250)
    }
}

#[test]
fn the_scale_may_be_inverse_limited_positive_or_coarse() {
    for (settings, shown) in [
        ("decimals=1 scale_end=500", ["0.0", "230.5", "550.0"]),
        ("scale_start=1000 scale_end=0", ["1000", "539", "-100"]),
        ("scale_start=1000 scale_end=0 positive_only=on", ["1000", "539", "0"]),
        ("limited=on", ["0", "461", "Overload"]),
        ("fixed_zeros=1", ["0", "460", "1100"]),
        ("fixed_zeros=2", ["0", "400", "1100"]),
        ("scale_end=-99999", ["0", "-46100", "Underload"]),
    ] {
        let mut rig = meter(settings);
        assert_eq!([0, 461, 1100].map(|permille| rig.apply(permille)), shown, "{settings}");
    }
    assert_eq!(meter("").apply(2100), "Overload");
}

#[test]
fn integration_averages_one_more_conversion_for_each_step() {
    for (integration, shown) in [(0, "600"), (1, "300"), (4, "120")] {
        let mut rig = meter(&format!("integration={integration}"));
        rig.apply(0);
        assert_eq!(rig.apply_for(600, 250), shown);
    }
}

#[test]
fn the_inputs_calibrate_two_points_and_each_reset_keeps_the_other_half() {
    let mut rig = meter("scale_start=100 scale_end=500 limited=on setpoint_1=200 setpoint_2=200");
    for (input, permille) in [(0, 200), (1, 600)] {
        rig.apply(permille);
        rig.pulse_input(input);
    }
    assert_eq!(rig.unit.calibrate(End::Start), Err(Refusal::Invalid));
    rig.power_cycle();
    assert_eq!([199, 200, 400].map(|permille| rig.apply(permille)), ["Underload", "100", "300"]);
    rig.unit.reset_settings().unwrap();
    assert_eq!(rig.apply(400), "500");
    rig.set("scale_end=2000");
    rig.unit.reset_calibration().unwrap();
    assert_eq!(rig.apply(400), "800");
}

#[test]
fn hold_freezes_the_display_and_not_the_relays() {
    for (inputs, shown) in [("zero-hold", ["200", "200"]), ("zero-peak", ["700", "700"])] {
        let mut rig = meter(&format!("inputs={inputs} setpoint_1=500"));
        rig.apply(100);
        rig.pulse_input(0);
        assert_eq!(rig.apply(300), "200");
        rig.input(1, true);
        assert_eq!(
            [800, 400].map(|permille| (rig.apply(permille), rig.relays(2))),
            [(shown[0].into(), "10".into()), (shown[1].into(), "00".into())]
        );
        rig.input(1, false);
        assert_eq!(rig.apply(400), "300");
    }
}

#[test]
fn the_inputs_move_setpoint_1_within_its_limits() {
    let mut rig = meter("inputs=setpoint limited=on setpoint_1=999");
    let setpoints = [0, 0, 1].map(|input| {
        rig.pulse_input(input);
        rig.unit.settings()[P::Setpoint1]
    });
    assert_eq!(setpoints, [1000, 1000, 999]);
}

#[test]
fn the_manual_level_overrides_the_alarms() {
    let mut rig = meter("setpoint_1=500");
    rig.apply(600);
    for (manual, relays) in [(Some(0), "00"), (Some(2), "01"), (None, "10")] {
        rig.unit.set_manual(manual);
        rig.apply(600);
        assert_eq!(rig.relays(2), relays);
    }
}

#[test]
fn each_password_level_guards_one_more_menu() {
    for (settings, guarded) in [
        ("password_level=setpoints", 0),
        ("password=7", 1),
        ("password=7 password_level=differentials", 2),
        ("password=7 password_level=setpoints", 3),
    ] {
        let rig = meter(settings);
        let asked =
            [Level::Configuration, Level::Differentials, Level::Setpoints].map(|level| rig.unit.password(level));
        assert_eq!(asked, [0, 1, 2].map(|level| (level < guarded).then_some(7)));
    }
}

#[test]
fn the_reference_frames_are_answered() {
    let [read, value, under, broadcast] = rows("w2x", "modbus-rtu").unwrap();
    let mut rig = meter("address=5 decimals=1 scale_end=256 setpoint_1=250 setpoint_2=200 limited=on");
    rig.apply(900);
    assert_eq!(rig.ask(&read), value[..]);
    assert_eq!((rig.ask(&broadcast), rig.unit.settings()[P::Setpoint1]), (vec![], 2450));
    rig.set("input_start=10");
    rig.apply(0);
    assert_eq!(rig.ask(&read), under[..]);
}

#[test]
fn every_register_reads_its_factory_value() {
    let mut rig = meter("");
    rig.apply(250);
    let reply = rig.modbus(&[1, 3, 0, 1, 0, 40]);
    let words: Vec<_> = reply[3..].chunks(2).map(|pair| u16::from_be_bytes([pair[0], pair[1]])).collect();
    let tail = [0, 0, 0, 0, 0, 0, 0, 0, 1000, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 250, 0];
    assert_eq!(words, [&[1, 4][..], &[0, 1000].repeat(4), &[0, 1].repeat(4), &tail].concat());
}

#[test]
fn each_exception_has_its_cause() {
    let mut rig = meter("limited=on");
    rig.apply(0);
    for (request, code) in [
        (&[1, 6, 0, 28, 0, 1][..], 1),
        (&[1, 4, 0, 38, 0, 2], 1),
        (&[1, 3, 0, 0, 0, 1], 2),
        (&[1, 3, 0, 40, 0, 2], 2),
        (&[1, 16, 0, 1, 0, 1, 2, 0, 9], 2),
        (&[1, 16, 0, 38, 0, 1, 2, 0, 9], 2),
        (&[1, 16, 0, 28, 0, 1, 2, 0, 5], 3),
        (&[1, 16, 0, 3, 0, 2, 4, 0, 0, 3, 0xE9], 3),
        (&[1, 16, 0, 24, 0, 2, 4, 0, 0, 3, 0xE8], 3),
    ] {
        assert_eq!(rig.modbus(request), [1, request[1] | 0x80, code], "{request:?}");
    }
    rig.flash.wear_out(true);
    assert_eq!((rig.modbus(&[1, 16, 0, 28, 0, 1, 2, 0, 1]), rig.unit.settings()[P::Decimals]), (vec![1, 0x90, 4], 0));
}

#[test]
fn damaged_settings_give_no_value() {
    let mut rig = meter("scale_end=500 alarm_1=max-inverse");
    rig.flash.damage(0, rig.unit.settings().0.len());
    rig.power_cycle();
    assert_eq!((rig.apply(500), rig.relays(2)), ("Fault".into(), "00".into()));
    assert_eq!(rig.modbus(&[1, 3, 0, 38, 0, 2]), [1, 0x83, 4]);
    assert!(rig.unit.set_parameter(stadera_wire::w2x::P::Setpoint1, 5).is_err());
    rig.unit.reset_settings().unwrap();
    assert_ne!(rig.apply(500), "Fault");
}
