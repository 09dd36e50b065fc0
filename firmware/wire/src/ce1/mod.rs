//! The CE1 counter's frames and parameters.
