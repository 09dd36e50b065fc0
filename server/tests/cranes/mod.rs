//! The RIN1-PL, adders and hoist life.
