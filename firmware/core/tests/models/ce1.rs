use stadera_core::ce1::Ce1;
use stadera_core::engine::Refusal;
use stadera_core::{Event, PortId};
use stadera_wire::ce1::P;
use stadera_wire::vectors::rows;

use crate::rig::{Flash, Rig};

type Counter = Rig<Ce1<Flash>>;

fn counter(settings: &str) -> Counter {
    Rig::new(|flash| Ce1::new(flash).unwrap(), settings)
}

impl Counter {
    /// Gives the stop relay and the slow-down relay afterwards.
    fn turn(&mut self, pulses: i32) -> String {
        self.handle(Event::Pulses(pulses));
        self.relays(2)
    }

    fn shown(&self) -> String {
        self.unit.display().to_string()
    }
}

#[test]
fn no_pulse_is_lost_to_rounding_at_2_khz_in_either_direction() {
    let mut rig = counter("decimals=2 factor=0.333 percent=-1.5");
    for (pulses, shown) in [(1, "65.60"), (-1, "0.00"), (-1, "-65.60")] {
        for _ in 0..1000 {
            (0..20).for_each(|_| _ = rig.turn(pulses));
            rig.tick();
        }
        assert_eq!(rig.shown(), shown);
    }
}

#[test]
fn the_manuals_factors_come_out_and_zero_means_one() {
    for (factor, pulses) in [("1", 50), ("2", 25), ("0.5", 100), ("0", 50)] {
        let mut rig = counter(&format!("factor={factor}"));
        rig.turn(pulses);
        assert_eq!(rig.shown(), "50");
    }
}

#[test]
fn a_sample_of_known_length_sets_the_percentage() {
    let mut rig = counter("decimals=2 factor=2 percent=50");
    for (length, outcome, percent) in [(1234, Ok(28), 28), (1000, Ok(-167), -167), (2400, Err(Refusal::Invalid), 0)] {
        rig.unit.start_sample();
        rig.turn(600);
        assert_eq!(rig.shown(), "12.00");
        assert_eq!((rig.unit.finish_sample(length), rig.unit.settings()[P::Percent]), (outcome, percent));
    }
}

#[test]
fn a_cyclic_stop_lasts_a_second_at_each_multiple() {
    let mut rig = counter("stop=1000 slow_down=100");
    for _ in 0..3 {
        assert_eq!([899, 1, 99, 1].map(|pulses| rig.turn(pulses)), ["00", "01", "01", "11"]);
        rig.pass(990);
        assert_eq!(rig.relays(2), "11");
        rig.pass(10);
        assert_eq!(rig.relays(2), "00");
    }
    assert_eq!(rig.turn(1500), "11");
}

#[test]
fn cp25_stops_for_a_distance() {
    for (settings, length) in [("decimals=2 stop=10", 25), ("decimals=3 stop=1", 250)] {
        let mut rig = counter(&format!("{settings} stop_mode=cp25"));
        assert_eq!(rig.turn(1000), "10");
        rig.pass(5000);
        assert_eq!([length - 1, 1, 1000 - length].map(|pulses| rig.turn(pulses)), ["10", "00", "10"]);
    }
}

#[test]
fn a_single_stop_holds_until_a_reset_even_through_a_power_cut() {
    let mut rig = counter("stop=1000 stop_mode=single");
    assert_eq!(rig.turn(1000), "10");
    rig.pass(5000);
    rig.power_cycle();
    assert_eq!(rig.turn(-500), "10");
    rig.pulse_input(0);
    assert_eq!((rig.relays(2), rig.shown()), ("00".into(), "0".into()));
}

#[test]
fn a_slow_down_as_long_as_the_stop_never_ends() {
    assert_eq!(counter("stop=100 slow_down=100").relays(2), "01");
}

#[test]
fn the_stop_after_a_reset_comes_once() {
    let mut rig = counter("stop_after_reset=50 slow_down=10");
    assert_eq!(rig.turn(60), "00");
    rig.pulse_input(0);
    assert_eq!([39, 1, 10].map(|pulses| rig.turn(pulses)), ["00", "01", "11"]);
    rig.pass(1000);
    assert_eq!([-20, 80].map(|pulses| rig.turn(pulses)), ["00", "00"]);
}

