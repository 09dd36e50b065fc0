//! The week before the demo starts, so that trends, totals and reports have something to show.
//!
//! It is planned in memory, and then written to the demo's own new folder before the server opens that. The units that
//! have an alibi memory really make their weighings first, in virtual time, so their memories match the ledger.

mod checks;
mod cranes;
mod curve;
mod levels;
mod plan;
mod scales;
mod tickets;
mod write;

use std::sync::Arc;

pub(super) use plan::Week;

use super::unit::Plan;
use crate::config::Config;

/// Plans the seven days that end now.
pub(super) fn plan(config: Arc<Config>, units: &[&Plan]) -> Week {
    let mut week = Week::new(config, units);
    scales::plan(&mut week);
    checks::plan(&mut week);
    tickets::plan(&mut week);
    levels::plan(&mut week);
    cranes::plan(&mut week);
    week
}
