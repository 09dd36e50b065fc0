//! An instrument's side of a communication port.
