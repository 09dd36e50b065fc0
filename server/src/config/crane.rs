//! `[[adder]]`, a crane's group of limiters, and `hoist`, the mechanism that one of them weighs.

mod adder;
mod hoist;
mod members;
mod read;

pub use adder::AdderConfig;
pub use hoist::{HoistConfig, MechanismGroup};
pub(super) use hoist::{group_names, read_hoist};
pub(super) use members::check_together;
pub(crate) use members::{has_net_profile, may_send_the_sum, why_no_gross};
pub(super) use read::read_adder;
