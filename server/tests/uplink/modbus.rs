//! The Modbus server, read with frames written here from the protocol's text, and with outside masters.

use std::io::{Read, Write};
use std::net::{TcpListener, TcpStream};
use std::process::Command;
use std::time::Duration;

use serde_json::json;
use stadera_sim::{Host, Line, Setup};
use stadera_wire::{Model, Protocol};

use crate::dashboard::alarms::alarm;
use crate::harness::{Server, eventually, python, run};

const NO_VALUES: [u16; 4] = [0x8000, 0, 0x8000, 0];

/// Two scales of 1500 kg by 0.2 kg, as units 1 and 2, and their sum as unit 9.
struct Plant {
    server: Server,
    scales: Vec<Host>,
    tables: String,
}

impl Plant {
    fn start(keys: &str) -> Self {
        let scale = |load: &str| {
            let setup = Setup::new(Model::Dat1400, Protocol::ModbusTcp).with("scale 1500 0.2").with(load);
            Host::tcp(Line::new([setup], 1).unwrap(), ([127, 0, 0, 1], 0).into()).unwrap()
        };
        let scales = vec![scale("load 756.8"), scale("load 100")];
        let mut tables = "[[adder]]\nid = 'sum'\nmembers = ['s1', 's2']\nlimit = 800\nplc_unit = 9\n".to_owned();
        for (number, scale) in (1..).zip(&scales) {
            tables += &Server::bus(&format!("b{number}"), scale.endpoint());
            tables += &format!("[[instrument]]\nid = 's{number}'\nbus = 'b{number}'\nplc_unit = {number}\n");
            tables += "model = 'dat1400'\nprotocol = 'modbus-tcp'\n";
        }
        let server = Server::start(&format!("{tables}[modbus_server]\nlisten = '127.0.0.1:0'\n{keys}"));
        Self { server, scales, tables }
    }

    fn address(&self) -> String {
        let listening = || self.server.get("/api/v1/modbus-server").json()["listening"].clone();
        eventually(listening, |address| address.is_string()).as_str().unwrap().into()
    }

    fn connect(&self) -> Plc {
        let stream = TcpStream::connect(self.address()).unwrap();
        stream.set_read_timeout(Some(Duration::from_secs(45))).unwrap();
        Plc(stream)
    }

    fn reload(&self, listen: &str, keys: &str) {
        self.server.rewrite(&format!("{}[modbus_server]\nlisten = '{listen}'\n{keys}", self.tables));
        assert!(self.server.post("/api/v1/reload", json!({})).status < 300);
    }

    fn audited(&self, words: &str) {
        let refusals = || self.server.items("audit?action=access.refused");
        let says = |entry: &serde_json::Value| entry["message"].as_str().unwrap().contains(words);
        eventually(refusals, |all| all.iter().any(|entry| entry["actor"] == "modbus:127.0.0.1" && says(entry)));
    }
}

struct Plc(TcpStream);

fn frame(unit: u8, request: &[u8]) -> Vec<u8> {
    [&[0x12, 0x34, 0, 0, 0, request.len() as u8 + 1, unit], request].concat()
}

impl Plc {
    /// `None` if the server has hung up.
    fn ask(&mut self, unit: u8, request: &[u8]) -> Option<Vec<u8>> {
        self.0.write_all(&frame(unit, request)).ok()?;
        let mut head = [0; 7];
        self.0.read_exact(&mut head).ok()?;
        assert_eq!((&head[..5], head[6]), (&[0x12, 0x34, 0, 0, 0][..], unit));
        let mut reply = vec![0; usize::from(head[5]) - 1];
        self.0.read_exact(&mut reply).ok()?;
        Some(reply)
    }

    fn read(&mut self, unit: u8) -> Vec<u16> {
        let reply = self.ask(unit, &[3, 0, 0, 0, 8]).unwrap();
        assert_eq!(reply[..2], [3, 16]);
        reply[2..].chunks(2).map(|pair| u16::from_be_bytes([pair[0], pair[1]])).collect()
    }

    #[track_caller]
    fn wait_for(&mut self, unit: u8, wanted: &[u16]) -> Vec<u16> {
        eventually(|| self.read(unit), |registers| registers.starts_with(wanted))
    }

    fn is_served(&mut self) -> bool {
        self.ask(1, &[4, 0, 0, 0, 1]).is_some()
    }

    fn wait_for_the_end(&mut self) {
        let outcome = self.0.read_to_end(&mut Vec::new()).map_err(|error| error.kind());
        assert!(matches!(outcome, Ok(_) | Err(std::io::ErrorKind::ConnectionReset)), "{outcome:?}");
    }
}

