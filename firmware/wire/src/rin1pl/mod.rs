//! The RIN1-PL load limiter's frames and parameters.
