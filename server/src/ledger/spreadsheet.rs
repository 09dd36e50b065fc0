//! CSV that a spreadsheet opens as it was meant: numbers as numbers, and text as text, never as a formula.

use std::borrow::Cow;

use chrono::{DateTime, Utc};
use chrono_tz::Tz;

use super::listing::{Field, Item};
use super::record::Cell;

/// Without it, Excel reads UTF-8 as the local code page.
const BYTE_ORDER_MARK: &str = "\u{feff}";

/// How the reader's spreadsheet writes numbers. Where decimals follow a comma, columns are split by semicolons.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum DecimalSign {
    /// 756.8, with commas between columns
    #[default]
    Point,
    /// 756,8, with semicolons between columns
    Comma,
}

/// The names of the fields of `header`, if given, and a line for each item. A last column has the time in `zone`, as a date cell.
pub(super) fn write(header: Option<Item>, items: &[Item], sign: DecimalSign, zone: Tz) -> csv::Result<Vec<u8>> {
    let start = if header.is_some() { BYTE_ORDER_MARK } else { "" };
    let delimiter = if sign == DecimalSign::Comma { b';' } else { b',' };
    let mut csv =
        csv::WriterBuilder::new().delimiter(delimiter).terminator(csv::Terminator::CRLF).from_writer(Vec::from(start));
    if let Some(header) = header {
        csv.write_record(header.fields().into_iter().map(|(name, _)| name).chain(["local_time"]))?;
    }
    for item in items {
        for (_, field) in item.fields() {
            csv.write_field(cell(&field, sign).as_bytes())?;
        }
        let local = item
            .record
            .recorded_at
            .parse()
            .map(|time: DateTime<Utc>| time.with_timezone(&zone).format("%F %T").to_string());
        csv.write_record([local.unwrap_or_default()])?;
    }
    csv.into_inner().map_err(|error| error.into_error().into())
}

fn cell<'a>(field: &Field<'a>, sign: DecimalSign) -> Cow<'a, str> {
    match *field {
        Field::Plain(Cell::Text(Some(text))) | Field::Json(text) => inert(text),
        Field::Plain(Cell::Number(Some(number))) => number.to_string().into(),
        Field::Weight(Some(weight)) if sign == DecimalSign::Comma => weight.replace('.', ",").into(),
        Field::Weight(Some(weight)) => weight.into(),
        Field::Flag(flag) => if flag { "true" } else { "false" }.into(),
        Field::Hash(hash) => hex::encode(hash).into(),
        Field::Plain(_) | Field::Weight(None) => "".into(),
    }
}

/// Puts an apostrophe before each sign that could begin a formula. A spreadsheet set to the other decimal sign splits
/// the text at other places, so a cell may also begin after any separator inside it.
fn inert(text: &str) -> Cow<'_, str> {
    let mut safe = String::new();
    let (mut copied, mut may_begin) = (0, true);
    for (at, each) in text.char_indices() {
        if may_begin && "=+-@".contains(each) {
            safe.extend([&text[copied..at], "'"]);
            copied = at;
        }
        may_begin = ",;\t\r\n".contains(each) || (may_begin && (each == '"' || each.is_whitespace()));
    }
    if safe.is_empty() { text.into() } else { (safe + &text[copied..]).into() }
}

#[cfg(test)]
mod tests {
    use super::inert;

    #[test]
    fn no_text_can_begin_a_formula() {
        let cases = [("=1+1", "'=1+1"), (" @SUM(A1)", " '@SUM(A1)"), ("lot;=A1,\"+B2", "lot;'=A1,\"'+B2"), ("-", "'-")];
        for (text, safe) in cases {
            assert_eq!(inert(text), safe);
        }
        assert_eq!(inert("silo-1, a=b, più"), "silo-1, a=b, più");
    }
}
