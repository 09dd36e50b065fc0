//! All that differs between Linux, Windows and other systems. No other module of the server asks which one it runs on.

pub(crate) mod files;
pub(crate) mod process;
pub(crate) mod serial;
pub(crate) mod service;
pub(crate) mod signals;
pub(crate) mod systemd;
pub(crate) mod timer;

/// Whether a listener asks for `SO_REUSEADDR`. Unix needs it to listen again at once after a restart. Windows does not,
/// and there it would let two programs listen on one port.
pub(crate) const REUSES_ADDRESSES: bool = cfg!(unix);
