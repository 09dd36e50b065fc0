//! The operator's side of the server: the gate page, its lists, and printing.

mod form;
mod list_api;
mod list_pages;
mod page;
mod print;
mod weigh;

use super::{Route, Who};
use crate::service::accounts::Role;

pub(super) fn routes() -> Vec<Route> {
    let operator = Who::Role(Role::Operator);
    // Not in the catalogue: these are the words of the OpenAPI document.
    let own = [
        Route::get("/gate", operator, page::show),
        Route::post("/gate", operator, weigh::submit),
        Route::post("/tickets/{number}/print", operator, print::from_form),
        Route::api_post(
            "/api/v1/tickets/{number}/receipt",
            operator,
            "Send it to its receipt printer",
            print::from_api,
        )
        .refusing(409, "It has no printer, or the printer is not ready or broke off."),
    ];
    own.into_iter().chain(list_pages::routes()).chain(list_api::routes()).collect()
}
