//! Cranes: their list, each one's page and inspection report, and the same as JSON.

mod api;
mod overloads;
mod pages;

use super::{Route, Who};

use crate::service::accounts::Role;

pub(super) fn routes() -> Vec<Route> {
    let viewer = Who::Role(Role::Viewer);
    vec![
        Route::get("/cranes", viewer, pages::list),
        Route::get("/adders/{id}", viewer, pages::crane),
        Route::get("/adders/{id}/report", viewer, pages::report),
        // Not in the catalogue: these are the words of the OpenAPI document.
        Route::api_get("/api/v1/adders", viewer, "List the adders", api::list),
        Route::api_get("/api/v1/adders/{id}", viewer, "Read an adder, or a hoist that is in none", api::one),
        Route::api_get("/api/v1/adders/{id}/lifts", viewer, "List its lifts, newest first", api::lifts),
    ]
}
