//! Reads a list from a CSV file. Whatever could mean two things is refused by its row, never guessed.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::Serialize;
use sha2::{Digest, Sha256};

use super::columns::{Column, is_code};
use super::entry::{Entries, ListEntry, MAX_ENTRIES};
use super::rows::{NO_SEPARATOR, Row, SEPARATORS, Sheet};
use crate::text::Message;
use crate::tickets::By;

/// The heading is looked for among this many rows, since a title may stand above it.
const MAX_TITLE_ROWS: usize = 10;

/// A file that has been read whole, and can be taken into a list.
#[derive(Debug)]
pub struct Import {
    pub(super) by: By,
    pub(super) digest: String,
    columns: Vec<Column>,
    entries: Entries,
    /// How it was understood.
    pub reading: Reading,
}

/// How a file was understood.
#[derive(Clone, Debug, Serialize, JsonSchema)]
#[schemars(rename = "ListReading")]
pub struct Reading {
    /// How many entries it has.
    pub entries: usize,
    /// The row of its heading; those above it were skipped. Null if every row was taken as an entry.
    pub heading_row: Option<u64>,
    /// The headings of the columns that were left out.
    pub ignored_columns: Vec<String>,
    /// Whether it was not Unicode, and was read as Windows-1252.
    pub windows_1252: bool,
}

/// Where a file's entries are.
struct Shape {
    separator: u8,
    heading: Option<Row>,
    columns: Vec<Option<Column>>,
}

impl Import {
    /// Reads a file for the list `by`.
    pub fn read(by: By, bytes: &[u8]) -> Result<Self, Message> {
        let sheet = Sheet::decode(bytes)?;
        let mut shape = Shape::headed(by, &sheet).map_or_else(|| Shape::bare(by, &sheet), Ok)?;
        shape.refuse_doubtful_heading(by, &sheet)?;
        if let Some((codes, names)) = shape.codes_taken_for_names(&sheet).filter(|_| by != By::Vehicle) {
            let has_codes = shape.columns.contains(&Some(Column::Code));
            shape.columns[codes] = (!has_codes).then_some(Column::Code);
            shape.columns[names] = Some(Column::Name);
        }
        let heading_row = shape.heading.as_ref().map(|heading| heading.number);
        let entries = shape.entries(by, &sheet)?;
        let headings = shape.heading.iter().flat_map(|heading| &heading.cells).zip(&shape.columns);
        let ignored = headings.filter(|(heading, column)| column.is_none() && !heading.is_empty());
        let ignored_columns = ignored.map(|(heading, _)| heading.clone()).collect();
        Ok(Self {
            by,
            digest: hex::encode(Sha256::digest(bytes)),
            columns: shape.columns.into_iter().flatten().collect(),
            reading: Reading { entries: entries.len(), heading_row, ignored_columns, windows_1252: sheet.is_legacy },
            entries,
        })
    }

    /// An entry that `list` has already keeps the fields for which the file has no column.
    pub(super) fn apply(&self, list: &mut Entries, replace: bool) {
        list.retain(|key, _| !replace || self.entries.contains_key(key));
        for (key, read) in &self.entries {
            let entry = list.entry(key.clone()).or_default();
            self.columns.iter().for_each(|column| column.set(entry, column.of(read)));
        }
    }
}

impl Shape {
    /// Finds the row and the separator that give the most known headings.
    fn headed(by: By, sheet: &Sheet) -> Option<Self> {
        let separators =
            sheet.separator.map_or([NO_SEPARATOR].into_iter().chain(SEPARATORS).collect(), |one| vec![one]);
        let candidates = separators.into_iter().flat_map(|separator| {
            sheet.rows(separator).take(MAX_TITLE_ROWS).flatten().filter_map(move |row| {
                let columns = Column::headed_by(by, &row.cells)?;
                // Headings are compared without punctuation, so `Name;` must not pass for a row with no separator.
                let is_split =
                    separator != NO_SEPARATOR || !row.cells[0].bytes().any(|byte| SEPARATORS.contains(&byte));
                is_split.then_some(Self { separator, heading: Some(row), columns })
            })
        });
        candidates.min_by_key(|shape| {
            let known = shape.columns.iter().flatten().count();
            let is_tidy = shape.heading.iter().flat_map(|row| &row.cells).all(|cell| !cell.contains([';', ',', '\t']));
            Reverse((known, shape.columns.len(), is_tidy))
        })
    }

    /// A lone word such as `Material` straight below another row may be a name, and the rows above it too.
    fn refuse_doubtful_heading(&self, by: By, sheet: &Sheet) -> Result<(), Message> {
        let Some(heading) = self.heading.as_ref().filter(|heading| heading.cells.len() == 1) else { return Ok(()) };
        let numbers: Vec<_> = sheet.rows(self.separator).take(MAX_TITLE_ROWS).flatten().map(|row| row.number).collect();
        if numbers.iter().any(|number| number + 1 == heading.number) {
            return Err(message!("list-heading-needed", row = numbers[0], list = by.name()));
        }
        Ok(())
    }

