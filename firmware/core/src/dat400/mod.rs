//! The DAT 400 transmitter.
