//! `[smtp]`: the server through which mail is sent.

use std::net::IpAddr;
use std::path::{Path, PathBuf};

use lettre::message::Mailbox;

use super::Table;
use super::secret::{self, Secret};

/// Gives the password where the config names no file.
const PASSWORD_VARIABLE: &str = "STADERA_SMTP_PASSWORD";
const IMPLICIT_TLS_PORT: u16 = 465;
const SECURITIES: [(&str, Security); 3] =
    [("starttls", Security::StartTls), ("implicit", Security::Implicit), ("none", Security::None)];

/// The mail server, and how to sign in to it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SmtpConfig {
    /// A name or an IP address, without brackets.
    pub host: String,
    /// The TCP port.
    pub port: u16,
    /// How the connection is encrypted.
    pub security: Security,
    /// The sender of every mail.
    pub from: Mailbox,
    /// The user's name and password.
    pub login: Option<(String, Secret)>,
    /// The authorities to trust, in place of the system's.
    pub ca_file: Option<PathBuf>,
}

/// How a connection to the mail server is encrypted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Security {
    /// After the greeting. A server that does not offer it gets no mail.
    StartTls,
    /// From the first byte.
    Implicit,
    /// Not at all.
    None,
}

/// Whether a host's name or address means this very machine.
pub fn is_loopback(host: &str) -> bool {
    let address = host.trim_matches(['[', ']']).parse::<IpAddr>();
    host.eq_ignore_ascii_case("localhost") || address.is_ok_and(|address| address.is_loopback())
}

pub(super) fn read(table: &Table<'_>, folder: &Path) -> Option<SmtpConfig> {
    let host = table.require("host", "\"mail.example.com\"").parsed("host", phrase!("notify-form-host"), host);
    let from = table.require("from", "\"scales@example.com\"").parsed("from", phrase!("notify-form-sender"), mailbox);
    let port = table.integer("port", 1..=u16::MAX);
    let usual = if port == Some(IMPLICIT_TLS_PORT) { Security::Implicit } else { Security::StartTls };
    let security = table.choice("tls", &SECURITIES).unwrap_or(usual);
    let login = login(table, folder);
    let ca_file = secret::file(table, "ca_file", folder);
    if security == Security::None {
        if login.is_some() && host.as_ref().is_some_and(|host| !is_loopback(host)) {
            table.problem("tls", phrase!("notify-password-in-the-clear"), phrase!("notify-use-tls"));
        }
        if ca_file.is_some() {
            table.problem("ca_file", message!("notify-key-needs-tls", key = "ca_file"), phrase!("notify-use-tls"));
        }
    }
    let port = port.unwrap_or(match security {
        Security::StartTls => 587,
        Security::Implicit => IMPLICIT_TLS_PORT,
        Security::None => 25,
    });
    Some(SmtpConfig { host: host?, port, security, from: from?, login, ca_file })
}

fn login(table: &Table<'_>, folder: &Path) -> Option<(String, Secret)> {
    let elsewhere = message!("config-keep-password-elsewhere", variable = PASSWORD_VARIABLE);
    if table.has("password") {
        table.allow("password");
        table.problem("password", phrase!("config-file-has-password"), &elsewhere);
    }
    if table.has("password_file") {
        table.require("username", "\"scales\"");
    }
    let file = secret::file(table, "password_file", folder);
    let username = table.text("username")?;
    let password = file.map_or(Secret::Variable(PASSWORD_VARIABLE.into()), Secret::File);
    if let Err(cause) = password.reveal() {
        table.warn("username", cause, elsewhere);
    }
    Some((username, password))
}

fn host(text: &str) -> Option<String> {
    let is_name = (1..=253).contains(&text.len())
        && text.bytes().all(|each| each.is_ascii_alphanumeric() || b"-_.".contains(&each));
    let address = text.trim_matches(['[', ']']);
    address.parse::<IpAddr>().is_ok().then_some(address).or(is_name.then_some(text)).map(Into::into)
}

/// An address, with or without a name before it.
pub(super) fn mailbox(text: &str) -> Option<Mailbox> {
    text.parse().ok().filter(|_| !text.contains(char::is_control))
}
