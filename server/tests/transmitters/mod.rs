//! The DAT 1400 and DAT 400.
