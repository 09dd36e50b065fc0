//! The object dictionary: what each index and sub-index is. The manufacturer's objects come from the parameter table.

use stadera_wire::dat1400::TABLE;
use stadera_wire::param::Param;

use super::sdo::Abort;

/// The communication parameters that can be written and stored.
pub(super) type Words = [i32; 2 + 2 * PDO_WORDS];

pub(super) const SYNC_ID: usize = 0;
pub(super) const HEARTBEAT_MS: usize = 1;
/// A PDO's words, from [`pdo_words`] on: the top bits of its COB-ID, and then these.
pub(super) const TYPE: usize = 1;
pub(super) const INHIBIT: usize = 2;
pub(super) const TIMER_MS: usize = 3;
pub(super) const MAPPED: usize = 4;
pub(super) const MAX_MAPPED: usize = 6;
const PDO_WORDS: usize = MAPPED + 1 + MAX_MAPPED;

#[rustfmt::skip]
pub(super) const DEFAULTS: Words = [
    0x80, 1000,
    0, 0xFF, 0, 0, 2, 0x2001_0120, 0x2002_0120, 0, 0, 0, 0,
    0, 0xFF, 0, 0, 4, 0x2003_0120, 0x2000_0110, 0x2004_0108, 0x2005_0108, 0, 0,
];

pub(super) const fn pdo_words(pdo: usize) -> usize {
    2 + pdo * PDO_WORDS
}

pub(super) const fn pdo_function(pdo: usize) -> u16 {
    0x180 + 0x100 * pdo as u16
}

/// A data type, by its index in CiA 301.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Type {
    I32 = 4,
    U8 = 5,
    U16 = 6,
    U32 = 7,
    Text = 9,
}

use Type::*;

impl Type {
    pub(super) fn bytes(self) -> usize {
        match self {
            U8 => 1,
            U16 => 2,
            _ => 4,
        }
    }
}

