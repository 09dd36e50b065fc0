use stadera_sim::Switch::{self, *};
use stadera_wire::Model::{Ce1, W2x};
use stadera_wire::Protocol::{self, *};
use stadera_wire::vectors::rows;

use super::{rtu, stock};
use crate::rig::Rig;

fn counter(protocol: Protocol, switches: &[Switch], mode: u8, count: i32) -> Rig {
    Rig::new([stock(Ce1, protocol, switches).with(format!("set serial_mode {mode}")).with(format!("load {count}"))])
}

#[test]
fn a_counter_matches_the_vectors() {
    let [ask, five, negative, like_cr, like_stx, preset] = rows("ce1", "request3").unwrap();
    let cases =
        [(2, 912_345, &five), (6, 123_459, &five), (2, -1234, &negative), (3, 58, &like_cr), (3, 20, &like_stx)];
    for (mode, count, frame) in cases {
        assert_eq!(counter(Request3, &[], mode, count).reply(&ask), &frame[..], "{count}");
    }
    let mut rig = counter(Request3, &[], 2, 70);
    assert_eq!(rig.reply(b"M"), [], "this mode takes three characters only");
    assert_eq!(rig.reply(&preset), []);
    assert_eq!(rig.run(&["pulses 2499"]), "value 2499, relays 0000");
    rig.command(0, "pulses 1");
    assert_eq!(rig.run(&[]), "value 2500, relays 1000");
    assert_eq!(rig.run(&["power off", "power on"]), "value 2500, relays 0000");
}

#[test]
fn silence_tells_a_reset_from_a_preset() {
    let mut rig = counter(Request1, &[], 1, 70);
    rig.line.receive(rig.now, b"A");
    rig.pass(10);
    rig.ask(b"00300");
    assert_eq!(rig.settings(["stop"]), ["300"]);
    rig.ask(b"C00042");
    assert_eq!(rig.reply(b"M"), b"\x02000426\r");
    rig.ask(b"A");
    assert_eq!(rig.reply(b"M"), b"\x02000000\r");
    assert_eq!(rig.unit().effects().zeroes, 2);
}

#[test]
fn a_preset_may_be_shown_for_a_moment() {
    let [stop_after] = rows("ce1", "request1").unwrap();
    for (switches, shown) in [(&[][..], b"00007"), (&[PresetShown], b"00100")] {
        let mut rig = counter(Request1, switches, 1, 7);
        rig.ask(&stop_after);
        rig.pass(390);
        assert_eq!(rig.reply(b"M")[1..6], *shown);
        assert_eq!(rig.reply(b"M")[1..6], *b"00007");
    }
    let mut rig = counter(Continuous, &[PresetShown], 8, 100);
    rig.line.receive(rig.now, b"\x02B000400\x04\r");
    let presets = rig.pass(2000).into_iter().filter(|frame| frame.starts_with(b"\x02000400")).count();
    assert_eq!(presets, 5, "the frame at 0.6 s has the count again");
}

#[test]
fn a_meter_matches_the_vectors() {
    let [read, live, under, broadcast] = rows("w2x", "modbus-rtu").unwrap();
    let mut rig = Rig::new([stock(W2x, ModbusRtu, &[]).address(5).with("scale 400 0.1").with("load 230.4")]);
    assert_eq!(rig.reply(&broadcast), []);
    assert_eq!(rig.unit().saved_setting("setpoint_1").unwrap(), "245.0");
    for _ in 0..10 {
        let (reply, time) = rig.timed(&read);
        assert!(reply == live[..] && (480..=500).contains(&time), "{reply:?} after {time} ms");
    }
    rig.run(&["set limited on", "load -1"]);
    assert_eq!(rig.reply(&read), &under[..]);
}

#[test]
fn a_meter_refuses_what_its_manual_lacks() {
    let mut rig = Rig::new([stock(W2x, ModbusRtu, &[HalfReadsIgnored])]);
    assert_eq!(rig.reply(&rtu(&[1, 6, 0, 28, 0, 1])), rtu(&[1, 0x86, 1]));
    assert_eq!([rig.read(0, 1), rig.read(41, 1), rig.read(38, 1)], [Err(2), Err(2), Err(0)]);
    assert_eq!([rig.write(1, &[2]), rig.write(28, &[1, 3])], [Err(2), Err(3)]);
    assert_eq!(rig.settings(["decimals"]), ["0"]);

    rig.line.receive(rig.now, &rtu(&[1, 3, 0, 2, 0, 1]));
    rig.pass(200);
    assert_eq!(rig.read(1, 1), Ok(vec![4]), "it is deaf until it has answered the first request");
    assert_eq!(rig.pass(1000).len(), 0);
}
