//! Records, their proof and their export.
