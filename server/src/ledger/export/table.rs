//! A CSV file of a report's rows, written as the records' exports are.

use rust_decimal::Decimal;

use super::spreadsheet::{DecimalSign, cell};
use crate::ledger::chain::record::Cell;
use crate::ledger::query::listing::Field;

/// One value of a row.
pub enum Datum {
    /// A user's text, which no spreadsheet may take for anything else.
    Text(Option<String>),
    /// A weight or a count.
    Number(Option<Decimal>),
    /// Our own text, such as a time, which a spreadsheet is meant to understand.
    Plain(String),
}

/// A column's name, and what it shows of a row.
pub type Column<'a, T> = (&'static str, &'a dyn Fn(&T) -> Datum);

/// A user's text as an export writes it.
pub(crate) fn text_cell(text: &str) -> String {
    cell(&Field::Plain(Cell::Text(Some(text))), DecimalSign::Point).into_owned()
}

/// The whole file.
pub fn table<T>(columns: &[Column<'_, T>], rows: &[T], sign: DecimalSign) -> csv::Result<Vec<u8>> {
    let written = |datum| match datum {
        Datum::Text(text) => cell(&Field::Plain(Cell::Text(text.as_deref())), sign).into_owned(),
        Datum::Number(number) => cell(&Field::Weight(number.map(|it| it.to_string()).as_deref()), sign).into_owned(),
        Datum::Plain(text) => text,
    };
    let mut csv = sign.csv_writer(true);
    csv.write_record(columns.iter().map(|(name, _)| name))?;
    for row in rows {
        csv.write_record(columns.iter().map(|(_, value)| written(value(row))))?;
    }
    csv.into_inner().map_err(|error| error.into_error().into())
}
