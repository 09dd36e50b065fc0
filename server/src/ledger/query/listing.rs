//! Records as the API and the exports list them: their columns, with what was found when they were read.

use schemars::{JsonSchema, Schema, SchemaGenerator};
use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use super::paging::{Page, Paging};
use super::search::{AuditFilter, WeighingFilter, select_numbers};
use crate::ledger::Error;
use crate::ledger::chain::period::Period;
use crate::ledger::chain::reader::{Reader, Rows};
use crate::ledger::chain::record::{Any, Body, Cell, Entry, Gap, Record, Table, Weighing, as_hex};
use crate::ledger::chain::store::{PAGE, Store, select};
use crate::ledger::chain::window::{Bounds, Place};

/// As many as a weighing has.
const MOST_FIELDS: usize = 23;

/// Which records to list.
#[derive(Clone, Debug)]
pub enum Selection {
    /// Weighings.
    Weighings(WeighingFilter),
    /// Gap records, filled or not, of one instrument or of all.
    Gaps(Option<String>, Period),
    /// Audit entries.
    Audit(AuditFilter),
}

/// A listed record. It serialises as one flat object.
#[derive(Clone, Debug)]
pub struct Item {
    /// The record.
    pub record: Record<Any>,
    /// The audit entry that voids it.
    pub voided_by: Option<i64>,
    /// Whether a weighing was made in the period that was asked for.
    place: Place,
}

