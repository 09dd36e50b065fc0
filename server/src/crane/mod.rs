//! Adders, lifts and hoist life.