    /// The places of the codes and the names in a file such as `Customer;Name`, whose first column holds only codes.
    fn codes_taken_for_names(&self, sheet: &Sheet) -> Option<(usize, usize)> {
        let heading = self.heading.as_ref()?;
        let codes = self.columns.iter().position(|column| *column == Some(Column::Name))?;
        let mut headings = heading.cells.iter().zip(&self.columns);
        let names = headings.position(|(cell, column)| column.is_none() && Column::is_plain_name(cell))?;
        let rows = sheet.rows(self.separator).flatten();
        let mut entries = rows.filter(|row| row.number > heading.number && row.cells != heading.cells);
        let holds_codes = entries.all(|row| row.cells.get(codes).is_none_or(|cell| cell.is_empty() || is_code(cell)));
        holds_codes.then_some((codes, names))
    }

    /// With no heading, a comma separates only if most rows have one: a name may have one too.
    fn bare(by: By, sheet: &Sheet) -> Result<Self, Message> {
        let whole: Vec<_> = sheet.rows(NO_SEPARATOR).flatten().collect();
        let rows_split = |separator: u8| {
            let count =
                sheet.rows(separator).flatten().zip(&whole).filter(|(split, row)| split.cells != row.cells).count();
            let least = if b"\t;".contains(&separator) { 1 } else { whole.len() / 2 + 1 };
            (count >= least).then_some((separator, count))
        };
        let likeliest = SEPARATORS.into_iter().filter_map(rows_split).min_by_key(|(_, count)| Reverse(*count));
        let separator = sheet.separator.or(likeliest.map(|(separator, _)| separator)).unwrap_or(NO_SEPARATOR);
        let rows = sheet.rows(separator).collect::<Result<Vec<_>, _>>()?;
        let first = rows.first().ok_or(phrase!("list-file-is-empty"))?;
        let is_other_list = By::ALL.iter().any(|other| Column::headed_by(*other, &first.cells).is_some());
        let cells: Vec<_> = rows.iter().map(|row| row.cells.as_slice()).collect();
        let columns = Column::guessed(by, &cells).filter(|_| !is_other_list);
        // In `Gravel 0,5`, the comma may be a decimal sign.
        let ends_in_digit =
            |cells: &&[String]| cells.len() > 1 && cells[0].ends_with(|each: char| each.is_ascii_digit());
        let may_be_decimals = separator == b',' && cells.iter().any(ends_in_digit);
        let columns = columns.filter(|columns| !may_be_decimals || columns.last() != Some(&Some(Column::Code)));
        let columns = columns.ok_or_else(|| message!("list-heading-needed", row = first.number, list = by.name()))?;
        Ok(Self { separator, heading: None, columns })
    }

    fn entries(&self, by: By, sheet: &Sheet) -> Result<Entries, Message> {
        let mut found = BTreeMap::<String, (u64, ListEntry)>::new();
        let mut codes = BTreeMap::new();
        for row in sheet.rows(self.separator) {
            let row = row?;
            let is_heading = |heading: &Row| row.number <= heading.number || row.cells == heading.cells;
            if self.heading.as_ref().is_some_and(is_heading) {
                continue;
            }
            let in_row = |why: Message| message!("list-in-row", row = row.number, why);
            let entry = self.entry(&row).and_then(|entry| entry.checked(by)).map_err(in_row)?;
            let (first, earlier) = found.entry(by.key(&entry.name)).or_insert((row.number, entry.clone()));
            if (ListEntry { name: earlier.name.clone(), ..entry.clone() }) != *earlier {
                return Err(in_row(message!("list-name-repeated", name = entry.name, first = *first)));
            }
            if let Some(code) = &entry.code {
                let owner = *codes.entry(by.key(code)).or_insert(*first);
                if owner != *first {
                    return Err(in_row(message!("list-code-repeated", code, first = owner)));
                }
            }
            if found.len() > MAX_ENTRIES {
                return Err(in_row(message!("list-too-long", most = MAX_ENTRIES)));
            }
        }
        if found.is_empty() {
            return Err(message!("list-file-is-empty"));
        }
        Ok(found.into_iter().map(|(key, (_, entry))| (key, entry)).collect())
    }

    fn entry(&self, row: &Row) -> Result<ListEntry, Message> {
        if row.cells.len() > self.columns.len() {
            return Err(message!("list-too-many-cells", cells = row.cells.len(), columns = self.columns.len()));
        }
        let mut entry = ListEntry::default();
        for (cell, column) in row.cells.iter().zip(&self.columns) {
            match column {
                Some(Column::Note) => entry.note = Some(cell.replace(['\n', '\t'], " ")),
                Some(column) => column.set(&mut entry, Some(cell.clone())),
                None => (),
            }
        }
        Ok(entry)
    }
}

#[cfg(test)]
mod tests;
