//! `[[notify]]`: who is told of which alarms, and when.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::time::Duration;

use lettre::message::Mailbox;
use sha2::{Digest, Sha256};
use ureq::http::Uri;

use super::changes::Written;
use super::hours::{self, Hours};
use super::secret::{self, Secret};
use super::smtp::{self, SmtpConfig};
use super::{Table, backup};
use crate::text::Language;

const MAX_CHANNELS: usize = 32;
const MAX_RECIPIENTS: usize = 50;
const MAX_URL_BYTES: usize = 4096;
const TARGET_KEYS: [&str; 4] = ["webhook", "webhook_file", "webhook_env", "mail"];
/// Each value of `priority`, and the priorities that it lets through.
const PRIORITIES: [(&str, &[&str]); 3] =
    [("high", &["high"]), ("medium", &["high", "medium"]), ("low", &["high", "medium", "low"])];
const TOPICS: [(&str, Topic); 4] = [
    ("raised", Topic::Raised),
    ("cleared", Topic::Cleared),
    ("acknowledged", Topic::Acknowledged),
    ("shift-report", Topic::ShiftReport),
];

/// Every `[[notify]]`, and the `[smtp]` through which they send mail.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct NotifyConfig {
    /// In the file's order.
    pub channels: Vec<ChannelConfig>,
    /// Present if any channel sends mail.
    pub smtp: Option<SmtpConfig>,
}

/// One way to reach somebody.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ChannelConfig {
    /// Its name on pages and in records; `webhook-1` or `mail-2` unless given.
    pub id: String,
    /// Where it leads.
    pub target: Target,
    /// What it is told of.
    pub topics: Vec<Topic>,
    /// The names of the priorities that it takes, the most urgent first.
    pub priorities: &'static [&'static str],
    /// The areas whose alarms it takes; empty for all, and for the server's own.
    pub areas: Vec<String>,
    /// When it may be told of alarms.
    pub hours: Hours,
    /// If given, it hears only of alarms that nobody has acknowledged for this long.
    pub escalate_after: Option<Duration>,
    /// More changes than this within [`Self::digest_every`] are sent as a digest.
    pub digest_above: usize,
    /// The time between the digests of a flood.
    pub digest_every: Duration,
    /// The language of its messages; the site's unless given.
    pub language: Option<Language>,
    /// The address under which its readers reach the pages, with no slash at the end.
    pub pages_url: Option<String>,
}

/// Where a channel leads.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Target {
    /// JSON is posted to an address.
    Webhook {
        /// The address.
        url: Secret,
        /// The authorities to trust, in place of the system's.
        ca_file: Option<PathBuf>,
    },
    /// Mail goes to these people.
    Mail(Vec<Mailbox>),
}

/// What a channel can be told of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Topic {
    /// An alarm has come.
    Raised,
    /// Its condition has gone.
    Cleared,
    /// Somebody has seen it.
    Acknowledged,
    /// A shift has ended.
    ShiftReport,
}

impl Target {
    /// `webhook` or `mail`.
    pub fn name(&self) -> &'static str {
        if matches!(self, Self::Mail(_)) { "mail" } else { "webhook" }
    }

    /// Tells one target from another, and gives no secret away.
    pub fn fingerprint(&self) -> String {
        fingerprint(&match self {
            Self::Webhook { url: Secret::Written(text) | Secret::Variable(text), .. } => text.clone(),
            Self::Webhook { url: Secret::File(path), .. } => path.display().to_string(),
            Self::Mail(recipients) => recipients.iter().map(|each| format!("{},", each.email)).collect(),
        })
    }
}

fn fingerprint(text: &str) -> String {
    format!("sha256:{}", hex::encode(&Sha256::digest(text)[..4]))
}

/// An `http` or `https` address.
pub fn web_address(text: &str) -> Option<Uri> {
    let uri: Uri = text.trim().parse().ok().filter(|_| text.len() <= MAX_URL_BYTES)?;
    let host = uri.host().filter(|host| !host.is_empty())?;
    // A port that cannot be read would silently become the scheme's own.
    let port_is_sound = uri.port_u16().is_some_and(|port| port > 0) || uri.authority()?.as_str().ends_with(host);
    (matches!(uri.scheme_str(), Some("http" | "https")) && port_is_sound).then_some(uri)
}

/// Reads them from the file's `root`, and adds their keys to `written`, with a fingerprint in place of each secret.
pub(super) fn read(root: &Table<'_>, folder: &Path, areas: &HashSet<&str>, written: &mut Written) -> NotifyConfig {
    let smtp_table = root.table("smtp");
    written.extend(smtp_table.iter().map(|table| ("smtp".into(), table.as_written())));
    let smtp = smtp_table.as_ref().and_then(|table| smtp::read(table, folder));
    let tables = root.tables("notify");
    if let Some(extra) = tables.get(MAX_CHANNELS) {
        extra.problem("id", message!("notify-too-many-channels", most = MAX_CHANNELS), phrase!("notify-join-channels"));
    }
    let mut channels = Vec::<ChannelConfig>::new();
    for (table, number) in tables.iter().zip(1..) {
        if table.has("mail") && smtp_table.is_none() {
            table.problem("mail", phrase!("notify-mail-needs-smtp"), phrase!("notify-add-smtp"));
        }
        let Some(channel) = read_channel(table, number, folder, areas) else { continue };
        let mut keys = table.as_written();
        keys.entry("webhook".into()).and_modify(|url| *url = channel.target.fingerprint());
        // A change of this key is what shows a table as added or removed.
        keys.insert("id".into(), format!("{:?}", channel.id));
        if written.insert(format!("notify {}", channel.id), keys).is_some() {
            table.problem("id", message!("notify-id-twice", id = channel.id), phrase!("config-use-own-ids"));
        }
        channels.push(channel);
    }
    if let Some(table) = smtp_table.as_ref().filter(|_| !tables.iter().any(|table| table.has("mail"))) {
        table.warn("host", phrase!("notify-smtp-unused"), phrase!("notify-add-mail-channel"));
    }
    NotifyConfig { channels, smtp }
}