#[test]
fn a_plc_reads_scales_and_their_sum_and_never_a_weight_that_is_not_shown() {
    let mut plant = Plant::start("");
    let mut plc = plant.connect();
    let first = plc.wait_for(1, &[0, 1, 0, 7568, 0, 7568, 0b1]);
    eventually(|| plc.read(1)[7], |count| *count != first[7]);
    plc.wait_for(9, &[0, 1, 0, 8568, 0, 8568, 0b11001]);

    eventually(|| plant.server.command("s2", "tare").status, |status| *status == 200);
    plant.scales[1].run(0, "load 40").unwrap();
    plc.wait_for(2, &[0, 1, 0, 400, 0xFFFF, (-600_i16).cast_unsigned(), 0b11]);
    eventually(|| plc.read(9)[6], |flags| flags & 0b10 != 0);

    plant.scales[0].run(0, "load 1700").unwrap();
    for unit in [1, 9] {
        assert_eq!(plc.wait_for(unit, &[1])[2..6], NO_VALUES);
    }
    plant.scales.pop();
    assert_eq!(plc.wait_for(2, &[6])[2..6], NO_VALUES);
    let page = plant.server.get("/modbus-server").body;
    assert!(page.contains("0006 0000 8000 0000 8000 0000") && page.contains("Offline"), "{page}");
}

#[test]
fn each_wrong_request_gets_its_exception_and_a_write_is_audited() {
    let plant = Plant::start("");
    let mut plc = plant.connect();
    for (unit, request, exception) in [
        (3, &[3, 0, 0, 0, 8][..], 0x0A),
        (0, &[4, 0, 0, 0, 1], 0x0A),
        (1, &[6, 0, 0, 0, 1], 1),
        (1, &[16, 0, 0, 0, 1, 2, 0, 1], 1),
        (1, &[5, 0, 0, 0xFF, 0], 1),
        (1, &[23, 0, 0, 0, 1, 0, 0, 0, 1, 2, 0, 1], 1),
        (1, &[1, 0, 0, 0, 1], 1),
        (1, &[0x41, 1, 2], 1),
        (1, &[3, 0, 1, 0, 8], 2),
        (1, &[4, 0xFF, 0xFF, 0, 125], 2),
        (1, &[3, 0, 0, 0, 0], 3),
        (1, &[3, 0, 0, 0, 126], 3),
    ] {
        assert_eq!(plc.ask(unit, request), Some(vec![request[0] | 0x80, exception]), "{request:?}");
    }
    plant.audited("function 16 is not offered");
    let refused = || plant.server.get("/api/v1/modbus-server").json()["clients"][0]["refused"].clone();
    eventually(refused, |count| *count == 12);
}

#[test]
fn noise_harms_only_its_own_connection() {
    let mut plant = Plant::start("");
    let mut sound = plant.connect();
    assert!(sound.is_served());
    let mut random = fastrand::Rng::with_seed(7);
    for function in 0..=u8::MAX {
        let request: Vec<u8> = [function].into_iter().chain((0..random.u8(..12)).map(|_| random.u8(..4))).collect();
        let mut noisy = Plc(TcpStream::connect(sound.0.peer_addr().unwrap()).unwrap());
        noisy.0.write_all(&frame(1, &request)).unwrap();
        noisy.0.shutdown(std::net::Shutdown::Write).unwrap();
        noisy.wait_for_the_end();
    }
    assert!(sound.is_served());
    plant.server.process.signal("TERM");
    let ran = plant.server.process.wait();
    assert!(ran.code == Some(0) && !format!("{ran:?}").contains("panicked"), "{ran:?}");
}

#[test]
fn stuck_clients_delay_nobody_and_every_bound_holds() {
    let plant = Plant::start("max_connections = 2");
    let mut working = plant.connect();
    assert!(working.is_served());
    let mut half_a_frame = plant.connect();
    half_a_frame.0.write_all(&[0, 1, 0]).unwrap();
    let mut deaf = plant.connect();
    assert!(deaf.is_served());
    half_a_frame.wait_for_the_end();
    eventually(|| working.is_served() && deaf.is_served() && !plant.connect().is_served(), |refused| *refused);
    plant.audited("has its 2 connections already");

    deaf.0.set_write_timeout(Some(Duration::from_millis(200))).unwrap();
    while deaf.0.write_all(&frame(1, &[3, 0, 0, 0, 8]).repeat(1000)).is_ok() {}
    assert!(working.is_served());
    drop(deaf);

    plant.reload("127.0.0.1:0", "max_requests_per_s = 1\nidle_s = 1");
    let mut hasty = plant.connect();
    eventually(|| hasty.ask(1, &[3, 0, 0, 0, 1]), |reply| *reply == Some(vec![0x83, 6]));
    hasty.wait_for_the_end();
}

