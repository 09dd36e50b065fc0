//! What the server tells systemd, heard on a socket of the test's. `.ci/deb` runs it under a real one.

use std::io::{Read, Write};
use std::os::linux::net::SocketAddrExt;
use std::os::unix::net::{SocketAddr, UnixDatagram, UnixListener};
use std::process::Command;
use std::sync::Arc;
use std::time::Duration;

use parking_lot::Mutex;

use super::shim::shimmed;
use super::{fails, succeeds};
use crate::harness::{Process, Server, eventually, run, stadera};

/// A server that has been stopped, and the socket on which it is heard when it starts again.
struct Service {
    server: Server,
    socket: UnixDatagram,
    address: String,
}

impl Service {
    fn new() -> Self {
        let mut server = Server::start("");
        server.stop();
        let path = server.path("notify");
        Self { socket: UnixDatagram::bind(&path).unwrap(), address: path.display().to_string(), server }
    }

    fn command(&self) -> Command {
        let mut command = shimmed(self.server.folder.path(), "serve");
        command.env("NOTIFY_SOCKET", &self.address).env("WATCHDOG_USEC", "400000").env_remove("WATCHDOG_PID");
        command
    }

    fn start(&mut self, mut command: Command) {
        self.server.process = Process::start(&mut command);
        let ready = self.hear("READY=1");
        self.server.url = ready.split_once("STATUS=Serving ").unwrap().1.into();
    }

    /// The next notice, if one comes at once.
    fn next(&self) -> Option<String> {
        let mut notice = [0; 512];
        self.socket.set_read_timeout(Some(Duration::from_millis(10))).unwrap();
        self.socket.recv(&mut notice).ok().map(|length| String::from_utf8_lossy(&notice[..length]).into())
    }

    /// All notices that have come and were not yet heard.
    fn waiting(&self) -> String {
        std::iter::from_fn(|| self.next()).collect()
    }

    #[track_caller]
    fn hear(&self, wanted: &str) -> String {
        eventually(|| self.next().unwrap_or_default(), |notice| notice.starts_with(wanted))
    }

    /// A command whose every write to a file hangs while the lock is held.
    fn on_a_disk_that_can_hang(&self) -> (Command, Arc<Mutex<()>>) {
        let path = self.server.path("watcher");
        let listener = UnixListener::bind(&path).unwrap();
        let hang = Arc::new(Mutex::new(()));
        let held = Arc::clone(&hang);
        std::thread::spawn(move || {
            let (mut shim, _) = listener.accept().unwrap();
            while shim.read_exact(&mut [0; 8]).is_ok() {
                drop(held.lock());
                drop(shim.write_all(&[0]));
            }
        });
        // The shim would hold up the log too if that were a file, so it goes through a pipe.
        let serve = self.command();
        let mut command = Command::new("bash");
        let script = r#"exec 2> >(cat >&2); SHIM_WATCHER=$1 exec "$0" serve --config plant.toml"#;
        command.args(["-c", script]).arg(serve.get_program()).arg(path).current_dir(self.server.folder.path());
        command.envs(serve.get_envs().filter_map(|(name, value)| Some((name, value?))));
        (command, hang)
    }
}

#[test]
fn it_is_ready_once_it_answers_and_says_when_it_stops() {
    let mut service = Service::new();
    service.address = format!("@{}", service.address);
    service.socket = UnixDatagram::bind_addr(&SocketAddr::from_abstract_name(&service.address[1..]).unwrap()).unwrap();
    service.start(service.command());
    assert_eq!(service.server.get("/healthz").status, 200);
    service.hear("WATCHDOG=1");
    service.server.process.signal("TERM");
    service.hear("STOPPING=1");
    assert_eq!(service.server.process.wait().code, Some(0));
    assert_eq!(service.waiting(), "");
}

#[test]
fn a_start_that_fails_is_never_ready() {
    let service = Service::new();
    std::fs::write(service.server.path("data/stadera.db"), "This is no database, though it is long enough.").unwrap();
    fails(run(&mut service.command()), "stadera.db");
    assert!(!service.waiting().contains("READY"));
}

#[test]
fn a_slow_start_asks_for_more_time() {
    let mut service = Service::new();
    let (mut command, disk) = service.on_a_disk_that_can_hang();
    let hang = disk.lock();
    service.server.process = Process::start(&mut command);
    for _ in 0..2 {
        let notice = eventually(|| service.next(), Option::is_some).unwrap();
        assert!(notice.starts_with("EXTEND_TIMEOUT_USEC=90000000\n"), "{notice}");
    }
    drop(hang);
    service.hear("READY=1");
}

#[test]
fn the_pings_go_on_while_the_disk_is_full() {
    let mut service = Service::new();
    service.start(service.command());
    let limit = Some((4096, rlimit::INFINITY));
    rlimit::prlimit(service.server.process.id() as i32, rlimit::Resource::FSIZE, limit, None).unwrap();
    service.server.process.signal("HUP");
    eventually(|| (service.waiting(), service.server.get("/healthz").status), |(_, status)| *status == 503);
    service.waiting();
    (0..3).for_each(|_| drop(service.hear("WATCHDOG=1")));
    assert_eq!(service.server.get("/healthz").status, 503);
}

#[test]
fn the_pings_stop_while_the_ledger_hangs() {
    let mut service = Service::new();
    let (command, disk) = service.on_a_disk_that_can_hang();
    service.start(command);
    let hang = disk.lock();
    // A reload is audited, which makes the ledger write.
    service.server.process.signal("HUP");
    let is_silent_for_ten_pings = || (0..100).all(|_| service.next().is_none());
    eventually(is_silent_for_ten_pings, |is_silent| *is_silent);
    assert!(service.server.process.stderr().contains("part=\"ledger\""));
    drop(hang);
    service.hear("WATCHDOG=1");
}

#[test]
fn the_manual_page_has_every_command_with_its_options() {
    let page = succeeds(run(&mut stadera(&["man"])));
    let help = succeeds(run(&mut stadera(&["--help"])));
    let commands = help.split_once("Commands:\n").unwrap().1.split("\n\n").next().unwrap();
    for name in commands.lines().filter_map(|line| line.split_whitespace().next()).filter(|name| *name != "help") {
        assert!(page.contains(&format!(".SH \"STADERA {}\"", name.to_uppercase())), "{name}");
    }
    let user_add = page.split_once(".SH \"STADERA USER ADD\"").unwrap().1.split(".SH").next().unwrap();
    assert!(user_add.contains(r"\-\-role"), "{user_add}");
    assert_eq!(page.matches(".TH ").count(), 1);
}
