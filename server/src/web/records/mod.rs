//! The auditor's side of the server: searches, single records, totals, exports and the ledger's integrity.

mod api;
mod download;
mod filters;
mod integrity;
mod lists;
pub(super) mod names;
pub(crate) mod query;
mod record;
mod report;
mod totals;
mod verifier;
mod wording;

pub(super) use api::{Checked, Listed, checked};
pub(super) use names::Names;
pub(crate) use verifier::verifier;

use super::{Route, Who};

use crate::service::accounts::Role;

pub(super) fn routes() -> Vec<Route> {
    let auditor = Who::Role(Role::Auditor);
    let supervisor = Who::Role(Role::Supervisor);
    let pages = [
        Route::get("/weighings", auditor, lists::weighings),
        Route::get("/audit", auditor, lists::audit),
        Route::get("/totals", auditor, totals::page),
        Route::get("/records/{seq}", auditor, record::page),
        Route::post("/records/{seq}/comparison", auditor, record::compare_on_page),
        Route::post("/records/{seq}/void", supervisor, record::void_on_page),
        Route::get("/integrity", auditor, integrity::page),
        Route::post("/integrity", auditor, integrity::verify),
        Route::get("/integrity/report", auditor, report::page),
        Route::get("/exports/verifier", auditor, verifier::download),
        Route::get("/exports/{what}", auditor, download::start),
    ];
    pages.into_iter().chain(api::routes()).collect()
}
