//! A head office's file, checked into typed settings. `docs/office.md` is its reference.

use std::collections::HashMap;
use std::fmt;
use std::net::{Ipv4Addr, SocketAddr};
use std::path::Path;

use chrono_tz::Tz;

use super::access::{self, AccessConfig};
use super::mqtt::{self, MqttConfig};
use super::problem::{ConfigError, Problem};
use super::source::Source;
use super::table::Table;
use super::{server, size, text};
use crate::text::Language;

const EXAMPLE_URL: &str = "\"postgres://stadera@127.0.0.1/office\"";
/// The driver logs any other parameter with its value, which may be a misspelt password.
const URL_PARAMETERS: [&str; 11] = [
    "host",
    "hostaddr",
    "port",
    "dbname",
    "user",
    "password",
    "sslmode",
    "sslrootcert",
    "sslcert",
    "sslkey",
    "application_name",
];

/// A whole office file. A change to it takes a restart.
#[derive(Clone, Debug)]
pub struct OfficeConfig {
    /// Where pages and the API are served.
    pub listen: SocketAddr,
    /// The database that all of the office's processes share.
    pub database_url: DatabaseUrl,
    /// Stands at the top of each page.
    pub name: String,
    /// The zone in which times are shown and days begin.
    pub timezone: Tz,
    /// The language of pages for a browser that asks for none that we have.
    pub language: Language,
    /// Who may come in, and how.
    pub access: AccessConfig,
    /// `[mqtt]`.
    pub mqtt: MqttConfig,
    /// Every `[[site]]`, in the file's order.
    pub sites: Vec<SiteConfig>,
}

/// One `[[site]]`.
#[derive(Clone, Debug)]
pub struct SiteConfig {
    /// The `site` of its plant file.
    pub name: String,
    /// Of its ledger's key, in lower-case hex.
    pub fingerprint: String,
}

/// It may hold a password, so it cannot be printed.
#[derive(Clone)]
pub struct DatabaseUrl(String);

impl fmt::Debug for DatabaseUrl {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("DatabaseUrl")
    }
}

impl DatabaseUrl {
    pub(crate) fn reveal(&self) -> &str {
        &self.0
    }

    /// Refuses a URL in which a part of the password could be taken for a host or a database, which errors name.
    fn parse(url: &str) -> Option<Self> {
        let rest = url.strip_prefix("postgres://").or(url.strip_prefix("postgresql://"))?;
        let after_host = rest.find(['/', '?', '#']).map_or("", |end| &rest[end..]);
        let parameters = after_host.split_once('?').map_or("", |(_, parameters)| parameters);
        let is_known = |pair: &str| pair.split_once('=').is_some_and(|(name, _)| URL_PARAMETERS.contains(&name));
        let is_clear = !after_host.contains(['@', '#']) && parameters.split_terminator('&').all(is_known);
        is_clear.then(|| Self(url.into()))
    }
}

impl OfficeConfig {
    /// Whether the file is an office's, rather than a plant's.
    pub fn is_at(path: &Path) -> bool {
        is_an_office_file(&text::read(path).unwrap_or_default())
    }

    /// Reads and checks an office file.
    pub fn load(path: &Path) -> Result<Self, ConfigError> {
        let refuse = |problems| ConfigError { path: path.into(), problems };
        let text = text::read(path).map_err(|error| {
            let cause = message!("config-cannot-read-file", cause = text::explain(&error));
            refuse(vec![Problem { line: None, cause, cure: message!("office-config-give-file") }])
        })?;
        size::check(&text).map_err(|problem| refuse(vec![problem]))?;
        let source = Source::new(&text);
        let document =
            toml_edit::Document::parse(text.as_str()).map_err(|error| refuse(vec![source.not_toml(&error)]))?;
        let folder = path.parent().unwrap_or(Path::new(""));
        let config = source.keeping_values_secret(|| read(&Table::root(&source, document.as_table()), folder));
        let problems = source.take_problems();
        config.filter(|_| problems.is_empty()).ok_or_else(|| refuse(problems))
    }
}

/// Not parsed, so that a file with a mistake is still told apart, and a large plant file is not parsed twice.
pub(super) fn is_an_office_file(text: &str) -> bool {
    let names_office = |line: &str| {
        let rest = line.trim_start_matches([' ', '\t', '[', '"', '\'']).strip_prefix("office");
        rest.is_some_and(|rest| rest.trim_start_matches([' ', '\t', '"', '\'']).starts_with([']', '.', '=']))
    };
    text.lines().any(|line| names_office(line) || line.trim_start().starts_with("database_url"))
}

fn read(root: &Table<'_>, folder: &Path) -> Option<OfficeConfig> {
    for table in ["office", "mqtt"].into_iter().filter(|table| !root.has(table)) {
        root.problem(table, message!("office-config-lacks-table", table), phrase!("office-config-add-tables"));
    }
    let mqtt = root.table("mqtt").and_then(|table| mqtt::read(&table, folder));
    let sites = read_sites(&root.tables("site"));
    let office = root.table("office")?;
    let form = message!("office-config-form-url", example = EXAMPLE_URL, parameters = URL_PARAMETERS.join(", "));
    let database_url = office.require("database_url", EXAMPLE_URL).parsed("database_url", form, DatabaseUrl::parse);
    Some(OfficeConfig {
        listen: server::read_listen(&office).unwrap_or((Ipv4Addr::LOCALHOST, 8090).into()),
        name: office.text("name").unwrap_or_else(|| "office".into()),
        timezone: server::read_timezone(&office),
        language: server::read_language(&office),
        access: access::read(&office, folder),
        database_url: database_url?,
        mqtt: mqtt?,
        sites,
    })
}

fn read_sites(tables: &[Table<'_>]) -> Vec<SiteConfig> {
    let mut lines = HashMap::new();
    let mut sites = Vec::new();
    for table in tables {
        let name = table.require("name", "\"north\"").text("name");
        table.require("fingerprint", "\"…\"");
        let fingerprint = table.parsed("fingerprint", phrase!("office-config-form-fingerprint"), fingerprint);
        for (key, value) in [("name", &name), ("fingerprint", &fingerprint)] {
            let Some(value) = value else { continue };
            if let Some(line) = lines.insert((key, value.clone()), table.line(key)) {
                table.problem(key, message!("office-config-site-twice", key, line), phrase!("office-config-one-each"));
            }
        }
        sites.extend(name.zip(fingerprint).map(|(name, fingerprint)| SiteConfig { name, fingerprint }));
    }
    sites
}

/// People copy one in groups, or in capitals.
fn fingerprint(text: &str) -> Option<String> {
    let digits = text.replace([' ', ':'], "").to_ascii_lowercase();
    hex::decode(&digits).is_ok_and(|bytes| bytes.len() == 32).then_some(digits)
}
