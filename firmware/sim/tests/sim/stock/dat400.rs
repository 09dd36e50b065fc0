use stadera_sim::Switch::{self, *};
use stadera_wire::Model::Dat400;
use stadera_wire::Protocol::{self, *};
use stadera_wire::vectors::rows;

use super::{rtu, stock};
use crate::rig::Rig;

const COMMAND: u16 = 2;
const DIVISION: u16 = 149;

/// Gross 756.8, with a tare and a peak of 800.0.
fn tared(protocol: Protocol, switches: &[Switch], address: u8) -> Rig {
    let mut rig = Rig::new([stock(Dat400, protocol, switches).address(address).with("scale 1500 0.2")]);
    rig.run(&["load 800 over 1", "key FUN", "key ZERO", "load 756.8"]);
    rig
}

fn factory(switches: &[Switch]) -> Rig {
    Rig::new([stock(Dat400, ModbusRtu, switches)])
}

#[test]
fn modbus_matches_the_vectors() {
    let [read, live, read_division, setpoint] = rows("dat400", "modbus-rtu").unwrap();
    let mut rig = tared(ModbusRtu, &[], 17);
    rig.run(&["set setpoint_1 700", "set setpoint_2 789.8", "set key_lock 15"]);
    // The manual's example of a status also has bit 14, "empty", which this load cannot have.
    let mut expected = live[..live.len() - 2].to_vec();
    expected[7] &= !0x40;
    assert_eq!(rig.timed(&read), (rtu(&expected), 20));
    assert_eq!(rig.reply(&read_division), rtu(&[17, 3, 2, 0, 7]));
    assert_eq!(rig.reply(&rtu(&[17, 3, 0, 4, 0, 1])), &setpoint[..]);
    assert_eq!(rig.reply(&rtu(&[17, 4, 0, 0, 0, 2])), rtu(&[17, 4, 4, 0x00, 0xD8, 0x0E, 0xC8]));
}

#[test]
fn ascii_matches_the_vectors() {
    let [zeros, pointed] = rows("dat400", "continuous").unwrap();
    let mut rig = tared(Continuous, &[], 1);
    assert_eq!(rig.pass(1000), [&zeros[..]; 10]);
    assert_eq!(tared(Continuous, &[SpacedFields], 1).streamed(), b"\x02S  -432  7568  8000\x034F\x04");
    let mut rig = tared(Continuous, &[PointedFields], 1);
    rig.run(&["load 700"]);
    rig.command(0, "load 756.8 over 0");
    assert_eq!(rig.pass(200).pop().unwrap(), &pointed[..]);

    let [overload] = rows("dat400", "slave").unwrap();
    let mut rig = tared(Slave, &[], 1);
    assert_eq!(rig.reply(b"\x81S001000002004\x0354\x04"), b"\x81S\x06\x04");
    assert_eq!(rig.reply(b"\x81R\x04"), b"\x81R001000002004\x0355\x04");
    assert_eq!(rig.reply(b"\x81AA\x04"), b"\x81AA\x06\x04");
    assert_eq!(rig.reply(b"\x81Z\x04"), b"\x81\x15\x04");
    assert!(rig.run(&[]).starts_with("gross 756.8, net 0.0"));
    rig.run(&["load 1502"]);
    assert_eq!(rig.reply(b"\x81N\x04"), &overload[..]);
    assert_eq!(tared(Slave, &[LetterFirst], 1).reply(b"\x81N\x04"), b"N\x81S-00432007568008000\x034F\x04");
}

#[test]
fn each_of_four_parameters_picks_the_division_anew() {
    let mut rig = factory(&[]);
    rig.write(99, &[0, 3000, 20_000, 0, 1500, 0, 750]).unwrap();
    assert_eq!(rig.settings(["division", "dead_load"]), ["0.2", "150.0"]);
    rig.write(DIVISION, &[6]).unwrap();
    rig.write(104, &[0, 7569]).unwrap();
    assert_eq!(rig.read(DIVISION, 1), Ok(vec![7]));
    rig.write(DIVISION, &[6]).unwrap();
    assert_eq!(rig.settings(["division", "dead_load"]), ["0.1", "756.9"]);
    assert_eq!([rig.write(102, &[0, 299]), rig.write(DIVISION, &[3])], [Err(3), Err(3)]);

    let mut rig = factory(&[]);
    assert!(rig.run(&["load 5000", "set cell_capacity 1000"]).starts_with("gross 500.0,"));
    assert_eq!(factory(&[CapacityChecked]).write(104, &[0, 750]), Err(3));
    for (switches, setpoint) in [(&[][..], "1000.0"), (&[CountsKept], "200.0")] {
        let mut rig = factory(switches);
        rig.run(&["set setpoint_1 1000", "set capacity 1500"]);
        assert_eq!(rig.settings(["setpoint_1"]), [setpoint]);
    }
}

#[test]
fn a_command_repeats_until_it_is_cleared() {
    let mut rig = tared(ModbusRtu, &[], 1);
    rig.write(COMMAND, &[2]).unwrap();
    assert!(rig.run(&["load 900"]).starts_with("gross 900.0, net 0.0"));
    rig.write(COMMAND, &[0]).unwrap();
    assert!(rig.run(&["load 950"]).starts_with("gross 950.0, net 50.0"));
    assert_eq!(rig.unit().effects().tares, 2);
}

#[test]
fn each_setting_is_stored_in_its_own_way() {
    let mut rig = factory(&[]);
    let saved =
        |rig: &Rig| ["setpoint_1", "filter", "analog_trim_zero"].map(|key| rig.unit().saved_setting(key).unwrap());
    assert_eq!([rig.write_time(3, 100), rig.write_time(179, 2), rig.write_time(402, 55)], [20, 550, 20]);
    assert_eq!(saved(&rig), ["100", "5", "0"]);
    assert_eq!(rig.write_time(COMMAND, 32), 350);
    assert_eq!(saved(&rig), ["100", "2", "0"]);
    rig.write(81, &[3]).unwrap();
    rig.write(81, &[0]).unwrap();
    assert_eq!(saved(&rig), ["100", "2", "55"]);
    rig.run(&["set response_delay 0.3"]);
    assert_eq!(rig.write_time(COMMAND, 0), 320);
}

#[test]
fn a_weighing_on_demand_needs_a_load_that_has_moved() {
    let mut rig = Rig::new([stock(Dat400, OnDemand, &[])]);
    rig.run(&["load 500", "key PRG", "load 519", "weigh", "load 520", "input 2 on"]);
    assert_eq!(rig.unit().sent_weighings(), ["500", "520"].map(|net| net.parse().unwrap()));
}
