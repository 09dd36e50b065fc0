//! An instrument's `hoist` table.

use rust_decimal::Decimal;

use crate::config::table::Table;

/// ISO name, FEM name and full-load hours.
const GROUPS: [(&str, &str, u32); 8] = [
    ("M1", "1Dm", 100),
    ("M2", "1Cm", 200),
    ("M3", "1Bm", 400),
    ("M4", "1Am", 800),
    ("M5", "2m", 1600),
    ("M6", "3m", 3200),
    ("M7", "4m", 6300),
    ("M8", "5m", 12_500),
];

/// A hoist's plate and past.
#[derive(Clone, Debug, PartialEq)]
pub struct HoistConfig {
    /// The load that it is built for.
    pub rated_load: Decimal,
    /// The most that it may carry, where that is not its rated load.
    pub limit: Option<Decimal>,
    /// Its duty class, without which its life is not known.
    pub group: Option<MechanismGroup>,
    /// The full-load hours used before this server began to count.
    pub used_hours: Decimal,
    /// The day of its last general overhaul. Counting starts afresh when it changes.
    pub overhauled: Option<chrono::NaiveDate>,
}

/// A mechanism group of ISO 4301 and FEM 9.511.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MechanismGroup {
    /// Such as `M5`.
    pub iso: &'static str,
    /// Such as `2m`.
    pub fem: &'static str,
    /// The full-load hours from one general overhaul to the next.
    pub hours: u32,
}

impl HoistConfig {
    /// The most that it may carry by its own table.
    pub fn own_limit(&self) -> Decimal {
        self.limit.unwrap_or(self.rated_load)
    }
}

pub(in crate::config) fn group_names() -> [&'static str; GROUPS.len()] {
    GROUPS.map(|(iso, ..)| iso)
}

pub(in crate::config) fn read_hoist(instrument: &Table<'_>) -> Option<HoistConfig> {
    let table = instrument.table("hoist")?;
    let groups = GROUPS.map(|(iso, fem, hours)| MechanismGroup { iso, fem, hours });
    let names: Vec<_> = groups.iter().flat_map(|&group| [(group.iso, group), (group.fem, group)]).collect();
    let rated_load = table.require("rated_load", "5000").positive("rated_load");
    let limit = table.positive("limit");
    let group = table.choice("group", &names);
    let used_hours = table.not_negative("used_hours");
    let overhauled = table.date("overhauled");
    if table.has("used_hours") || table.has("overhauled") {
        table.require("group", phrase!("config-example-group"));
    }
    Some(HoistConfig { rated_load: rated_load?, limit, group, used_hours, overhauled })
}
