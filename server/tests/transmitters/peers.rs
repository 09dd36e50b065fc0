//! Against programs that share no code with ours. Register numbers and values here come from the manuals.

use std::process::Command;

use serde_json::json;
use stadera_sim::Setup;
use stadera_wire::{Model, Protocol};

use super::Wired;
use crate::harness::{Process, Server, eventually, python, run};

/// mbpoll's names of the address spaces.
const COILS: &str = "0";
const INPUTS: &str = "1";
const INPUT_REGISTERS: &str = "3";
const HOLDING: &str = "4";

struct Mbpoll(Wired);

impl Mbpoll {
    fn new(model: Model, protocol: Protocol) -> Self {
        Self(Wired::new(protocol, Setup::new(model, protocol).baud(115_200).with("scale 1500 0.2").with("load 756.8")))
    }

    /// Reads `count` from the manual's `number`, or writes `values` there.
    fn call(&self, space: &str, number: u16, count: Option<usize>, values: &[u16]) -> Result<Vec<u16>, String> {
        let mut mbpoll = Command::new("mbpoll");
        mbpoll.args(["-1", "-o", "10", "-t", space, "-r", &number.to_string()]);
        mbpoll.args(count.iter().flat_map(|count| ["-c".into(), count.to_string()]));
        match self.0.host.endpoint().split_once(':') {
            Some((host, port)) => mbpoll.args(["-m", "tcp", "-a", "255", "-p", port, host]),
            None => mbpoll.args(["-m", "rtu", "-b", "115200", "-P", "none", self.0.host.endpoint()]),
        };
        let ran = run(mbpoll.args(values.iter().map(u16::to_string)));
        let value = |line: &str| line.strip_prefix('[')?.split_whitespace().nth(1)?.parse().ok();
        let failed = ran.code != Some(0) || ran.stderr.contains("failed");
        if failed { Err(ran.stderr) } else { Ok(ran.stdout.lines().filter_map(value).collect()) }
    }

    fn read(&self, space: &str, number: u16, count: usize) -> Vec<u16> {
        self.call(space, number, Some(count), &[]).unwrap()
    }

    fn write(&self, space: &str, number: u16, values: &[u16]) {
        self.call(space, number, None, values).unwrap_or_else(|why| panic!("{number}: {why}"));
    }

    #[track_caller]
    fn wait_for(&self, number: u16, wanted: &[u16]) {
        eventually(|| self.read(HOLDING, number, wanted.len()), |words| words == wanted);
    }

    fn write_and_read_back(&self, blocks: &[(u16, &[u16])]) {
        for (number, values) in blocks {
            self.write(HOLDING, *number, values);
            assert_eq!(self.read(HOLDING, *number, values.len()), *values, "from {number}");
        }
    }

    fn assert_holes(&self, numbers: &[u16]) {
        for number in numbers {
            assert!(
                self.call(HOLDING, *number, Some(1), &[]).is_err_and(|why| why.contains("Illegal data address")),
                "{number}"
            );
        }
    }
}

#[test]
#[ignore = "needs mbpoll"]
fn mbpoll_reads_tares_and_exercises_every_register_of_a_dat1400() {
    for protocol in [Protocol::ModbusRtu, Protocol::ModbusTcp] {
        let unit = Mbpoll::new(Model::Dat1400, protocol);
        unit.wait_for(1, &[0x4002, 0, 7568, 0, 7568, 0, 7568, 0, 0]);
        unit.write(HOLDING, 503, &[2]);
        assert_eq!(unit.read(INPUT_REGISTERS, 1, 5), [0x400A, 0, 7568, 0, 0]);
        unit.write(HOLDING, 501, &[0, 0x04E8, 5]);
        assert_eq!(unit.read(HOLDING, 2, 2), [0, 1256]);
        unit.0.run("set trade on");
        unit.0.run("next-id 212456");
        unit.write(HOLDING, 503, &[0x0A]);
        assert_eq!(unit.read(HOLDING, 101, 4), [0, 1256, 3, 0x3DE8]);
        assert!(unit.call(HOLDING, 1101, None, &[5]).is_err_and(|why| why.contains("Illegal data value")));
        unit.0.run("set trade off");

        unit.write(COILS, 1, &[1, 1]);
        unit.write(COILS, 1, &[0]);
        unit.0.run("input 2 on");
        assert_eq!(
            [unit.read(COILS, 1, 2), unit.read(INPUTS, 1, 2), unit.read(HOLDING, 8, 2)],
            [[0, 1], [0, 1], [2, 2]]
        );
        unit.write(HOLDING, 2000, &[4711]);
        assert_eq!(unit.read(HOLDING, 2100, 1), [4711]);
        unit.write_and_read_back(&[
            (1101, &[5, 2, 0, 4000, 29_965, 0, 750, 14, 0xF6B9, 14, 0xF000]),
            (1151, &[0, 100, 1, 1, 2, 2, 3, 3, 4, 4, 5, 5, 0, 10, 0, 20, 0, 30, 1, 40, 2, 50]),
            (1301, &[4, 1, 3, 0, 55, 4, 0, 200]),
            (201, &[1, 2, 3, 4]),
            (1001, &[999, 5, 1234, 2, 1, 2, 9]),
            (1201, &[0, 2, 50, 999, 4000, 99]),
            (1401, &[5, 6, 0, 1, 2, 1, 7, 999, 8, 3, 1, 1, 1, 9, 10, 11]),
            (1501, &[0, 12, 1, 13, 3, 2, 100, 63_000]),
        ]);
        unit.write(HOLDING, 503, &[7]);
        unit.assert_holes(&[10, 100, 105, 200, 205, 1000, 1008, 1112, 1173, 1207, 1309, 1417, 1509, 2101]);
    }
}

