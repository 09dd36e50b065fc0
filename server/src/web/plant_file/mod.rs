//! The admin's pages that set up the plant: scan a line, and add, change or remove buses, instruments and adders.

mod control;
mod finds;
mod overview;
mod table;

use super::{Route, Who};
use crate::service::accounts::Role;

pub(super) fn routes() -> Vec<Route> {
    let admin = Who::Role(Role::Admin);
    vec![
        Route::get("/plant", admin, overview::page),
        Route::post("/plant", admin, overview::start_scan),
        Route::post("/plant/reload", admin, overview::reload),
        Route::get("/plant/scan", admin, finds::page),
        Route::post("/plant/scan", admin, finds::add),
        Route::post("/plant/scan/stop", admin, finds::stop),
        Route::get("/plant/{kind}", admin, table::page),
        Route::post("/plant/{kind}", admin, table::save),
        Route::get("/plant/{kind}/{id}", admin, table::page),
        Route::post("/plant/{kind}/{id}", admin, table::save),
        Route::post("/plant/{kind}/{id}/remove", admin, table::remove),
    ]
}
