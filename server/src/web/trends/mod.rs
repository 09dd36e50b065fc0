//! Trends: a page for several instruments, a chart of one for other pages, and their figures as CSV and JSON.

mod axis;
mod chart;
mod data;
mod drawing;
mod marks;
mod page;
mod plot;
mod subject;
mod window;

pub(super) use chart::Chart;

use super::records::query::PERIOD;
use super::{Route, Who};
use crate::service::accounts::Role;

pub(super) fn routes() -> Vec<Route> {
    let viewer = Who::Role(Role::Viewer);
    vec![
        Route::get("/trends", viewer, page::page),
        Route::get("/trends.csv", viewer, data::csv),
        Route::get("/trends/{id}", viewer, chart::page),
        Route::get("/trends/{id}/csv", viewer, chart::csv),
        // Not in the catalogue: these are the words of the OpenAPI document.
        Route::api_get("/api/v1/trends", viewer, "Read trends", data::json).filtered(&[PERIOD]).noting(data::describe),
        Route::api_get("/api/v1/trends.csv", viewer, "Export trends", data::csv_for_program)
            .filtered(&[PERIOD, &["decimal"]])
            .noting(data::describe)
            .answering(&["text/csv"]),
    ]
}
