use stadera_sim::Switch::{self, *};
use stadera_sim::{Instant, Line, Setup};
use stadera_wire::Model::Rin1pl;
use stadera_wire::Protocol::{self, *};
use stadera_wire::vectors::rows;

use super::stock;
use crate::rig::Rig;

fn hoist(protocol: Protocol, switches: &[Switch], load: &str) -> Setup {
    stock(Rin1pl, protocol, switches).with("scale 5000 0.5").with(format!("load {load}"))
}

fn streamed(protocol: Protocol, switches: &[Switch], load: &str) -> Vec<u8> {
    Rig::new([hoist(protocol, switches, load)]).streamed()
}

#[test]
fn streams_match_the_vectors() {
    let cases = [(Continuous, &[MinimumBitAbove][..], "4200.5"), (Pushbutton, &[], "812.5"), (Repeater, &[], "81.5")];
    for (protocol, switches, load) in cases {
        let [frame] = rows("rin1pl", protocol.name()).unwrap();
        assert_eq!(Rig::new([hoist(protocol, switches, load)]).pass(1000), [&frame[..]; 10], "{protocol}");
    }
    let [single] = rows("rin1pl", "single").unwrap();
    let mut rig = Rig::new([hoist(Single, &[], "640").address(2)]);
    rig.command(0, "input 1 on");
    assert_eq!(rig.pass(1000), [&single[..]]);
    assert_eq!(rig.unit().sent_weighings(), ["640.0".parse().unwrap()]);
}

#[test]
fn each_switch_changes_its_frame() {
    assert_eq!(streamed(Din105, &[], "4200.5"), b"\x022  4200.5\x032F\x04");
    assert_eq!(streamed(Din105, &[ChecksumWithStx], "4200.5"), b"\x022  4200.5\x032D\x04");
    assert_eq!(streamed(Continuous, &[NoPoint], "1234.5"), b"\x022   12345\x0323\x04");
    assert_eq!(streamed(Continuous, &[], "6000"), b"\x020~~~~~~~~\x0330\x04");
    assert_eq!(streamed(Continuous, &[ShortMarkers], "6000"), b"\x020~~~~~\x034E\x04");
    assert_eq!(streamed(Repeater, &[RepeaterIdZero], "81.5"), b"\x0200 81.5\x03");
    assert_eq!(streamed(Repeater, &[], "1000"), b"\x0201 HI  \x03");
}

#[test]
fn a_slave_answers_n_and_t() {
    // The vector's net differs from its gross with no tare bit, so the bit and the checksum differ here.
    let [mut both] = rows("rin1pl", "slave").unwrap();
    both[2] = b':';
    both[21] = b'2';
    for (switches, reply) in [(&[][..], &both[..]), (&[OnlyT], &[])] {
        let mut rig = Rig::new([hoist(Slave, switches, "50")]);
        rig.run(&["key TARE", "load 200"]);
        assert_eq!(rig.reply(b"\x81N\x04"), reply);
        assert_eq!(rig.reply(b"\x81T\x04"), b"\x81T   150.0\x035E\x04");
        assert_eq!(rig.reply(b"\x81Z\x04"), b"\x81\x15\x04");
    }
}

#[test]
fn a_ring_is_slow_unless_it_is_prompt() {
    let [first, last] = rows("rin1pl", "adder").unwrap();
    // A round is four frames of 22.9 ms, each with a gap of 60 ms or of 4.
    for (switches, rounds) in [(&[][..], 30), (&[Prompt], 93)] {
        let loads = ["50", "0", "0", "100"].into_iter().zip(1..);
        let members = loads.map(|(load, address)| hoist(Adder, switches, load).ring(4).address(address));
        let mut rig = Rig { line: Line::new(members, 1).unwrap().paced(), now: Instant(0) };
        for [a, d] in [["key TARE"; 2], ["load 200", "load 97.5"]] {
            rig.command(0, a);
            rig.command(3, d);
            rig.pass(2000);
        }
        let frames = rig.pass(10_000);
        for frame in [&first, &last] {
            assert!(frames.iter().filter(|each| each[..] == frame[..]).count().abs_diff(rounds) <= 1);
        }
    }
}

#[test]
fn a_pendant_shows_both_hoists_and_their_sum() {
    let [frame] = rows("rin1pl", "pushbutton2").unwrap();
    let mut rig = Rig::new([hoist(Pushbutton2, &[], "100")]);
    rig.command(1, "load -20.5");
    rig.pass(1000);
    assert_eq!(rig.streamed(), &frame[..]);
    rig.command(0, "cell broken");
    assert_eq!(rig.streamed(), b"A  O-L   #B   -20.5#C   -20.5#");
}

#[test]
fn the_blocking_relay_drops_on_the_sum_and_on_a_silent_member() {
    let member = |address| hoist(Adder, &[], "2000").address(address).with("set version two-channel");
    let mut rig = Rig::new([member(1).with("set setpoint_4 4500"), member(2)]);
    assert!(rig.run(&[]).ends_with("relays 0111"));
    assert!(rig.run(&["load 2500"]).ends_with("relays 1000"));
    assert!(rig.run(&["load 2000"]).ends_with("relays 0111"));
    rig.command(1, "cable cut");
    assert!(rig.run(&["load 2000"]).ends_with("relays 1000"));
}
