//! Framing, checksums and weight fields that the ASCII protocols share.
