//! The W2X meter's frames and parameters.
