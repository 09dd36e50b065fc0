//! The DAT 400 transmitter's frames and parameters.
