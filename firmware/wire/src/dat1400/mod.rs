//! The DAT 1400 transmitter's frames and parameters.

mod refusal;

pub use refusal::Refusal;
