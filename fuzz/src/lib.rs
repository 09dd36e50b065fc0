//! What the fuzz targets share: every unit that there is, and sound checksums, which no fuzzer would guess.

use stadera_wire::ascii::{ETX, STX, hex, xor};
use stadera_wire::modbus::crc;
use stadera_wire::{Model, Protocol};

/// One of all the pairs of a model and a protocol that it speaks.
pub fn pair(choice: u8) -> (Model, Protocol) {
    let pairs = Model::ALL.iter().flat_map(|&model| model.protocols().iter().map(move |&protocol| (model, protocol)));
    let pairs: Vec<_> = pairs.collect();
    pairs[usize::from(choice) % pairs.len()]
}

/// Mends whatever guards a frame of `protocol`: its CRC, its length, or the checksum after its ETX.
pub fn reseal(protocol: Protocol, frame: &mut [u8]) {
    match (protocol, frame) {
        (Protocol::ModbusRtu, [body @ .., low, high]) => [*low, *high] = crc(body).to_le_bytes(),
        (Protocol::ModbusTcp, [_, _, _, _, high, low, body @ ..]) => [*high, *low] = (body.len() as u16).to_be_bytes(),
        (_, [STX | 0x80.., body @ .., ETX, high, low, _]) => [*high, *low] = hex(xor(body)),
        _ => {}
    }
}

/// The pieces of an input, each after a byte of options and a byte of length.
pub fn steps(mut input: &[u8]) -> impl Iterator<Item = (u8, &[u8])> {
    std::iter::from_fn(move || {
        let [options, length, rest @ ..] = input else { return None };
        let piece;
        (piece, input) = rest.split_at(rest.len().min(usize::from(*length)));
        Some((*options, piece))
    })
}
