//! The CE1 counter.
