//! The CE1 and W2X.
