//! Splits a file into rows and cells, as spreadsheets save it.

use crate::config::text;
use crate::ledger::text_cell;
use crate::text::Message;

/// What may stand between cells, the likeliest to be meant as that first.
pub(super) const SEPARATORS: [u8; 4] = *b"\t;,|";
/// Keeps each row whole, since no list has this character.
pub(super) const NO_SEPARATOR: u8 = 0x1f;
/// How workbooks begin: Excel's and OpenDocument's archives, and Excel's older format.
const WORKBOOKS: [&[u8]; 2] = [b"PK\x03\x04", b"\xD0\xCF\x11\xE0"];
/// Added as a last row. If it does not come out as one, a quotation mark has swallowed it.
const END: &str = "\u{3}";

/// A row that is neither blank nor a mere rule.
pub(super) struct Row {
    /// The line on which it begins.
    pub(super) number: u64,
    /// Trimmed, with none that is empty at the end.
    pub(super) cells: Vec<String>,
}

/// A file's text.
pub(super) struct Sheet {
    text: String,
    /// What its first line says, as in `sep=;`.
    pub(super) separator: Option<u8>,
    /// Whether it is not Unicode, and was taken for Windows-1252.
    pub(super) is_legacy: bool,
}

impl Sheet {
    pub(super) fn decode(bytes: &[u8]) -> Result<Self, Message> {
        if WORKBOOKS.iter().any(|start| bytes.starts_with(start)) {
            return Err(message!("list-file-is-workbook"));
        }
        let mut text = text::decode(bytes)?.replace('\u{feff}', "");
        let is_markup = text.trim_start().starts_with(['<', '{']) || text.starts_with("%PDF");
        if is_markup || text.contains(|each: char| each.is_ascii_control() && !each.is_whitespace()) {
            return Err(message!("list-file-is-not-csv"));
        }
        let first = text.lines().next().unwrap_or_default();
        let hint = first.trim_start_matches('"').to_ascii_lowercase();
        let separator = hint.strip_prefix("sep=").and_then(|rest| rest.bytes().next()).filter(u8::is_ascii);
        if separator.is_some() {
            text.replace_range(..first.len(), "");
        }
        let is_legacy = str::from_utf8(bytes).is_err() && text::marked_unicode(bytes).is_none();
        Ok(Self { text: format!("{text}\n{END}"), separator, is_legacy })
    }

    /// Every row, split at `separator`. The last is an error if a quotation mark is never closed.
    pub(super) fn rows(&self, separator: u8) -> impl Iterator<Item = Result<Row, Message>> {
        let text = self.text.as_bytes();
        let reader = csv::ReaderBuilder::new().delimiter(separator).has_headers(false).flexible(true).from_reader(text);
        reader.into_records().flatten().filter_map(move |record| {
            let start = record.position()?;
            let blank_lines = text.iter().skip(start.byte() as usize).take_while(|byte| **byte == b'\n').count();
            let number = start.line() + blank_lines as u64;
            if record.iter().any(|cell| cell.ends_with(END)) {
                return (&record[0] != END).then(|| Err(message!("list-quote-not-closed", row = number)));
            }
            let mut cells: Vec<_> = record.iter().map(as_typed).collect();
            while cells.pop_if(|cell| cell.is_empty()).is_some() {}
            let has_words = cells.iter().any(|cell| cell.contains(char::is_alphanumeric));
            has_words.then_some(Ok(Row { number, cells }))
        })
    }
}

/// A cell without what keeps a spreadsheet from taking it for a number or a formula: `="007"`, `'007` or `'=1`.
fn as_typed(cell: &str) -> String {
    let cell = cell.trim();
    let formula = cell.strip_prefix("=\"").and_then(|rest| rest.strip_suffix('"'));
    // After a separator and a space, quotation marks are still there.
    let quoted = cell.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    if let Some(text) = formula.or(quoted).filter(|text| !text.contains('"')) {
        return text.into();
    }
    let unguarded =
        ["=", "+", "-", "@"].iter().fold(cell.to_owned(), |text, sign| text.replace(&format!("'{sign}"), sign));
    let candidates = [cell.strip_prefix('\'').unwrap_or(cell), &unguarded];
    candidates.into_iter().find(|text| *text != cell && text_cell(text) == cell).unwrap_or(cell).into()
}