fn read_channel(table: &Table<'_>, number: usize, folder: &Path, areas: &HashSet<&str>) -> Option<ChannelConfig> {
    let interval = |key| table.parsed(key, phrase!("config-form-interval"), backup::interval);
    let topic = |text: &str| Some(TOPICS.iter().find(|(name, _)| name.eq_ignore_ascii_case(text))?.1);
    let topics = table.one_or_more("send", phrase!("notify-form-topics"), topic);
    let topics = topics.unwrap_or(vec![Topic::Raised, Topic::Cleared]);
    check_topics(table, &topics);
    let id = table.id("id");
    let pages_url = table.parsed("pages_url", phrase!("notify-form-pages-url"), |text| {
        let is_plain = web_address(text).is_some() && !text.contains(['@', '?', '#']);
        is_plain.then(|| text.trim_end_matches('/').to_owned())
    });
    let priorities = table.choice("priority", &PRIORITIES).unwrap_or(PRIORITIES[2].1);
    let areas = read_areas(table, areas);
    let hours = hours::read(table);
    let escalate_after = interval("escalate_after");
    let digest_above = table.integer("digest_above", 1..=100).unwrap_or(10);
    let digest_every = interval("digest_every").unwrap_or(Duration::from_secs(60));
    let language = table.parsed("language", phrase!("config-form-language"), Language::of_tag);
    let target = read_target(table, folder)?;
    let id = id.unwrap_or_else(|| format!("{}-{number}", target.name()));
    Some(ChannelConfig {
        id,
        target,
        topics,
        priorities,
        areas,
        hours,
        escalate_after,
        digest_above,
        digest_every,
        language,
        pages_url,
    })
}

/// A channel hears the end of an alarm only if it heard the start, so all else depends on `raised`.
fn check_topics(table: &Table<'_>, topics: &[Topic]) {
    if topics.contains(&Topic::Raised) {
        return;
    }
    if topics.iter().any(|topic| *topic != Topic::ShiftReport) {
        return table.problem("send", phrase!("notify-end-without-start"), phrase!("notify-add-raised"));
    }
    let keys = ["priority", "area", "hours", "days", "escalate_after", "digest_above", "digest_every"];
    for key in keys.into_iter().filter(|key| table.has(key)) {
        let cause = message!("config-key-has-no-effect", key, why = phrase!("notify-only-reports"));
        table.warn(key, cause, phrase!("config-remove-line"));
    }
}

/// Gives each area as the instruments spell it.
fn read_areas(table: &Table<'_>, known: &HashSet<&str>) -> Vec<String> {
    let written = table.one_or_more("area", phrase!("notify-form-areas"), |area| Some(area.to_owned()));
    let mut areas = Vec::new();
    for area in written.unwrap_or_default() {
        let spellings: Vec<_> = known.iter().filter(|each| each.to_lowercase() == area.to_lowercase()).collect();
        if spellings.is_empty() {
            table.warn("area", message!("notify-area-unknown", area), phrase!("notify-write-known-area"));
            areas.push(area);
        }
        areas.extend(spellings.into_iter().map(|each| each.to_string()));
    }
    areas.sort();
    areas
}

fn read_target(table: &Table<'_>, folder: &Path) -> Option<Target> {
    let written = table.parsed("webhook", phrase!("notify-form-webhook"), |url| web_address(url).map(|_| url.into()));
    let file = secret::file(table, "webhook_file", folder);
    let variable = table.parsed("webhook_env", phrase!("notify-form-variable"), |name| {
        let is_name = !name.is_empty() && name.bytes().all(|each| each.is_ascii_alphanumeric() || each == b'_');
        is_name.then(|| name.into())
    });
    let recipients = table.one_or_more("mail", phrase!("notify-form-recipients"), smtp::mailbox);
    let ca_file = secret::file(table, "ca_file", folder);
    let given: Vec<_> = TARGET_KEYS.into_iter().filter(|key| table.has(key)).collect();
    match given[..] {
        [] => table.problem("webhook", phrase!("notify-no-target"), phrase!("notify-add-target")),
        [_] => {}
        [first, second, ..] => {
            table.problem(second, message!("notify-two-targets", first, second), phrase!("notify-one-table-each"));
        }
    }
    if let Some(recipients) = recipients {
        if recipients.len() > MAX_RECIPIENTS {
            let cause = message!("notify-too-many-recipients", most = MAX_RECIPIENTS);
            table.problem("mail", cause, phrase!("notify-use-mailing-list"));
        }
        if ca_file.is_some() {
            table.problem("ca_file", phrase!("notify-ca-file-for-webhooks"), phrase!("notify-move-to-smtp"));
        }
        return Some(Target::Mail(recipients));
    }
    let url = written.map(Secret::Written).or(file.map(Secret::File)).or(variable.map(Secret::Variable))?;
    // This is only a warning, since the plant must be watched even while a secret is missing.
    let is_address = url.reveal().and_then(|url| web_address(&url).ok_or(message!("notify-not-a-web-address")));
    if let (Err(cause), Some(key)) = (is_address, given.first()) {
        table.warn(key, cause, phrase!("notify-give-webhook-address"));
    }
    Some(Target::Webhook { url, ca_file })
}
