//! The printed ticket of a weighing.

use core::fmt::Write;

use stadera_wire::AlibiId;

use crate::engine::{Engine, Reading};

/// The ticket's lines, then two blank ones to clear the tear bar.
pub fn ticket(engine: &Engine, reading: &Reading, peak: bool, id: Option<AlibiId>) -> heapless::String<128> {
    let mut text = heapless::String::new();
    let lines = [("Net", reading.net), ("Gross", reading.gross), ("Tare", reading.tare), ("Peak", reading.peak)];
    for (name, digits) in lines.into_iter().take(3 + usize::from(peak)) {
        write!(text, "{name:<6}{:>9} kg\r\n", engine.weight(digits)).ok();
    }
    if let Some(id) = id {
        write!(text, "Code  {id:>9}\r\n").ok();
    }
    text.push_str("\r\n\r\n").ok();
    text
}
