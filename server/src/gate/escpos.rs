//! A slip as ESC/POS. Every text goes through [`Receipt::encoded`], which lets no control byte through.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::qr::Qr;
use super::slip::Slip;
use crate::config::gate::PrinterConfig;

const RESET: &[u8] = b"\x1b@";
/// Printers that are made for Asia would otherwise take an accented letter for half of an ideograph.
const SINGLE_BYTES: &[u8] = b"\x1c.";
const CODE_TABLE: &[u8] = b"\x1bt";
const MODE: &[u8] = b"\x1b!";
const LEFT: &[u8] = b"\x1ba\x00";
const CENTRE: &[u8] = b"\x1ba\x01";
const RASTER: &[u8] = b"\x1dv0\x00";
const FEED_AND_CUT: &[u8] = b"\x1dVB\x10";

const PLAIN: u8 = 0;
const BOLD: u8 = 0x08;
const TALL: u8 = 0x10;
const WIDE: u8 = 0x20;

const DOTS_PER_COLUMN: usize = 12;
/// With modules of four dots or more, no byte of the picture can be DLE, which would begin a command even there.
const MODULE_DOTS: std::ops::RangeInclusive<usize> = 4..=6;
/// Room for a space and the longest mark.
const MARK_COLUMNS: usize = 3;

pub(super) fn emit(slip: &Slip, printer: &PrinterConfig) -> Vec<u8> {
    let mut receipt = Receipt { printer, bytes: [RESET, SINGLE_BYTES, CODE_TABLE, &[printer.code_table]].concat() };
    for (at, line) in slip.heading.iter().enumerate() {
        receipt.centred(if at == 0 { BOLD | TALL } else { PLAIN }, line);
    }
    receipt.rule();
    receipt.centred(BOLD | TALL, &slip.title);
    slip.stamps.iter().for_each(|stamp| receipt.centred(BOLD | TALL | WIDE, stamp));
    receipt.rule();
    let indent = slip.names.iter().map(|(label, _)| label.chars().count() + 2).max().unwrap_or_default();
    slip.names.iter().for_each(|(label, name)| receipt.hanging(label, indent, name));
    if !slip.names.is_empty() {
        receipt.rule();
    }
    for pass in &slip.passes {
        receipt.figure(BOLD, &pass.label, &pass.weight, "");
        [&pass.time, &pass.alibi, &pass.origin].into_iter().for_each(|text| receipt.hanging("", 2, text));
    }
    receipt.rule();
    for (place, line) in (1..).zip(&slip.weights) {
        let mode = if place == slip.weights.len() { BOLD | TALL } else { PLAIN };
        receipt.figure(mode, &line.label, &line.weight, line.mark);
    }
    if !slip.weights.is_empty() {
        receipt.rule();
    }
    slip.notes.iter().for_each(|note| receipt.hanging("*", 2, note));
    for signer in &slip.signatures {
        let mut line = receipt.encoded(&format!("{signer} "));
        line.resize(printer.columns, b'_');
        receipt.line(PLAIN, b"");
        receipt.line(PLAIN, &line);
    }
    receipt.picture(&slip.qr);
    slip.trace.iter().chain(&slip.footer).for_each(|line| receipt.centred(PLAIN, line));
    [&receipt.bytes, FEED_AND_CUT].concat()
}

struct Receipt<'a> {
    printer: &'a PrinterConfig,
    bytes: Vec<u8>,
}

