//! The RIN1-PL load limiter.
