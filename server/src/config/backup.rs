//! `[backup]`: the backups that the server takes by itself.

use std::path::{Path, PathBuf};
use std::time::Duration;

use chrono::NaiveTime;

use super::Table;

const DAY_S: u64 = 86_400;
const UNITS: [(&str, u64); 5] = [("s", 1), ("min", 60), ("m", 60), ("h", 3600), ("d", DAY_S)];
const MAX_INTERVAL_S: u64 = 366 * DAY_S;
const DEFAULT_KEEP: usize = 7;
const MAX_KEEP: usize = 1000;

/// Where backups go, when, and how many stay.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BackupConfig {
    /// Each backup is a folder in this one.
    pub folder: PathBuf,
    /// The time from one to the next.
    pub every: Duration,
    /// The time of day in the site's zone, if they are daily and have one.
    pub at: Option<NaiveTime>,
    /// How many of the newest are kept.
    pub keep: usize,
}

pub(super) fn read(table: &Table<'_>, config_folder: &Path, data_dir: &Path) -> Option<BackupConfig> {
    let folder = table.require("folder", "\"/mnt/backups\"").text("folder").map(|folder| config_folder.join(folder));
    let every = table.parsed("every", phrase!("config-form-interval"), interval);
    let at =
        table.parsed("at", phrase!("config-form-time-of-day"), |text| NaiveTime::parse_from_str(text, "%H:%M").ok());
    let keep = table.integer("keep", 1..=MAX_KEEP).unwrap_or(DEFAULT_KEEP);
    if table.has("every") && table.has("at") {
        table.problem("at", phrase!("config-backup-at-with-every"), phrase!("config-remove-one-of-two"));
    }
    let folder = folder?;
    let absolute = |path| std::path::absolute(path).unwrap_or_default();
    if folder.exists() && !folder.is_dir() {
        table.problem(
            "folder",
            message!("config-not-a-folder", path = folder.display()),
            phrase!("config-name-a-folder"),
        );
    } else if absolute(folder.as_path()).starts_with(absolute(data_dir)) {
        table.warn("folder", phrase!("config-backup-inside-data"), phrase!("config-name-another-disk"));
    }
    Some(BackupConfig { folder, every: every.unwrap_or(Duration::from_secs(DAY_S)), at, keep })
}

pub(super) fn interval(text: &str) -> Option<Duration> {
    let (count, unit) = text.split_at(text.find(|each: char| !each.is_ascii_digit())?);
    let (_, unit_s) = UNITS.iter().find(|(name, _)| *name == unit.trim())?;
    let seconds = count.parse::<u64>().ok()?.checked_mul(*unit_s)?;
    (1..=MAX_INTERVAL_S).contains(&seconds).then(|| Duration::from_secs(seconds))
}
