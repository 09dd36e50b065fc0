//! CSV that a spreadsheet opens as it was meant: numbers as numbers, and text as text, never as a formula.

use std::borrow::Cow;

use chrono::{DateTime, Utc};
use chrono_tz::Tz;

use crate::ledger::chain::record::Cell;
use crate::ledger::query::listing::{Field, Item};
use crate::ledger::query::totals::Total;
use crate::zone::Zone;

/// Without it, Excel reads UTF-8 as the local code page.
pub(super) const BYTE_ORDER_MARK: &str = "\u{feff}";
/// A spreadsheet shows a longer number with an exponent, and rounds one of over 15 digits.
const MAX_PLAIN_DIGITS: usize = 11;
const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];

/// How the reader's spreadsheet writes numbers. Where decimals follow a comma, columns are split by semicolons.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum DecimalSign {
    /// 756.8, with commas between columns
    #[default]
    Point,
    /// 756,8, with semicolons between columns
    Comma,
}

impl DecimalSign {
    /// Writes lines of a file that does not come from the ledger. `is_start` says whether they are its first.
    pub fn csv_writer(self, is_start: bool) -> csv::Writer<Vec<u8>> {
        writer(if is_start { BYTE_ORDER_MARK } else { "" }, self)
    }

    /// A cell of such a file, which a spreadsheet shows as that very text.
    pub fn text_cell(self, text: &str) -> Cow<'_, str> {
        cell(&Field::Plain(Cell::Text(Some(text))), self)
    }
}

/// The names of the fields of `header`, if given, and a line for each item.
pub(super) fn write(header: Option<Item>, items: &[Item], sign: DecimalSign, zone: Tz) -> csv::Result<Vec<u8>> {
    let mut csv = writer(if header.is_some() { BYTE_ORDER_MARK } else { "" }, sign);
    if let Some(header) = header {
        csv.write_record(columns(&header, sign, zone).into_iter().map(|(name, _)| name))?;
    }
    for item in items {
        csv.write_record(columns(item, sign, zone).into_iter().map(|(_, text)| text))?;
    }
    csv.into_inner().map_err(|error| error.into_error().into())
}

/// An item's fields, and its time in `zone` as a date cell. Sheets read columns by position, so that time keeps its
/// place after the hash, and newer fields follow it.
fn columns(item: &Item, sign: DecimalSign, zone: Tz) -> Vec<(&'static str, String)> {
    let mut columns: Vec<_> =
        item.fields().iter().map(|(name, field)| (*name, cell(field, sign).into_owned())).collect();
    let recorded_at = item.record.recorded_at.parse::<DateTime<Utc>>();
    let local = recorded_at.map(|time| time.with_timezone(&Zone::from(zone)).format("%F %T").to_string());
    let place = columns.iter().position(|(name, _)| *name == "hash").map_or(columns.len(), |hash| hash + 1);
    columns.insert(place, ("local_time", local.unwrap_or_default()));
    columns
}

/// A whole file of totals.
pub(super) fn write_totals(totals: &[Total], sign: DecimalSign) -> csv::Result<Vec<u8>> {
    let mut csv = writer(BYTE_ORDER_MARK, sign);
    csv.write_record([
        "instrument",
        "kind",
        "quantity",
        "unit",
        "count",
        "sum",
        "undated",
        "undated_sum",
        "voided",
        "damaged",
        "missing",
    ])?;
    for total in totals {
        let text = |text| Field::Plain(Cell::Text(text));
        let number = |number| Field::Plain(Cell::Number(Some(number)));
        let sums = [total.sum, total.undated_sum].map(|sum| total.quantity.map(|_| sum.to_string()));
        let fields = [
            text(Some(&total.instrument)),
            text(Some(&total.kind)),
            text(total.quantity),
            text(Some(&total.unit)),
            number(total.count),
            Field::Weight(sums[0].as_deref()),
            number(total.undated),
            Field::Weight(sums[1].as_deref()),
            number(total.voided),
            number(total.damaged),
            number(total.missing),
        ];
        csv.write_record(fields.iter().map(|field| cell(field, sign).into_owned()))?;
    }
    csv.into_inner().map_err(|error| error.into_error().into())
}

