//! Checks of scales with test weights: the guided page, the control chart, the list after a failure, and their API.

mod api;
mod chart;
mod pages;
mod scale;

use super::{Route, Who};
use crate::service::accounts::Role;

pub(super) fn routes() -> Vec<Route> {
    let auditor = Who::Role(Role::Auditor);
    let pages = [
        Route::get("/checks", Who::Role(Role::Viewer), pages::statuses),
        Route::get("/checks/{seq}", auditor, pages::check),
        Route::get("/instruments/{id}/checks", auditor, scale::page),
        Route::post("/instruments/{id}/checks", Who::Role(Role::Supervisor), scale::make),
    ];
    pages.into_iter().chain(api::routes()).collect()
}
