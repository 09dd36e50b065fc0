//! What holds for every stock unit.

use stadera_sim::{Command, Line, Personality, Setup, Switch};
use stadera_wire::Model::{self, *};
use stadera_wire::Protocol::*;

use super::{rtu, stock};
use crate::rig::Rig;

#[test]
fn what_a_stock_unit_lacks_is_refused_with_the_cure() {
    let cases = [
        (stock(Rin1pl, ModbusRtu, &[]), "use the firmware personality"),
        (Setup::canopen().personality(Personality::Stock), "use the firmware personality"),
        (stock(Dat400, Slave, &[]).state("eeprom"), "leave out the state folder"),
        (stock(Dat400, Slave, &[]).with("set capacity 10"), "from a tenth"),
        (stock(Dat1400, Slave, &[]).with("set address 99"), "write 1 to 32"),
        (stock(Ce1, Request1, &[]).with("set colour red"), "decimals, stop"),
        (Setup::new(Dat400, Slave).switch(Switch::Prompt), "choose the stock personality"),
    ];
    for (setup, cure) in cases {
        let error = Line::new([setup], 0).err().unwrap().to_string();
        assert!(error.contains(cure), "{error}");
    }
    assert!("slow".parse::<Switch>().unwrap_err().to_string().contains("prompt"));
}

#[test]
fn a_replacement_has_the_setup_and_an_empty_memory() {
    let mut rig = Rig::new([stock(Dat1400, ModbusRtu, &[]).trade().with("set setpoint_1 50")]);
    rig.run(&["next-id 959999", "load 100", "weigh", "load 200", "key PRG", "set setpoint_2 60"]);
    assert_eq!(rig.alibi(), ["959999: 100.0", "0: 200.0"]);
    assert!(rig.run(&["replace", "weigh"]).starts_with("gross 200.0"));
    assert_eq!(rig.alibi(), ["0: 200.0"]);
    assert_eq!(rig.settings(["setpoint_1", "setpoint_2", "trade"]), ["50.0", "0.0", "on"]);
    assert_eq!(rig.unit().effects().weighings, 3);
}

#[test]
fn both_personalities_list_the_weighings_that_they_sent() {
    for personality in [Personality::Firmware, Personality::Stock] {
        let mut rig = Rig::new([Setup::new(Dat1400, OnDemand).personality(personality)]);
        rig.run(&["load 100", "weigh", "load 200", "cable cut", "weigh"]);
        assert_eq!(rig.unit().sent_weighings(), ["100.0", "200.0"].map(|net| net.parse().unwrap()));
    }
}

#[test]
fn too_many_decimals_are_rounded() {
    let cases = [
        ("signal 1.5063938000000001", "signal 1.5063938"),
        ("signal -0.499999999 over 0.30000000000000004", "signal -0.5 over 0.3"),
        ("imbalance 1e-05", "imbalance 0.00001"),
        ("load 7568.000000000001", "load 7568"),
        ("noise 0.30000000000000004", "noise 0.3"),
        ("speed 99.9999", "speed 100"),
        ("key PRG 2.9999999", "key PRG 3"),
        ("scale 1500.0000000002 0.20000000000000001", "scale 1500 0.2"),
        ("set division 0.20000000000000001", "set division 0.2"),
    ];
    for (long, short) in cases {
        assert_eq!(long.parse::<Command>().unwrap(), short.parse().unwrap());
    }
    assert!(["load 1e99", "load .", "load 1.2.3", "signal 22"].iter().all(|text| text.parse::<Command>().is_err()));
    for personality in [Personality::Firmware, Personality::Stock] {
        let mut rig = Rig::new([Setup::new(Dat1400, Slave).personality(personality)]);
        assert!(rig.run(&["load 756.7999999999998", "set setpoint_1 120.06"]).starts_with("gross 756.8"));
        assert_eq!(rig.settings(["setpoint_1"]), ["120.1"]);
        let mut rig = Rig::new([Setup::new(Ce1, Request3).personality(personality).with("set decimals 1")]);
        assert!(rig.run(&["load 12.36"]).starts_with("value 12.4"));
    }
}

/// A request that is often sound, so that it gets past the framing.
fn wild_request(random: &mut fastrand::Rng) -> Vec<u8> {
    let bases = [0, 20, 79, 99, 149, 179, 199, 299, 399, 500, 1100, 1150, 1165, 1300];
    let [high, low] = (bases[random.usize(..bases.len())] + random.u16(..8)).to_be_bytes();
    let [first, second] = [(); 2].map(|()| [0, 1, 4, 17, 21, 255, random.u8(..)][random.usize(..7)]);
    match random.u8(..5) {
        0 => rtu(&[1, random.u8(..17), high, low, first, second]),
        1 => rtu(&[1, 6, high, low, first & 1, second]),
        2 => rtu(&[1, 16, high, low, 0, 2, 4, first, second, second, first]),
        3 => vec![0x81, random.u8(b'A'..=b'Z'), 4],
        _ => (0..random.usize(1..30))
            .map(|_| [2, 3, 4, 13, b'A', b'0', 0x81, random.u8(..)][random.usize(..8)])
            .collect(),
    }
}

#[test]
fn no_request_or_command_upsets_a_stock_unit() {
    let commands = [
        "load 100",
        "load -99999",
        "load 2147483647",
        "signal 21",
        "signal -21",
        "signal 1",
        "weigh",
        "scale 999999 0.0001",
        "scale 1 50",
        "scale 0 0",
        "key ZERO",
        "pulses 2147483647",
        "pulses -2147483648",
        "input 1 on",
        "input 1 off",
        "input 2 on",
        "power off",
        "power on",
        "replace",
        "set cell_capacity 0",
    ];
    let mut random = fastrand::Rng::with_seed(1);
    for &model in Model::ALL {
        for protocol in Personality::Stock.protocols(model) {
            let switches: Vec<_> = Switch::all(model, protocol).into_iter().filter(|_| random.bool()).collect();
            assert!(switches.iter().all(|switch| switch.name().parse::<Switch>().unwrap() == *switch));
            let mut rig = Rig::new([stock(model, protocol, &switches)]);
            for _ in 0..300 {
                drop(rig.line.command(rig.now, 0, &random.choice(commands).unwrap().parse().unwrap()));
                rig.ask(&wild_request(&mut random));
            }
            let truth = rig.run(&["input 2 off", "replace", "scale 1000 1", "load 700"]);
            assert!(truth.contains(" 700,"), "{model} on {protocol}: {truth}");
        }
    }
}
