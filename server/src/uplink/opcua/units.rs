//! Units of measurement, which OPC UA names by their codes in UNECE Recommendation 20.

use opcua::types::EUInformation;

const CODE_LIST: &str = "http://www.opcfoundation.org/UA/units/un/cefact";
/// The standard's number for a unit that has no code.
const NO_CODE: i32 = -1;

/// Each symbol with its code.
const CODES: [(&str, &str); 24] = [
    ("kg", "KGM"),
    ("g", "GRM"),
    ("mg", "MGM"),
    ("t", "TNE"),
    ("lb", "LBR"),
    ("oz", "ONZ"),
    ("N", "NEW"),
    ("kN", "B47"),
    ("mm", "MMT"),
    ("cm", "CMT"),
    ("m", "MTR"),
    ("km", "KMT"),
    ("l", "LTR"),
    ("L", "LTR"),
    ("m³", "MTQ"),
    ("V", "VLT"),
    ("mV", "2Z"),
    ("A", "AMP"),
    ("mA", "4K"),
    ("Hz", "HTZ"),
    ("°C", "CEL"),
    ("bar", "BAR"),
    ("kPa", "KPA"),
    ("%", "P1"),
];

pub(super) fn information(symbol: &str) -> EUInformation {
    let code = CODES.iter().find(|(known, _)| *known == symbol).map(|(_, code)| code);
    EUInformation {
        namespace_uri: CODE_LIST.into(),
        unit_id: code.map_or(NO_CODE, |code| code.bytes().fold(0, |id, letter| id << 8 | i32::from(letter))),
        display_name: symbol.into(),
        description: symbol.into(),
    }
}
