//! What the DAT 1400 and the DAT 400 share.
