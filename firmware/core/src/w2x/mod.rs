//! The W2X meter.
