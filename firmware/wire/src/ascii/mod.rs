//! Framing, checksums and weight fields that the ASCII protocols share.
//!
//! A frame opens with STX or with an address byte, and neither can occur inside one. So a reader that joins a stream
//! midway, or meets noise, is back in step at the next opening byte.

mod checksum;
mod field;
mod framer;

pub use checksum::{Checksum, Sealed, hex, seal, xor};
pub use field::{Field, Status};
pub use framer::{Framer, find};

/// Start of text.
pub const STX: u8 = 0x02;
/// End of text.
pub const ETX: u8 = 0x03;
/// End of transmission.
pub const EOT: u8 = 0x04;
/// A command was accepted.
pub const ACK: u8 = 0x06;
/// Carriage return.
pub const CR: u8 = 0x0D;
/// A command was refused or not understood.
pub const NAK: u8 = 0x15;

/// Room for the longest frame of any model, which has 30 bytes, and for markers padded wider than their field.
pub const MAX_FRAME: usize = 48;

/// The bytes of one frame.
pub type Frame = heapless::Vec<u8, MAX_FRAME>;

/// The byte that opens a frame to or from unit `address`.
pub const fn address_byte(address: u8) -> u8 {
    0x80 | address
}

/// `parts` one after another, cut off at [`MAX_FRAME`].
pub fn join(parts: &[&[u8]]) -> Frame {
    parts.iter().flat_map(|part| part.iter().copied()).take(MAX_FRAME).collect()
}

/// Why bytes are not the frame that was expected.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum FrameError {
    /// Wrong length, delimiters or letters.
    #[error("the frame does not have this protocol's layout")]
    Layout,
    /// The checksum does not match.
    #[error("the frame's checksum is wrong")]
    Checksum,
    /// A field holds neither a number nor a marker.
    #[error("a field of the frame is neither a number nor a known marker")]
    Field,
    /// The status character is not one that the manual lists.
    #[error("the frame's status character is unknown")]
    Status,
}
