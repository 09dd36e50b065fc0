//! The shifts by which weighings are totalled.

use chrono::NaiveTime;

use super::Table;

const MAX_SHIFTS: usize = 24;

/// When each shift begins, in rising order.
pub(super) fn read(server: &Table<'_>) -> Vec<NaiveTime> {
    let texts = server.texts("shifts").unwrap_or_default();
    let mut starts: Vec<_> = texts.iter().filter_map(|text| NaiveTime::parse_from_str(text, "%H:%M").ok()).collect();
    starts.sort();
    starts.dedup();
    if starts.len() < texts.len() || starts.len() > MAX_SHIFTS {
        let cause = format!("`shifts` must be up to {MAX_SHIFTS} different times of day");
        server.problem("shifts", cause, "write when each shift begins, like [\"06:00\", \"14:00\", \"22:00\"]");
    }
    starts
}
