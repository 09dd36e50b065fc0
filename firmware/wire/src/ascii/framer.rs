//! Finds frames in a byte stream that may begin midway or hold stray bytes.
//!
//! A frame runs from the last opening byte to the first `end` after it. The DAT 400's printed reply, with its letter
//! before the address, is therefore found without the letter.

use core::ops::Range;

use super::{Frame, MAX_FRAME, STX};

const fn opens(byte: u8) -> bool {
    byte == STX || byte >= 0x80
}

/// Where the first whole frame that finishes with `end` lies in `bytes`. All that comes before it is noise.
pub fn find(bytes: &[u8], end: u8) -> Option<Range<usize>> {
    let mut start = None;
    for (at, &byte) in bytes.iter().enumerate() {
        match start {
            _ if opens(byte) => start = Some(at),
            Some(start) if byte == end && at - start < MAX_FRAME => return Some(start..at + 1),
            _ => {}
        }
    }
    None
}

/// [`find`] for a reader that keeps no bytes of its own.
#[derive(Clone, Debug, Default)]
pub struct Framer {
    frame: Frame,
}

impl Framer {
    /// Takes the next byte, and gives the frame that it finishes if it is `end`.
    pub fn push(&mut self, byte: u8, end: u8) -> Option<Frame> {
        if opens(byte) {
            self.frame.clear();
        } else if self.frame.is_empty() {
            return None;
        }
        if self.frame.push(byte).is_err() {
            self.frame.clear();
            return None;
        }
        (byte == end).then(|| core::mem::take(&mut self.frame))
    }
}

#[cfg(test)]
mod tests {
    use super::super::EOT;
    use super::*;
    use std::vec::Vec;

    const PUSHED: &[u8] = b"\x020   -12.5\x0325\x04";
    const ASKED: &[u8] = b"\x83N\x04";

    /// The frames in `stream`, on which both ways of reading must agree.
    fn frames(mut stream: &[u8]) -> Vec<Frame> {
        let mut framer = Framer::default();
        let pushed: Vec<_> = stream.iter().filter_map(|&byte| framer.push(byte, EOT)).collect();
        let mut found = Vec::new();
        while let Some(range) = find(stream, EOT) {
            found.push(&stream[range.clone()]);
            stream = &stream[range.end..];
        }
        assert_eq!(pushed, found);
        pushed
    }

    #[test]
    fn joined_frames_come_apart() {
        assert_eq!(frames(&[PUSHED, ASKED, PUSHED].concat()), [PUSHED, ASKED, PUSHED]);
    }

    #[test]
    fn a_cut_frame_costs_only_itself() {
        for cut in 1..PUSHED.len() {
            assert_eq!(frames(&[&PUSHED[cut..], ASKED].concat()), [ASKED]);
            assert_eq!(frames(&[&PUSHED[..cut], ASKED].concat()), [ASKED]);
        }
    }

    #[test]
    fn noise_between_frames_is_skipped() {
        assert_eq!(frames(&[b"\xFF\x00", PUSHED, b"\r\n\x04\xFE", ASKED].concat()), [PUSHED, ASKED]);
    }

    #[test]
    fn an_endless_frame_is_dropped() {
        for (length, count) in [(MAX_FRAME - 2, 2), (MAX_FRAME - 1, 1), (1000, 1)] {
            assert_eq!(frames(&[&[STX][..], &b"1".repeat(length), &[EOT], ASKED].concat()).len(), count);
        }
    }
}
