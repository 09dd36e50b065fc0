//! The plant as it is now: the overview, an instrument's page and commands, and the same as JSON and as a stream.

mod api;
mod census;
mod commands;
mod face;
mod frame;
mod instrument;
mod overview;
mod standing;
mod stream;
mod tiles;

pub(super) use face::Face;

use super::{Route, Who};

use crate::service::accounts::Role;

pub(super) fn routes() -> Vec<Route> {
    let viewer = Who::Role(Role::Viewer);
    let operator = Who::Role(Role::Operator);
    vec![
        Route::get("/", Who::Wall, overview::page),
        Route::get("/instruments/{id}", viewer, instrument::page),
        Route::post("/instruments/{id}/commands", operator, commands::from_form),
        // Not in the catalogue: these are the words of the OpenAPI document.
        Route::api_get("/api/v1/live", Who::Wall, "Follow the overview as server-sent events", stream::events)
            .answering(&["text/event-stream"]),
        Route::api_get("/api/v1/instruments", viewer, "List the instruments", api::list),
        Route::api_get("/api/v1/instruments/{id}", viewer, "Read an instrument", api::one),
        Route::api_post("/api/v1/instruments/{id}/commands", operator, "Carry out a command", commands::from_api)
            .noting(commands::describe),
    ]
}
