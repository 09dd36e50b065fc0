//! Tickets as the API and the pages give them, with their reports.

mod api;
mod exports;
mod filters;

pub(super) use api::Key;

use super::Route;

pub(super) fn routes() -> Vec<Route> {
    api::routes().into_iter().chain(exports::routes()).collect()
}
