//! Mail and HTTPS, against Python's servers.

use std::path::PathBuf;
use std::process::Command;

use serde_json::Value;

use super::shifts::{clocks_at, weighed_plant};
use super::{ONLY_HIGH, SECRET, acknowledge, assert_secret_is_kept, reload};
use crate::dashboard::alarms::alarm;
use crate::dashboard::device::{Gateway, Says};
use crate::harness::{Process, Server, eventually, python, run};

struct Peers {
    process: Process,
    ports: Value,
    folder: tempfile::TempDir,
}

impl Peers {
    fn start() -> Self {
        let folder = tempfile::tempdir().unwrap();
        let arguments = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=peer -days 30 \
            -keyout key.pem -out cert.pem -addext subjectAltName=IP:127.0.0.1 -addext basicConstraints=CA:FALSE";
        assert_eq!(run(Command::new("openssl").args(arguments.split(' ')).current_dir(&folder)).code, Some(0));
        std::fs::write(folder.path().join("right"), format!("{SECRET}\r\n")).unwrap();
        std::fs::write(folder.path().join("wrong"), format!("not-{SECRET}")).unwrap();
        let mut script = python("server/tests/notify/mail_server.py");
        let mut process = Process::start(script.args(["cert.pem", "key.pem", SECRET]).current_dir(&folder));
        Self { ports: process.after("ports ").parse().unwrap(), process, folder }
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// An `[smtp]` that works with the server of that `tls`.
    fn smtp(&self, tls: &str) -> String {
        let port = &self.ports[tls];
        let table =
            format!("[smtp]\nhost = '127.0.0.1'\nport = {port}\ntls = '{tls}'\nfrom = 'Waage Süd <s@example.com>'\n");
        let [password, authority] = ["right", "cert.pem"].map(|name| self.path(name));
        let secured = format!("username = 'scales'\npassword_file = {password:?}\nca_file = {authority:?}\n");
        if tls == "none" { table } else { table + &secured }
    }

    #[track_caller]
    fn wait_for(&self, count: usize) -> Vec<Value> {
        let look = || self.process.stdout().lines().filter_map(|line| line.parse().ok()).collect::<Vec<_>>();
        eventually(look, |all| all.len() >= count)
    }
}

/// Reloads, sends a test, and gives why that failed, or nothing.
fn try_out(server: &Server, plant: &str) -> String {
    // An ID of its own makes sure that the test goes through the channel as it now is.
    let id = format!("try-{}", server.items("audit?action=config.reloaded").len());
    reload(server, &format!("{plant}id = '{id}'"));
    let send = || server.post(&format!("/api/v1/notifications/{id}/test"), Value::Null);
    eventually(send, |reply| reply.status != 503).body
}

#[test]
#[ignore = "needs aiosmtpd and openssl"]
fn mail_arrives_with_each_kind_of_tls_and_each_failure_is_named() {
    let peers = Peers::start();
    let server = Server::start("");
    let port = |tls: &str| peers.ports[tls].to_string();
    let without_authority = peers.smtp("starttls").replace("ca_file", "# ca_file");
    for (smtp, cause) in [
        (peers.smtp("starttls"), ""),
        (peers.smtp("implicit"), ""),
        (peers.smtp("none"), ""),
        (peers.smtp("starttls").replace("right", "wrong"), "refused the sign-in (535)"),
        (without_authority, "`ca_file`"),
        (peers.smtp("starttls").replace(&port("starttls"), &port("none")), "does not offer STARTTLS"),
        (peers.smtp("none").replace(&port("none"), &port("starttls")), "(530)"),
    ] {
        let said = try_out(&server, &format!("{smtp}[[notify]]\nmail = 'a@example.com'\n"));
        assert!(said.contains(cause) && said.is_empty() == cause.is_empty(), "{smtp}{said}");
    }
    let mails = peers.wait_for(3);
    assert_eq!(mails.len(), 3);
    assert_eq!(mails[0]["headers"]["from"], "Waage Süd <s@example.com>");
    assert_secret_is_kept(&server);
}

#[test]
#[ignore = "needs aiosmtpd and openssl"]
fn users_text_stays_text_and_a_lapsed_address_stops_nobody_else() {
    let peers = Peers::start();
    let gateway = Gateway::start(&[Says::Overload]);
    let name = "Più =?utf-8?q?x=0ABcc:_c@example.com?= <b>";
    let channel = "[[notify]]\nmail = ['gone@example.com', 'a@example.com']\nsend = ['raised', 'acknowledged']\n";
    let plant = gateway.plant(&[&format!("name = '{name}'")]);
    let server = Server::start(&format!("{plant}{}{channel}{ONLY_HIGH}", peers.smtp("starttls")));
    let mail = &peers.wait_for(1)[0];
    assert_eq!(mail["headers"]["subject"], format!("[plant] Alarm: Overload · {name}"));
    assert!(mail["recipients"] == serde_json::json!(["a@example.com"]) && mail["headers"]["bcc"].is_null(), "{mail}");
    let detail = alarm(&server, "notify", "unacknowledged")["detail"].to_string();
    assert!(detail.contains("gone@example.com") && detail.contains("550 no such user"), "{detail}");
    acknowledge(&server, &alarm(&server, "overload", "unacknowledged"), "già visto\u{2028}. <i>");
    assert!(peers.wait_for(2)[1]["body"].as_str().unwrap().starts_with("By token:tester: già visto . <i>"));
}

#[test]
#[ignore = "needs aiosmtpd and openssl"]
fn a_greylisted_address_gets_its_mail_later_and_the_other_only_once() {
    let peers = Peers::start();
    let gateway = Gateway::start(&[Says::Overload]);
    let channel = "[[notify]]\nmail = ['grey@example.com', 'a@example.com']\n";
    let _server = Server::start(&format!("{}{}{channel}{ONLY_HIGH}", gateway.plant(&[""]), peers.smtp("none")));
    let mails = peers.wait_for(2);
    assert_eq!(mails[0]["recipients"], serde_json::json!(["a@example.com"]));
    assert_eq!(mails[1]["recipients"], serde_json::json!(["grey@example.com"]));
    assert_eq!(mails[0]["headers"], mails[1]["headers"]);
}

#[test]
#[ignore = "needs aiosmtpd and openssl"]
fn the_shift_report_is_mailed() {
    let peers = Peers::start();
    let channel = "[[notify]]\nmail = 'a@example.com'\nsend = 'shift-report'\n";
    let (_host, server, mut clocks) = weighed_plant(&format!("{}{channel}", peers.smtp("none")));
    clocks.step(3600);
    let mail = &peers.wait_for(1)[0];
    let subject = format!("[plant] Shift report, {} 06:00:00 UTC to {0} 14:00:00 UTC", clocks_at().date_naive());
    assert_eq!(mail["headers"]["subject"], subject);
    assert!(mail["body"].as_str().unwrap().contains("- unit: 756.8 kg net in 1 weighing"), "{mail}");
    drop(server);
}

#[test]
#[ignore = "needs aiosmtpd and openssl"]
fn a_webhook_over_https_needs_a_trusted_certificate() {
    let peers = Peers::start();
    let server = Server::start("");
    let hook = format!("[[notify]]\nwebhook = 'https://127.0.0.1:{}/{SECRET}'\n", peers.ports["https"]);
    assert!(try_out(&server, &hook).contains("`ca_file`"));
    assert_eq!(try_out(&server, &format!("{hook}ca_file = {:?}\n", peers.path("cert.pem"))), "");
    assert_eq!(peers.wait_for(1)[0]["kind"], "test");
    assert_secret_is_kept(&server);
}