#[test]
#[ignore = "needs mbpoll"]
fn mbpoll_exercises_every_register_of_a_dat400() {
    let unit = Mbpoll::new(Model::Dat400, Protocol::ModbusRtu);
    unit.write(HOLDING, 100, &[0, 3000]);
    unit.0.run("signal 0.5");
    unit.wait_for(6, &[0, 7500, 0x0004, 0, 7500]);
    unit.write_and_read_back(&[(3, &[2]), (80, &[3, 1000])]);
    assert_eq!([unit.read(HOLDING, 6, 5), unit.read(HOLDING, 20, 1)], [vec![0, 7500, 0x0084, 0, 0], vec![3750]]);
    assert_eq!(unit.read(INPUT_REGISTERS, 1, 7), [0, 3750, 2, 11_785, 2500, 1, 1]);

    unit.write_and_read_back(&[(82, &[5, 64_000])]);
    unit.write(COILS, 1, &[1, 1]);
    unit.write(COILS, 2, &[0]);
    unit.0.run("input 2 on");
    assert_eq!([unit.read(COILS, 1, 2), unit.read(INPUTS, 1, 2)], [[1, 0], [0, 1]]);
    unit.write(HOLDING, 303, &[0xFF]);
    unit.0.run("key SET 30");
    unit.wait_for(303, &[8]);
    unit.write_and_read_back(&[
        (100, &[1, 4464, 29_965, 0, 50_000, 0, 300]),
        (150, &[10]),
        (1, &[11, 12, 0, 13, 14]),
        (110, &[2]),
        (180, &[9, 4, 1000, 3]),
        (200, &[0x1E, 5, 1000, 7, 0x0C, 8, 9, 10]),
        (300, &[3, 1, 1]),
        (400, &[20_000, 3, 2, 100, 63_000, 50]),
    ]);
    unit.assert_holes(&[11, 19, 21, 79, 84, 107, 111, 151, 184, 208, 304, 406]);
}

#[test]
#[ignore = "needs pymodbus"]
fn the_server_reads_pymodbus_holding_only_the_manuals_registers() {
    let mut peer = Process::start(&mut python("server/tests/transmitters/stock_units.py"));
    let instrument = |id: &str, keys: &str| {
        format!("[[instrument]]\nid = '{id}'\nmodel = '{id}'\nbus = 'line'\nprotocol = 'modbus-tcp'\n{keys}\n")
    };
    let bus = Server::bus("line", &peer.after("listening on"));
    let server =
        Server::start(&[bus, instrument("dat1400", "trade = true"), instrument("dat400", "address = 17")].concat());
    server.wait_for("dat1400", json!({"gross": "1235.1", "net": "-4.9", "peak": "1300.0", "relays": [true, false]}));
    server
        .wait_for("dat400", json!({"gross": "756.8", "net": "-43.2", "setpoints": [{"number": 1, "value": "789.8"}]}));
    let weighing = eventually(|| server.items("weighings"), |items| items.len() == 1).remove(0);
    assert_eq!(
        [&weighing["alibi_id"], &weighing["net"], &weighing["gross"]],
        [&json!(212_456), &json!("209.0"), &json!(null)]
    );
    let written = server.post("/api/v1/instruments/dat1400/parameters", json!({"parameters": {"delay_2": "1.5"}}));
    assert_eq!(written.json()["message"], "Changed and saved delay_2 from 0.0 to 1.5");
}
