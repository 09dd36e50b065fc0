//! `scan` and `check --probe` on devices and gateways that are not what the config says.

use std::io::{Read, Write};
use std::net::{TcpListener, TcpStream};
use std::process::Stdio;
use std::time::Duration;

use stadera::config::Config;
use stadera_sim::{Fault, Habit, Host, Line, Personality, Setup};
use stadera_wire::Model::{Dat400, Dat1400, Rin1pl};
use stadera_wire::Protocol::{self, ModbusRtu, ModbusTcp, Slave};
use stadera_wire::modbus::crc;
use tempfile::TempDir;

use super::{host, scale};
use crate::harness::{Process, Ran, Server, eventually, python, run, stadera};

const DAT1400_RTU: &str = "model = 'dat1400'\nprotocol = 'modbus-rtu'";

/// A loopback port on which `serve` gets each connection.
fn peer(serve: impl Fn(&mut TcpStream) -> std::io::Result<()> + Clone + Send + 'static) -> String {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = listener.local_addr().unwrap().to_string();
    std::thread::spawn(move || {
        for mut socket in listener.incoming().flatten() {
            let serve = serve.clone();
            std::thread::spawn(move || serve(&mut socket));
        }
    });
    address
}

fn talker(frame: Vec<u8>) -> String {
    talker_every(50, frame)
}

fn talker_every(period_ms: u64, frame: Vec<u8>) -> String {
    peer(move |socket| {
        loop {
            std::thread::sleep(Duration::from_millis(period_ms));
            socket.write_all(&frame)?;
        }
    })
}

/// The reply to a read of holding registers; a register that is `None` is refused.
fn read_reply(pdu: &[u8], register: impl Fn(u16) -> Option<u16>) -> Vec<u8> {
    let [first, count] = [1, 3].map(|at| u16::from_be_bytes([pdu[at], pdu[at + 1]]));
    match (first..first + count).map(register).collect::<Option<Vec<_>>>().filter(|_| pdu[0] == 3) {
        Some(words) => [3, 2 * count as u8].into_iter().chain(words.into_iter().flat_map(u16::to_be_bytes)).collect(),
        None => vec![pdu[0] | 0x80, 2],
    }
}

fn modbus_device(register: fn(u16) -> Option<u16>) -> String {
    peer(move |socket| {
        loop {
            let mut request = [0; 12];
            socket.read_exact(&mut request)?;
            let pdu = read_reply(&request[7..], register);
            socket.write_all(&[&request[..5], &[pdu.len() as u8 + 1, request[6]], &pdu].concat())?;
        }
    })
}

fn gateway(setup: Setup) -> Host {
    Host::tcp(Line::new([setup], 1).unwrap(), ([127, 0, 0, 1], 0).into()).unwrap()
}

fn probe(config: &str) -> Ran {
    let folder = TempDir::new().unwrap();
    std::fs::write(folder.path().join("plant.toml"), config).unwrap();
    run(stadera(&["check", "--probe", "--config"]).arg(folder.path().join("plant.toml")))
}

/// Probes one unit with these keys, which must fail with all of `words`.
#[track_caller]
fn fails_with(endpoint: &str, keys: &str, words: &[&str]) {
    let ran = probe(&format!(
        "{}timeout_ms = 300\n[[instrument]]\nid = 'unit'\nbus = 'line'\n{keys}",
        Server::bus("line", endpoint)
    ));
    let verdict = ran.stdout.split_once("FAILED, ").map_or("", |(_, verdict)| verdict);
    assert!(ran.code == Some(1) && words.iter().all(|words| verdict.contains(words)), "{ran:?}");
}

fn scan(endpoint: &str) -> std::process::Command {
    stadera(&[
        "scan",
        if endpoint.starts_with('/') { "--serial" } else { "--tcp" },
        endpoint,
        "--addresses",
        "1-2",
        "--baud",
        "9600",
    ])
}

#[test]
fn bytes_of_another_form_are_shown_with_what_they_are_likely_to_be() {
    let stream = "model = 'dat1400'\nprotocol = 'continuous'";
    let foreign = talker(b"ST,GS,+  12.34kg\r\n".to_vec());
    fails_with(&foreign, stream, &["ST,GS,+  12.34kg", "another format"]);
    fails_with(&foreign, DAT1400_RTU, &["ST,GS,+  12.34kg"]);
    assert!(run(&mut scan(&foreign)).stderr.contains("ST,GS,+  12.34kg"));
    let even = talker(b"\x022   756.8\x0330\x04".map(|byte| byte | (byte.count_ones() as u8 & 1) << 7).to_vec());
    fails_with(&even, stream, &["82 B2 A0", "frame = \"7E1\""]);
    assert!(run(&mut scan(&even)).stderr.contains("7E1"));
}