/// Where a value lives.
#[derive(Clone, Copy, Debug)]
pub(super) enum Place {
    Constant(u32),
    Name(&'static str),
    /// The node ID plus this.
    CobId(u16),
    PdoId(usize),
    Word(usize),
    ErrorRegister,
    /// Which parameters: 1 all, 2 those of communication, 3 those of the application.
    Store(u8),
    Restore(u8),
    /// Read-only registers, from this wire address.
    Live(u16),
    Monitor,
    Command,
    Data,
    Parameter(&'static Param),
}

use Place::*;

#[derive(Clone, Copy, Debug)]
pub(super) struct Entry {
    pub(super) name: &'static str,
    pub(super) kind: Type,
    pub(super) place: Place,
}

impl Entry {
    pub(super) fn is_mappable(&self) -> bool {
        matches!(self.place, Live(_) | Parameter(_))
    }
}

/// Objects with no sub-indices.
const VARIABLES: [(u16, &str, Type, Place); 7] = [
    (0x1000, "Device type", U32, Constant(0x0007_0194)),
    (0x1001, "Error register", U8, ErrorRegister),
    (0x1005, "COB-ID SYNC", U32, Word(SYNC_ID)),
    (0x1008, "Manufacturer device name", Text, Name("Stadera DAT 1400")),
    (0x100A, "Manufacturer software version", Text, Name(env!("CARGO_PKG_VERSION"))),
    (0x1014, "COB-ID EMCY", U32, CobId(super::EMERGENCY)),
    (0x1017, "Producer heartbeat time", U16, Word(HEARTBEAT_MS)),
];

/// Objects of the communication profile, and their highest sub-index.
const RECORDS: [(u16, &str, u8); 8] = [
    (0x1010, "Store parameters", 3),
    (0x1011, "Restore default parameters", 3),
    (0x1018, "Identity", 3),
    (0x1200, "SDO server", 2),
    (0x1800, "TPDO 1 communication", 5),
    (0x1801, "TPDO 2 communication", 5),
    (0x1A00, "TPDO 1 mapping", MAX_MAPPED as u8),
    (0x1A01, "TPDO 2 mapping", MAX_MAPPED as u8),
];

/// From 2000h on.
const PROCESS: [(&str, Type, Place); 12] = [
    ("Status", U16, Live(0)),
    ("Gross weight", I32, Live(1)),
    ("Net weight", I32, Live(3)),
    ("Peak", I32, Live(5)),
    ("Inputs", U8, Live(7)),
    ("Outputs", U8, Live(8)),
    ("Command", U16, Command),
    ("Command data", U32, Data),
    ("Monitor, read", U16, Live(2099)),
    ("Monitor, write", U16, Monitor),
    ("Net weight of the last weighing", I32, Live(100)),
    ("Alibi ID of the last weighing", I32, Live(102)),
];

/// From 200Ch on: each parameter's register, by the manual's number.
#[rustfmt::skip]
const PARAMETERS: [(u16, Type); 42] = [
    (201, I32), (203, I32), (1103, I32), (1105, U16), (1101, U8), (1102, U8), (1106, I32),
    (1001, U16), (1002, U8), (1003, U16), (1004, U8), (1005, U8),
    (1201, U8), (1202, U8), (1203, U8), (1204, U16), (1205, U16), (1206, U8),
    (1301, I32), (1303, U8), (1304, I32), (1306, U8), (1401, U8), (1402, U8),
    (1403, U8), (1404, U8), (1405, U8), (1406, U8), (1407, I32), (1408, U16), (1409, U16),
    (1410, U8), (1411, U8), (1412, U8), (1413, U8), (1414, I32), (1415, U16), (1416, U16),
    (1501, I32), (1503, I32), (1505, U8), (1506, U8),
];

/// An object's name and its highest sub-index, which is 0 for a plain variable.
pub(super) fn object(index: u16) -> Option<(&'static str, u8)> {
    let variable = || VARIABLES.iter().find(|each| each.0 == index).map(|each| (each.1, 0));
    let record = || RECORDS.iter().find(|each| each.0 == index).map(|each| (each.1, each.2));
    variable().or_else(record).or_else(|| manufacturer(index).map(|entry| (entry.name, 1)))
}

pub(super) fn entry(index: u16, sub: u8) -> Result<Entry, Abort> {
    const WHICH: [&str; 3] = ["All", "Communication", "Application"];
    const OBJECTS: [&str; MAX_MAPPED] = ["Object 1", "Object 2", "Object 3", "Object 4", "Object 5", "Object 6"];
    let (_, highest) = object(index).ok_or(Abort::NoObject)?;
    let pdo = usize::from(index & 1);
    let (word, place) = (|offset| Word(pdo_words(pdo) + offset), usize::from(sub));
    let [major, minor, _] = crate::transmitter::version().map(u32::from);
    let (name, kind, place) = match (index, sub) {
        _ if sub > highest => return Err(Abort::NoSubIndex),
        _ if highest == 0 => {
            VARIABLES.iter().find(|each| each.0 == index).map(|each| (each.1, each.2, each.3)).ok_or(Abort::NoObject)?
        }
        (0x1A00 | 0x1A01, 0) => ("Number of mapped objects", U8, word(MAPPED)),
        (_, 0) => ("Highest sub-index", U8, Constant(highest.into())),
        (0x1010, _) => (WHICH[place - 1], U32, Store(sub)),
        (0x1011, _) => (WHICH[place - 1], U32, Restore(sub)),
        (0x1018, 1) => ("Vendor ID", U32, Constant(0)),
        (0x1018, 2) => ("Product code", U32, Constant(1400)),
        (0x1018, _) => ("Revision number", U32, Constant(major << 16 | minor)),
        (0x1200, 1) => ("COB-ID client to server", U32, CobId(super::SDO_REQUEST)),
        (0x1200, _) => ("COB-ID server to client", U32, CobId(super::SDO_REPLY)),
        (0x1800 | 0x1801, 1) => ("COB-ID", U32, PdoId(pdo)),
        (0x1800 | 0x1801, 2) => ("Transmission type", U8, word(TYPE)),
        (0x1800 | 0x1801, 3) => ("Inhibit time", U16, word(INHIBIT)),
        (0x1800 | 0x1801, 4) => ("Reserved", U8, Constant(0)),
        (0x1800 | 0x1801, _) => ("Event timer", U16, word(TIMER_MS)),
        (0x1A00 | 0x1A01, _) => (OBJECTS[place - 1], U32, word(MAPPED + place)),
        _ => return manufacturer(index).ok_or(Abort::NoObject),
    };
    Ok(Entry { name, kind, place })
}

fn manufacturer(index: u16) -> Option<Entry> {
    let offset = usize::from(index.checked_sub(0x2000)?);
    if let Some(&(name, kind, place)) = PROCESS.get(offset) {
        return Some(Entry { name, kind, place });
    }
    let &(number, kind) = PARAMETERS.get(offset - PROCESS.len())?;
    TABLE.locate(number - 1).map(|(_, param, _)| Entry { name: param.label, kind, place: Parameter(param) })
}
