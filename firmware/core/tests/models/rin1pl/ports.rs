//! What one unit sends and answers, and its analogue output.

use stadera_core::{Device, PortId, Signal};
use stadera_wire::Weight;
use stadera_wire::rin1pl::P;
use stadera_wire::vectors::rows;

use super::{Limiter, OPEN_CABLE};

/// A unit with one decimal, tared by its input at `tare` and then loaded to `gross`.
fn weighing(settings: &str, tare: &str, gross: &str) -> Limiter {
    let mut rig = Limiter::new(&format!("division=0.1 {settings}"));
    for (load, tares) in [(tare, true), (gross, false)] {
        rig.signals = [Some(Signal(load.parse::<Weight>().unwrap().digits_at(1).unwrap() * 2000)); 2];
        rig.pass(1200);
        if tares {
            rig.pulse_input(1);
            rig.pass(100);
        }
    }
    rig
}

#[test]
fn the_streams_are_the_reference_frames_ten_times_a_second() {
    for (protocol, like, load) in [
        ("continuous", "continuous", "4200.5"),
        ("din105", "continuous", "4200.5"),
        ("pushbutton", "pushbutton", "812.5"),
        ("repeater", "repeater", "81.5"),
    ] {
        let [frame] = rows("rin1pl", like).unwrap();
        let mut rig = weighing(&format!("com1_protocol={protocol} com3_protocol={protocol}"), "0", load);
        for port in [PortId::Com1, PortId::Com3] {
            rig.sent(port);
            let second = (0..10).flat_map(|_| {
                rig.pass(100);
                rig.sent(port)
            });
            assert_eq!(second.collect::<Vec<_>>(), frame.repeat(10), "{protocol}");
        }
    }
}

#[test]
fn ring_frames_are_the_reference_frames() {
    let [a, d] = rows("rin1pl", "adder").unwrap();
    for (frame, address, tare, gross) in [(a, 1, "50", "200"), (d, 4, "100", "97.5")] {
        let mut rig = weighing("", tare, gross);
        rig.set(&format!("com2_protocol=adder sum_units=4 com2_address={address}"));
        rig.pass(300);
        assert_eq!(rig.sent(PortId::Com2), frame[..]);
    }
}

#[test]
fn the_slave_answers_its_own_address_and_refuses_the_unknown() {
    let mut rig = weighing("", "50", "200");
    let both = b"\x81N>   150.0   200.0\x0376\x04";
    for (request, reply) in [
        (&b"\x81N\x04"[..], &both[..]),
        (b"\x81T\x04", b"\x81T   150.0\x035E\x04"),
        (b"\x81Z\x04", b"\x81\x15\x04"),
        (b"\x82N\x04", b""),
        (both, b""),
        (b"\x81\x15\x04", b""),
    ] {
        assert_eq!(rig.ask(request), reply);
    }
    rig.set("checksum_address=on");
    assert_eq!(rig.ask(b"\x81T\x04"), b"\x81T   150.0\x03DF\x04");
    for (signal, marker) in
        [(Some(Signal(300_000_000)), "^^^^^^^^"), (Some(Signal(-300_000_000)), "________"), (OPEN_CABLE, "  O-L   ")]
    {
        rig.signals[0] = signal;
        rig.pass(500);
        assert_eq!(rig.ask(b"\x81N\x04")[3..19], *marker.repeat(2).as_bytes());
    }
}

#[test]
fn a_transmit_input_sends_once_on_each_idle_or_slave_port() {
    let mut rig = weighing("com1_address=2 com2_address=2 com3_protocol=modbus-rtu", "0", "640");
    rig.input(0, true);
    rig.pass(500);
    let frame = &b"\x826   640.0\x033A\x04"[..];
    assert_eq!([PortId::Com1, PortId::Com2, PortId::Com3].map(|port| rig.sent(port)), [frame, frame, b""]);
}

#[test]
fn holding_the_tare_input_clears_the_tare_which_otherwise_survives_a_power_cut() {
    let mut rig = weighing("", "50", "200");
    rig.power_cycle();
    rig.pass(1000);
    assert_eq!(rig.unit.live().net, 1500);
    rig.input(1, true);
    rig.pass(2000);
    rig.input(1, false);
    rig.pass(1000);
    assert_eq!(rig.unit.live().net, 2000);
}

#[test]
fn modbus_reads_the_loads_and_takes_parameters_and_operations() {
    let mut rig = weighing("com2_protocol=modbus-rtu general_password=77", "0", "200");
    assert_eq!(rig.modbus(&[1, 3, 0, 0, 0, 5]), [1, 3, 10, 0x30, 2, 0, 0, 7, 0xD0, 0, 0, 7, 0xD0]);
    assert_eq!(rig.modbus(&[1, 6, 1, 0xF6, 0, 1]), [1, 0x86, 3]);
    assert_eq!(rig.modbus(&[1, 3, 0, 20, 0, 3]), [1, 3, 6, b'R', b'1', 0, 1, 0, 4]);
    assert_eq!(rig.modbus(&[1, 6, 1, 0xF6, 0, 2]), [1, 6, 1, 0xF6, 0, 2]);
    assert_eq!(rig.unit.live().net, 0);
    assert_eq!(rig.modbus(&[1, 3, 0, 25, 0, 2]), [1, 3, 4, 0, 0, 0x9C, 0x40], "0.04 mV/V");
    // The password goes to 503, and parameter 1404 is at 2808.
    assert_eq!(rig.modbus(&[1, 6, 1, 0xF7, 0, 77]), [1, 6, 1, 0xF7, 0, 77]);
    assert_eq!(rig.modbus(&[1, 16, 0x0A, 0xF8, 0, 2, 4, 0, 0, 7, 0xD0]), [1, 16, 0x0A, 0xF8, 0, 2]);
    assert_eq!((rig.unit.settings()[P::Setpoint1], rig.relays(3)), (2000, "011".into()));
    assert_eq!(rig.modbus(&[1, 16, 0x0A, 0xF8, 0, 2, 4, 0, 2, 0, 0]), [1, 0x90, 3]);
    assert_eq!(rig.modbus(&[1, 3, 0, 28, 0, 2]), [1, 0x83, 2]);
    assert_eq!(rig.modbus(&[1, 3, 0x07, 0xD4, 0, 2]), [1, 3, 4, 0, 0, 0, 0], "a password must not be read out");
}

#[test]
fn the_analogue_output_saturates_and_shows_a_fault_below_that() {
    let mut rig = Limiter::new("analog_full_scale=4000");
    let microamps = |rig: &Limiter| u32::from(rig.unit.outputs().analog.unwrap()) * 20_000 / 64_000;
    assert_eq!(microamps(&rig), 0);
    for (load, current) in
        [(0, 4000), (1000, 8000), (4000, 20_000), (9000, 20_400), (-25, 3900), (-900, 3800), (20_000, 0)]
    {
        rig.load(load);
        assert_eq!(microamps(&rig), current, "{load}");
    }
}
