//! The DAT 1400 transmitter.
