//! The engine against the manuals and against exact arithmetic.
