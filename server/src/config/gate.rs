//! `[gate]` and `[[printer]]`: what a printed ticket says about the site, and where it is printed.

use std::sync::Arc;

use encoding_rs::{Encoding, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252, WINDOWS_1253, WINDOWS_1254, WINDOWS_1257};

use super::bus::{BusConfig, Endpoint};
use super::changes::Written;
use super::instrument::InstrumentConfig;
use super::section::{Section, read_each};
use super::table::Table;

const MAX_LINES: usize = 8;
const MAX_LINE_CHARS: usize = 200;
/// With a ticket's path, this still gives a QR code that fits on 58 mm paper.
const MAX_URL_BYTES: usize = 150;
const RAW_PORT: u16 = 9100;

/// How tickets are printed.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct GateConfig {
    /// The lines at the top of a ticket. If there are none, the site's name stands there.
    pub heading: Vec<String>,
    /// The lines at its end.
    pub footer: Vec<String>,
    /// The server's address as a phone reaches it, with no slash at its end.
    pub url: Option<String>,
    /// What a browser prints on.
    pub paper: Paper,
    /// Which passes the gate page prints unasked.
    pub auto_print: AutoPrint,
    /// Every `[[printer]]`, in the file's order.
    pub printers: Vec<Arc<PrinterConfig>>,
}

/// What a browser prints on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Paper {
    /// 210 by 297 mm.
    #[default]
    A4,
    /// 148 by 210 mm.
    A5,
    /// A roll that is 80 mm wide.
    Roll,
}

impl Paper {
    /// Every size.
    pub const ALL: [Self; 3] = [Self::A4, Self::A5, Self::Roll];

    /// Its name in the config.
    pub fn name(self) -> &'static str {
        match self {
            Self::A4 => "a4",
            Self::A5 => "a5",
            Self::Roll => "80mm",
        }
    }
}

/// Which passes the gate page prints unasked.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum AutoPrint {
    /// None.
    #[default]
    Never,
    /// The one that closes a ticket.
    Closed,
    /// A first pass too, as a slip for the driver to bring back.
    Always,
}

/// A receipt printer that takes ESC/POS over TCP.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PrinterConfig {
    /// Its ID.
    pub id: String,
    /// `host:port`.
    pub address: String,
    /// The scales whose tickets it prints; `None` stands for all that no other printer names.
    pub instruments: Option<Vec<String>>,
    /// How many characters fit in a line.
    pub columns: usize,
    /// How it is sent letters beyond ASCII.
    pub encoding: &'static Encoding,
    /// The number by which the printer knows that encoding.
    pub code_table: u8,
}

impl GateConfig {
    /// The printer for a ticket whose last pass was made on `instrument`.
    pub fn printer_for(&self, instrument: &str) -> Option<&Arc<PrinterConfig>> {
        let names_it = |printer: &&Arc<PrinterConfig>| printer.instruments.iter().flatten().any(|id| id == instrument);
        self.printers.iter().find(names_it).or(self.printers.iter().find(|printer| printer.instruments.is_none()))
    }
}

/// `text` as the start of the QR code's address, if it can be one.
pub fn site_url(text: &str) -> Option<String> {
    let url = text.trim_end_matches('/');
    let rest = url.strip_prefix("https://").or(url.strip_prefix("http://"))?;
    let is_plain = rest.bytes().all(|byte| byte.is_ascii_graphic() && !b"?#@\"<>\\".contains(&byte));
    (is_plain && !rest.starts_with('/') && url.len() <= MAX_URL_BYTES).then(|| url.into())
}

