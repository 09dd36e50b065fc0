//! The CE1 counter and the W2X meter.

mod ce1;
mod ce1_display;
mod w2x;
