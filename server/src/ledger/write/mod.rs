//! The handle that takes writes, the thread that commits them in batches, and what waits while storage fails.

mod audits;
pub(super) mod commands;
pub(super) mod committer;
pub(super) mod deferred;
pub(super) mod handle;
mod in_flight;
pub(super) mod past;
mod reserve;
pub(super) mod sightings;
pub(super) mod weighings;