#[test]
fn a_reload_limits_the_clients_and_a_port_that_is_taken_is_an_alarm_until_it_is_free() {
    let plant = Plant::start("allow = ['127.0.0.0/8']");
    let mut plc = plant.connect();
    assert!(plc.is_served());
    plant.reload("127.0.0.1:0", "allow = ['192.0.2.7']");
    plc.wait_for_the_end();
    assert!(!plant.connect().is_served());
    plant.audited("not in the Modbus server's `allow`");

    let other_program = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = other_program.local_addr().unwrap().to_string();
    plant.reload(&address, "");
    let raised = alarm(&plant.server, "modbus-server", "unacknowledged");
    assert!(raised["detail"].as_str().unwrap().starts_with("another program listens at"), "{raised}");
    drop(other_program);
    plant.server.wait_at("modbus-server", json!({ "listening": address, "trouble": null }));
    assert!(plant.connect().is_served());
}

#[test]
fn the_plant_file_is_checked() {
    let unit = |id: &str, number: &str| {
        let bus = Server::bus(id, &format!("127.0.0.1:{}", id.len()));
        format!(
            "{bus}[[instrument]]\nid = '{id}'\nbus = '{id}'\nmodel = 'dat1400'\nprotocol = 'modbus-tcp'\nplc_unit = {number}\n"
        )
    };
    let server = "[modbus_server]\nlisten = '127.0.0.1:5020'\n";
    let read = |text: String| stadera::config::Config::parse(&text, "plant.toml".as_ref());
    for (text, cause) in [
        (format!("{server}{}{}", unit("a", "1"), unit("bb", "1")), "plc_unit 1 is already used on line 11"),
        (format!("{server}{}", unit("a", "256")), "from 1 to 255"),
        (format!("{server}allow = ['plc']\n"), "a list of addresses or networks"),
        (format!("{server}[server]\nlisten = '0.0.0.0:5020'"), "0.0.0.0:5020"),
        ("[modbus_server]\n".into(), "`listen`"),
    ] {
        let refusal = read(text).unwrap_err().to_string();
        assert!(refusal.contains(cause), "{refusal}");
    }
    assert!(read(unit("a", "1")).unwrap().warnings[0].cause.contains("has no effect"));
    let indicator = unit("a", "1").replace("dat1400", "indicator").replace("modbus-tcp", "st-gs");
    assert!(read(format!("{server}{indicator}")).unwrap().warnings[0].cause.contains("is not told the unit"));
    assert_eq!(read(format!("{server}{indicator}unit = 'kg'")).unwrap().warnings, []);
    assert!(read(server.into()).unwrap().warnings[0].cause.contains("nothing to serve"));
}

#[test]
#[ignore = "needs mbpoll"]
fn mbpoll_reads_as_the_docs_show() {
    let plant = Plant::start("");
    plant.connect().wait_for(1, &[0, 1, 0, 7568]);
    let port = plant.address().rsplit_once(':').unwrap().1.to_owned();
    let documented = include_str!("../../../docs/plc.md").lines().find(|line| line.starts_with("mbpoll ")).unwrap();
    let mbpoll = |line: &str| run(Command::new("mbpoll").args(line.replace("502", &port).split(' ').skip(1)));
    let has_weights = |output: &String| output.contains("[2]: \t7568\n[4]: \t7568");
    eventually(|| mbpoll(documented).stdout, has_weights);
    assert!(mbpoll(&documented.replace("-a 1", "-a 3")).stderr.contains("Gateway path unavailable"));
    assert!(mbpoll("mbpoll -a 1 -p 502 -1 127.0.0.1 7").stderr.contains("Illegal function"));
}

#[test]
#[ignore = "needs pymodbus"]
fn pymodbus_reads_as_the_docs_show() {
    let mut plant = Plant::start("");
    let port = plant.address().rsplit_once(':').unwrap().1.to_owned();
    let documented =
        include_str!("../../../docs/plc.md").split("```python\n").nth(1).unwrap().split("```").next().unwrap();
    let interpreter = python("").get_program().to_owned();
    let output = || run(Command::new(&interpreter).arg("-c").arg(documented.replace("502", &port))).stdout;
    eventually(output, |printed| printed == "756.8\n");
    plant.scales.clear();
    eventually(output, |printed| printed == "no weight; state 6\n");
}