pub(super) fn writer(start: &str, sign: DecimalSign) -> csv::Writer<Vec<u8>> {
    let delimiter = if sign == DecimalSign::Comma { b';' } else { b',' };
    csv::WriterBuilder::new().delimiter(delimiter).terminator(csv::Terminator::CRLF).from_writer(Vec::from(start))
}

pub(super) fn cell<'a>(field: &Field<'a>, sign: DecimalSign) -> Cow<'a, str> {
    match *field {
        Field::Plain(Cell::Text(Some(text))) if would_be_converted(text) => format!("'{text}").into(),
        Field::Plain(Cell::Text(Some(text))) | Field::Json(text) => inert(text),
        Field::Plain(Cell::Number(Some(number))) => number.to_string().into(),
        Field::Weight(Some(weight)) if sign == DecimalSign::Comma => weight.replace('.', ",").into(),
        Field::Weight(Some(weight)) => weight.into(),
        Field::Flag(flag) => if flag { "true" } else { "false" }.into(),
        Field::Hash(hash) => hex::encode(hash).into(),
        Field::Plain(_) | Field::Weight(None) => "".into(),
    }
}

/// Whether a spreadsheet would take this text for a number, a date or a time, and so show something else.
fn would_be_converted(text: &str) -> bool {
    let is_short_number =
        text.len() <= MAX_PLAIN_DIGITS && text.parse::<u64>().is_ok_and(|number| number.to_string() == text);
    let belongs_in_one = |word: &str| {
        let word = word.to_ascii_lowercase();
        ["", "e", "am", "pm"].contains(&word.as_str())
            || word.len() >= 3 && MONTHS.iter().any(|month| month.starts_with(&word))
    };
    let mut words = text.split(|each: char| each.is_ascii_digit() || " .,:/-+%$€£()".contains(each));
    let has_digits = text.contains(|each: char| each.is_ascii_digit());
    // Text that could begin a formula gets its apostrophes from `inert`.
    has_digits && !is_short_number && words.all(belongs_in_one) && inert(text) == text
}

/// Puts an apostrophe before each sign that could begin a formula. A spreadsheet set to the other decimal sign splits
/// the text at other places, so a cell may also begin after any separator inside it.
fn inert(text: &str) -> Cow<'_, str> {
    let mut safe = String::new();
    let mut copied = 0;
    let mut may_begin = true;
    for (at, each) in text.char_indices() {
        if may_begin && "=+-@".contains(each) {
            safe.extend([&text[copied..at], "'"]);
            copied = at;
        }
        let is_separator = ",;\t\r\n".contains(each);
        let is_skipped = each == '"' || each.is_whitespace();
        may_begin = is_separator || (may_begin && is_skipped);
    }
    if safe.is_empty() { text.into() } else { (safe + &text[copied..]).into() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_that_looks_like_a_number_or_a_date_stays_text() {
        let written = |text| cell(&Field::Plain(Cell::Text(Some(text))), DecimalSign::Point).into_owned();
        for text in
            ["123456789012345678", "400638133393", "007", "12E3", "1.10", "3-4", "01/02/26", "10:30", "MAR1", "5%"]
        {
            assert_eq!(written(text), format!("'{text}"));
        }
        for text in ["4711", "0", "AB123CD", "silo-1", "lot 7", "2026-03-01T06:00:00.000Z", "May", "e"] {
            assert_eq!(written(text), text);
        }
    }

    #[test]
    fn no_text_can_begin_a_formula() {
        let cases = [("=1+1", "'=1+1"), (" @SUM(A1)", " '@SUM(A1)"), ("lot;=A1,\"+B2", "lot;'=A1,\"'+B2"), ("-", "'-")];
        for (text, safe) in cases {
            assert_eq!(inert(text), safe);
        }
        assert_eq!(inert("silo-1, a=b, più"), "silo-1, a=b, più");
    }
}