pub(super) fn read(
    root: &Table<'_>,
    units: &Section<'_, InstrumentConfig>,
    buses: &Section<'_, BusConfig>,
    written: &mut Written,
) -> GateConfig {
    const MOMENTS: [(&str, AutoPrint); 3] =
        [("never", AutoPrint::Never), ("closed", AutoPrint::Closed), ("always", AutoPrint::Always)];
    let tables = root.tables("printer");
    let printers = read_each(&tables, |id, table| read_printer(id, table, units, buses));
    check_shares(&printers);
    written.extend(printers.written("printer"));
    let auto_print = if tables.is_empty() { AutoPrint::Never } else { AutoPrint::Closed };
    let usual = GateConfig { auto_print, printers: printers.all(), ..GateConfig::default() };
    let Some(table) = root.table("gate") else { return usual };
    written.insert("gate".into(), table.as_written());
    GateConfig {
        heading: lines(&table, "heading"),
        footer: lines(&table, "footer"),
        url: table.parsed("url", message!("gate-config-form-url", most = MAX_URL_BYTES), site_url),
        paper: table.choice("paper", &Paper::ALL.map(|paper| (paper.name(), paper))).unwrap_or_default(),
        auto_print: table.choice("auto_print", &MOMENTS).unwrap_or(auto_print),
        ..usual
    }
}

/// A list of lines, or one text that may have several.
fn lines(table: &Table<'_>, key: &'static str) -> Vec<String> {
    let wanted = message!("gate-config-form-lines", lines = MAX_LINES, most = MAX_LINE_CHARS);
    let lines = table.get(key, wanted, |item| {
        let lines: Vec<_> = match item.as_str() {
            Some(text) => text.trim().lines().collect(),
            None => item.as_array()?.iter().map(|each| each.as_str()).collect::<Option<_>>()?,
        };
        let fits = |line: &&str| line.chars().count() <= MAX_LINE_CHARS && !line.trim().contains(char::is_control);
        (lines.len() <= MAX_LINES && lines.iter().all(fits))
            .then(|| lines.iter().map(|line| line.trim().into()).collect())
    });
    lines.unwrap_or_default()
}

fn read_printer(
    id: String,
    table: &Table<'_>,
    units: &Section<'_, InstrumentConfig>,
    buses: &Section<'_, BusConfig>,
) -> Option<PrinterConfig> {
    // The numbers are Epson's.
    let code_pages = [
        ("windows-1252", (WINDOWS_1252, 16)),
        ("windows-1250", (WINDOWS_1250, 45)),
        ("windows-1251", (WINDOWS_1251, 46)),
        ("windows-1253", (WINDOWS_1253, 47)),
        ("windows-1254", (WINDOWS_1254, 48)),
        ("windows-1257", (WINDOWS_1257, 51)),
    ];
    let endpoint =
        table.require("tcp", "\"192.0.2.40:9100\"").parsed("tcp", phrase!("gate-config-form-printer"), |text| {
            Endpoint::tcp(text).or_else(|| Endpoint::tcp(&format!("{text}:{RAW_PORT}")).filter(|_| !text.contains(':')))
        });
    // A scale could take a ticket's bytes for commands.
    let is_its = |bus: &BusConfig| endpoint.as_ref().is_some_and(|own| own.identity() == bus.endpoint.identity());
    if let Some((bus, _)) = buses.sound().find(|(bus, _)| is_its(bus)) {
        table.problem(
            "tcp",
            message!("gate-config-address-is-bus", bus = bus.id),
            phrase!("gate-config-use-own-address"),
        );
    }
    let instruments = table.texts("instruments");
    for unit in instruments.iter().flatten() {
        units.find("instrument", unit, table, "instruments");
    }
    let (encoding, usual_table) = table.choice("code_page", &code_pages).unwrap_or(code_pages[0].1);
    Some(PrinterConfig {
        id,
        instruments,
        columns: table.integer("columns", 30..=64).unwrap_or(42),
        encoding,
        code_table: table.integer("code_table", 0..=u8::MAX).unwrap_or(usual_table),
        address: endpoint?.to_string(),
    })
}

/// Each scale has one printer, so that nobody has to guess where its tickets come out.
fn check_shares(printers: &Section<'_, PrinterConfig>) {
    for (at, (printer, table)) in printers.sound().enumerate() {
        let overlaps = |other: &PrinterConfig| match (&printer.instruments, &other.instruments) {
            (Some(own), Some(others)) => own.iter().any(|id| others.contains(id)),
            (own, others) => own.is_none() && others.is_none(),
        };
        if let Some((other, _)) = printers.sound().take(at).find(|(other, _)| overlaps(other)) {
            let cause = message!("gate-config-printers-overlap", printer = other.id);
            table.problem("instruments", cause, phrase!("gate-config-name-scales"));
        }
    }
}
