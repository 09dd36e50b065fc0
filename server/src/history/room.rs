//! The bound on the size of `history.db`, and the order in which trends give way to it.

use std::path::Path;

use super::series::TIERS;
use crate::config::watch::{DEFAULT_HISTORY_MB, HistoryLimits};
use crate::storage::names;
use crate::text::Message;

pub(super) const MB: u64 = 1_000_000;
/// How far the file and its log together may pass the bound.
pub(super) const SLACK_BYTES: u64 = 8 * MB;

/// Each tier in the order in which it gives way, with the age down to which it does. Detail goes before any time is
/// lost, but the latest detail is worth more than the oldest days.
pub(super) const GIVING_WAY: [(usize, Option<i64>); 6] =
    [(0, Some(15 * 60)), (1, Some(6 * 3600)), (2, Some(86_400)), (0, None), (1, None), (2, None)];

/// For each tier that the bound has cut short, the time from which it is still whole.
pub(super) type Trimmed = [Option<i64>; TIERS.len()];

/// The room that trends take, and may take.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Room {
    /// The size of `history.db` with its log.
    pub bytes: u64,
    /// The bound. A file that was already larger than the default has none until the config sets one.
    pub limit_bytes: Option<u64>,
    /// Each resolution that the bound has cut short: its width, and the time from which it is whole, in Unix seconds.
    pub trimmed: Vec<(i64, i64)>,
}

impl Room {
    /// What a server would find if it started now.
    pub fn of(data_dir: &Path, config: &HistoryLimits) -> Self {
        let bytes = bytes_on_disk(data_dir);
        Self { bytes, limit_bytes: limit_bytes(config, bytes), trimmed: Vec::new() }
    }

    /// Both sizes in a sentence.
    pub fn summary(&self) -> Message {
        let taken = self.bytes.div_ceil(MB);
        match self.limit_bytes {
            Some(limit) => message!("storage-trends-take", taken, most = limit / MB),
            None => message!("storage-trends-unbounded", taken, usual = DEFAULT_HISTORY_MB),
        }
    }
}

/// The default never cuts down a file that grew beyond it under an earlier release, or under a larger setting.
fn limit_bytes(config: &HistoryLimits, found_bytes: u64) -> Option<u64> {
    let usual = u64::from(DEFAULT_HISTORY_MB) * MB;
    match config.megabytes {
        Some(megabytes) => Some(u64::from(megabytes) * MB),
        None => (found_bytes <= usual + SLACK_BYTES).then_some(usual),
    }
}

pub(super) fn bytes_on_disk(data_dir: &Path) -> u64 {
    let size = |ending| std::fs::metadata(data_dir.join(format!("{}{ending}", names::HISTORY))).ok();
    ["", "-wal", "-shm"].into_iter().filter_map(size).map(|file| file.len()).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_config_cuts_down_a_file_that_is_larger_than_the_default() {
        let limit = |megabytes, found| limit_bytes(&HistoryLimits { days: 400, megabytes }, found * MB);
        assert_eq!(limit(None, 0), Some(2000 * MB));
        assert_eq!(limit(None, 2005), Some(2000 * MB));
        assert_eq!(limit(None, 5000), None);
        assert_eq!(limit(Some(100), 5000), Some(100 * MB));
    }
}
