//! The server among its neighbours: a container, a proxy, a stalled client, certificates and a terminal.

use std::io::{Read, Write};
use std::net::TcpStream;
use std::path::Path;
use std::process::Command;
use std::time::Duration;

use super::shim::Clocks;
use super::{cli, fails, site, succeeds};
use crate::harness::{Process, Server, eventually, request, run};

#[test]
fn reload_needs_no_signal_and_says_what_came_of_it() {
    let mut server = Server::start("");
    server.rewrite(&Server::bus("line", "127.0.0.1:1"));
    assert!(succeeds(server.cli(&["reload"])).contains("bus line added"));
    assert!(server.items("audit?action=config.reloaded")[0]["actor"].as_str().unwrap().starts_with("console:"));
    server.rewrite("colour = 'red'");
    fails(server.cli(&["reload"]), "unknown key `colour`");
    server.rewrite("");
    server.stop();
    fails(server.cli(&["reload"]), "no server is running");
}

#[test]
fn behind_a_proxy_every_address_is_relative_to_its_page() {
    let server = Server::start("");
    let proxied = [("X-Forwarded-For", "127.0.0.1")];
    let visit = |path| request("GET", &format!("{}{path}", server.url), &proxied, "").unwrap();
    assert_eq!(visit("/").header("location"), "./sign-in?next=%2F");
    assert_eq!(visit("/instruments/silo/setup").header("location"), "../../sign-in?next=%2Finstruments%2Fsilo%2Fsetup");
    let plainly_proxied = request("GET", &format!("{}/", server.url), &[("Host", "127.0.0.1:1")], "").unwrap();
    assert_eq!(plainly_proxied.header("location"), "./sign-in?next=%2F");
    assert!(!visit("/sign-in").header("set-cookie").contains("Path"));
    for (path, root) in [("/users", "./"), ("/integrity", "./"), ("/records/1", "../"), ("/no/such/page", "../../")] {
        let page = server.send("GET", path, &proxied, "").body;
        assert!(page.contains(&format!("src=\"{root}static/stadera.js")) && !page.contains("=\"/"), "{page}");
    }
}

#[test]
fn a_stalled_request_is_cut_off() {
    let mut server = Server::start("");
    let mut clocks = Clocks::new(server.folder.path(), 0);
    clocks.restart(&mut server);
    let admin = format!("Authorization: Bearer {}\r\n", server.token);
    for (start, status) in [
        (format!("POST /api/v1/reload HTTP/1.1\r\nHost: a\r\n{admin}Content-Length: 9\r\n\r\n{{"), "408"),
        ("POST /sign-in HTTP/1.1\r\nHost: a\r\nTransfer-Encoding: chunked\r\n\r\n5\r\nna".into(), "408"),
        ("POST /api/v1/reload HTTP/1.1\r\nHost: a\r\nContent-Length: 9\r\n\r\n{".into(), "401"),
        ("POST /api/v1/reload HTTP/1.1\r\nHost: a\r\nTransfer-Encoding: chunked\r\n\r\n5\r\nna".into(), "401"),
        ("GET /healthz HTTP/1.1\r\nHost: a\r\nContent-Length: 9\r\n\r\n{".into(), "200"),
        ("GET /healthz HTTP/1.1\r\nHost: a\r\n\r\nGET /healthz HTTP/1.1\r\nHo".into(), "200"),
    ] {
        let mut client = TcpStream::connect(server.url.trim_start_matches("http://")).unwrap();
        client.set_read_timeout(Some(Duration::from_millis(600))).unwrap();
        client.write_all(start.as_bytes()).unwrap();
        let mut reply = Vec::new();
        let is_closed = || {
            let open =
                client.read_to_end(&mut reply).is_err_and(|error| error.kind() == std::io::ErrorKind::WouldBlock);
            clocks.pass(if open { 30 } else { 0 });
            (!open, &start)
        };
        eventually(is_closed, |(closed, _)| *closed);
        assert!(
            reply.starts_with(format!("HTTP/1.1 {status}").as_bytes()),
            "{start}: {}",
            String::from_utf8_lossy(&reply)
        );
    }
}

/// Makes `NAME.pem` and `NAME.key` for 127.0.0.1: `self` as openssl does by default, and `old` of version 1.
fn certificates(folder: &Path) {
    let key = "-newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=127.0.0.1";
    let openssl = |arguments: &str| run(Command::new("openssl").args(arguments.split(' ')).current_dir(folder));
    succeeds(openssl(&format!("req -x509 {key} -addext subjectAltName=IP:127.0.0.1 -out self.pem -keyout self.key")));
    // From 3.2 on, openssl makes version 1 only if asked to.
    if openssl(&format!("req -x509v1 -config /dev/null {key} -out old.pem -keyout old.key")).code != Some(0) {
        succeeds(openssl(&format!("req -new {key} -out old.csr -keyout old.key")));
        succeeds(openssl("x509 -req -in old.csr -signkey old.key -out old.pem"));
    }
}

#[test]
#[ignore = "needs openssl"]
fn a_refused_certificate_is_given_its_real_cause() {
    let mut server = Server::start("");
    certificates(server.folder.path());
    for (certificate, key, cause) in [
        ("old.pem", "old.key", "X.509 version 1"),
        ("self.pem", "old.key", "do not go together"),
        ("self.key", "self.key", "holds no certificate"),
    ] {
        server.rewrite(&format!("tls_certificate = '{certificate}'\ntls_key = '{key}'"));
        fails(server.cli(&["check"]), cause);
    }
    for (broker, keys, cause) in [
        ("self", "ca_file = 'self.pem'", "CA:FALSE"),
        ("old", "ca_file = 'old.pem'", "X.509 version 1"),
        ("self", "ca_file = 'self.pem'\ntls_certificate = 'old.pem'\ntls_key = 'old.key'", "X.509 version 1"),
    ] {
        let accept = format!("s_server -accept 127.0.0.1:0 -cert {broker}.pem -key {broker}.key");
        let mut broker = Process::start(Command::new("openssl").args(accept.split(' ')).current_dir(&server.folder));
        server.rewrite(&format!("[mqtt]\nurl = 'mqtts://{}'\n{keys}", broker.after("ACCEPT ")));
        server.restart();
        eventually(|| server.process.stderr(), |log| log.contains(cause));
    }
}

#[test]
#[ignore = "needs script"]
fn progress_is_drawn_on_a_terminal_and_nowhere_else() {
    for (command, bars) in [
        ("verify", &["checking"][..]),
        ("export --output weighings.csv", &["exporting"]),
        ("backup", &["copying", "checking"]),
        ("restore backup", &["copying", "checking"]),
    ] {
        let site = site("4c46a13");
        let line = format!("stty cols 80 rows 24; '{}' {command} --config plant.toml", env!("CARGO_BIN_EXE_stadera"));
        let mut script = Command::new("script");
        let screen = succeeds(run(script.args(["-qec", &line, "/dev/null"]).env("TERM", "xterm").current_dir(&site)));
        assert!(bars.iter().all(|bar| screen.contains(bar)) && screen.contains(['█', '░']), "{screen}");
        let piped = cli(super::site("4c46a13").path(), command);
        assert!(piped.code == Some(0) && !bars.iter().any(|bar| piped.stderr.contains(bar)), "{piped:?}");
    }
}
