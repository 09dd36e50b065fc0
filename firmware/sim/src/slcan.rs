//! A serial CAN adapter (slcan), with a DAT 1400's CANopen node alone on its bus.

use std::io::Write;

use stadera_core::Instant;
use stadera_core::canopen::{Frame, Node, Restart};
use stadera_core::dat1400::Dat1400;

use crate::flash::Flash;

const OK: u8 = b'\r';
const BELL: u8 = 0x07;
/// The longest command: an extended frame with eight bytes. A longer line is refused whole.
const MAX_LINE: usize = 26;

pub(crate) struct Slcan {
    pub(crate) node: Node<Flash>,
    /// It starts open, so that a plain terminal sees the bus too.
    open: bool,
    line: Vec<u8>,
    answers: Vec<u8>,
}

impl Slcan {
    pub(crate) fn new(node: Node<Flash>) -> Self {
        Self { node, open: true, line: Vec::new(), answers: Vec::new() }
    }

    pub(crate) fn receive(&mut self, now: Instant, unit: &mut Dat1400<Flash>, byte: u8) -> Option<Restart> {
        if !matches!(byte, b'\r' | b'\n') {
            self.line.extend((self.line.len() <= MAX_LINE).then_some(byte));
            return None;
        }
        self.collect();
        let (answer, frame): (&[u8], _) = match *std::mem::take(&mut self.line) {
            [] => return None,
            [command @ (b'O' | b'L' | b'C')] => {
                self.open = command != b'C';
                (&[OK], None)
            }
            [b'S' | b's' | b'M' | b'm' | b'Z', _, ..] => (&[OK], None),
            [b'V'] => (b"V0100\r", None),
            [b'N'] => (b"N0001\r", None),
            [b'F'] => (b"F00\r", None),
            [b't', ref text @ ..] if self.open => parse(text).map_or((&[BELL], None), |frame| (b"z\r", Some(frame))),
            // The node has no use for extended or remote frames, but they do go out.
            [b'T' | b'R', ..] if self.open => (b"Z\r", None),
            [b'r', ..] if self.open => (b"z\r", None),
            _ => (&[BELL], None),
        };
        self.answers.extend_from_slice(answer);
        self.node.receive(now, unit, &frame?)
    }

    pub(crate) fn transmit(&mut self, buffer: &mut [u8]) -> usize {
        self.collect();
        let count = buffer.len().min(self.answers.len());
        buffer.iter_mut().zip(self.answers.drain(..count)).map(|(slot, byte)| *slot = byte).count()
    }

    fn collect(&mut self) {
        while let Some(Frame { id, data }) = self.node.transmit() {
            let hex: String = data.iter().map(|byte| format!("{byte:02X}")).collect();
            if self.open {
                // A vector takes any write.
                let _ = write!(self.answers, "t{id:03X}{}{hex}\r", data.len());
            }
        }
    }
}

/// Three hex digits of identifier, one of length, and two for each byte.
fn parse(text: &[u8]) -> Option<Frame> {
    let hex = |digits: &[u8]| digits.iter().try_fold(0, |sum, &digit| Some(sum << 4 | char::from(digit).to_digit(16)?));
    let (id, length, data) = (hex(text.get(..3)?)?, hex(text.get(3..4)?)?, &text[4..]);
    let bytes = data.chunks(2).map(|pair| hex(pair).map(|byte| byte as u8));
    (id <= 0x7FF && length <= 8 && data.len() == 2 * length as usize).then_some(())?;
    Some(Frame { id: id as u16, data: bytes.collect::<Option<_>>()? })
}
