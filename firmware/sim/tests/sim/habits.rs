//! Gateways' habits, in virtual time and over real connections, and the faults that strike requests.

use std::collections::BTreeSet;
use std::io::{Read, Write};
use std::net::TcpStream;
use std::time::Duration;

use stadera_sim::{Fault, Habit, Host, Injection, Instant, Line, Setup, Switch};
use stadera_wire::Model::{Dat400, Dat1400};
use stadera_wire::Protocol::{self, *};

use crate::rig::Rig;
use crate::stock::{rtu, stock};

fn scale(protocol: Protocol, load: &str) -> Setup {
    stock(Dat1400, protocol, &[]).with(format!("load {load}"))
}

fn behind(habit: Habit, setup: Setup) -> Rig {
    let mut rig = Rig { line: Line::new([setup], 1).unwrap().with_habit(habit), now: Instant(0) };
    rig.pass(1000);
    rig
}

#[test]
fn a_buffering_gateway_delivers_old_frames_on_connecting() {
    for (habit, frames) in [(Habit::Buffering, 20), (Habit::Hanging, 0)] {
        let mut rig = behind(habit, stock(Dat400, Continuous, &[]).with("load 700"));
        rig.line.disconnect(rig.now);
        assert_eq!(rig.pass(2000).len(), 0);
        rig.command(0, "load 0 over 0");
        rig.line.connect(rig.now);
        assert_eq!(rig.line.transmit(), b"\x02S000700000700000700\x0354\x04".repeat(frames));
    }
}

#[test]
fn a_joining_gateway_sends_several_frames_as_one() {
    let segments = behind(Habit::Joining, stock(Dat400, Continuous, &[])).pass(3000);
    assert_eq!(segments.iter().map(Vec::len).collect::<Vec<_>>(), [3 * 24; 10]);
}

#[test]
fn a_second_masters_replies_are_sound_and_hold_other_values() {
    let mut rig = behind(Habit::Broadcasting, scale(ModbusRtu, "123.4"));
    assert_eq!(rig.read(1, 2), Ok(vec![0, 1234]));
    let foreign = rig.pass(3000);
    assert!(foreign.len() >= 2 && foreign.iter().all(|frame| *frame == rtu(&[1, 3, 4, 0, 0, 0x04, 0x93])));

    let mut rig = behind(Habit::Broadcasting, scale(Slave, "209"));
    rig.reply(b"\x81WG\x04");
    assert_eq!(rig.pass(1500)[0], b"\x81W:   209.1\x0369\x04");
    let own = rig.reply(b"\x81N\x04");
    assert_eq!(rig.pass(1500)[0], own);
}

#[test]
fn a_telnet_gateway_negotiates_and_escapes() {
    let mut rig = behind(Habit::Telnet, scale(ModbusRtu, "-0.2"));
    rig.line.connect(rig.now);
    assert_eq!(rig.line.transmit()[..3], [0xFF, 0xFB, 1]);
    let request = [&[0xFF, 0xFD, 1], &rtu(&[1, 3, 0, 1, 0, 2])[..]].concat();
    assert_eq!(rig.reply(&request)[..10], [1, 3, 4, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFE]);
    let monitor = rtu(&[1, 6, 0x07, 0xCF, 0, 0xFF]);
    assert_eq!(rig.reply(&monitor), []);
    let escaped = [&monitor[..6], &monitor[5..]].concat();
    assert_eq!(rig.reply(&escaped), escaped);
}

#[test]
fn lagging_and_hanging_last_until_the_client_reconnects() {
    for (habit, second) in [(Habit::Lagging, Ok(vec![0, 1234])), (Habit::Hanging, Err(0))] {
        let mut rig = behind(habit, scale(ModbusRtu, "123.4"));
        assert_eq!(rig.read(1101, 1), Ok(vec![1]));
        rig.pass(20_000);
        assert_eq!([rig.read(1, 2), rig.read(1101, 1)], [Err(0), second]);
        rig.line.connect(rig.now);
        assert_eq!(rig.read(1101, 1), Ok(vec![1]));
        assert!(!rig.line.take_hang_up());
    }
}

#[test]
fn a_hang_up_comes_before_a_request_after_it_or_within_its_reply() {
    let mut rig = behind(Habit::HangingUp, scale(ModbusRtu, "123.4"));
    let mut outcomes = BTreeSet::new();
    for _ in 0..20 {
        let before = rig.unit().effects().tares;
        rig.line.connect(rig.now);
        rig.line.provoke(rig.now).unwrap();
        let reply = rig.ask(&rtu(&[1, 6, 0x01, 0xF6, 0, 2])).concat();
        assert!(rig.line.take_hang_up() && !rig.line.take_hang_up());
        outcomes.insert((rig.unit().effects().tares - before, reply.len()));
    }
    assert_eq!(outcomes, [(0, 0), (1, 0), (1, 4)].into());
}

