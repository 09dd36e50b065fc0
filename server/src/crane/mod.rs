//! Cranes: the sum of two to four limiters, its limits, each lift, and each hoist's life.
//!
//! This monitors. What stops a crane is the relays in its limiters.

mod adder;
mod event;
mod handle;
mod hoist;
mod life;
mod lifts;
mod limit;
mod live;
mod member;
mod past;
mod recording;
mod ring;
mod services;
mod sum;
mod threshold;
mod twins;
mod view;

pub use adder::OVERHAUL_WARNING_PERCENT;
pub use handle::Cranes;
pub use life::{BANDS, LifeView, Share, Source};
pub use lifts::{Lift, LiftSummary};
pub(crate) use past::{PastCrane, write_past};
pub use ring::unlisted_on_ring;
pub use services::Services;
pub use view::{AdderView, Level, MemberView};
