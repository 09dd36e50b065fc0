use stadera_sim::Switch::{self, *};
use stadera_sim::{Effects, Setup};
use stadera_wire::Model::Dat1400;
use stadera_wire::Protocol::{self, *};
use stadera_wire::vectors::rows;

use super::{rtu, stock};
use crate::rig::Rig;

const COMMAND: u16 = 502;

fn setup(protocol: Protocol, switches: &[Switch]) -> Setup {
    stock(Dat1400, protocol, switches).with("scale 3000 0.1")
}

fn loaded(protocol: Protocol, switches: &[Switch]) -> Rig {
    Rig::new([setup(protocol, switches).with("load 209")])
}

#[test]
fn modbus_matches_the_vectors() {
    let [read, live, span, weigh, last, hole] = rows("dat1400", "modbus-rtu").unwrap();
    let mut rig = Rig::new([setup(ModbusRtu, &[]).trade().with("set peak gross").with("set setpoint_1 1000")]);
    rig.run(&["next-id 212456", "load 209"]);
    assert_eq!(rig.reply(&weigh), &weigh[..]);
    assert_eq!(rig.reply(&rtu(&[1, 3, 0, 100, 0, 4])), &last[..]);
    rig.run(&["load 1300 over 1", "load 1240", "key FUN", "key ZERO", "load 1235.1", "weigh"]);
    assert_eq!(rig.reply(&read), &live[..]);
    assert_eq!(rig.reply(&rtu(&[1, 3, 0, 0, 0, 10])), &hole[..]);
    assert_eq!([rig.read(9000, 1), rig.read(COMMAND, 1)], [Err(2), Err(2)]);
    assert_eq!(rig.reply(&span)[..3], [1, 0x90, 3], "trade mode seals the calibration");
    rig.run(&["jumper on"]);
    rig.reply(&span);
    assert!(rig.run(&[]).starts_with("gross 125.6"));
    assert_eq!(rig.unit().effects(), Effects { zeroes: 0, tares: 1, calibrations: 1, weighings: 2 });
}

#[test]
fn its_ethernet_port_answers_only_to_ffh() {
    let [mut read] = rows("dat1400", "modbus-tcp").unwrap();
    let mut rig = loaded(ModbusTcp, &[]);
    assert_eq!(rig.reply(&read)[..15], [0, 7, 0, 0, 0, 21, 0xFF, 3, 18, 0x40, 2, 0, 0, 0x08, 0x2A]);
    read[6] = 1;
    assert_eq!(rig.reply(&read), []);
}

#[test]
fn ascii_matches_the_vectors() {
    let [ask, plain, with_address, weighing, setpoints, ack, nak] = rows("dat1400", "slave").unwrap();
    let tared = |setup: Setup| {
        let mut rig = Rig::new([setup]);
        rig.run(&["load 2.5", "key FUN", "key ZERO", "load 211.5"]);
        rig
    };
    assert_eq!(tared(setup(Slave, &[]).address(3)).reply(&ask), &plain[..]);
    assert_eq!(tared(setup(Slave, &[ChecksumWithAddress]).address(3)).reply(&ask), &with_address[..]);
    assert_eq!(tared(setup(Slave, &[]).ethernet().trade().with("next-id 212456")).reply(b"\xFFP\x04"), &weighing[..]);

    let mut rig = loaded(Slave, &[]);
    assert_eq!(rig.reply(b"\x81WG\x04"), b"\x81W:   209.0\x0368\x04");
    assert_eq!(rig.reply(&setpoints), b"\x81S\x06\x04");
    assert_eq!(rig.reply(b"\x81R\x04"), b"\x81R   100.0  1200.5\x0345\x04");
    assert_eq!(rig.unit().saved_setting("setpoint_2").unwrap(), "0.0");
    assert_eq!(rig.timed(b"\x81E\x04"), (b"\x81E\x06\x04".to_vec(), 350));
    assert_eq!(rig.unit().saved_setting("setpoint_2").unwrap(), "1200.5");
    assert_eq!(rig.reply(b"\x81A\x04"), &ack[..]);
    assert_eq!(rig.reply(b"\x81P\x04"), &nak[..], "free mode has no P");
    assert_eq!(loaded(Slave, &[ChecksumWithAddress]).reply(&setpoints), &nak[..]);

    let [moving, over, fault] = rows("dat1400", "continuous").unwrap();
    let mut rig = loaded(Continuous, &[]);
    rig.command(0, "load -12.5");
    assert_eq!(rig.streamed(), &moving[..]);
    rig.command(0, "load 3001");
    assert_eq!(rig.streamed(), &over[..]);
    rig.command(0, "cell broken");
    assert_eq!(rig.streamed(), &fault[..]);

    let [stored] = rows("dat1400", "automatic").unwrap();
    let mut rig = Rig::new([setup(Automatic, &[]).trade()]);
    rig.command(0, "load 50.2");
    assert_eq!(rig.pass(5000), [&stored[..]]);
    assert_eq!(rig.unit().sent_weighings(), ["50.2".parse().unwrap()]);
}

