//! The DAT 1400 transmitter's frames and parameters.
