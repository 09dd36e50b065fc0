//! Text as the lit segments of a six-digit display, for an SVG path.

use std::fmt::Write;

const DIGITS: usize = 6;
const PITCH: usize = 32;

/// Segments a to g and then the point: where each starts in its cell, and its outline from there.
const SEGMENTS: [(usize, usize, &str); 8] = [
    (3, 2, ACROSS),
    (22, 3, DOWN),
    (22, 23, DOWN),
    (3, 42, ACROSS),
    (2, 23, DOWN),
    (2, 3, DOWN),
    (3, 22, ACROSS),
    (26, 40, "h4v4h-4z"),
];
const ACROSS: &str = "l2-2h14l2 2l-2 2h-14z";
const DOWN: &str = "l2 2v14l-2 2l-2-2v-14z";
const POINT: u8 = 0x80;

/// Bit 0 is segment a.
#[rustfmt::skip]
const LETTERS: [u8; 26] = [
    0x77, 0x7C, 0x39, 0x5E, 0x79, 0x71, 0x3D, 0x76, 0x30, 0x1E, 0x75, 0x38, 0x37,
    0x54, 0x5C, 0x73, 0x67, 0x50, 0x6D, 0x78, 0x3E, 0x1C, 0x7E, 0x76, 0x6E, 0x5B,
];
const NUMERALS: [u8; 10] = [0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07, 0x7F, 0x6F];

/// The paths of the segments that are lit steadily, and of those that blink.
pub(super) fn paths(text: &str, cursor: Option<usize>) -> [String; 2] {
    let mut cells: Vec<(u8, bool)> = Vec::new();
    for (at, byte) in text.to_ascii_uppercase().bytes().enumerate() {
        let lit = match (byte, cells.last_mut()) {
            (b'.', Some((before, _))) => {
                *before |= POINT;
                continue;
            }
            (b'0'..=b'9', _) => NUMERALS[usize::from(byte - b'0')],
            (b'A'..=b'Z', _) => LETTERS[usize::from(byte - b'A')],
            (b'-', _) => 0x40,
            (b'_', _) => 0x08,
            (b'^', _) => 0x01,
            (b'=', _) => 0x48,
            (b'?', _) => 0x53,
            _ => 0,
        };
        cells.push((lit, cursor == Some(at)));
    }
    let mut paths = [String::new(), String::new()];
    for (cell, &(lit, blinks)) in (0..DIGITS).rev().zip(cells.iter().rev()) {
        for (_, (x, y, outline)) in SEGMENTS.iter().enumerate().filter(|(segment, _)| lit >> segment & 1 == 1) {
            // A string takes any write.
            let _ = write!(paths[usize::from(blinks)], "M{} {y}{outline}", cell * PITCH + x);
        }
    }
    paths
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn digits_fill_from_the_right_and_a_point_takes_no_cell() {
        let [steady, blinking] = paths("-1.1", Some(3));
        assert_eq!(steady, format!("M150 3{DOWN}M150 23{DOWN}M154 40h4v4h-4zM99 22{ACROSS}"));
        assert_eq!(blinking, format!("M182 3{DOWN}M182 23{DOWN}"));
    }
}
