//! `[server]`: where the pages are served and the data is kept.

use std::net::{Ipv4Addr, SocketAddr};
use std::path::{Path, PathBuf};

use chrono_tz::{TZ_VARIANTS, Tz};

use super::table::Table;
use super::{access, disk, shifts, watch};
use crate::text::Language;
use crate::zone::Zone;

/// The `[server]` table. A change to it takes a restart.
#[derive(Clone, Debug, PartialEq)]
pub struct ServerConfig {
    /// Where pages and the API are served.
    pub listen: SocketAddr,
    /// The folder of the databases and keys.
    pub data_dir: PathBuf,
    /// The name of the zone in which times are shown. [`Self::zone`] has its rules.
    pub timezone: Tz,
    /// The site's name in the ledger and on pages.
    pub site: String,
    /// The language of mail and printed tickets, and of pages for a browser that asks for none that we have.
    pub language: Language,
    /// When each shift begins, in rising order.
    pub shifts: Vec<chrono::NaiveTime>,
    /// Who may come in, and how.
    pub access: access::AccessConfig,
    /// How long trends are kept.
    pub history: watch::HistoryConfig,
    /// The most that they may take on the disk, if the config says.
    pub history_mb: Option<u32>,
}

impl ServerConfig {
    /// The zone in which times are shown.
    pub fn zone(&self) -> Zone {
        self.timezone.into()
    }

    /// Both bounds on trends.
    pub fn history_limits(&self) -> watch::HistoryLimits {
        watch::HistoryLimits { days: self.history.days, megabytes: self.history_mb }
    }
}

pub(super) fn read_listen(table: &Table<'_>) -> Option<SocketAddr> {
    let wanted = phrase!("config-form-server-address");
    table.parsed("listen", wanted, |text| text.replace("localhost:", "127.0.0.1:").parse().ok())
}

pub(super) fn read_timezone(table: &Table<'_>) -> Tz {
    let named = |name: &str| TZ_VARIANTS.iter().copied().find(|zone| zone.name().eq_ignore_ascii_case(name));
    table.parsed("timezone", phrase!("config-form-zone"), named).unwrap_or(Tz::UTC)
}

pub(super) fn read_language(table: &Table<'_>) -> Language {
    table.parsed("language", phrase!("config-form-language"), Language::of_tag).unwrap_or_default()
}

pub(super) fn read(table: &Table<'_>, folder: &Path) -> ServerConfig {
    ServerConfig {
        listen: read_listen(table).unwrap_or((Ipv4Addr::LOCALHOST, 8080).into()),
        data_dir: folder.join(table.text("data_dir").as_deref().unwrap_or("data")),
        timezone: read_timezone(table),
        site: table.text("site").unwrap_or_else(|| "plant".into()),
        language: read_language(table),
        shifts: shifts::read(table),
        access: access::read(table, folder),
        history: watch::read_history(table),
        history_mb: table.integer("history_mb", 1..=10_000_000),
    }
}

/// Warns on `table` if the data folder is where SQLite's locks cannot be relied on.
pub(super) fn check_disk(server: &ServerConfig, table: &Table<'_>) {
    if let Some(file_system) = disk::remote_type(&server.data_dir) {
        table.warn("data_dir", message!("config-data-on-network", file_system), phrase!("config-keep-data-local"));
    }
}
