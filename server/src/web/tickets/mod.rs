//! Tickets as the API and the pages give them, with their reports.

mod api;
mod detail;
mod exports;
mod filters;
mod lists;

pub(super) use api::Key;

use super::{Route, Who};
use crate::service::accounts::Role;
use filters::READERS;

pub(super) fn routes() -> Vec<Route> {
    let auditor = Who::Role(Role::Auditor);
    let supervisor = Who::Role(Role::Supervisor);
    let pages = [
        Route::get("/tickets", READERS, lists::tickets),
        Route::get("/tickets/tares", READERS, lists::tares),
        Route::get("/tickets/totals", auditor, lists::totals),
        Route::get("/tickets/unticketed", auditor, lists::unticketed),
        Route::get("/tickets/{number}", READERS, detail::page),
        Route::post("/tickets/{number}/void", supervisor, detail::void),
        Route::post("/tickets/{number}/correction", supervisor, detail::correct),
    ];
    pages.into_iter().chain(api::routes()).chain(exports::routes()).collect()
}
