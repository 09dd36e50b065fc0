//! What an Instrument actor does: it polls or listens to its unit, and carries out jobs in between.

mod hearing;
mod jobs;
mod polling;
mod rhythm;
mod state;

pub(super) use jobs::{Job, Jobs};
pub use state::PollSlot;
pub(super) use state::Poller;
