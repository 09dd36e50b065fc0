//! The running plant: an actor for each instrument, and the live view that everything else reads.

mod admission;
mod bus_group;
mod commands;
mod feed;
mod handle;
mod instrument;
mod load_watch;
mod mirror;
mod notes;
mod poller;
mod threads;

pub use bus_group::BusGroup;
pub use commands::{Completed, Failure};
pub use handle::{Dial, Plant};
pub use instrument::Instrument;
pub use mirror::{Abilities, Mirror, Polls, Snapshot, Tap};
pub use notes::{Note, Notes, Origin};
pub use poller::PollSlot;
pub(crate) use threads::Thread;

pub use crate::deprecated::plant::*;