#[test]
fn a_unit_that_should_send_only_with_a_weighing_fails_on_bytes_of_another_form() {
    let foreign = talker_every(1000, b"ST,GS,+  12.34kg\r\n".to_vec());
    fails_with(&foreign, "model = 'dat1400'\nprotocol = 'automatic'", &["ST,GS,+  12.34kg", "another format"]);
    let even = b"\x022   756.8\x0330\x04".map(|byte| byte | (byte.count_ones() as u8 & 1) << 7);
    fails_with(&talker_every(1000, even.to_vec()), "model = 'dat1400'\nprotocol = 'on-demand'", &["frame = \"7E1\""]);
}

#[test]
fn a_telnet_gateway_that_spoils_only_the_own_ports_address_is_named() {
    let telnet = peer(|socket| {
        loop {
            let mut request = [0; 12];
            socket.read_exact(&mut request)?;
            let pdu = read_reply(&request[7..], |_| Some(0));
            let reply = [&request[..5], &[pdu.len() as u8 + 1, request[6]], &pdu].concat();
            let doubled = reply.into_iter().flat_map(|byte| vec![byte; 1 + usize::from(byte == 0xFF)]);
            socket.write_all(&doubled.collect::<Vec<_>>())?;
        }
    });
    fails_with(&telnet, "model = 'dat1400'\nprotocol = 'modbus-tcp'", &["telnet"]);
}

fn gateway_with(habit: Habit, setup: Setup) -> Host {
    Host::tcp(Line::new([setup], 1).unwrap().with_habit(habit), ([127, 0, 0, 1], 0).into()).unwrap()
}

#[test]
fn a_known_model_behind_a_telnet_or_broadcasting_gateway_is_not_blamed() {
    for (habit, words) in [(Habit::Telnet, "telnet"), (Habit::Broadcasting, "second master")] {
        let host = gateway_with(habit, scale(Dat1400, ModbusRtu, 1, "123.5"));
        fails_with(host.endpoint(), DAT1400_RTU, &[words]);
        let ran = run(&mut scan(host.endpoint()));
        assert!(ran.code == Some(1) && ran.stderr.contains(words), "{ran:?}");
    }
}

#[test]
fn a_manuals_register_number_suggests_the_wire_address() {
    let device = modbus_device(|address| (address < 10).then_some(0));
    for (register, cure) in
        [(40_008, "register = 7 with function = 3"), (30_008, "register = 7 with function = 4"), (10, "register = 9")]
    {
        let profile = format!("profile = 'p'\n[[profile]]\nid = 'p'\ntype = 'u16'\nregister = {register}");
        fails_with(&device, &format!("model = 'modbus'\nprotocol = 'modbus-tcp'\n{profile}"), &[cure]);
    }
}

#[test]
fn a_gateway_in_telnet_mode_is_named() {
    let telnet = peer(|socket| {
        loop {
            let mut request = [0; 8];
            socket.read_exact(&mut request)?;
            let body = [
                vec![request[0]],
                read_reply(&request[1..], |address| Some([0, 0xFFFF, 0xFB2E][usize::from(address % 3)])),
            ]
            .concat();
            let reply = body.iter().copied().chain(crc(&body).to_le_bytes());
            socket.write_all(&reply.flat_map(|byte| vec![byte; 1 + usize::from(byte == 0xFF)]).collect::<Vec<_>>())?;
        }
    });
    let profile = "profile = 'p'\n[[profile]]\nid = 'p'\ntype = 'i32'\nregister = 1";
    fails_with(&telnet, &format!("model = 'modbus'\nprotocol = 'modbus-rtu'\n{profile}"), &["telnet"]);
}

#[test]
fn modbus_tcp_on_a_transparent_gateway_suggests_rtu() {
    let transparent = gateway(scale(Dat1400, ModbusRtu, 1, "500"));
    let cure = ["transparent gateway", "protocol = \"modbus-rtu\" and address = 1"];
    fails_with(transparent.endpoint(), "model = 'dat1400'\nprotocol = 'modbus-tcp'", &cure);
}

#[test]
fn rtu_on_a_modbus_tcp_peer_suggests_tcp() {
    let converting = gateway(scale(Dat400, ModbusTcp, 3, "500"));
    let keys = "model = 'dat400'\nprotocol = 'modbus-rtu'\naddress = 3";
    fails_with(converting.endpoint(), keys, &["write protocol = \"modbus-tcp\""]);
    let own_port = gateway(Setup::new(Dat1400, ModbusTcp).with("load 500"));
    fails_with(own_port.endpoint(), DAT1400_RTU, &["write protocol = \"modbus-tcp\""]);
}