#[test]
fn it_takes_the_slowest_stated_times() {
    let times = |switches| {
        let mut rig = loaded(ModbusRtu, switches);
        [rig.write_time(1000, 5), rig.write_time(COMMAND, 7), rig.write_time(1104, 20_007)]
    };
    assert_eq!(times(&[]), [12, 350, 550]);
    assert_eq!(times(&[Prompt]), [4, 4, 4]);

    let mut rig = loaded(ModbusRtu, &[BusyWhileSaving]);
    assert_eq!(rig.write_time(COMMAND, 7), 12);
    assert_eq!(rig.read(0, 1), Err(6));
    rig.pass(350);
    assert!(rig.read(0, 1).is_ok());
}

#[test]
fn a_command_waits_three_seconds_for_rest() {
    for (ramp, tares) in [("load 500 over 2", 1), ("load 500 over 3", 0)] {
        let mut rig = loaded(ModbusRtu, &[]);
        rig.command(0, ramp);
        rig.pass(100);
        rig.write(COMMAND, &[2]).unwrap();
        rig.pass(5000);
        assert_eq!(rig.unit().effects().tares, tares);
    }
}

#[test]
fn unsaved_settings_are_lost_with_the_power() {
    let mut rig = loaded(ModbusRtu, &[]);
    rig.write(200, &[0, 1200]).unwrap();
    rig.write(COMMAND, &[7]).unwrap();
    rig.write(202, &[0, 1300]).unwrap();
    assert_eq!(rig.read(0, 1).unwrap()[0] >> 9 & 1, 1);
    rig.run(&["power off", "power on"]);
    assert_eq!(rig.settings(["setpoint_1", "setpoint_2"]), ["120.0", "0.0"]);
}

#[test]
fn a_new_unit_is_calibrated_with_test_weights() {
    let mut rig = Rig::new([stock(Dat1400, ModbusRtu, &[]).with("signal 0.2")]);
    rig.write(COMMAND, &[4]).unwrap();
    assert_eq!(rig.run(&["signal 0.7"]), "no reading, relays 0000");
    rig.write(500, &[0, 1000, 0x15]).unwrap();
    rig.run(&["signal 1.2"]);
    rig.write(500, &[0, 2100, 0x15]).unwrap();
    assert!(rig.run(&["signal 0.45"]).starts_with("gross 500,"));
    assert!(rig.run(&["signal 0.95"]).starts_with("gross 1550,"));
}

/// What `probe` finds without the switch, and with it.
fn either<T>(protocol: Protocol, switch: Switch, probe: impl Fn(&mut Rig) -> T) -> [T; 2] {
    [&[][..], &[switch]].map(|switches| probe(&mut loaded(protocol, switches)))
}

#[test]
fn each_switch_changes_what_it_says() {
    assert_eq!(either(ModbusRtu, GravityRefused, |rig| rig.read(1100, 11).err()), [None, Some(2)]);
    assert_eq!(either(ModbusRtu, NullCommandRefused, |rig| rig.write(COMMAND, &[0])), [Ok(()), Err(3)]);
    for [start, count] in [[2, 1], [0, 2]] {
        assert_eq!(either(ModbusRtu, HalfReadsIgnored, |rig| rig.read(start, count).err()), [None, Some(0)]);
    }
    let tares = |rig: &mut Rig, codes: &[u16]| {
        codes.iter().for_each(|&code| rig.write(COMMAND, &[code]).unwrap());
        rig.unit().effects().tares
    };
    assert_eq!(either(ModbusRtu, ViewBound, |rig| tares(rig, &[2, 0x0B, 2])), [2, 1]);
    assert_eq!(either(ModbusRtu, RepeatIgnored, |rig| tares(rig, &[2, 2, 0, 2])), [3, 2]);
    let tare_empty = |rig: &mut Rig| {
        rig.run(&["load 0"]);
        tares(rig, &[2])
    };
    assert_eq!(either(ModbusRtu, TareNeedsLoad, tare_empty), [1, 0]);

    let after = |commands: &'static [&str], start| {
        move |rig: &mut Rig| {
            rig.run(commands);
            rig.read(start, 1).unwrap()[0]
        }
    };
    assert_eq!(either(ModbusRtu, DeltaWhenStable, after(&["load 900 over 9"], 0)), [0x4000, 0]);
    let restart = after(&["set trade on", "weigh", "power off", "power on"], 101);
    assert_eq!(either(ModbusRtu, LastWeighingCleared, restart), [2090, 0]);
    assert_eq!(either(ModbusRtu, CountsKept, after(&["set setpoint_1 120", "set decimals 0"], 201)), [120, 1200]);

    assert_eq!(either(Slave, AckAlways, |rig| rig.reply(b"\x81Z\x04")), [&b"\x81\x15\x04"[..], b"\x81Z\x06\x04"]);
    let field = |command| {
        move |rig: &mut Rig| {
            rig.run(&[command]);
            let frame = rig.streamed();
            String::from_utf8(frame[2..frame.len() - 4].to_vec()).unwrap()
        }
    };
    assert_eq!(either(Continuous, BarePoint, field("load -0.5")), ["    -0.5", "     -.5"]);
    assert_eq!(either(Continuous, ShortMarkers, field("cell broken")), ["  O-L   ", " O-L "]);
}
