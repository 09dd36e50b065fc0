//! Weighings as a short table for people: local times, the instruments' names, and nothing of the chain.

use std::collections::HashMap;

use chrono::{DateTime, TimeDelta, Utc};

use super::spreadsheet::{DecimalSign, cell};
use crate::config::Config;
use crate::ledger::chain::record::{Any, Cell, Weighing};
use crate::ledger::query::listing::{Field, Item};
use crate::zone::Zone;

const COLUMNS: [&str; 12] =
    ["date", "time", "instrument", "alibi_id", "reference", "gross", "tare", "net", "unit", "by", "note", "record"];
/// A weighing that may have been made longer than this before its time has a note that says so.
const MAX_UNCERTAINTY: TimeDelta = TimeDelta::minutes(1);

/// How a plain CSV is written.
#[derive(Clone, Debug)]
pub struct Plain {
    sign: DecimalSign,
    zone: Zone,
    /// Each instrument's name, by its ID.
    names: HashMap<String, String>,
}

impl Plain {
    /// With the zone and the instruments' names of this plant.
    pub fn new(config: &Config, sign: DecimalSign) -> Self {
        let names = config.instruments.iter().map(|unit| (unit.id.clone(), unit.name.clone())).collect();
        Self { sign, zone: config.server.zone(), names }
    }

    /// Begins some lines, with the heading if these are the file's first.
    pub(super) fn writer(&self, is_first: bool) -> csv::Result<csv::Writer<Vec<u8>>> {
        let mut csv = self.sign.csv_writer(is_first);
        if is_first {
            csv.write_record(COLUMNS)?;
        }
        Ok(csv)
    }

    /// Writes a weighing's line.
    pub(super) fn write(&self, csv: &mut csv::Writer<Vec<u8>>, item: &Item) -> csv::Result<()> {
        match &item.record.body {
            Any::Weighing(weighing) => csv.write_record(self.row(item, weighing)),
            _ => Ok(()),
        }
    }

    fn row(&self, item: &Item, weighing: &Weighing) -> [String; COLUMNS.len()] {
        let text = |text: Option<&str>| cell(&Field::Plain(Cell::Text(text)), self.sign).into_owned();
        // A void or damaged weighing has no weights here, so that the sum of a column is right as it stands.
        let counts = item.record.intact && item.voided_by.is_none();
        let weight = |weight: &Option<String>| {
            cell(&Field::Weight(weight.as_deref().filter(|_| counts)), self.sign).into_owned()
        };
        let made_by = weighing.happened_by.parse::<DateTime<Utc>>().ok();
        let local = |form| made_by.map(|time| time.with_timezone(&self.zone).format(form).to_string());
        let name = self.names.get(&weighing.instrument).unwrap_or(&weighing.instrument);
        [
            local("%F").unwrap_or_default(),
            local("%T").unwrap_or_default(),
            text(Some(name)),
            weighing.alibi_id.map(|id| id.to_string()).unwrap_or_default(),
            text(weighing.reference.as_deref()),
            weight(&weighing.gross),
            weight(&weighing.tare),
            weight(&weighing.net),
            text(Some(&weighing.unit)),
            text(weighing.actor.as_deref()),
            note(item, weighing, made_by).into(),
            item.record.seq.to_string(),
        ]
    }
}

fn note(item: &Item, weighing: &Weighing, made_by: Option<DateTime<Utc>>) -> &'static str {
    let made_after = weighing.happened_after.as_deref().and_then(|time| time.parse::<DateTime<Utc>>().ok());
    let is_timed = match made_after.zip(made_by) {
        Some((after, by)) => (by - after).abs() <= MAX_UNCERTAINTY,
        None => !weighing.for_trade(),
    };
    match item.voided_by {
        _ if !item.record.intact => "damaged",
        Some(_) => "void",
        None if is_timed => "",
        None => "earlier",
    }
}
