//! `[[adder]]`, a crane's group of limiters, and `hoist`, the mechanism that one of them weighs.

mod members;

use std::time::Duration;

use rust_decimal::Decimal;

use super::{InstrumentConfig, Section, Table};
use members::check_members;
pub(super) use members::check_together;
pub(crate) use members::{has_net_profile, may_send_the_sum, why_no_gross};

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
const WARNING_PERCENT: u8 = 90;
const IMBALANCE_PERCENT: u8 = 25;

/// A group of instruments whose loads are summed.
#[derive(Clone, Debug, PartialEq)]
pub struct AdderConfig {
    /// Its name in URLs and records.
    pub id: String,
    /// Its name on pages; the ID unless given.
    pub name: String,
    /// The part of the plant under which pages group it; its first member's unless given.
    pub area: Option<String>,
    /// The unit that all its members share.
    pub unit: String,
    /// The IDs of its instruments.
    pub members: Vec<String>,
    /// The most that the total may be.
    pub limit: Option<Decimal>,
    /// The most that a member may carry, unless its `hoist` says.
    pub member_limit: Option<Decimal>,
    /// The warning level, as a share of each limit.
    pub warning_percent: u8,
    /// How far a load must fall back to leave a level.
    pub hysteresis: Decimal,
    /// How long a load must stay past a level to reach it.
    pub delay: Duration,
    /// How many points a member's share may be from its due.
    pub imbalance_percent: u8,
    /// The total above which a lift is under way.
    pub lift_above: Option<Decimal>,
}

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

impl AdderConfig {
    /// A group with every optional key at its default, named and placed like its member `first`.
    pub fn like(first: &InstrumentConfig) -> Self {
        Self {
            id: first.id.clone(),
            name: first.name.clone(),
            area: first.area.clone(),
            unit: first.unit.clone(),
            members: vec![first.id.clone()],
            limit: None,
            member_limit: None,
            warning_percent: WARNING_PERCENT,
            hysteresis: Decimal::ZERO,
            delay: Duration::ZERO,
            imbalance_percent: IMBALANCE_PERCENT,
            lift_above: None,
        }
    }

    /// The most that the member `unit` may carry.
    pub fn limit_of(&self, unit: &InstrumentConfig) -> Option<Decimal> {
        let hoist = unit.hoist.as_ref();
        hoist.and_then(|hoist| hoist.limit).or(self.member_limit).or(hoist.map(|hoist| hoist.rated_load))
    }
}

pub(super) fn read_hoist(instrument: &Table<'_>) -> Option<HoistConfig> {
    let table = instrument.table("hoist")?;
    let groups = GROUPS.map(|(iso, fem, hours)| MechanismGroup { iso, fem, hours });
    let names: Vec<_> = groups.iter().flat_map(|&group| [(group.iso, group), (group.fem, group)]).collect();
    let rated_load = table.require("rated_load", "5000").positive("rated_load");
    let (limit, group) = (table.positive("limit"), table.choice("group", &names));
    let used_hours = not_negative(&table, "used_hours");
    let overhauled = table.date("overhauled");
    if table.has("used_hours") || table.has("overhauled") {
        table.require("group", "\"M5\", from the hoist's plate");
    }
    Some(HoistConfig { rated_load: rated_load?, limit, group, used_hours, overhauled })
}

pub(super) fn read_adder(id: String, table: &Table<'_>, units: &Section<'_, InstrumentConfig>) -> Option<AdderConfig> {
    let members = table.require("members", "[\"hoist-a\", \"hoist-b\"]").texts("members");
    let (name, area) = (table.text("name"), table.text("area"));
    let (limit, member_limit) = (table.positive("limit"), table.positive("member_limit"));
    let warning_percent = table.integer("warning_percent", 1..=100).unwrap_or(WARNING_PERCENT);
    let hysteresis = not_negative(table, "hysteresis");
    let delay = table.millis("delay_ms", 0..=60_000).unwrap_or_default();
    let (imbalance_percent, lift_above) =
        (table.integer("imbalance_percent", 1..=100).unwrap_or(IMBALANCE_PERCENT), table.positive("lift_above"));

    let members = members?;
    let found: Vec<_> = members.iter().filter_map(|id| units.find("instrument", id, table, "members")).collect();
    check_members(&members, &found, table);
    let own_limits =
        found.iter().filter_map(|unit| unit.hoist.as_ref()).map(|hoist| hoist.limit.unwrap_or(hoist.rated_load));
    let lowest = own_limits.chain(limit).chain(member_limit).min();
    if let Some(lowest) =
        lowest.filter(|lowest| hysteresis * Decimal::ONE_HUNDRED >= lowest * Decimal::from(warning_percent))
    {
        let cause =
            format!("with a `hysteresis` of {hysteresis}, the warning for the limit of {lowest} would never end");
        table.problem("hysteresis", cause, "write a small load, such as 2 % of the limit");
    }
    let first = AdderConfig::like(found.first()?);
    Some(AdderConfig {
        name: name.unwrap_or(id.clone()),
        id,
        area: area.or(first.area),
        unit: first.unit,
        members,
        limit,
        member_limit,
        warning_percent,
        hysteresis,
        delay,
        imbalance_percent,
        lift_above,
    })
}

fn not_negative(table: &Table<'_>, key: &'static str) -> Decimal {
    let number = table.decimal(key).unwrap_or_default();
    if number < Decimal::ZERO {
        table.problem(key, format!("`{key}` cannot be {number}"), "write 0 or more, or remove the line");
    }
    number.max(Decimal::ZERO)
}
