//! CSV that a spreadsheet opens as it was meant: numbers as numbers, and text as text, never as a formula.

use std::borrow::Cow;

use jiff::fmt::temporal::DateTimePrinter;
use jiff::tz::TimeZone;

use crate::ledger::chain::record::{Cell, as_hex};
use crate::ledger::query::listing::{Field, Item};
use crate::ledger::query::totals::Total;
use crate::zone::Zone;

/// Without it, Excel reads UTF-8 as the local code page.
const BYTE_ORDER_MARK: &str = "\u{feff}";
/// A spreadsheet shows a longer number with an exponent, and rounds one of over 15 digits.
const MAX_PLAIN_DIGITS: usize = 11;
/// An empty cell that has an address. Copying from one that has none is slow on processors with masked loads.
const EMPTY: &[u8] = b" ".split_at(0).0;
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
    /// Writes lines of a file. `is_start` says whether they are its first.
    pub fn csv_writer(self, is_start: bool) -> csv::Writer<Vec<u8>> {
        let start = if is_start { BYTE_ORDER_MARK } else { "" };
        let delimiter = if self == Self::Comma { b';' } else { b',' };
        csv::WriterBuilder::new().delimiter(delimiter).terminator(csv::Terminator::CRLF).from_writer(Vec::from(start))
    }

    /// A cell of such a file, which a spreadsheet shows as that very text.
    pub fn text_cell(self, text: &str) -> Cow<'_, str> {
        cell(&Field::Plain(Cell::Text(Some(text))), self)
    }
}

/// Lines of items: their fields, and their time in the site's zone as a date cell. Sheets read columns by position, so
/// that time keeps its place after the hash, and newer fields follow it.
pub(super) struct Sheet {
    csv: csv::Writer<Vec<u8>>,
    sign: DecimalSign,
    zone: TimeZone,
    line: csv::ByteRecord,
    local_time: String,
}

impl Sheet {
    /// It begins with the names of the fields of `header`, if given.
    pub(super) fn new(header: Option<Item>, sign: DecimalSign, zone: Zone) -> csv::Result<Self> {
        let mut csv = sign.csv_writer(header.is_some());
        if let Some(header) = header {
            let names =
                header.fields().into_iter().map(|(name, _)| [Some(name), (name == "hash").then_some("local_time")]);
            csv.write_record(names.flatten().flatten())?;
        }
        Ok(Self { csv, sign, zone: zone.rules(), line: csv::ByteRecord::new(), local_time: String::new() })
    }

    pub(super) fn write(&mut self, item: &Item) -> csv::Result<()> {
        const DATE_CELL: DateTimePrinter = DateTimePrinter::new().separator(b' ').precision(Some(0));
        self.local_time.clear();
        if let Ok(time) = item.record.recorded_at.parse() {
            // Writing to a string cannot fail.
            drop(DATE_CELL.print_datetime(&self.zone.to_datetime(time), &mut self.local_time));
        }
        self.line.clear();
        for (_, field) in &item.fields() {
            match field {
                Field::Plain(Cell::Number(Some(number))) => {
                    self.line.push_field(itoa::Buffer::new().format(*number).as_bytes());
                }
                Field::Plain(Cell::Number(None) | Cell::Text(None)) => self.line.push_field(EMPTY),
                Field::Hash(hash) => {
                    self.line.push_field(as_hex::digits(hash, &mut [0; 64]));
                    self.line.push_field(self.local_time.as_bytes());
                }
                _ => self.line.push_field(cell(field, self.sign).as_bytes()),
            }
        }
        self.csv.write_byte_record(&self.line)
    }

    pub(super) fn into_bytes(self) -> csv::Result<Vec<u8>> {
        into_bytes(self.csv)
    }
}

/// A whole file of totals.
pub(super) fn write_totals(totals: &[Total], sign: DecimalSign) -> csv::Result<Vec<u8>> {
    let mut csv = sign.csv_writer(true);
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
    into_bytes(csv)
}

pub(super) fn into_bytes(csv: csv::Writer<Vec<u8>>) -> csv::Result<Vec<u8>> {
    csv.into_inner().map_err(|error| error.into_error().into())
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
    // This settles most cells cheaply: text with no digit, and stored times, whose Z ends no word that belongs in a date.
    if text.as_bytes().last() == Some(&b'Z') || !text.bytes().any(|byte| byte.is_ascii_digit()) {
        return false;
    }
    let is_short_number =
        text.len() <= MAX_PLAIN_DIGITS && text.parse::<u64>().is_ok_and(|number| number.to_string() == text);
    let belongs_in_one = |word: &str| {
        let begins = |month: &&str| month.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word));
        match word.len() {
            0 => true,
            1..3 => ["e", "am", "pm"].iter().any(|short| short.eq_ignore_ascii_case(word)),
            _ => MONTHS.iter().any(begins),
        }
    };
    let is_between_words = |each: char| !each.is_ascii_alphabetic() && "0123456789 .,:/-+%$€£()".contains(each);
    let mut words = text.split(is_between_words);
    // Text that could begin a formula gets its apostrophes from `inert`.
    !is_short_number && words.all(belongs_in_one) && inert(text) == text
}

/// Puts an apostrophe before each sign that could begin a formula. A spreadsheet set to the other decimal sign splits
/// the text at other places, so a cell may also begin after any separator inside it.
fn inert(text: &str) -> Cow<'_, str> {
    // Most cells begin with a letter or a digit, and have no separator.
    let bytes = text.as_bytes();
    if bytes.first().is_some_and(u8::is_ascii_alphanumeric)
        && !bytes.iter().any(|byte| matches!(byte, b',' | b';' | ..b' '))
    {
        return text.into();
    }
    let mut safe = String::new();
    let mut copied = 0;
    let mut may_begin = true;
    for (at, each) in text.char_indices() {
        if may_begin && matches!(each, '=' | '+' | '-' | '@') {
            safe.extend([&text[copied..at], "'"]);
            copied = at;
        }
        let is_separator = matches!(each, ',' | ';' | '\t' | '\r' | '\n');
        let is_skipped = || each == '"' || each.is_whitespace();
        may_begin = is_separator || (may_begin && is_skipped());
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