impl Receipt<'_> {
    /// One byte a column. A letter that the code page lacks loses its accent, or becomes a question mark.
    fn encoded(&self, text: &str) -> Vec<u8> {
        let byte_of = |letter: char| {
            let mut buffer = [0; 4];
            let (bytes, _, is_missing) = self.printer.encoding.encode(letter.encode_utf8(&mut buffer));
            bytes.first().copied().filter(|_| !is_missing && !letter.is_control())
        };
        let nearest = |letter: char| match letter {
            'Ł' => Some('L'),
            'ł' => Some('l'),
            'Đ' => Some('D'),
            'đ' => Some('d'),
            'ı' => Some('i'),
            '−' | '‐' | '‑' => Some('-'),
            _ if letter.is_whitespace() => Some(' '),
            // Only accents are dropped: to shorten a fraction or a ligature would change what it says.
            _ => letter.nfd().next().filter(|base| base.is_alphabetic()),
        };
        let letters = text.nfc().filter(|letter| !is_combining_mark(*letter));
        letters.map(|letter| byte_of(letter).or_else(|| byte_of(nearest(letter)?)).unwrap_or(b'?')).collect()
    }

    /// The text in lines of at most `width`, broken between words where that can be done.
    fn wrapped(&self, text: &str, width: usize) -> Vec<Vec<u8>> {
        let encoded = self.encoded(text);
        let mut lines = vec![Vec::new()];
        for word in encoded.split(|byte| *byte == b' ').flat_map(|word| word.chunks(width)) {
            match lines.last_mut() {
                Some(line) if line.is_empty() => line.extend(word),
                Some(line) if line.len() + 1 + word.len() <= width => line.extend([b" ", word].concat()),
                _ => lines.push(word.to_vec()),
            }
        }
        lines
    }

    fn line(&mut self, mode: u8, encoded: &[u8]) {
        self.bytes.extend([MODE, &[mode], encoded, b"\n"].concat());
    }

    fn rule(&mut self) {
        self.line(PLAIN, &vec![b'-'; self.printer.columns]);
    }

    fn centred(&mut self, mode: u8, text: &str) {
        let width = if mode & WIDE == 0 { self.printer.columns } else { self.printer.columns / 2 };
        self.bytes.extend(CENTRE);
        self.wrapped(text, width).iter().for_each(|line| self.line(mode, line));
        self.bytes.extend(LEFT);
    }

    /// All of `text` is indented, so that no name can pass for a line of the ticket's own.
    fn hanging(&mut self, label: &str, indent: usize, text: &str) {
        let indent = indent.min(self.printer.columns / 2);
        let mut margin = self.encoded(label);
        for line in self.wrapped(text, self.printer.columns - indent) {
            margin.resize(indent, b' ');
            self.line(PLAIN, &[std::mem::take(&mut margin), line].concat());
        }
    }

    /// A weight at the right edge. It is never broken: where the label leaves no room, it gets a line of its own.
    fn figure(&mut self, mode: u8, label: &str, weight: &str, mark: &str) {
        let mut left = self.encoded(label);
        let right = self.encoded(&format!("{weight}{:MARK_COLUMNS$}", format!(" {mark}")));
        let room = self.printer.columns.saturating_sub(right.len());
        if left.len() >= room {
            self.line(mode, &std::mem::take(&mut left));
        }
        left.resize(room, b' ');
        self.line(mode, &[left, right].concat());
    }

    /// As a picture, since many printers lack the command that makes a QR code.
    fn picture(&mut self, qr: &Qr) {
        let Some(fitting) = (self.printer.columns * DOTS_PER_COLUMN).checked_div(qr.side()) else { return };
        let dots = fitting.clamp(*MODULE_DOTS.start(), *MODULE_DOTS.end());
        let side = qr.side() * dots;
        let size = [side.div_ceil(8), side].map(|count| (count as u16).to_le_bytes());
        self.bytes.extend([CENTRE, RASTER, size.as_flattened()].concat());
        for modules in qr.rows() {
            let mut row = vec![0; side.div_ceil(8)];
            (0..side).filter(|x| modules[x / dots]).for_each(|x| row[x / 8] |= 0x80_u8 >> (x % 8));
            self.bytes.extend(row.repeat(dots));
        }
        self.bytes.extend(LEFT);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_stays_text_whatever_it_holds() {
        let encoding = encoding_rs::WINDOWS_1252;
        let printer = PrinterConfig {
            id: "a".into(),
            address: "a".into(),
            instruments: None,
            columns: 30,
            encoding,
            code_table: 16,
        };
        let receipt = Receipt { printer: &printer, bytes: Vec::new() };
        assert_eq!(receipt.encoded("Mu\u{308}ller È ß €"), b"M\xFCller \xC8 \xDF \x80");
        assert_eq!(receipt.encoded("Łódź 砂 ⅓ ≠"), b"L\xF3dz ? ? ?");
        assert_eq!(receipt.encoded("\x1b@\x1dV\x10\x04\n\u{81}\x7f"), b"?@?V?? ??");
        assert_eq!(receipt.wrapped("ab   cd efghijk", 5), [&b"ab cd"[..], b"efghi", b"jk"]);
    }
}