fn serve(habit: Habit, setup: Setup) -> Host {
    Host::tcp(Line::new([setup], 1).unwrap().with_habit(habit), "127.0.0.1:0".parse().unwrap()).unwrap()
}

fn client(host: &Host) -> TcpStream {
    let stream = TcpStream::connect(host.endpoint()).unwrap();
    stream.set_read_timeout(Some(Duration::from_secs(20))).unwrap();
    stream
}

fn next<const N: usize>(stream: &mut TcpStream) -> [u8; N] {
    let mut bytes = [0; N];
    stream.read_exact(&mut bytes).unwrap();
    bytes
}

#[test]
fn a_host_has_the_habits_too() {
    let host = serve(Habit::Broadcasting, scale(ModbusRtu, "123.4"));
    let [mut listener, mut asker] = [client(&host), client(&host)];
    asker.write_all(&rtu(&[1, 3, 0, 1, 0, 2])).unwrap();
    let reply = rtu(&[1, 3, 4, 0, 0, 0x04, 0xD2]);
    assert_eq!([next::<9>(&mut listener), next(&mut asker)], [&reply[..]; 2]);

    assert_eq!(next(&mut client(&serve(Habit::Telnet, scale(ModbusRtu, "0")))), [0xFF, 0xFB, 1]);

    let host = serve(Habit::HangingUp, scale(Continuous, "0"));
    for _ in 0..2 {
        let mut stream = client(&host);
        assert_eq!(next(&mut stream), [2]);
        host.run(0, "provoke").unwrap();
        stream.read_to_end(&mut Vec::new()).unwrap();
    }
}

#[test]
fn a_busy_unit_refuses_for_a_while() {
    for setup in [scale(ModbusRtu, "0"), Setup::new(Dat1400, ModbusRtu)] {
        let mut rig = Rig::new([setup]);
        rig.line.inject("busy 30".parse().unwrap()).unwrap();
        assert_eq!(rig.read(0, 1), Err(6));
        rig.pass(29);
        assert_eq!(rig.read(0, 1), Err(6));
        rig.pass(1);
        assert!(rig.read(0, 1).is_ok());
    }
}

#[test]
fn a_share_of_requests_is_damaged() {
    assert_eq!("flip-request 20%".parse::<Injection>().unwrap(), Fault::FlipRequest.percent(20));
    let mut rig = Rig::new([stock(Dat400, ModbusRtu, &[Switch::Prompt])]);
    rig.line.inject(Fault::FlipRequest.percent(20)).unwrap();
    let unanswered = (0..500).filter(|_| rig.ask(&rtu(&[1, 3, 0, 5, 0, 5])).is_empty()).count();
    assert_eq!(unanswered as u64, rig.line.faults_struck());
    assert!((75..125).contains(&unanswered), "{unanswered}");
}

#[test]
fn modbus_and_slave_units_share_a_paced_line() {
    let units = [
        scale(ModbusRtu, "123.4"),
        scale(Slave, "209").address(2),
        Setup::new(Dat400, ModbusRtu).address(3).with("load 300"),
        Setup::new(Dat1400, Slave).address(4).with("load 209"),
    ];
    let mut rig = Rig { line: Line::new(units, 1).unwrap().paced(), now: Instant(0) };
    rig.pass(3000);
    for _ in 0..3 {
        // The manual's formula gives (8 + 9 + 8) characters and 4 ms.
        assert_eq!(rig.timed(&rtu(&[1, 3, 0, 1, 0, 2])), (rtu(&[1, 3, 4, 0, 0, 0x04, 0xD2]), 30));
        assert_eq!(rig.reply(b"\x82WG\x04"), b"\x82W:   209.0\x0368\x04");
        assert_eq!(rig.reply(&rtu(&[3, 3, 0, 5, 0, 2])), rtu(&[3, 3, 4, 0, 0, 0x01, 0x2C]));
        assert_eq!(rig.reply(b"\x84WG\x04"), b"\x84W:   209.0\x0368\x04");
    }
}

#[test]
fn requests_in_one_segment_keep_their_transactions() {
    let read = |transaction| [0, transaction, 0, 0, 0, 6, 1, 3, 0, 149, 0, 1];
    let reply = |transaction| [0, transaction, 0, 0, 0, 5, 1, 3, 2, 0, 9];
    for setup in [Setup::new(Dat400, ModbusTcp), stock(Dat400, ModbusTcp, &[])] {
        assert_eq!(Rig::new([setup]).ask(&[read(1), read(2)].concat()), [reply(1), reply(2)]);
    }
}
