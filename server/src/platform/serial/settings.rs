//! How a port's characters are sent.

pub(crate) use tokio_serial::Parity;

/// A port's speed and frame.
pub(crate) struct Settings {
    pub(crate) baud: u32,
    /// 7 or 8.
    pub(crate) data_bits: u8,
    pub(crate) parity: Parity,
    /// 1 or 2.
    pub(crate) stop_bits: u8,
}