#[test]
fn the_inputs_inhibit_reset_and_work_the_totaliser() {
    let mut rig = counter("decimals=2");
    for inhibit in [false, true, false] {
        rig.input(1, inhibit);
        rig.turn(1235);
        rig.pulse_input(0);
    }
    rig.turn(7);
    rig.pass(1000);
    rig.power_cycle();
    assert_eq!(rig.shown(), "0.07");
    rig.input(3, true);
    assert_eq!(rig.shown(), "24.7");
    rig.input(2, true);
    rig.pass(2990);
    assert_eq!(rig.shown(), "24.7");
    rig.pass(10);
    assert_eq!(rig.shown(), "0.0");
}

#[test]
fn every_serial_mode_answers_only_its_own_requests() {
    let (low, high, six) = (&b"\x02234566\r"[..], &b"\x02123451\r"[..], &b"\x02123456\x07\r"[..]);
    for (mode, frame, [streams, bare, framed]) in [
        (0, low, [true, false, false]),
        (1, low, [false, true, true]),
        (2, low, [false, false, true]),
        (3, six, [false, true, true]),
        (4, high, [true, false, false]),
        (5, high, [false, true, true]),
        (6, high, [false, false, true]),
        (8, six, [true, false, false]),
    ] {
        let mut rig = counter(&format!("serial_mode={mode}"));
        rig.turn(123_456);
        rig.sent(PortId::Com2);
        rig.pass(100);
        let heard = [rig.sent(PortId::Com2), rig.ask(b"M"), rig.ask(b"\x02M\r")];
        assert_eq!(heard, [streams, bare, framed].map(|sends| if sends { frame } else { b"" }), "mode {mode}");
    }
}

#[test]
fn the_reference_frames_are_obeyed_and_sent() {
    let [read, plain, negative, _, _, preset] = rows("ce1", "request3").unwrap();
    let [further] = rows("ce1", "request1").unwrap();
    let mut rig = counter("serial_mode=2");
    rig.turn(12345);
    assert_eq!(rig.ask(&read), plain[..]);
    assert_eq!(rig.ask(&preset), b"");
    rig.turn(-1234);
    assert_eq!(rig.ask(&read), negative[..]);
    assert_eq!([3733, 1].map(|pulses| rig.turn(pulses)), ["00", "10"]);
    rig.pass(1000);
    rig.set("serial_mode=1");
    rig.ask(&further);
    assert_eq!([99, 1].map(|pulses| rig.turn(pulses)), ["00", "10"]);
}

#[test]
fn only_silence_tells_a_reset_from_a_preset() {
    let mut rig = counter("serial_mode=1");
    rig.turn(77);
    for byte in b"A0025" {
        rig.ask(&[*byte]);
    }
    rig.pass(100);
    assert_eq!((rig.shown(), rig.unit.settings()[P::Stop]), ("77".into(), 0));
    rig.ask(b"A");
    assert_eq!(rig.shown(), "77");
    rig.pass(50);
    assert_eq!((rig.shown(), rig.unit.settings()[P::Stop]), ("0".into(), 0));
}

#[test]
fn commands_set_the_count_and_the_stop_relay() {
    let mut rig = counter("serial_mode=8");
    for (command, shown, relays) in [
        (&b"\x02C000058\r\r"[..], "58", "00"),
        (b"\x02C000020\x02\r", "20", "00"),
        (b"\x02C000999\x00\r", "20", "00"),
        (b"\x02C00\x02S\r", "20", "10"),
        (b"\x02R\r", "20", "00"),
    ] {
        rig.ask(command);
        assert_eq!((rig.shown(), rig.relays(2)), (shown.into(), relays.into()));
    }
    rig.set("serial_mode=5");
    rig.ask(b"C12345");
    assert_eq!(rig.shown(), "123450");
}

#[test]
fn damaged_settings_give_no_count_until_they_are_set_again() {
    let mut rig = counter("factor=0.5");
    rig.flash.damage(0, rig.unit.settings().0.len());
    rig.power_cycle();
    assert_eq!(rig.ask(b"A000100M"), b"");
    assert!(rig.unit.set_parameter(stadera_wire::ce1::P::Stop, 5).is_err());
    rig.set("factor=0.5");
    assert_eq!(rig.ask(b"M"), b"\x02000000\x00\r");
}