#[derive(Serialize)]
#[serde(untagged)]
pub(in crate::ledger) enum Field<'a> {
    Plain(Cell<'a>),
    Weight(Option<&'a str>),
    Json(#[serde(serialize_with = "parsed")] &'a str),
    Flag(bool),
    Hash(#[serde(serialize_with = "as_hex::serialize")] &'a [u8]),
}

fn parsed<S: Serializer>(text: &str, serializer: S) -> Result<S::Ok, S::Error> {
    serde_json::from_str::<Value>(text).unwrap_or_default().serialize(serializer)
}

impl Item {
    fn blank(body: Any) -> Self {
        let record = Record { seq: 0, recorded_at: String::new(), body, prev: [0; 32], hash: [0; 32], intact: true };
        Self::plain(record)
    }

    fn plain(record: Record<Any>) -> Self {
        Self { record, voided_by: None, place: Place::Inside }
    }

    /// A record that a head office holds, as found by a search of `period`.
    pub(crate) fn witnessed(record: Record<Any>, voided_by: Option<i64>, period: &Period) -> Self {
        let place = if let Any::Weighing(weighing) = &record.body { weighing.place_in(period) } else { Place::Inside };
        Self { record, voided_by, place }
    }

    /// A weighing whose void is damaged counts as damaged too, as in totals.
    fn of_weighing(mut weighing: Record<Weighing>, void: Option<&Record<Entry>>, bounds: &Bounds) -> Self {
        weighing.intact &= void.is_none_or(|void| void.intact);
        Self { place: bounds.place_of(&weighing), record: weighing.into_any(), voided_by: void.map(|void| void.seq) }
    }

    /// The shape of an item from the table of `T`: the table's columns, and whatever else an item is written with.
    pub fn schema<T: JsonSchema + Default + Into<Any>>(generator: &mut SchemaGenerator) -> Schema {
        let mut schema = T::json_schema(generator);
        let mut properties = schema.remove("properties").unwrap_or_default();
        let blank = Self::blank(T::default().into());
        for (name, field) in blank.fields() {
            properties[name]["type"] = match field {
                Field::Plain(_) if properties[name].is_object() => continue,
                Field::Plain(Cell::Number(Some(_))) => json!("integer"),
                Field::Plain(Cell::Number(None)) => json!(["integer", "null"]),
                Field::Plain(Cell::Text(_)) | Field::Hash(_) => json!("string"),
                Field::Weight(_) => json!(["string", "null"]),
                Field::Json(_) => json!(["object", "null"]),
                Field::Flag(_) => json!("boolean"),
            };
        }
        schema.insert("properties".into(), properties);
        schema.insert("required".into(), blank.fields().iter().map(|(name, _)| *name).collect());
        schema
    }

    pub(in crate::ledger) fn fields(&self) -> Vec<(&'static str, Field<'_>)> {
        let record = &self.record;
        let mut fields = Vec::with_capacity(MOST_FIELDS);
        fields.push(("seq", Field::Plain(Cell::Number(Some(record.seq)))));
        fields.push(("recorded_at", Field::Plain(Cell::Text(Some(&record.recorded_at)))));
        fields.extend(record.layout().1.iter().zip(record.cells()).map(|(&name, cell)| match (name, cell) {
            // The weights of a damaged record are withheld, so that no sum can take them in by oversight.
            ("net" | "gross" | "tare", Cell::Text(weight)) => (name, Field::Weight(weight.filter(|_| record.intact))),
            ("details", Cell::Text(Some(json))) => (name, Field::Json(if record.intact { json } else { "null" })),
            ("message", _) if !record.intact => (name, Field::Plain(Cell::Text(Some("")))),
            _ => (name, Field::Plain(cell)),
        }));
        if let Any::Weighing(weighing) = &record.body {
            fields.push(("for_trade", Field::Flag(weighing.for_trade())));
            fields.push(("voided_by", Field::Plain(Cell::Number(self.voided_by))));
        }
        fields.extend([("intact", Field::Flag(record.intact)), ("hash", Field::Hash(&record.hash))]);
        if matches!(record.body, Any::Weighing(_)) {
            fields.push(("period", Field::Plain(Cell::Text(Some(self.place.name())))));
        }
        fields
    }
}

impl Serialize for Item {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.fields())
    }
}

impl Selection {
    /// Whether it leaves out no record of its table.
    fn is_all(&self) -> bool {
        match self {
            Self::Weighings(filter) => *filter == WeighingFilter::default(),
            Self::Gaps(instrument, period) => instrument.is_none() && *period == Period::default(),
            Self::Audit(filter) => *filter == AuditFilter::default(),
        }
    }

    /// An item with nothing in it, for the names of its table and fields.
    pub(in crate::ledger) fn blank(&self) -> Item {
        Item::blank(match self {
            Self::Weighings(_) => Weighing::default().into(),
            Self::Gaps(..) => Gap::default().into(),
            Self::Audit(_) => Entry::default().into(),
        })
    }
}

impl Store {
    /// One page of a selection.
    pub async fn items(&self, selection: &Selection, paging: Paging) -> Result<Page<Item>, Error> {
        Ok(match selection {
            Selection::Weighings(filter) => {
                let page = self.weighings(filter, paging).await?;
                let voids = self.voids(&page.items).await?;
                let bounds = Bounds::of(&filter.period);
                let item = |weighing: Record<Weighing>| {
                    let void = voids.get(&weighing.seq);
                    Item::of_weighing(weighing, void, &bounds)
                };
                Page { items: page.items.into_iter().map(item).collect(), next: page.next }
            }
            Selection::Gaps(instrument, period) => {
                let search = self.search_gaps(select::<Gap>, instrument.as_deref(), period).await?;
                listed(self.page::<Gap>(search, paging).await?)
            }
            Selection::Audit(filter) => listed(self.audit(filter, paging).await?),
        })
    }

    /// The records of a selection that come next `after` a number and by `last`, and the number to go on from.
    pub(in crate::ledger) async fn next_rows(
        &self,
        selection: &Selection,
        after: Option<i64>,
        last: i64,
    ) -> Result<(Rows, Option<i64>), Error> {
        if !selection.is_all() {
            let mut page = self.numbers(selection, after).await?;
            page.items.retain(|seq| *seq <= last);
            return Ok((Rows::Numbered(page.items), page.next));
        }
        // Listing the numbers first would read the table twice.
        let sql = format!("SELECT min(seq) FROM {} WHERE seq > ?", selection.blank().record.layout().0);
        let query = sqlx::query_scalar(sqlx::AssertSqlSafe(sql)).bind(after.unwrap_or(i64::MIN));
        let first: Option<i64> = query.fetch_one(&self.pool).await?;
        let Some(first) = first else { return Ok((Rows::Numbered(Vec::new()), None)) };
        let end = last.min(first.saturating_add(PAGE - 1));
        Ok((Rows::Between(first, end), Some(end)))
    }

    /// The sequence numbers of the largest page of a selection that follows `after`.
    async fn numbers(&self, selection: &Selection, after: Option<i64>) -> Result<Page<i64>, Error> {
        let search = match selection {
            Selection::Weighings(filter) => self.search_weighings(select_numbers::<Weighing>, filter).await?,
            Selection::Gaps(instrument, period) => {
                self.search_gaps(select_numbers::<Gap>, instrument.as_deref(), period).await?
            }
            Selection::Audit(filter) => self.search_audit(select_numbers::<Entry>, filter).await?,
        };
        self.page_of_numbers(search, after).await
    }

    /// One weighing.
    pub async fn item(&self, weighing: Record<Weighing>) -> Result<Item, Error> {
        let void = self.voids(std::slice::from_ref(&weighing)).await?.into_values().next();
        Ok(Item::of_weighing(weighing, void.as_ref(), &Bounds::of(&Period::default())))
    }
}

impl Reader {
    /// Visits the items of a selection that are in these [rows](Store::next_rows).
    pub(in crate::ledger) fn items(
        &self,
        selection: &Selection,
        rows: &Rows,
        visit: &mut dyn FnMut(&Item),
    ) -> Result<(), Error> {
        match selection {
            Selection::Weighings(filter) => {
                let voids = match rows {
                    Rows::Numbered(seqs) => self.voids(seqs.iter().copied())?,
                    Rows::Between(first, last) => self.voids(*first..=*last)?,
                };
                let bounds = Bounds::of(&filter.period);
                self.rows::<Weighing>(rows, |weighing| {
                    let void = voids.get(&weighing.seq);
                    let item = Item::of_weighing(std::mem::replace(weighing, Record::missing(0)), void, &bounds);
                    visit(&item);
                    // The next row is read into these strings, which spares a dozen allocations.
                    if let Any::Weighing(body) = item.record.body {
                        weighing.body = *body;
                        weighing.recorded_at = item.record.recorded_at;
                    }
                })
            }
            Selection::Gaps(..) => self.rows::<Gap>(rows, |gap| visit(&Item::plain(gap.clone().into_any()))),
            Selection::Audit(_) => self.rows::<Entry>(rows, |entry| visit(&Item::plain(entry.clone().into_any()))),
        }
    }
}

fn listed<T: Table>(page: Page<Record<T>>) -> Page<Item> {
    Page { items: page.items.into_iter().map(|record| Item::plain(record.into_any())).collect(), next: page.next }
}