#[test]
fn a_second_master_is_named() {
    let shared = talker(b"\x05\x03\x00\x26\x00\x03\xE5\x84\x05\x03\x06\x00\x00\x09\x00\x00\x02\x91\xE8".to_vec());
    fails_with(&shared, DAT1400_RTU, &["second master", "05 03 00 26"]);
    let ran = run(&mut scan(&shared));
    assert!(ran.code == Some(1) && ran.stderr.contains("second master"), "{ran:?}");
}

#[track_caller]
fn is_no_known_model(endpoint: &str) {
    let ran = run(&mut scan(endpoint));
    assert!(ran.stdout.contains("no known model") && !ran.stdout.contains("[[instrument]]"), "{ran:?}");
}

#[test]
fn a_foreign_map_is_no_known_model_whatever_its_holes_read() {
    let holes: [fn(u16) -> Option<u16>; 7] = [
        |address| Some(if address == 8 { 12_345 } else { 0 }),
        |_| Some(0),
        |_| Some(0xFFFF),
        |_| Some(1),
        |_| Some(2),
        |_| Some(0x8000),
        Some,
    ];
    std::thread::scope(|threads| {
        for register in holes {
            threads.spawn(move || is_no_known_model(&modbus_device(register)));
        }
    });
}

#[test]
#[ignore = "needs pymodbus"]
fn a_foreign_map_in_pymodbus_is_no_known_model() {
    for filler in ["0", "65535", "1", "address"] {
        let mut peer = Process::start(python("server/tests/field/foreign_map.py").arg(filler));
        is_no_known_model(&peer.after("listening on"));
    }
}

#[test]
fn trade_mode_is_printed_by_scan_and_demanded_by_the_probe() {
    let host = gateway(Setup::new(Dat1400, ModbusTcp).trade());
    let ran = run(&mut scan(host.endpoint()));
    assert!(ran.stdout.contains("\ntrade = true") && ran.stderr.contains("trade mode"), "{ran:?}");
    assert_eq!(probe(&ran.stdout).code, Some(0));
    fails_with(host.endpoint(), "model = 'dat1400'\nprotocol = 'modbus-tcp'", &["trade = true"]);
}

#[test]
fn a_pushed_alibi_id_proves_trade_mode() {
    let host = gateway(scale(Dat1400, Protocol::OnDemand, 1, "500").trade());
    let mut socket = TcpStream::connect(host.endpoint()).unwrap();
    eventually(|| host.truth(0).unwrap(), |truth| truth.stable);
    host.run(0, "weigh").unwrap();
    let mut frame = vec![0; 21];
    socket.read_exact(&mut frame).unwrap();
    let weigher = talker(frame);
    let printed = run(&mut scan(&weigher)).stdout;
    assert!(printed.contains("\nprotocol = \"on-demand\"") && printed.contains("\ntrade = true"), "{printed}");
    fails_with(&weigher, "model = 'dat1400'\nprotocol = 'on-demand'", &["trade = true"]);
}

#[test]
fn every_limiter_of_a_slow_and_noisy_ring_is_found() {
    let limiter =
        |address| scale(Rin1pl, Protocol::Adder, address, "500").personality(Personality::Stock).ring(4).baud(1200);
    let line = Line::new((1..=4).map(limiter), 1).unwrap();
    let ring = Host::tcp(line.paced(), ([127, 0, 0, 1], 0).into()).unwrap();
    ring.inject(Fault::Flip.one_in(10)).unwrap();
    let ran = run(&mut scan(ring.endpoint()));
    assert_eq!(ran.stdout.matches("protocol = \"adder\"").count(), 4, "{ran:?}");
}

#[test]
fn scans_appended_to_one_file_take_free_ids_and_repeat_nothing() {
    let folder = TempDir::new().unwrap();
    let lines = ["a", "b"].map(|name| host(&folder, name, Slave, [scale(Dat1400, Slave, 1, "500")]));
    let path = folder.path().join("plant.toml");
    for line in [&lines[0], &lines[1], &lines[0]] {
        let file = std::fs::File::options().create(true).append(true).open(&path).unwrap();
        assert!(scan(line.endpoint()).stdout(file).stderr(Stdio::null()).status().unwrap().success());
    }
    let config = Config::load(&path).unwrap();
    let units: Vec<_> = config.instruments.iter().map(|unit| format!("{} on {}", unit.id, unit.bus)).collect();
    assert_eq!(units, ["dat1400-1 on line-1", "line-2-dat1400-1 on line-2"]);
    assert_eq!(config.warnings, []);
}
