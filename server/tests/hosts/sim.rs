//! `stadera sim`, as a user's script drives it.

use std::fmt::Write;
use std::io::Read;
use std::net::TcpStream;
use std::path::Path;
use std::time::Duration;

use serde_json::json;
use tempfile::TempDir;

use crate::harness::{Process, Server, eventually, python, run, stadera};

fn start(arguments: &str, folder: &Path) -> (Process, String) {
    let mut sim = Process::start(stadera(&["sim"]).args(arguments.split(' ')).current_dir(folder));
    let endpoint = sim.after("listening on ");
    (sim, if endpoint == "tty" { folder.join("tty").display().to_string() } else { endpoint })
}

#[test]
fn it_obeys_standard_input_and_keeps_its_state_through_a_kill() {
    const ARGUMENTS: &str = "dat1400 --protocol modbus-rtu --pty tty --address 7 --state state --trade";
    let folder = TempDir::new().unwrap();
    let (mut sim, pty) = start(ARGUMENTS, folder.path());
    let server = Server::with_unit(&pty, "model = 'dat1400'\nprotocol = 'modbus-rtu'\naddress = 7\ntrade = true");
    for line in ["", "# a comment", "dance", &"x".repeat(5000), "LOAD 756.8\r"] {
        sim.say(line);
    }
    server.wait_for("unit", json!({ "net": "756.8", "stable": true }));
    assert_eq!(
        sim.stderr().lines().map(|line| &line[..22]).collect::<Vec<_>>(),
        ["error: \"dance\" is not ", "error: a line may have"]
    );
    sim.say("key PRG");
    eventually(|| server.items("weighings"), |items| items.len() == 1);
    sim.say("power off");
    server.wait_for("unit", json!({ "state": "offline" }));

    sim.kill();
    let (mut sim, _) = start(ARGUMENTS, folder.path());
    sim.say("signal 0.5");
    server.wait_for("unit", json!({ "net": "750.0", "stable": true }));
    assert_eq!(server.command("unit", "weigh").status, 200);
    assert_eq!(server.items("weighings?alibi_id=1")[0]["net"], "750.0");
    sim.signal("TERM");
    assert_eq!((sim.wait().code, Path::new(&pty).is_symlink()), (Some(0), false));
}

#[test]
fn a_replayed_jump_is_weighed_before_and_after_but_never_during() {
    // Seconds and newtons: a person steps on, crouches, jumps, and lands with a bag.
    let corners = [(0.0, 0.0), (0.3, 686.47), (3.0, 686.47), (3.2, 390.0), (3.7, 1500.0), (3.8, 0.0), (4.2, 0.0)];
    let corners = [&corners[..], &[(4.3, 2400.0), (4.6, 400.0), (4.9, 784.53), (6.0, 784.53)]].concat();
    let mut rows = "Time[s]\tForce[N]\n".to_owned();
    for pair in corners.windows(2) {
        let [(t0, f0), (t1, f1)] = [pair[0], pair[1]];
        (0..50)
            .map(|step| f64::from(step) / 50.0)
            .for_each(|x| writeln!(rows, "{}\t{}", t0 + (t1 - t0) * x, f0 + (f1 - f0) * x).unwrap());
    }
    let folder = TempDir::new().unwrap();
    std::fs::write(folder.path().join("jump.tsv"), rows).unwrap();
    let (mut sim, _) = start("dat1400 --protocol automatic --tcp 127.0.0.1:0 --trade --replay jump.tsv", folder.path());
    let stored = || {
        sim.say("alibi");
        sim.stdout().lines().rfind(|line| line.starts_with("alibi")).unwrap_or_default().to_owned()
    };
    assert_eq!(eventually(stored, |line| line.ends_with("80.0")), "alibi memory: 0 = 70.0, 1 = 80.0");
}

#[test]
fn the_server_reads_a_stock_unit_with_switches() {
    let folder = TempDir::new().unwrap();
    let arguments = "dat400 --protocol slave --pty tty --stock --switch letter-first --switch pointed-fields";
    let (mut sim, pty) = start(arguments, folder.path());
    let server = Server::with_unit(&pty, "model = 'dat400'\nprotocol = 'slave'\naddress = 1");
    sim.say("scale 1500 0.2");
    sim.say("signal 1.0090666666666668");
    server.wait_for("unit", json!({ "net": "756.8", "stable": true }));
}

#[test]
fn a_stock_unit_sits_behind_a_gateway_with_habits() {
    let arguments = "rin1pl --protocol repeater --tcp 127.0.0.1:0 --personality stock --switch repeater-id-zero";
    let (_sim, address) = start(&format!("{arguments} --habit telnet --habit joining"), TempDir::new().unwrap().path());
    let mut stream = TcpStream::connect(address).unwrap();
    stream.set_read_timeout(Some(Duration::from_secs(20))).unwrap();
    let mut bytes = [0; 17];
    stream.read_exact(&mut bytes).unwrap();
    assert_eq!(&bytes, b"\xFF\xFB\x01\xFF\xFB\x03\xFF\xFD\x00\x0200   0\x03");
}

#[test]
fn a_wrong_start_names_the_cure() {
    let folder = TempDir::new().unwrap();
    for (arguments, cure) in [
        ("w2x --protocol slave --pty tty", "write one of modbus-rtu"),
        ("dat400 --protocol slave --pty tty --trade", "only the dat1400"),
        ("dat1400 --protocol modbus-tcp --pty tty", "needs --tcp"),
        ("dat1400 --protocol slave --pty tty --address 40", "write 1 to 32"),
        ("dat1400 --protocol slave --pty tty --replay absent.tsv", "cannot replay absent.tsv"),
        ("rin1pl --protocol modbus-rtu --pty tty --stock", "use the firmware personality"),
        ("dat1400 --protocol slave --pty tty --stock --switch prompt", "add --personality stock"),
        ("w2x --protocol modbus-rtu --pty tty --stock --switch only-t", "write one of prompt, half-reads-ignored"),
        ("w2x --protocol modbus-rtu --pty tty --habit telnet", "needs --tcp"),
        ("ce1 --protocol continuous --tcp 127.0.0.1:0 --habit lagging", "write one of buffering, joining, telnet"),
        ("ce1 --protocol request1 --serial absent", "cannot serve absent"),
    ] {
        let ran = run(stadera(&["sim"]).args(arguments.split(' ')).current_dir(&folder));
        assert!(ran.code == Some(1) && ran.stderr.contains(cure), "{ran:?}");
    }
}

#[test]
#[ignore = "needs the Python packages canopen and pyserial"]
fn the_canopen_package_loads_the_data_sheet_and_drives_the_node() {
    let folder = TempDir::new().unwrap();
    let (mut sim, pty) = start("dat1400 --protocol canopen --pty tty", folder.path());
    sim.say("signal 0.50471");
    let eds = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/dat1400.eds");
    let mut master = Process::start(python("server/tests/hosts/canopen_master.py").args([&pty, eds]));
    master.after("break the cell");
    sim.say("cell broken");
    assert_eq!(master.wait().code, Some(0));
}
